//===- EmitLimbLoop.cpp - The new code in front of a loop of limbs --------===//

#include "LimbLoop.h"
#include "igef/Analysis/Unroll.h"
#include "igef/LLVMVersion.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/MDBuilder.h"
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
  using Pointers = std::array<Value *, 3>;

  BasicBlock *createBlock(StringRef Name) {
    return BasicBlock::Create(Body.getContext(), Name, &Context.F, &Body);
  }
  uint64_t limbsOf(const LoopStage &S) const {
    return S.Rounds * Add.Round.Limbs.size();
  }
  PHINode *createPhi(Value *First, BasicBlock *From);
  void prepareOldLoop();
  void branchAside(Value *IsTaken, BasicBlock *Aside, BasicBlock *Onward);
  void fallBackIf(Value *Condition);
  Value *valueAt(const Progression &P, Value *Round);
  Pointers advance(Value *By);
  bool mindsOverlap(const LoopStage &S) const {
    return !Doubtful.empty() && (S.Unit || !Arrays.keepsOrderInWords());
  }
  void fallBackOnOverlap(Value *RoundsAtOnce);
  Value *emitLoop(const LoopStage &S, Value *Count);
  void emitStage(const LoopStage &S, Value *Enters, bool TestsOverlap);
  void finish(const LoopStage &Last);

  const LoopAdd &Add;
  const ArrayAdd &Arrays;
  Loop &L;
  BasicBlock &Body;
  CpuContext &Context;
  ScalarEvolution &Evolution;
  IRBuilder<> Builder;

  /// The operands that the result may overlap.
  SmallVector<ArrayAdd::Role, 2> Doubtful;
  std::array<APInt, 3> Strides;
  DenseMap<const Value *, Progression> Counters;
  /// The way into the first round of the old loop, and the way out of it.
  BasicBlock *Fallback = nullptr, *Exit = nullptr;
  Value *LastRound = nullptr, *Rounds = nullptr;

  // What the next stage starts with. The pointers move, since an index would
  // make each adc slower.
  Pointers Next{};
  Value *Carry = nullptr;
};

} // namespace

/// Does all that needs the analyses, and leaves the builder at the open end of
/// the block in front of the loop.
void LoopEmitter::prepareOldLoop() {
  for (ArrayAdd::Role Side : {ArrayAdd::Left, ArrayAdd::Right})
    if (Arrays.overlapWithResult(Side, Context) == ArrayAdd::Overlap::Unknown)
      Doubtful.push_back(Side);
  const SCEV *Repeats = Evolution.getBackedgeTakenCount(&L);

  auto &Dominators = Context.get<DominatorTreeAnalysis>();
  auto &Loops = Context.get<LoopAnalysis>();
  if (!L.getLoopPreheader())
    InsertPreheaderForLoop(&L, &Dominators, &Loops, nullptr, false);
  formDedicatedExitBlocks(&L, &Dominators, &Loops, nullptr, false);
  formLCSSA(L, Dominators, &Loops, &Evolution);
  BasicBlock *Entry = L.getLoopPreheader();
  Exit = L.getExitBlock();

  Instruction *Jump = Entry->getTerminator();
  {
    SCEVExpander Expander = createExpander<SCEVExpander>(Evolution);
    auto Expand = [&](const SCEV *S) {
      const auto *Steps = cast<SCEVAddRecExpr>(S);
      return Progression{
          Expander.expandCodeFor(Steps->getStart(), S->getType(), Jump),
          cast<SCEVConstant>(Steps->getOperand(1))->getAPInt()};
    };
    for (auto [Pointer, Stride, Array] :
         zip_equal(Next, Strides, Arrays.Arrays))
      if (Array.First) {
        const Progression Address = Expand(Array.First);
        Pointer = Address.Start;
        Stride = Address.Step;
      }
    for (Instruction &I : Body)
      if (&I != Add.Carry && !Add.Round.carryOutputFor(&I) &&
          (isa<PHINode>(I) || isReadAfterLoop(I)))
        Counters.try_emplace(&I, Expand(Evolution.getSCEV(&I)));
    LastRound = Expander.expandCodeFor(Repeats, Repeats->getType(), Jump);
  }
  Fallback = Entry->splitBasicBlock(Jump, "limbs.old");
  Entry->getTerminator()->eraseFromParent();
  addLoopProperty(*Body.getTerminator(), RewrittenLoop);

  Builder.SetInsertPoint(Entry);
  Builder.SetCurrentDebugLocation(Add.Round.Root->getDebugLoc());
  LastRound = Builder.CreateZExt(LastRound, Builder.getInt64Ty());
  Rounds = Builder.CreateAdd(LastRound, Builder.getInt64(1));
}

/// A taken jump costs as much as a limb or two, so a block that is skipped
/// should be out of the way.
void LoopEmitter::branchAside(Value *IsTaken, BasicBlock *Aside,
                              BasicBlock *Onward) {
  Builder.CreateCondBr(IsTaken, Aside, Onward,
                       MDBuilder(Body.getContext()).createBranchWeights(1, 3));
}

/// Only before any limb is stored.
void LoopEmitter::fallBackIf(Value *Condition) {
  BasicBlock *Onward = createBlock("limbs.start");
  branchAside(Condition, Fallback, Onward);
  Builder.SetInsertPoint(Onward);
}

Value *LoopEmitter::valueAt(const Progression &P, Value *Round) {
  Value *Offset = Builder.CreateMul(
      Builder.CreateZExtOrTrunc(Round, Builder.getIntNTy(P.Step.getBitWidth())),
      Builder.getInt(P.Step));
  return P.Start->getType()->isPointerTy()
             ? Builder.CreatePtrAdd(P.Start, Offset)
             : Builder.CreateAdd(P.Start, Offset);
}

LoopEmitter::Pointers LoopEmitter::advance(Value *By) {
  Pointers Moved = Next;
  for (auto [Pointer, Stride] : zip_equal(Moved, Strides))
    if (Pointer)
      Pointer = valueAt({Pointer, Stride}, By);
  return Moved;
}

void LoopEmitter::fallBackOnOverlap(Value *RoundsAtOnce) {
  Value *Least = nullptr;
  for (ArrayAdd::Role Side : Doubtful) {
    Value *Gap = measureGap(Builder, Next[ArrayAdd::Result], Next[Side]);
    Least = Least ? Builder.CreateBinaryIntrinsic(Intrinsic::umin, Least, Gap)
                  : Gap;
  }
  Value *Bytes = Builder.CreateMul(
      RoundsAtOnce, Builder.getInt64(Add.Round.Limbs.size() * Arrays.Slot / 8));
  fallBackIf(Builder.CreateICmpULT(
      Least, Builder.CreateSub(Bytes, Builder.getInt64(1))));
}

PHINode *LoopEmitter::createPhi(Value *First, BasicBlock *From) {
  PHINode *Phi = Builder.CreatePHI(First->getType(), 2);
  Phi->addIncoming(First, From);
  return Phi;
}

/// Does \p Count rounds, a multiple of those of \p S. Returns the carry out.
Value *LoopEmitter::emitLoop(const LoopStage &S, Value *Count) {
  BasicBlock *Entry = Builder.GetInsertBlock(),
             *Block = createBlock("limbs.loop"),
             *End = createBlock("limbs.end");
  Builder.CreateBr(Block);
  Builder.SetInsertPoint(Block);
  PHINode *Round = createPhi(Builder.getInt64(0), Entry),
          *CarryIn = createPhi(Carry, Entry);
  Value *CarryOut =
            Arrays.emit(Builder, advance(Round), limbsOf(S), S.Unit, CarryIn),
        *NextRound = Builder.CreateAdd(Round, Builder.getInt64(S.Rounds));
  Round->addIncoming(NextRound, Block);
  CarryIn->addIncoming(CarryOut, Block);
  addLoopProperty(
      *Builder.CreateCondBr(Builder.CreateICmpNE(NextRound, Count), Block, End),
      RewrittenLoop);
  Builder.SetInsertPoint(End);
  return CarryOut;
}

void LoopEmitter::emitStage(const LoopStage &S, Value *Enters,
                            bool TestsOverlap) {
  BasicBlock *Before = Builder.GetInsertBlock(), *Block = createBlock("limbs"),
             *After = createBlock("limbs.after");
  branchAside(Enters, Block, After);
  Builder.SetInsertPoint(Block);
  Value *Step = Builder.getInt64(S.Rounds);
  if (TestsOverlap)
    fallBackOnOverlap(Step);
  Value *Done = S.Repeats ? Builder.CreateAnd(Rounds, -S.Rounds) : Step,
        *CarryOut = S.Repeats
                        ? emitLoop(S, Done)
                        : Arrays.emit(Builder, Next, limbsOf(S), S.Unit, Carry);
  const Pointers Moved = advance(Done);
  Block = Builder.GetInsertBlock();
  Builder.CreateBr(After)->setMetadata(RewrittenLoop,
                                       MDNode::get(Body.getContext(), {}));

  Builder.SetInsertPoint(After);
  auto Merge = [&](Value *IfSkipped, Value *IfRun) {
    PHINode *Phi = createPhi(IfSkipped, Before);
    Phi->addIncoming(IfRun, Block);
    return Phi;
  };
  Carry = Merge(Carry, CarryOut);
  for (auto [Pointer, IfRun] : zip_equal(Next, Moved))
    if (Pointer)
      Pointer = Merge(Pointer, IfRun);
}

/// Goes on to the exit, or to the old loop if rounds are left.
void LoopEmitter::finish(const LoopStage &Last) {
  BasicBlock *End = Builder.GetInsertBlock();
  for (PHINode &Phi : Exit->phis()) {
    Value *V = Phi.getIncomingValueForBlock(&Body);
    if (const WideAdd::Output *Out = Add.Round.carryOutputFor(V))
      V = chooseByCarry(Builder, Carry, Out->ByCarry);
    else if (Counters.contains(V))
      V = valueAt(Counters.at(V), LastRound);
    Phi.addIncoming(V, End);
  }
  if (Last.Rounds == 1) {
    Builder.CreateBr(Exit);
    return;
  }
  Value *Left = Builder.CreateURem(Rounds, Builder.getInt64(Last.Rounds)),
        *Done = Builder.CreateSub(Rounds, Left);
  for (PHINode &Phi : Body.phis())
    Phi.addIncoming(&Phi == Add.Carry
                        ? chooseByCarry(Builder, Carry, Add.Values)
                        : valueAt(Counters.at(&Phi), Done),
                    End);
  branchAside(Builder.CreateIsNotNull(Left), &Body, Exit);
}

void LoopEmitter::emit(ArrayRef<LoopStage> Stages) {
  prepareOldLoop();
  if (!isa<Constant>(Rounds))
    fallBackIf(Builder.CreateICmpULT(
        Rounds,
        Builder.getInt64(std::max(
            Stages.back().Rounds,
            divideCeil(ShortestRun, Add.Round.Limbs.size() * Arrays.Slot)))));
  WideAdd First = Add.Round;
  First.CarryIn.V = Add.Carry->getIncomingValueForBlock(Fallback);
  Carry = readCarryIn(Builder, First);

  // Where only the longest stage minds, a shorter run does not pay for a test.
  const LoopStage &Longest = Stages.front();
  Value *AtOnce = Builder.getInt64(Longest.Rounds),
        *Enters = Builder.CreateICmpUGE(Rounds, AtOnce);
  const bool TestsFirst = any_of(
      Stages.drop_front(), [&](const LoopStage &S) { return mindsOverlap(S); });
  if (TestsFirst)
    fallBackOnOverlap(Builder.CreateSelect(Enters, AtOnce, Rounds));
  emitStage(Longest, Enters, !TestsFirst && mindsOverlap(Longest));
  for (const LoopStage &S : Stages.drop_front())
    emitStage(S, Builder.CreateIsNotNull(Builder.CreateAnd(Rounds, S.Rounds)),
              /*TestsOverlap=*/false);
  finish(Stages.back());
  for (Value *Unused : Next)
    if (Unused)
      RecursivelyDeleteDeadPHINode(cast<PHINode>(Unused));
}

void emitLoopStages(const LoopAdd &Add, const ArrayAdd &Arrays,
                    ArrayRef<LoopStage> Stages, Loop &L, CpuContext &Context) {
  LoopEmitter(Add, Arrays, L, Context).emit(Stages);
  // This folds the branches on constants, too.
  removeUnreachableBlocks(Context.F);
}

} // namespace igef
