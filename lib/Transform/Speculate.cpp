//===- Speculate.cpp - Run a region on all its paths ----------------------===//
//
// This is how igef-synth runs a function, with copies of instructions in place
// of gates. The result is plain IR with selects, which is planned and proved as
// any other.
//
//===----------------------------------------------------------------------===//

#include "Speculate.h"
#include "Pieces.h"
#include "WholeSums.h"
#include "igef/Lowering/Paths.h"
#include "igef/Support/Error.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

class Speculator {
public:
  Speculator(const BranchRegion &Region, const BlockOrder &Order,
             const Options &Opts)
      : Region(Region), Order(Order),
        Inside(Region.Blocks.begin(), Region.Blocks.end()),
        Builder(BasicBlock::Create(Region.Fork->getContext(), "",
                                   Region.Fork->getParent())),
        Layout(Region.Fork->getDataLayout()),
        IsDatapath(Opts.scope() == Scope::Datapath),
        Allowance(MaxGatesInPiece * (IsDatapath ? 30 : 1)) {}

  Expected<StraightCode> run();

private:
  struct Route {
    Bits Conditions;
    /// What it brings for the phis of its block, or the value that it returns.
    SmallVector<Value *, 2> Values;
  };

  bool runRound(const Loop *L, Occasion When);
  bool runBlock(const BasicBlock &Block, Occasion When);
  bool copy(const Instruction &I, bool IsOnEveryPath);
  void leave(const Instruction &Exit, WordRef Conditions);
  Route join(const BasicBlock *Block);
  Bits signalsOf(Value *Condition);
  Value *emit(Signal S);
  Value *valueOf(Value *Old) const {
    Value *Copy = Copies.lookup(Old);
    return Copy ? Copy : Old;
  }

  const BranchRegion &Region;
  const BlockOrder &Order;
  const SmallPtrSet<const BasicBlock *, 16> Inside;
  IRBuilder<> Builder;
  const DataLayout &Layout;
  const bool IsDatapath;
  /// The gates that the code may still take.
  int64_t Allowance;
  StringRef Objection = "no path leads through it";
  /// The latest copy of each old value.
  DenseMap<const Value *, Value *> Copies;
  decltype(StraightCode::Copies) Hints;
  /// By the block that they lead to; null for those that return.
  DenseMap<const BasicBlock *, std::vector<Route>> Waiting;

  /// The conditions of paths are gates over the bits that steer branches.
  Datapath Guards{DelayModel()};
  DenseMap<const Value *, Bits> Steering;
  DenseMap<uint32_t, std::pair<Value *, unsigned>> BitOfInput;
  DenseMap<uint32_t, Value *> Emitted;
};

} // namespace

Bits Speculator::signalsOf(Value *Condition) {
  if (const auto *Fixed = dyn_cast<ConstantInt>(Condition))
    return constantBits(Fixed->getValue());
  auto [It, IsNew] = Steering.try_emplace(Condition);
  if (!IsNew)
    return It->second;
  // On a path that is not taken it may be poison, which an AND would pass on.
  if (!isGuaranteedNotToBeUndefOrPoison(Condition))
    Condition = Builder.CreateFreeze(Condition);
  for (unsigned Bit : seq(Condition->getType()->getIntegerBitWidth())) {
    It->second.push_back(Guards.Gates.createInput());
    BitOfInput[It->second.back().gate()] = {Condition, Bit};
  }
  return It->second;
}

Value *Speculator::emit(Signal S) {
  if (S.isConstant())
    return Builder.getInt1(S.isOne());
  if (Value *Known = Emitted.lookup(S.code()))
    return Known;
  const Gate G = Guards.Gates.gates()[S.gate()];
  Value *Result = nullptr;
  if (S.isInverted()) {
    Result = Builder.CreateNot(emit(~S));
  } else if (G.isLogic()) {
    Value *A = emit(G.A), *B = emit(G.B);
    Result =
        G.Op == Gate::And ? Builder.CreateAnd(A, B) : Builder.CreateOr(A, B);
  } else {
    const auto [Word, Bit] = BitOfInput.at(S.gate());
    Result = Builder.CreateTrunc(Bit ? Builder.CreateLShr(Word, Bit) : Word,
                                 Builder.getInt1Ty());
  }
  return Emitted[S.code()] = Result;
}

Speculator::Route Speculator::join(const BasicBlock *Block) {
  return joinPaths(
      Guards, std::exchange(Waiting[Block], {}),
      [&](Signal IsEarly, Route &Early, const Route &Late) {
        for (auto [One, Zero] : zip_equal(Early.Values, Late.Values))
          if (One != Zero)
            One = Builder.CreateSelect(emit({IsEarly.gate(), false}),
                                       IsEarly.isInverted() ? Zero : One,
                                       IsEarly.isInverted() ? One : Zero);
      });
}

void Speculator::leave(const Instruction &Exit, WordRef Conditions) {
  Builder.SetCurrentDebugLocation(Exit.getDebugLoc());
  if (isa<ReturnInst>(Exit)) {
    Route &End = Waiting[nullptr].emplace_back(Route{Conditions, {}});
    for (Value *Result : Exit.operands())
      End.Values.push_back(valueOf(Result));
  }
  if (Exit.getNumSuccessors() == 0)
    return;
  Value *Condition = conditionOf(Exit);
  for (auto &[To, Own] : findWaysOut(
           Guards, Exit, Condition ? signalsOf(valueOf(Condition)) : Bits(),
           Conditions)) {
    Route &Next = Waiting[To].emplace_back(Route{std::move(Own), {}});
    for (const PHINode &Phi : To->phis())
      Next.Values.push_back(
          valueOf(Phi.getIncomingValueForBlock(Exit.getParent())));
  }
}

/// Returns false if \p I cannot be part of the straight code.
bool Speculator::copy(const Instruction &I, bool IsOnEveryPath) {
  Builder.SetCurrentDebugLocation(I.getDebugLoc());
  Instruction *Copy = Builder.Insert(I.clone(), I.getName());
  for (Use &Operand : Copy->operands())
    Operand = valueOf(Operand);
  // What the old code promised held only on its own path, and in its own round.
  Copy->dropUBImplyingAttrsAndMetadata();
  Copy->setAAMetadata(AAMDNodes());
  Copy->dropPoisonGeneratingAnnotations();
  const bool IsLoad = isa<LoadInst>(I);
  if (Constant *Folded = IsLoad && checksAccesses(*I.getFunction())
                             ? nullptr
                             : ConstantFoldInstruction(Copy, Layout)) {
    Copy->eraseFromParent();
    Copies[&I] = Folded;
    return true;
  }
  Copies[&I] = Copy;
  Allowance -= estimateGates(*Copy);
  if (!IsLoad)
    return true;
  // With a variable address the path goes through a memory, and gains nothing.
  int64_t Offset = 0;
  const auto *Base = dyn_cast<Instruction>(
      GetPointerBaseWithConstantOffset(Copy->getOperand(0), Offset, Layout));
  if (IsOnEveryPath && (!Base || Base->getParent() != Copy->getParent()))
    return true;
  Objection = IsOnEveryPath ? "it loads from an address that it computes"
                            : "it has a load that only some paths make; load "
                              "the value before it";
  return false;
}

bool Speculator::runBlock(const BasicBlock &Block, Occasion When) {
  const Route Here = join(&Block);
  for (auto [Phi, Brought] : zip_equal(Block.phis(), Here.Values))
    Copies[&Phi] = Brought;
  for (const Instruction &I : drop_end(Block)) {
    if (!isa<PHINode, AssumeInst>(I) && !copy(I, Here.Conditions.empty()))
      return false;
    Hints[{&I, When}] = Copies.lookup(&I);
  }
  leave(*Block.getTerminator(), Here.Conditions);
  Allowance -= Block.size();
  if (Allowance < 0)
    Objection = IsDatapath ? "as one circuit it would be too large"
                           : "as one circuit it would be slow to compile; "
                             "scope=datapath takes more";
  return Allowance >= 0;
}

/// Runs one round of \p L, and all rounds of the loops inside it.
bool Speculator::runRound(const Loop *L, Occasion When) {
  for (const BasicBlock *Block : Order.Blocks.at(L)) {
    if (!Inside.contains(Block) || Waiting[Block].empty())
      continue;
    const Loop *Own = Order.Loops.getLoopFor(Block);
    if (Own == L && !runBlock(*Block, When))
      return false;
    for (unsigned Round = 0; Own != L && Round < Region.Rounds.at(Block);
         ++Round)
      if (!runRound(Own, within(When, Block, Round)))
        return false;
    // No input goes round more often.
    if (Own != L)
      Waiting[Block].clear();
  }
  return true;
}

Expected<StraightCode> Speculator::run() {
  leave(*Region.Fork->getTerminator(), {});
  if (runRound(Order.Loops.getLoopFor(Region.Fork), 0) &&
      !Waiting[Region.Join].empty())
    return StraightCode{Builder.GetInsertBlock(), join(Region.Join).Values,
                        std::move(Hints)};
  Builder.GetInsertBlock()->eraseFromParent();
  return makeError(Objection);
}

Expected<StraightCode> speculate(const BranchRegion &Region,
                                 const BlockOrder &Order, const Options &Opts) {
  return Speculator(Region, Order, Opts).run();
}

} // namespace igef
