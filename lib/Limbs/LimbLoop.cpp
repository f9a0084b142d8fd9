//===- LimbLoop.cpp - A loop of limbs -------------------------------------===//
//
// New loops go in front of the old one. Each runs while a whole block of limbs
// is left, and if its block of the result is apart from each operand or the
// same. The old loop does what remains.
//
//   2048 bits a round ─▶ 512 ─▶ 256 ─▶ the old loop
//
// A short loop with a constant count becomes one block. Every branch depends on
// the count and on addresses alone.
//
//===----------------------------------------------------------------------===//

#include "ArrayAdd.h"
#include "igef/Analysis/Unroll.h"
#include "igef/LLVMVersion.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/Analysis/DemandedBits.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Support/KnownBits.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

#include <numeric>

using namespace llvm;

namespace igef {

/// In bits of memory: the longest straight code, and a round of each new loop.
constexpr uint64_t MaxBlock = 8192, LongBlock = 2048, ShortBlock = 512,
                   LastBlock = 256;

namespace {

class LoopRewriter {
public:
  LoopRewriter(const LoopAdd &Add, Loop &L, CpuContext &Context)
      : Add(Add), L(L), Body(*L.getHeader()), Context(Context),
        Evolution(Context.get<ScalarEvolutionAnalysis>()),
        Builder(Body.getContext()) {}

  bool run();

private:
  /// One new loop.
  struct Stage {
    uint64_t Rounds;
    const VectorUnit *Unit;
  };
  /// A value that moves by a constant in each round.
  struct Progression {
    Value *Start;
    APInt Step;
  };

  const SCEVAddRecExpr *progressionOf(const SCEV *S) const;
  bool isCarry(const Value *V, unsigned Depth = 0) const;
  const WideAdd::Output *carryOutputFor(const Value *V) const;
  StringRef findObjection(const ArrayAdd &Arrays) const;
  SmallVector<Stage, 2> planStages(const ArrayAdd &Arrays) const;

  BasicBlock *createBlock(StringRef Name) {
    return BasicBlock::Create(Body.getContext(), Name, &Context.F, &Body);
  }
  Value *valueAt(const Progression &P, Value *Round);
  Value *measureDistance();
  void emitStage(const ArrayAdd &Arrays, const Stage &S, bool RunsOnce);
  void emit(const ArrayAdd &Arrays, ArrayRef<Stage> Stages);

  const LoopAdd &Add;
  Loop &L;
  BasicBlock &Body;
  CpuContext &Context;
  ScalarEvolution &Evolution;
  IRBuilder<> Builder;

  // While it emits.
  SmallVector<ArrayAdd::Role, 2> Doubtful;
  std::array<std::optional<Progression>, 3> Addresses;
  Value *Rounds = nullptr, *Done = nullptr, *Carry = nullptr;
};

} // namespace

static bool isReadAfterLoop(const Instruction &I) {
  return any_of(I.users(), [&](const User *U) {
    return cast<Instruction>(U)->getParent() != I.getParent();
  });
}

const SCEVAddRecExpr *LoopRewriter::progressionOf(const SCEV *S) const {
  const auto *Steps = dyn_cast<SCEVAddRecExpr>(S);
  return Steps && Steps->getLoop() == &L && Steps->isAffine() &&
                 isa<SCEVConstant>(Steps->getOperand(1))
             ? Steps
             : nullptr;
}

/// Whether \p V has one of the two values that the phi may start with.
bool LoopRewriter::isCarry(const Value *V, unsigned Depth) const {
  constexpr unsigned MaxDepth = 4;
  const APInt IfSet = Add.Values[0] | Add.Values[1];
  const unsigned Low = IfSet.countr_zero();
  const DataLayout &Layout = Body.getDataLayout();
  if (IfSet.isPowerOf2()
          ? computeKnownBits(V, Layout).countMaxActiveBits() <= Low + 1
          : ComputeMaxSignificantBits(V, Layout) <= Low + 1)
    return true;
  // LLVM puts a loop for the odd rounds in front of one that it has unrolled.
  if (const auto Known = Context.Carries.find(V);
      Known != Context.Carries.end())
    return Known->second == IfSet;
  const auto *Phi = dyn_cast<PHINode>(V);
  return Phi && Depth < MaxDepth &&
         all_of(
             Phi->incoming_values(),
             [&](const Value *Incoming) {
               return isa<PoisonValue>(Incoming) ||
                      isCarry(Incoming, Depth + 1);
             });
}

const WideAdd::Output *LoopRewriter::carryOutputFor(const Value *V) const {
  const auto Found =
      find_if(Add.Round.Outputs, [&](const WideAdd::Output &Out) {
        return Out.I == V && Out.readsCarry();
      });
  return Found == Add.Round.Outputs.end() ? nullptr : &*Found;
}

StringRef LoopRewriter::findObjection(const ArrayAdd &Arrays) const {
  const SCEV *Count = Evolution.getBackedgeTakenCount(&L);
  SCEVExpander Expander = createExpander<SCEVExpander>(Evolution);
  auto CanExpand = [&](const SCEV *S) {
    return Expander.isSafeToExpandAt(S,
                                     L.getLoopPredecessor()->getTerminator());
  };
  auto IsCounter = [&](const SCEV *S) {
    return progressionOf(S) && CanExpand(progressionOf(S)->getStart());
  };
  if (isa<SCEVCouldNotCompute>(Count) || !CanExpand(Count) ||
      Evolution.getTypeSizeInBits(Count->getType()) > 64)
    return "its count is not known when it starts";

  const int64_t Bytes = Add.Round.Limbs.size() * Arrays.Slot / 8;
  const LimbArray &Result = Arrays.Arrays[ArrayAdd::Result];
  for (const LimbArray &Array : Arrays.Arrays) {
    if (Array.Mask && !L.isLoopInvariant(Array.Mask))
      return "an operand does not come straight from memory";
    if (Array.First &&
        (!IsCounter(Array.First) ||
         cast<SCEVConstant>(progressionOf(Array.First)->getOperand(1))
                 ->getAPInt()
                 .getSExtValue() != (Array.Descends ? -Bytes : Bytes)))
      return "its limbs are not next to each other in memory";
  }
  for (ArrayAdd::Role Side : {ArrayAdd::Left, ArrayAdd::Right})
    if (Arrays.Arrays[Side].Descends != Result.Descends &&
        Arrays.overlapWithResult(Side, Context) != ArrayAdd::Overlap::Apart)
      return "the result may overlap an operand that runs the other way; "
             "restrict mends that";

  auto &Demanded = Context.get<DemandedBitsAnalysis>();
  for (Instruction &I : Body) {
    if (I.mayHaveSideEffects() && !canBePassed(I) &&
        !is_contained(Result.Accesses, &I))
      return "the loop has other effects than to store the limbs";
    if (&I == Add.Carry && !isReadAfterLoop(I))
      continue;
    if (Evolution.isSCEVable(I.getType()) && IsCounter(Evolution.getSCEV(&I)))
      continue;
    const WideAdd::Output *Out = carryOutputFor(&I);
    auto IsMissed = [&](Use &U) {
      return cast<Instruction>(U.getUser())->getParent() != &Body &&
             (!Out || (Out->Limb && Demanded.getDemandedBits(&U).countr_zero() <
                                        Arrays.LimbWidth));
    };
    if (isa<PHINode>(I) || any_of(I.uses(), IsMissed))
      return "the loop computes more than the limbs and their carry";
  }
  return {};
}

SmallVector<LoopRewriter::Stage, 2>
LoopRewriter::planStages(const ArrayAdd &Arrays) const {
  const uint64_t Limbs = Add.Round.Limbs.size(), Bits = Limbs * Arrays.Slot,
                 Count = Evolution.getSmallConstantTripCount(&L),
                 Most = Evolution.getSmallConstantMaxTripCount(&L);
  // Masks would break the chain of adc, which then gains only on narrow limbs.
  const bool HasCarryChain = !Arrays.hasSpareBits() || Arrays.Slot < 64;
  if (Count && Count * Bits <= MaxBlock) {
    const VectorUnit *Unit = Arrays.chooseVectors(Count * Limbs, Context);
    if (!Unit && !HasCarryChain)
      return {};
    return {{Count, Unit}};
  }
  SmallVector<Stage, 2> Stages;
  auto Consider = [&](uint64_t Block, const VectorUnit *Unit) {
    Block = std::lcm(Block, Bits);
    if (Block <= MaxBlock && (!Most || Most * Bits >= Block))
      Stages.push_back({Block / Bits, Unit});
  };
  if (const VectorUnit *Unit = vectorUnitOf(Context.F); Unit || HasCarryChain)
    Consider(LongBlock, Unit);
  if (const VectorUnit *Unit =
          Arrays.chooseVectors(ShortBlock / Arrays.Slot, Context);
      Unit || HasCarryChain)
    Consider(ShortBlock, Unit);
  if (HasCarryChain && Bits < LastBlock)
    Consider(LastBlock, nullptr);
  return Stages;
}

Value *LoopRewriter::valueAt(const Progression &P, Value *Round) {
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
Value *LoopRewriter::measureDistance() {
  Value *Least = nullptr;
  for (ArrayAdd::Role Side : Doubtful) {
    Value *Gap = measureGap(Builder, Addresses[ArrayAdd::Result]->Start,
                            Addresses[Side]->Start);
    Least = Least ? Builder.CreateBinaryIntrinsic(Intrinsic::umin, Least, Gap)
                  : Gap;
  }
  return Least;
}

void LoopRewriter::emitStage(const ArrayAdd &Arrays, const Stage &S,
                             bool RunsOnce) {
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

void LoopRewriter::emit(const ArrayAdd &Arrays, ArrayRef<Stage> Stages) {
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
      if (&I != Add.Carry && !carryOutputFor(&I) &&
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
  for (const Stage &S : Stages)
    emitStage(Arrays, S, /*RunsOnce=*/S.Rounds == Count);

  BasicBlock *End = Builder.GetInsertBlock();
  for (PHINode &Phi : Body.phis())
    Phi.addIncoming(&Phi == Add.Carry
                        ? chooseByCarry(Builder, Carry, Add.Values)
                        : valueAt(Counters.at(&Phi), Done),
                    End);
  for (PHINode &Phi : Exit->phis()) {
    Value *V = Phi.getIncomingValueForBlock(&Body);
    if (const WideAdd::Output *Out = carryOutputFor(V))
      V = chooseByCarry(Builder, Carry, Out->ByCarry);
    else if (Counters.contains(V))
      V = valueAt(Counters.at(V), LastRound);
    Phi.addIncoming(V, End);
  }
  Builder.CreateCondBr(Builder.CreateICmpEQ(Done, Rounds), Exit, &Body);
  addLoopProperty(*Body.getTerminator(), RewrittenLoop);
}

bool LoopRewriter::run() {
  const WideAdd &Round = Add.Round;
  Instruction &Root = *Round.Root;
  if (!L.getLoopPredecessor() ||
      !isa<BranchInst, SwitchInst>(L.getLoopPredecessor()->getTerminator()))
    return Context.leave(Root, "Loop", "the loop is entered in several ways");
  if (!isCarry(Add.Carry->getIncomingValueForBlock(L.getLoopPredecessor())))
    return Context.leave(Root, "Chain",
                         "the first carry may be more than one bit; make it a "
                         "bool, or mask it");
  if (const WideAdd::Output &Next =
          *carryOutputFor(Add.Carry->getIncomingValueForBlock(&Body));
      Next.ByCarry == Add.Values)
    Context.Carries.insert({Next.I, Add.Values[0] | Add.Values[1]});
  const uint64_t Count = Evolution.getSmallConstantTripCount(&L),
                 Most = Evolution.getSmallConstantMaxTripCount(&L);
  // The loop for the odd rounds of an unrolled one needs no remark of its own.
  const bool IsForOddRounds =
      !Count && Most && Most * Round.width() < ShortBlock;
  if (Count ? isTooShort(Count * Round.width(), Round.limbWidth())
            : IsForOddRounds && Most * Round.width() < LastBlock)
    return false;
  if (!narrowestAddWithCarry(Context.F))
    return Context.leave(Root, "Target", NoCarryFlag);

  StringRef Why;
  const std::optional<ArrayAdd> Arrays = ArrayAdd::match(Round, Context, Why);
  if (Arrays)
    Why = findObjection(*Arrays);
  if (!Why.empty())
    return Context.leave(Root, Why == MustStayWhole ? "Volatile" : "Loop", Why);
  const SmallVector<Stage, 2> Stages = planStages(*Arrays);
  if (Stages.empty())
    return !IsForOddRounds && Context.leave(Root, "Short", NeedsVectors);

  const Stage &Main = Stages.front();
  const uint64_t Block = Main.Rounds * Round.Limbs.size() * Arrays->Slot;
  CpuRewrite Summary{&Root, describeLimbs(Round, Count)};
  if (Main.Unit) {
    Summary.Vectors = Block / Main.Unit->width();
    Summary.Lanes = Main.Unit->Layout.Lanes;
  }
  Summary.ReplacesLoop = true;
  Summary.BlockWidth = Main.Rounds == Count ? 0 : Main.Rounds * Round.width();
  uint64_t Instructions = 0;
  for (const Stage &S : Stages)
    Instructions += Arrays->countInstructions(S.Rounds * Round.Limbs.size());
  if (!Context.admits(Summary, Count * Round.width(), Instructions))
    return false;
  emit(*Arrays, Stages);
  // This folds the branches on constants, too.
  removeUnreachableBlocks(Context.F);
  return true;
}

bool rewriteLoop(const LoopAdd &Add, CpuContext &Context) {
  Loop *L = Context.get<LoopAnalysis>().getLoopFor(Add.Carry->getParent());
  return L->getNumBlocks() == 1 && LoopRewriter(Add, *L, Context).run();
}

} // namespace igef
