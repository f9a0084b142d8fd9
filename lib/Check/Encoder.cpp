//===- Encoder.cpp - A loop-free function as a formula --------------------===//

#include "Encoder.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxCallDepth = 16;
constexpr uint64_t MaxAllocaBytes = 1 << 16;

/// Blocks are encoded in topological order, each under the condition that it is
/// reached. Memory is arguments and allocas at constant offsets.
class PairEncoder::Side {
public:
  Side(PairEncoder &Pair, const DataLayout &Layout, bool IsOld)
      : Pair(Pair), F(Pair.F), Meaning(F), Layout(Layout), IsOld(IsOld) {}

  Expected<Behaviour> run(const Function &Fn);

private:
  using Frame = DenseMap<const Value *, Symbols>;
  using Edges =
      DenseMap<std::pair<const BasicBlock *, const BasicBlock *>, Lit>;

  Symbols fail(const Twine &Why) {
    if (Failure.empty())
      Failure = Why.str();
    return {};
  }
  void undefinedIf(Lit Condition) {
    Undefined = F.either(Undefined, F.both(Reached, Condition));
  }

  Symbols read(const Frame &Values, const Value *V);
  Symbols call(const Function &Fn, Frame Values);
  void leave(const Instruction &Exit, const Frame &Values, Edges &Taken);
  void blend(Symbols &Into, Lit Condition, const Symbols &Value);
  Symbols encode(const Instruction &I, const Frame &Values);
  Symbols compute(const Instruction &I, const Frame &Values);
  Symbol freeze(const Symbol &Operand);
  MutableArrayRef<Symbol> access(const Value *Pointer, uint64_t Size,
                                 bool Writes);
  Symbols load(const LoadInst &Load);
  void store(const Value *Pointer, ArrayRef<Symbol> Bytes);

  PairEncoder &Pair;
  Formula &F;
  Semantics Meaning;
  const DataLayout &Layout;
  bool IsOld;
  Lit Reached = True;
  Lit Undefined = False;
  unsigned CallDepth = 0;
  std::string Failure;
  std::map<const Value *, Symbols> Memory;
  SmallPtrSet<const Value *, 4> SharedWritten;
};

Symbols PairEncoder::Side::read(const Frame &Values, const Value *V) {
  if (auto Found = Values.find(V); Found != Values.end()) {
    Symbols Value = Found->second;
    // Two readers would have to agree on an open value.
    if (!V->hasOneUse())
      for (Symbol &Lane : Value)
        Lane.IsOpen = False;
    return Value;
  }
  std::optional<Symbols> Value =
      isa<Constant>(V) ? Semantics::ofConstant(*cast<Constant>(V), IsOld)
                       : std::nullopt;
  return Value ? std::move(*Value)
               : fail(V->getType()->isPtrOrPtrVectorTy()
                          ? "it computes with pointers"
                          : "it has values that are not integers");
}

MutableArrayRef<Symbol> PairEncoder::Side::access(const Value *Pointer,
                                                  uint64_t Size, bool Writes) {
  APInt Offset(Layout.getIndexTypeSizeInBits(Pointer->getType()), 0);
  const Value *Base =
      Pointer->stripAndAccumulateConstantOffsets(Layout, Offset, true);
  auto Object = Memory.find(Base);
  if (Object == Memory.end() ||
      SaturatingAdd(Offset.getLimitedValue(), Size) > Object->second.size()) {
    fail(
        "it accesses memory other than a fixed part of an argument or a local");
    return {};
  }
  if (const auto *Arg = dyn_cast<Argument>(Base);
      Arg && Pair.Parameters[Arg->getArgNo()].MayAlias) {
    // What was written through one pointer could be seen through another.
    if (SharedWritten.size() > size_t(SharedWritten.contains(Base)))
      fail("its pointers may overlap");
    if (Writes)
      SharedWritten.insert(Base);
  }
  return MutableArrayRef(Object->second).slice(Offset.getZExtValue(), Size);
}

static bool fillsBytes(Type *Ty) {
  return Ty->isIntegerTy() ||
         (isa<FixedVectorType>(Ty) && Ty->isIntOrIntVectorTy() &&
          Ty->getScalarSizeInBits() % 8 == 0);
}

Symbols PairEncoder::Side::load(const LoadInst &Load) {
  Type *Ty = Load.getType();
  if (!Load.isSimple() || !fillsBytes(Ty))
    return fail("it has a load that is volatile, atomic or not of integers");
  if (const auto *Address = dyn_cast<Constant>(Load.getPointerOperand()))
    if (Constant *Folded = ConstantFoldLoadFromConstPtr(
            const_cast<Constant *>(Address), Ty, Layout))
      return read(Frame(), Folded);
  ArrayRef<Symbol> Bytes =
      access(Load.getPointerOperand(), Layout.getTypeStoreSize(Ty), false);
  Symbols Value = Meaning.regroup(Bytes, alignTo(Ty->getScalarSizeInBits(), 8),
                                  Layout.isBigEndian());
  for (Symbol &Lane : Value)
    Lane.Bits.resize(Ty->getScalarSizeInBits());
  return Value;
}

void PairEncoder::Side::store(const Value *Pointer, ArrayRef<Symbol> Bytes) {
  for (auto [Old, New] : zip(access(Pointer, Bytes.size(), true), Bytes))
    Old = Meaning.choose(Reached, New, Old);
}

/// Frozen poison is any value, which the old side may choose to suit the new.
Symbol PairEncoder::Side::freeze(const Symbol &Operand) {
  if (Operand.Poison == False)
    return Operand;
  if (IsOld) {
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

Symbols PairEncoder::Side::compute(const Instruction &I, const Frame &Values) {
  const auto *Call = dyn_cast<CallInst>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (Call && (!Callee || (Callee->isDeclaration() && !Callee->isIntrinsic()) ||
               Callee->isVarArg() || Callee->isInterposable()))
    return fail("it calls outside code");

  SmallVector<Symbols> Operands;
  for (const Use &Operand : dataOperands(I)) {
    Operands.push_back(read(Values, Operand));
    if (Call)
      undefinedIf(Meaning.applyAttributes(
          Call->getAttributes().getParamAttrs(Operand.getOperandNo()),
          Operands.back()));
    if (Callee && Callee->getIntrinsicID() == Intrinsic::annotation)
      break;
  }
  if (!Failure.empty())
    return {};

  if (I.getOpcode() == Instruction::Mul || I.isIntDivRem())
    for (Symbols &Operand : Operands)
      for (Symbol &Lane : Operand) {
        if (IsOld)
          Pair.Points.addHardOperand(Lane.Bits);
        else
          Lane.Bits = Pair.Points.mergeHardOperand(Lane.Bits, Reached);
      }

  Symbols Result;
  Lit Traps = False;
  if (isa<FreezeInst>(I)) {
    for (const Symbol &Lane : Operands.front())
      Result.push_back(freeze(Lane));
  } else if (isa<AssumeInst>(I)) {
    Traps = F.either(Operands[0][0].Poison, negate(Operands[0][0].Bits[0]));
  } else if (Callee && !Callee->isIntrinsic()) {
    Frame Arguments;
    for (auto [Arg, Value] : zip_equal(Callee->args(), Operands))
      Arguments[&Arg] = Value;
    Result = call(*Callee, std::move(Arguments));
  } else if (std::optional<Symbols> Value =
                 Meaning.encode(I, Operands, Traps)) {
    Result = std::move(*Value);
  } else {
    return fail("it uses " + (Callee ? Callee->getName() : I.getOpcodeName()));
  }
  undefinedIf(Traps);
  if (Call)
    undefinedIf(
        Meaning.applyAttributes(Call->getAttributes().getRetAttrs(), Result));

  if (!IsOld) {
    for (Symbol &Lane : Result)
      for (Lit &Bit : Lane.Bits)
        Bit = Pair.Points.merge(Bit);
    return Result;
  }
  std::vector<Lits> Sources;
  for (const Symbols &Operand : Operands)
    for (const Symbol &Lane : Operand)
      Sources.push_back(Lane.Bits);
  Lits Bits;
  for (const Symbol &Lane : Result)
    append_range(Bits, Lane.Bits);
  Pair.Points.addAnchors(Bits, std::move(Sources));
  return Result;
}

Symbols PairEncoder::Side::encode(const Instruction &I, const Frame &Values) {
  if (const auto *Load = dyn_cast<LoadInst>(&I))
    return load(*Load);
  if (const auto *Store = dyn_cast<StoreInst>(&I)) {
    if (!Store->isSimple() || !fillsBytes(Store->getValueOperand()->getType()))
      return fail("it has a store that is volatile, atomic or not of integers");
    Symbols Value = read(Values, Store->getValueOperand());
    for (Symbol &Lane : Value)
      Lane.Bits.resize(alignTo(Lane.Bits.size(), 8));
    store(Store->getPointerOperand(),
          Meaning.regroup(Value, 8, Layout.isBigEndian()));
    return {};
  }
  if (const auto *Block = dyn_cast<MemIntrinsic>(&I)) {
    const auto *Length = dyn_cast<ConstantInt>(Block->getLength());
    if (!Length || Length->getValue().ugt(MaxAllocaBytes) ||
        Block->isVolatile())
      return fail("it copies memory of a large or unknown length");
    if (const auto *Copy = dyn_cast<MemTransferInst>(Block))
      store(Block->getDest(),
            Symbols(ArrayRef<Symbol>(
                access(Copy->getSource(), Length->getZExtValue(), false))));
    else if (Symbols Byte = read(Values, Block->getArgOperand(1));
             !Byte.empty())
      store(Block->getDest(),
            Symbols(Length->getZExtValue(), {Byte[0].Bits, Byte[0].Poison}));
    return {};
  }
  if (const auto *Alloca = dyn_cast<AllocaInst>(&I)) {
    std::optional<TypeSize> Size = Alloca->getAllocationSize(Layout);
    if (!Size || Size->isScalable() || *Size > MaxAllocaBytes)
      return fail("it has a large local");
    // Fresh memory is undef.
    Memory[&I] =
        Symbols(Size->getFixedValue(), {Lits(8), IsOld ? False : True});
    return {};
  }
  return compute(I, Values);
}

void PairEncoder::Side::blend(Symbols &Into, Lit Condition,
                              const Symbols &Value) {
  if (Into.empty())
    Into = Value;
  for (auto [Old, New] : zip(Into, Value))
    Old = Meaning.choose(Condition, New, Old);
}

/// Notes the condition under which each edge from \p Exit is taken.
void PairEncoder::Side::leave(const Instruction &Exit, const Frame &Values,
                              Edges &Taken) {
  auto Take = [&](const BasicBlock *To, Lit Condition) {
    Lit &Edge = Taken[{Exit.getParent(), To}];
    Edge = F.either(Edge, F.both(Reached, Condition));
  };
  if (isa<UnreachableInst>(Exit)) {
    undefinedIf(True);
  } else if (!isa<BranchInst, SwitchInst>(Exit)) {
    fail(Twine("it uses ") + Exit.getOpcodeName());
  } else if (Exit.getNumOperands() == 1) {
    Take(Exit.getSuccessor(0), True);
  } else if (Symbols Condition = read(Values, Exit.getOperand(0));
             !Condition.empty()) {
    undefinedIf(Condition[0].Poison);
    Lit Matched = False;
    const auto *Switch = dyn_cast<SwitchInst>(&Exit);
    if (!Switch)
      Take(Exit.getSuccessor(1), Matched = negate(Condition[0].Bits[0]));
    else
      for (const auto &Case : Switch->cases()) {
        Lit Matches = negate(Reference(F).differ(
            Condition[0].Bits, literalsOf(Case.getCaseValue()->getValue())));
        Take(Case.getCaseSuccessor(), Matches);
        Matched = F.either(Matched, Matches);
      }
    Take(Exit.getSuccessor(0), negate(Matched));
  }
}

Symbols PairEncoder::Side::call(const Function &Fn, Frame Values) {
  SaveAndRestore Depth(CallDepth, CallDepth + 1);
  SaveAndRestore Entry(Reached);
  if (CallDepth > MaxCallDepth)
    return fail("it is recursive");
  for (const Argument &Arg : Fn.args())
    if (auto Found = Values.find(&Arg); Found != Values.end())
      undefinedIf(Meaning.applyAttributes(
          Fn.getAttributes().getParamAttrs(Arg.getArgNo()), Found->second));

  Symbols Result;
  Edges Taken;
  SmallPtrSet<const BasicBlock *, 16> Done;
  for (const BasicBlock *Block :
       ReversePostOrderTraversal<const Function *>(&Fn)) {
    Done.insert(Block);
    if (any_of(successors(Block),
               [&](const BasicBlock *To) { return Done.contains(To); }))
      return fail("it has a loop");
    Reached = Block->isEntryBlock() ? Entry.get() : False;
    for (const BasicBlock *From : predecessors(Block))
      Reached = F.either(Reached, Taken.lookup({From, Block}));

    for (const Instruction &I : *Block) {
      Symbols Value;
      if (const auto *Phi = dyn_cast<PHINode>(&I)) {
        for (auto [From, Incoming] :
             zip_equal(Phi->blocks(), Phi->incoming_values()))
          if (Done.contains(From))
            blend(Value, Taken.lookup({From, Block}), read(Values, Incoming));
      } else if (isa<ReturnInst>(I)) {
        Symbols Returned =
            I.getNumOperands() ? read(Values, I.getOperand(0)) : Symbols();
        undefinedIf(Meaning.applyAttributes(Fn.getAttributes().getRetAttrs(),
                                            Returned));
        blend(Result, Reached, Returned);
      } else if (I.isTerminator()) {
        leave(I, Values, Taken);
      } else if (!isInert(I) && !isa<GetElementPtrInst>(I)) {
        Value = encode(I, Values);
      }
      if (!Value.empty())
        Values[&I] = std::move(Value);
      if (F.isFull())
        fail("it is too large for a formula");
      if (Pair.Limit.hasPassed())
        fail("time ran out");
      if (!Failure.empty())
        return {};
    }
  }
  // A function that never returns still needs a result of the right shape.
  if (Result.empty() && !Fn.getReturnType()->isVoidTy())
    return read(Frame(), PoisonValue::get(Fn.getReturnType()));
  return Result;
}

Expected<Behaviour> PairEncoder::Side::run(const Function &Fn) {
  Frame Arguments;
  for (auto [Arg, P, Input] :
       zip_equal(Fn.args(), Pair.Parameters, Pair.Inputs)) {
    if (P.IsMemory)
      Memory[&Arg] = Meaning.regroup(Input, 8, false);
    else if (Arg.getType()->isIntOrIntVectorTy())
      Arguments[&Arg] =
          Meaning.regroup(Input, Arg.getType()->getScalarSizeInBits(), false);
  }
  Symbols Result = call(Fn, std::move(Arguments));
  if (!Failure.empty())
    return makeError(Failure);
  Behaviour Outcome{Undefined, {Result.begin(), Result.end()}};
  for (auto [Arg, P] : zip_equal(Fn.args(), Pair.Parameters))
    if (P.IsOutput)
      append_range(Outcome.Outputs, Memory[&Arg]);
  return Outcome;
}

PairEncoder::PairEncoder(Formula &F, Sweeper &Points,
                         const Signature &Parameters, const Deadline &Limit)
    : F(F), Points(Points), Parameters(Parameters), Limit(Limit) {
  for (const Parameter &P : Parameters)
    Inputs.push_back({F.variables(P.Width),
                      P.MayBePoison ? F.variable(/*IsRare=*/true) : False});
}

Expected<Behaviour> PairEncoder::encode(const Function &Fn, bool IsOld) {
  return Side(*this, Fn.getDataLayout(), IsOld).run(Fn);
}

} // namespace igef
