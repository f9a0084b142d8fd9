//===- PairEncoder.cpp - Two functions over the same inputs ---------------===//

#include "PairEncoder.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

using Fact = Grants::Fact;

namespace {

/// A pointer at a constant offset from an argument, a global or a local.
struct Place {
  const Value *Base;
  int64_t Offset = 0;
  /// The offsets that 'inbounds' has claimed to be in the object.
  int64_t Least = INT64_MAX;
  int64_t Most = INT64_MIN;
  /// It went down under 'nuw', or has a flag that the offsets do not settle.
  bool MayBePoison = false;

  void claim(int64_t At) {
    Least = std::min(Least, At);
    Most = std::max(Most, At);
  }
};

} // namespace

static std::optional<Place> placeOf(const Value *Pointer,
                                    const DataLayout &Layout) {
  SmallVector<const GEPOperator *> Chain;
  for (; const auto *GEP = dyn_cast<GEPOperator>(Pointer);
       Pointer = GEP->getPointerOperand())
    Chain.push_back(GEP);
  if (any_of(Chain, [](const GEPOperator *GEP) { return GEP->getInRange(); }) ||
      !isa<Argument, GlobalVariable, AllocaInst>(Pointer) ||
      Pointer->getType()->getPointerAddressSpace())
    return std::nullopt;

  // Far from any overflow, even where a pointer has 32 bits.
  constexpr unsigned MaxBits = 24;
  Place At{Pointer};
  for (const GEPOperator *GEP : reverse(Chain))
    for (auto Step = gep_type_begin(GEP); Step != gep_type_end(GEP); ++Step) {
      const auto *Index = dyn_cast<ConstantInt>(Step.getOperand());
      if (!Index || !Index->getValue().isSignedIntN(MaxBits))
        return std::nullopt;
      if (Index->isZero())
        continue;
      StructType *Struct = Step.getStructTypeOrNull();
      const uint64_t Size =
          Struct ? Layout.getStructLayout(Struct)->getElementOffset(
                       Index->getZExtValue())
                 : Step.getSequentialElementStride(Layout);
      const int64_t From = At.Offset;
      At.Offset += std::min<uint64_t>(Size, 1 << MaxBits) *
                   (Struct ? 1 : Index->getSExtValue());
      if (!isIntN(MaxBits, At.Offset) || !isIntN(MaxBits, Size))
        return std::nullopt;
      if (GEP->isInBounds()) {
        At.claim(From);
        At.claim(At.Offset);
      }
      At.MayBePoison |= (GEP->hasNoUnsignedWrap() && Index->isNegative()) ||
                        (!GEP->isInBounds() &&
                         GEP->getNoWrapFlags() != GEPNoWrapFlags::none());
    }
  return At;
}

class PairEncoder::Side : public Encoder {
public:
  Side(PairEncoder &Pair, bool IsOld)
      : Encoder(Pair.F, IsOld, Pair.Limit), Pair(Pair) {}

private:
  bool enter(const Instruction &I) override;
  bool entersLoop() override {
    fail("it has a loop");
    return false;
  }
  std::optional<Symbols> compute(const Instruction &I,
                                 MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override;
  void noteAccess(const Instruction &I, const Use &Pointer, uint64_t Size,
                  bool Writes) override;
  void noteReturn(const Function &Fn, const Symbols &Value) override;

  Symbol freeze(const Symbol &Operand);
  void checkCall(const CallBase &Call);
  void rely(const Fact &On);
  std::optional<unsigned> parameterOf(const Value *Base) const;
  void checkRights(const Value *Base, bool Writes);
  void checkOwnObject(const Place &At, Align Alignment);
  void checkFill(const Place &At, uint64_t Size, Type *Ty);
  void checkOverlap(const MemCpyInst &Copy, uint64_t Size);

  PairEncoder &Pair;
  SmallPtrSet<const Value *, 4> SharedWritten;
};

/// The old side shows that a fact holds, and the new side needs it shown.
void PairEncoder::Side::rely(const Fact &On) {
  if (IsRefined)
    Pair.Granted.add(On, Reached);
  else
    doubt(negate(Pair.Granted.whenHolds(On)), On.describe(Pair.Parameters));
}

std::optional<unsigned>
PairEncoder::Side::parameterOf(const Value *Base) const {
  if (const auto *Arg = dyn_cast<Argument>(Base))
    return Arg->getArgNo();
  auto Found = find_if(Pair.Parameters, [&](const Parameter &P) {
    return isa<GlobalVariable>(Base) && Base->hasName() &&
           P.globalName() == Base->getName();
  });
  if (Found == Pair.Parameters.end())
    return std::nullopt;
  return Found - Pair.Parameters.begin();
}

void PairEncoder::Side::checkRights(const Value *Base, bool Writes) {
  ModRefInfo Rights = ModRefInfo::ModRef;
  const auto *Global = dyn_cast<GlobalVariable>(Base);
  if (const auto *Arg = dyn_cast<Argument>(Base))
    Rights = rightsThrough(*Arg);
  else if (Global && Global->isConstant())
    Rights = ModRefInfo::Ref;
  else if (Global)
    for (const Function *Fn : Running)
      Rights &= rightsToGlobals(*Fn);
  undefinedIf(!(Writes ? isModSet(Rights) : isRefSet(Rights)));
}

/// For a local, a constant, or a copy by 'byval', of which all is known.
void PairEncoder::Side::checkOwnObject(const Place &At, Align Alignment) {
  bool MayBeNull = false, MayBeFreed = false;
  const int64_t Size =
      At.Base->getPointerDereferenceableBytes(*Layout, MayBeNull, MayBeFreed);
  undefinedIf(At.Least < 0 || At.Most > Size ||
              !isAligned(Alignment, At.Offset));
  doubt(At.Base->getPointerAlignment(*Layout) < Alignment,
        "the new code needs more alignment than an object has");
}

/// An integer that does not fill its last byte leaves the rest of it open, and
/// cannot be read from what was written otherwise. So every access to a byte,
/// on both sides, must fill it alike.
void PairEncoder::Side::checkFill(const Place &At, uint64_t Size, Type *Ty) {
  const unsigned Spare = Ty ? -Ty->getScalarSizeInBits() % 8 : 0;
  const auto *Global = dyn_cast<GlobalVariable>(At.Base);
  if (Spare && Global && Global->isConstant())
    fail("it loads part of a byte from a constant");
  const std::optional<unsigned> Index = parameterOf(At.Base);
  const void *Object =
      Index ? &Pair.Parameters[*Index] : static_cast<const void *>(At.Base);
  bool Differs = false;
  for (uint64_t Byte = 0; Byte < Size; ++Byte) {
    const unsigned Own =
        Byte == (Layout->isBigEndian() ? 0 : Size - 1) ? Spare : 0;
    Differs |= Pair.SpareBits.try_emplace({Object, At.Offset + Byte}, Own)
                   .first->second != Own;
  }
  doubt(Differs, "a byte is accessed both in part and otherwise");
}

void PairEncoder::Side::checkOverlap(const MemCpyInst &Copy, uint64_t Size) {
  const std::optional<Place> To = placeOf(Copy.getRawDest(), *Layout),
                             From = placeOf(Copy.getRawSource(), *Layout);
  if (!To || !From)
    return;
  if (To->Base == From->Base)
    return undefinedIf(To->Offset != From->Offset &&
                       uint64_t(std::abs(To->Offset - From->Offset)) < Size);
  const std::optional<unsigned> Target = parameterOf(To->Base),
                                Source = parameterOf(From->Base);
  if (Target && Source && Pair.Parameters[*Target].MayAlias &&
      Pair.Parameters[*Source].MayAlias)
    rely({Fact::Apart,
          *Target,
          {uint64_t(To->Offset), *Source, uint64_t(From->Offset), Size}});
}

static Align alignmentOf(const Use &Pointer) {
  if (const auto *Call = dyn_cast<CallBase>(Pointer.getUser()))
    return Call->getParamAlign(Pointer.getOperandNo()).valueOrOne();
  return getLoadStoreAlignment(Pointer.getUser());
}

void PairEncoder::Side::noteAccess(const Instruction &I, const Use &Pointer,
                                   uint64_t Size, bool Writes) {
  std::optional<Place> At = placeOf(Pointer, *Layout);
  const std::optional<unsigned> Index =
      At ? parameterOf(At->Base) : std::nullopt;
  const auto *Global = At ? dyn_cast<GlobalVariable>(At->Base) : nullptr;
  if (At) {
    At->claim(At->Offset);
    At->claim(At->Offset + Size);
  }
  if (!At || (Index ? At->Least < 0 ||
                          At->Offset + Size > Pair.Parameters[*Index].Width / 8
                    : Global && !Global->isConstant())) {
    fail("it accesses memory other than a fixed part of an argument, a global "
         "or a local");
    return;
  }
  if (Index && Pair.Parameters[*Index].MayAlias) {
    // What was written through one pointer could be seen through another.
    if (any_of(SharedWritten, [&](const Value *Other) {
          return Other != At->Base && !(Global && isa<GlobalVariable>(Other));
        }))
      fail("its pointers may overlap");
    if (Writes)
      SharedWritten.insert(At->Base);
  }
  if (const auto *Copy = dyn_cast<MemCpyInst>(&I); Copy && Writes)
    checkOverlap(*Copy, Size);

  Type *Ty = isa<CallBase>(I) ? nullptr
                              : getLoadStoreType(const_cast<Instruction *>(&I));
  if (Ty && Ty->isAggregateType())
    fail("it loads or stores a struct or an array");
  checkFill(*At, Size, Ty);
  const Align Alignment = alignmentOf(Pointer);
  if (!IsRefined) {
    if (At->MayBePoison)
      fail("it has a getelementptr whose flags may make it poison");
    checkRights(At->Base, Writes);
  }
  const auto *Arg = dyn_cast<Argument>(At->Base);
  if (!Index || (Arg && Arg->hasByValAttr())) {
    if (!IsRefined)
      checkOwnObject(*At, Alignment);
    return;
  }

  const uint64_t Offset = At->Offset;
  rely({Fact::Starts, *Index, {uint64_t(At->Least)}});
  rely({Fact::Ends, *Index, {uint64_t(At->Most)}});
  // A file that defines a global also aligns it.
  if (Alignment > 1 && !(Global && Global->isStrongDefinitionForLinker() &&
                         isAligned(Alignment, Offset) &&
                         Global->getPointerAlignment(*Layout) >= Alignment))
    rely({Fact::Aligned,
          *Index,
          {Alignment.value(), Offset % Alignment.value()}});
  for (uint64_t Byte = Offset; Writes && Byte < Offset + Size; ++Byte)
    rely({Fact::Writable, *Index, {Byte}});
}

static bool holdsPointer(const Type *Ty) {
  return Ty->isPointerTy() || any_of(Ty->subtypes(), holdsPointer);
}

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

/// Frozen poison is any value, which the old side may choose to suit the new.
Symbol PairEncoder::Side::freeze(const Symbol &Operand) {
  if (Operand.Poison == False)
    return Operand;
  if (IsRefined) {
    Symbol Result = Meaning.choose(
        Operand.Poison, {F.variables(Operand.Bits.size()), False, True},
        {Operand.Bits, False, Operand.IsOpen});
    Pair.Freezes.emplace(Operand.Bits, Symbol{Result.Bits, Operand.Poison});
    return Result;
  }
  // Leaving a freeze out only makes the new side less defined, which is safe.
  auto Match = Pair.Freezes.find(Operand.Bits);
  if (Match == Pair.Freezes.end())
    return Operand;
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
      Value->push_back(freeze(Lane));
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
