//===- PairEncoder.cpp - Two functions over the same inputs ---------------===//

#include "PairSide.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

using Fact = Grants::Fact;

/// Whether \p I does more with an address than to offset it or to access it.
static bool handlesAddress(const Instruction &I) {
  if (isa<GetElementPtrInst, AllocaInst, MemSetInst, MemTransferInst>(I) ||
      I.isLifetimeStartOrEnd())
    return false;
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (Call && Call->getIntrinsicID() == Intrinsic::annotation)
    return false;
  return holdsPointer(I.getType()) ||
         any_of(dataOperands(I), [&](const Use &Operand) {
           const bool IsAccessed =
               isa<LoadInst, StoreInst>(I) && &Operand == I.op_end() - 1;
           return !IsAccessed && (holdsPointer(Operand->getType()) ||
                                  isa<ConstantExpr>(Operand));
         });
}

void PairEncoder::Side::checkCall(const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  if (Callee && !Callee->isIntrinsic() &&
      (isFailedCheck(*Callee) || Callee->isInterposable()))
    fail("it calls outside code");
  if (!Callee || IsRefined)
    return;
  if (isFailedCheck(*Callee))
    return undefinedIf(
        !all_of(Running, [](const Function *Fn) { return mayTrap(*Fn); }));
  undefinedIf(!suitsCallee(Call));
  if (Call.doesNotReturn())
    fail("it has a call that is said not to return");
  const auto *Move = dyn_cast<MemIntrinsic>(&Call);
  const auto *Length =
      Move ? dyn_cast<ConstantInt>(Move->getLength()) : nullptr;
  for (const Use &Operand : Call.args()) {
    if (!Move || !Operand->getType()->isPointerTy())
      continue;
    // A tail call must not touch its caller's stack.
    const Value *Base = getUnderlyingObject(Operand, 0);
    const auto *Arg = dyn_cast<Argument>(Base);
    undefinedIf(Call.isTailCall() &&
                (isa<AllocaInst>(Base) || (Arg && Arg->hasByValAttr())));
    if (!Length || Length->isZero() ||
        Length->getValue().ult(
            Call.getParamDereferenceableBytes(Operand.getOperandNo())))
      fail("it passes more memory than it moves");
  }
}

bool PairEncoder::Side::enter(const Instruction &I) {
  if (I.isVolatile() || I.isAtomic())
    fail("it has a volatile or atomic access");
  if (handlesAddress(I))
    fail("it computes with pointers");
  if (const auto *Call = dyn_cast<CallBase>(&I))
    checkCall(*Call);
  return true;
}

void PairEncoder::Side::noteReturn(const Function &Fn, const Symbols &Value) {
  if (IsRefined)
    return;
  undefinedIf(Fn.doesNotReturn());
  for (const Argument &Arg : Fn.args()) {
    if (!Arg.hasReturnedAttr())
      continue;
    if (Arg.getType() != Fn.getReturnType())
      fail("it returns an argument as another type");
    // A caller may take the argument for the result.
    for (auto [Given, Lane] : zip(read(&Arg), Value))
      if (Given.Bits.size() == Lane.Bits.size())
        undefinedIf(F.both(negate(Lane.Poison),
                           F.either(Given.Poison, Reference(F).differ(
                                                      Given.Bits, Lane.Bits))));
  }
}

/// Whether \p V is an argument that is poison only if its input is.
static bool isPlainArgument(const Value &V) {
  const auto *Arg = dyn_cast<Argument>(&V);
  return Arg && Arg->getType()->isIntegerTy() &&
         !Arg->getParent()->getAttributes().hasParamAttrs(Arg->getArgNo());
}

/// Frozen poison is any value, which the old side may choose to suit the new.
Symbol PairEncoder::Side::freeze(const Value &Source, const Symbol &Operand) {
  if (Operand.Poison == False)
    return Operand;
  if (IsRefined) {
    Symbol Result = Meaning.choose(
        Operand.Poison, {F.variables(Operand.Bits.size()), False, True},
        {Operand.Bits, False, Operand.IsOpen});
    Pair.Freezes.emplace(Operand.Bits, Symbol{Result.Bits, Operand.Poison});
    return Result;
  }
  auto Match = Pair.Freezes.find(Operand.Bits);
  // If nothing else can see the bits of a poison input, those are as good as
  // any value. Otherwise the freeze is left out, which only makes the new side
  // less defined.
  if (Match == Pair.Freezes.end())
    return Running.size() == 1 && Source.hasOneUse() &&
                   (SoleLoads.contains(&Source) || isPlainArgument(Source))
               ? Symbol{Operand.Bits, False}
               : Operand;
  Symbol Result = Pair.Freezes.extract(Match).mapped();
  return {Result.Bits, F.both(Operand.Poison, negate(Result.Poison))};
}

std::optional<Symbols>
PairEncoder::Side::compute(const Instruction &I,
                           MutableArrayRef<Symbols> Operands, Lit &Undefined) {
  if (I.getOpcode() == Instruction::Mul || I.isIntDivRem())
    for (Symbols &Operand : Operands)
      for (Symbol &Lane : Operand) {
        if (IsRefined)
          Pair.Points.addHardOperand(Lane.Bits);
        else
          Lane.Bits = Pair.Points.mergeHardOperand(Lane.Bits, Reached);
      }

  std::optional<Symbols> Value = Symbols();
  if (!isa<FreezeInst>(I))
    Value = Meaning.encode(I, Operands, Undefined);
  else
    for (const Symbol &Lane : Operands.front())
      Value->push_back(freeze(*I.getOperand(0), Lane));
  if (!Value)
    return Value;

  Lits Bits;
  for (Symbol &Lane : *Value)
    for (Lit &Bit : Lane.Bits)
      Bits.push_back(Bit = IsRefined ? Bit : Pair.Points.merge(Bit));
  if (IsRefined) {
    std::vector<Lits> Sources;
    for (const Symbols &Operand : Operands)
      for (const Symbol &Lane : Operand)
        Sources.push_back(Lane.Bits);
    Pair.Points.addAnchors(Bits, std::move(Sources));
  }
  return Value;
}

/// What the attributes and the globals of the old function vouch for.
static void grantDeclared(const Function &Fn, const Signature &Parameters,
                          Grants &Granted) {
  for (auto [Position, P] : enumerate(Parameters)) {
    const unsigned Index = Position;
    const Argument *Arg = Index < Fn.arg_size() ? Fn.getArg(Index) : nullptr;
    const Value *Base = Arg;
    if (!Arg)
      Base = Fn.getParent()->getNamedGlobal(P.globalName());
    // A weak symbol that nothing defines is at null.
    if (!P.IsMemory || !Base ||
        (!Arg && cast<GlobalValue>(Base)->hasExternalWeakLinkage()))
      continue;
    const uint64_t Size = Arg ? promisedBytes(*Arg) : P.Width / 8;
    if (Size) {
      Granted.add({Fact::Starts, Index, {0}}, True);
      Granted.add({Fact::Ends, Index, {Size}}, True);
    }
    Granted.add({Fact::Aligned,
                 Index,
                 {Base->getPointerAlignment(Fn.getDataLayout()).value(), 0}},
                True);
    if (Arg && (Arg->hasAttribute(Attribute::Writable) || Arg->hasByValAttr()))
      for (uint64_t Byte = 0; Byte < std::min<uint64_t>(Size, P.Width / 8);
           ++Byte)
        Granted.add({Fact::Writable, Index, {Byte}}, True);
  }
}

Expected<Behaviour> PairEncoder::encode(const Function &Fn, bool IsOld) {
  std::vector<Symbols> Own = Inputs;
  if (IsOld)
    grantDeclared(Fn, Parameters, Granted);
  else
    for (const Argument &Arg : Fn.args())
      for (auto [Index, Byte] : enumerate(Own[Arg.getArgNo()]))
        if (initializes(Arg, Index))
          Byte.Poison = True;
  return Side(*this, IsOld).encode(Fn, Parameters, Own);
}

} // namespace igef
