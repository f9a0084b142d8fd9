//===- LimbLoop.cpp - Whether a loop of limbs is rewritten, and how -------===//

#include "LimbLoop.h"
#include "igef/LLVMVersion.h"

#include "llvm/Analysis/DemandedBits.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Support/KnownBits.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

#include <numeric>

using namespace llvm;

namespace igef {

/// In bits of memory: the longest straight code, and a round of the new loop.
constexpr uint64_t MaxBlock = 8192, LongBlock = 2048;

namespace {

class LoopRewriter {
public:
  LoopRewriter(const LoopAdd &Add, Loop &L, CpuContext &Context)
      : Add(Add), L(L), Body(*L.getHeader()), Context(Context),
        Evolution(Context.get<ScalarEvolutionAnalysis>()) {}

  bool run();

private:
  const SCEVAddRecExpr *progressionOf(const SCEV *S) const;
  bool isCarry(const Value *V, unsigned Depth = 0) const;
  StringRef findObjection(const ArrayAdd &Arrays) const;
  SmallVector<LoopStage> planStages(const ArrayAdd &Arrays) const;

  const LoopAdd &Add;
  Loop &L;
  BasicBlock &Body;
  CpuContext &Context;
  ScalarEvolution &Evolution;
};

} // namespace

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
    const WideAdd::Output *Out = Add.Round.carryOutputFor(&I);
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

SmallVector<LoopStage> LoopRewriter::planStages(const ArrayAdd &Arrays) const {
  const uint64_t Limbs = Add.Round.Limbs.size(), Bits = Limbs * Arrays.Slot,
                 Count = Evolution.getSmallConstantTripCount(&L),
                 Most = Evolution.getSmallConstantMaxTripCount(&L);
  // Masks would break the chain of adc, which then gains only on narrow limbs.
  const bool HasCarryChain = !Arrays.hasSpareBits() || Arrays.Slot < 64;
  if (Count && Count * Bits <= MaxBlock) {
    const VectorUnit *Unit = Arrays.chooseVectors(Count * Limbs, Context);
    if (!Unit && !HasCarryChain)
      return {};
    return {{Count, Unit, /*Repeats=*/false}};
  }
  SmallVector<LoopStage> Stages;
  for (uint64_t Rounds = LongBlock / std::gcd(LongBlock, Bits); Rounds;
       Rounds /= 2) {
    const VectorUnit *Unit =
        Rounds * Bits >= LongBlock
            ? vectorUnitOf(Context.F)
            : Arrays.chooseVectors(Rounds * Limbs, Context);
    const bool MayRun =
        Stages.empty() ? !Most || Most >= Rounds : !Count || Count & Rounds;
    if (MayRun && Rounds * Bits <= MaxBlock && (Unit || HasCarryChain))
      Stages.push_back(
          {Rounds, Unit, Stages.empty() && (!Most || Most >= 2 * Rounds)});
  }
  return Stages;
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
          *Round.carryOutputFor(Add.Carry->getIncomingValueForBlock(&Body));
      Next.ByCarry == Add.Values)
    Context.Carries.insert({Next.I, Add.Values[0] | Add.Values[1]});
  const uint64_t Count = Evolution.getSmallConstantTripCount(&L),
                 Most = Evolution.getSmallConstantMaxTripCount(&L);
  // The loop for the odd rounds of an unrolled one needs no remark of its own.
  const bool IsForOddRounds =
      !Count && Most && Most * Round.width() < 2 * ShortestRun;
  if (Count ? isTooShort(Count * Round.width(), Round.limbWidth())
            : IsForOddRounds && Most * Round.width() < ShortestRun)
    return false;
  if (!narrowestAddWithCarry(Context.F))
    return Context.leave(Root, "Target", NoCarryFlag);

  StringRef Why;
  const std::optional<ArrayAdd> Arrays = ArrayAdd::match(Round, Context, Why);
  if (Arrays)
    Why = findObjection(*Arrays);
  if (!Why.empty())
    return Context.leave(Root, Why == MustStayWhole ? "Volatile" : "Loop", Why);
  const SmallVector<LoopStage> Stages = planStages(*Arrays);
  if (Stages.empty())
    return !IsForOddRounds && Context.leave(Root, "Short", NeedsVectors);

  const LoopStage &Main = Stages.front();
  const uint64_t Block = Main.Rounds * Round.Limbs.size() * Arrays->Slot;
  CpuRewrite Summary{&Root, describeLimbs(Round, Count)};
  if (Main.Unit) {
    Summary.Vectors = Block / Main.Unit->width();
    Summary.Lanes = Main.Unit->Layout.Lanes;
  }
  Summary.ReplacesLoop = true;
  Summary.BlockWidth = Main.Rounds == Count ? 0 : Main.Rounds * Round.width();
  uint64_t Instructions = 0;
  for (const LoopStage &S : Stages)
    Instructions += Arrays->countInstructions(S.Rounds * Round.Limbs.size());
  if (!Context.admits(Summary, Count * Round.width(), Instructions))
    return false;
  emitLoopStages(Add, *Arrays, Stages, L, Context);
  return true;
}

bool rewriteLoop(const LoopAdd &Add, CpuContext &Context) {
  Loop *L = Context.get<LoopAnalysis>().getLoopFor(Add.Carry->getParent());
  return L->getNumBlocks() == 1 && LoopRewriter(Add, *L, Context).run();
}

} // namespace igef
