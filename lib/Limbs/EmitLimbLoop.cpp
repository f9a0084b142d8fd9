//===- EmitLimbLoop.cpp - The new loops in front of a loop of limbs -------===//

#include "LimbLoop.h"
#include "igef/Analysis/Unroll.h"
#include "igef/LLVMVersion.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;

namespace igef {
namespace {

class LoopEmitter {
public:
  LoopEmitter(const LoopAdd &Add, const ArrayAdd &Arrays, Loop &L,
              CpuContext &Context)
      : Add(Add), Arrays(Arrays), L(L), Body(*L.getHeader()), Context(Context),
        Evolution(Context.get<ScalarEvolutionAnalysis>()),
        Builder(Body.getContext()) {}

  void emit(ArrayRef<LoopStage> Stages);

private:
  /// A value that moves by a constant in each round.
  struct Progression {
    Value *Start;
    APInt Step;
  };

  BasicBlock *createBlock(StringRef Name) {
    return BasicBlock::Create(Body.getContext(), Name, &Context.F, &Body);
  }
  Value *valueAt(const Progression &P, Value *Round);
  Value *measureDistance();
  void emitStage(const LoopStage &S, bool RunsOnce);

  const LoopAdd &Add;
  const ArrayAdd &Arrays;
  Loop &L;
  BasicBlock &Body;
  CpuContext &Context;
  ScalarEvolution &Evolution;
  IRBuilder<> Builder;

  /// The operands that the result may overlap.
  SmallVector<ArrayAdd::Role, 2> Doubtful;
  std::array<std::optional<Progression>, 3> Addresses;
  Value *Rounds = nullptr, *Done = nullptr, *Carry = nullptr;
};

} // namespace

Value *LoopEmitter::valueAt(const Progression &P, Value *Round) {
  if (Round == Builder.getInt64(0))
    return P.Start;
  Value *Offset = Builder.CreateMul(
      Builder.CreateZExtOrTrunc(Round, Builder.getIntNTy(P.Step.getBitWidth())),
      Builder.getInt(P.Step));
  return P.Start->getType()->isPointerTy()
             ? Builder.CreatePtrAdd(P.Start, Offset)
             : Builder.CreateAdd(P.Start, Offset);
}

/// From the result to the nearest operand that it may overlap.
Value *LoopEmitter::measureDistance() {
  Value *Least = nullptr;
  for (ArrayAdd::Role Side : Doubtful) {
    Value *Gap = measureGap(Builder, Addresses[ArrayAdd::Result]->Start,
                            Addresses[Side]->Start);
    Least = Least ? Builder.CreateBinaryIntrinsic(Intrinsic::umin, Least, Gap)
                  : Gap;
  }
  return Least;
}

void LoopEmitter::emitStage(const LoopStage &S, bool RunsOnce) {
  const uint64_t Limbs = S.Rounds * Add.Round.Limbs.size();
  BasicBlock *Before = Builder.GetInsertBlock(), *Block = createBlock("limbs"),
             *After = createBlock("limbs.after");
  Value *Step = Builder.getInt64(S.Rounds),
        *Left = Builder.CreateSub(Rounds, Done),
        *Enters = Builder.CreateICmpUGE(Left, Step);
  // A short run does not pay for the test of the addresses.
  BasicBlock *Skipping = nullptr;
  if (!Doubtful.empty() && Enters != Builder.getFalse() &&
      (S.Unit || !Arrays.keepsOrderInWords())) {
    Skipping = std::exchange(Before, createBlock("limbs.test"));
    Builder.CreateCondBr(Enters, Before, After);
    Builder.SetInsertPoint(Before);
    Enters = Builder.CreateICmpUGE(
        measureDistance(), Builder.getInt64(Limbs * Arrays.Slot / 8 - 1));
  }
  Value *End = Builder.CreateSub(Rounds, Builder.CreateURem(Left, Step));
  Builder.CreateCondBr(Enters, Block, After);

  Builder.SetInsertPoint(Block);
  auto Join = [&](Value *First) {
    PHINode *Phi = Builder.CreatePHI(First->getType(), 2);
    Phi->addIncoming(First, Before);
    return Phi;
  };
  Value *Round = RunsOnce ? Done : Join(Done),
        *CarryIn = RunsOnce ? Carry : Join(Carry);
  std::array<Value *, 3> Pointers{};
  for (auto [Pointer, Address] : zip_equal(Pointers, Addresses))
    if (Address)
      Pointer = valueAt(*Address, Round);
  Value *CarryOut = Arrays.emit(Builder, Pointers, Limbs, S.Unit, CarryIn),
        *Next = Builder.CreateAdd(Round, Step);
  if (RunsOnce) {
    Builder.CreateBr(After);
  } else {
    addLoopProperty(
        *Builder.CreateCondBr(Builder.CreateICmpNE(Next, End), Block, After),
        RewrittenLoop);
    cast<PHINode>(Round)->addIncoming(Next, Block);
    cast<PHINode>(CarryIn)->addIncoming(CarryOut, Block);
  }

  Builder.SetInsertPoint(After);
  auto Merge = [&](Value *IfSkipped, Value *IfRun) {
    PHINode *Phi = Join(IfSkipped);
    Phi->addIncoming(IfRun, Block);
    if (Skipping)
      Phi->addIncoming(IfSkipped, Skipping);
    return Phi;
  };
  Carry = Merge(Carry, CarryOut);
  Done = isa<Constant>(Enters) ? End : Merge(Done, End);
}

void LoopEmitter::emit(ArrayRef<LoopStage> Stages) {
  for (ArrayAdd::Role Side : {ArrayAdd::Left, ArrayAdd::Right})
    if (Arrays.overlapWithResult(Side, Context) == ArrayAdd::Overlap::Unknown)
      Doubtful.push_back(Side);
  const uint64_t Count = Evolution.getSmallConstantTripCount(&L);
  const SCEV *Repeats = Evolution.getBackedgeTakenCount(&L);

  auto &Dominators = Context.get<DominatorTreeAnalysis>();
  auto &Loops = Context.get<LoopAnalysis>();
  if (!L.getLoopPreheader())
    InsertPreheaderForLoop(&L, &Dominators, &Loops, nullptr, false);
  formDedicatedExitBlocks(&L, &Dominators, &Loops, nullptr, false);
  formLCSSA(L, Dominators, &Loops, &Evolution);
  BasicBlock *Entry = L.getLoopPreheader(), *Exit = L.getExitBlock();

  // All that needs the analyses comes before the branches change.
  Instruction *Jump = Entry->getTerminator();
  DenseMap<const Value *, Progression> Counters;
  {
    SCEVExpander Expander = createExpander<SCEVExpander>(Evolution);
    auto Expand = [&](const SCEV *S) {
      const auto *Steps = cast<SCEVAddRecExpr>(S);
      return Progression{
          Expander.expandCodeFor(Steps->getStart(), S->getType(), Jump),
          cast<SCEVConstant>(Steps->getOperand(1))->getAPInt()};
    };
    for (auto [Address, Array] : zip_equal(Addresses, Arrays.Arrays))
      if (Array.First)
        Address = Expand(Array.First);
    for (Instruction &I : Body)
      if (&I != Add.Carry && !Add.Round.carryOutputFor(&I) &&
          (isa<PHINode>(I) || isReadAfterLoop(I)))
        Counters.try_emplace(&I, Expand(Evolution.getSCEV(&I)));
    Rounds = Expander.expandCodeFor(Repeats, Repeats->getType(), Jump);
  }
  Jump->eraseFromParent();
  Builder.SetInsertPoint(Entry);
  Builder.SetCurrentDebugLocation(Add.Round.Root->getDebugLoc());
  Value *LastRound = Builder.CreateZExt(Rounds, Builder.getInt64Ty());
  Rounds = Builder.CreateAdd(LastRound, Builder.getInt64(1));

  // A short run goes to the old loop at once.
  BasicBlock *Start = createBlock("limbs.start");
  Builder.CreateCondBr(
      Builder.CreateICmpUGE(Rounds, Builder.getInt64(Stages.back().Rounds)),
      Start, &Body);
  Builder.SetInsertPoint(Start);
  WideAdd First = Add.Round;
  First.CarryIn.V = Add.Carry->getIncomingValueForBlock(Entry);
  Carry = readCarryIn(Builder, First);
  Done = Builder.getInt64(0);
  for (const LoopStage &S : Stages)
    emitStage(S, /*RunsOnce=*/S.Rounds == Count);

  BasicBlock *End = Builder.GetInsertBlock();
  for (PHINode &Phi : Body.phis())
    Phi.addIncoming(&Phi == Add.Carry
                        ? chooseByCarry(Builder, Carry, Add.Values)
                        : valueAt(Counters.at(&Phi), Done),
                    End);
  for (PHINode &Phi : Exit->phis()) {
    Value *V = Phi.getIncomingValueForBlock(&Body);
    if (const WideAdd::Output *Out = Add.Round.carryOutputFor(V))
      V = chooseByCarry(Builder, Carry, Out->ByCarry);
    else if (Counters.contains(V))
      V = valueAt(Counters.at(V), LastRound);
    Phi.addIncoming(V, End);
  }
  Builder.CreateCondBr(Builder.CreateICmpEQ(Done, Rounds), Exit, &Body);
  addLoopProperty(*Body.getTerminator(), RewrittenLoop);
}

void emitLoopStages(const LoopAdd &Add, const ArrayAdd &Arrays,
                    ArrayRef<LoopStage> Stages, Loop &L, CpuContext &Context) {
  LoopEmitter(Add, Arrays, L, Context).emit(Stages);
  // This folds the branches on constants, too.
  removeUnreachableBlocks(Context.F);
}

} // namespace igef
