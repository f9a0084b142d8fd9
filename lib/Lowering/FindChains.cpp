//===- FindChains.cpp - The chains of limbs in a block or a loop ----------===//

#include "LoweredBlock.h"
#include "llvm/Analysis/DemandedBits.h"
#include "llvm/Analysis/LoopIterator.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral NoAdd = "a limb adds up more than two words, or its "
                                "carry in is not known to be one bit";

Refusal refuseAsNoAdd(Instruction &Root) {
  return refuse(Root, Obstacle::Chain,
                NoAdd + "; for a circuit, scope=datapath joins it");
}

Refusal refuseInLoop(Instruction &Root, const Twine &Why) {
  return refuse(Root, Obstacle::Chain,
                "the carry goes from round to round of a loop, and " + Why);
}

static Refusal explain(const LoweredBlock &Code, const BrokenLink &Link) {
  // In the order of the causes.
  static constexpr StringLiteral Reasons[] = {
      "the limb below may overflow and lose a carry; if it has spare bits, "
      "mask its operands",
      "other code reads the carry from the limb below",
      "the bit that it takes from the limb below is not that limb's carry for "
      "all inputs"};
  return refuse(Code.sourceOf(Link.Origin), Obstacle::Chain, Reasons[Link.Why]);
}

/// Whether a sum or a carry of \p Chain would outlive its outputs.
static bool isReadInside(const BlockChain &Chain) {
  SmallPtrSet<const Value *, 32> Gone;
  for (const WideAdd::Output &Out : Chain.Add->Outputs)
    Gone.insert(Out.I);
  for (const Instruction *I : reverse(Chain.Members))
    if (all_of(I->users(), [&](const User *U) { return Gone.contains(U); }))
      Gone.insert(I);
    else if (!Gone.contains(I) && (isLimbArithmetic(*I) || isa<ICmpInst>(I)))
      return true;
  return false;
}

static BlockChain traceChain(LoweredBlock &Code, const LimbChain &Chain) {
  BlockChain Traced{Code.membersOf(Chain), &Code.sourceOf(Chain.Origin),
                    unsigned(Chain.Result.size()), Code.readAsAdd(Chain)};
  if (Traced.Add) {
    Traced.Width = Traced.Add->width();
    Traced.IsReadInside = isReadInside(Traced);
  }
  return Traced;
}

BlockChains findChains(BasicBlock &Block) {
  const auto Carries = findPossibleCarries(&Block);
  if (none_of(Block, [&](const Instruction &I) {
        return isLimbArithmetic(I) && Carries.contains(&I);
      }))
    return {};
  LoweredBlock Code(&Block);
  BlockChains Result;
  for (const LimbChain &Chain : Code.found().Chains) {
    if (Chain.Cuts.empty())
      continue;
    BlockChain &Traced = Result.Chains.emplace_back(traceChain(Code, Chain));
    // The top may only work on the carries, as `carry - borrow` does.
    if (const std::optional<LimbChain> Stem = Chain.withoutLastLimb();
        (!Traced.Add || Traced.IsReadInside) && Stem && !Stem->Cuts.empty())
      if (BlockChain Shorter = traceChain(Code, *Stem);
          Shorter.Add && !Shorter.IsReadInside) {
        Traced.Add = std::move(Shorter.Add);
        Traced.IsReadInside = false;
      }
  }
  for (const BrokenLink &Link : Code.found().Broken)
    if (Refusal Why = explain(Code, Link);
        Result.Breaks.empty() || Result.Breaks.back().Reason != Why.Reason ||
        Result.Breaks.back().Root->getDebugLoc() != Why.Root->getDebugLoc())
      Result.Breaks.push_back(std::move(Why));
  return Result;
}

/// If a round that starts with 0 or \p IfSet in \p Phi ends with one of them.
static std::optional<LoopAdd> confirmGuess(PHINode &Phi, const APInt &IfSet,
                                           const APInt &IsRead) {
  BasicBlock &Block = *Phi.getParent();
  const LoweredBlock::Guess Guess{&Phi, IfSet};
  LoweredBlock Code(&Block, &Guess);
  for (const LimbChain &Chain : Code.found().Chains) {
    const std::optional<WideAdd> Add = Chain.Total.carryIn().isConstant()
                                           ? std::nullopt
                                           : Code.readAsAdd(Chain);
    if (!Add || Add->CarryIn.V != &Phi ||
        Add->Limbs.back().Width != Add->limbWidth())
      continue;
    LoopAdd Loop{*Add, &Phi, {APInt::getZero(IfSet.getBitWidth()), IfSet}};
    if (Add->CarryIn.IsInverted)
      std::swap(Loop.Values[0], Loop.Values[1]);
    for (const WideAdd::Output &Out : Add->Outputs)
      if (Out.I == Phi.getIncomingValueForBlock(&Block) &&
          (!Out.Limb || IsRead.countr_zero() >= Add->limbWidth()) &&
          all_of_zip(Out.ByCarry, Loop.Values,
                     [&](const APInt &Next, const APInt &Wanted) {
                       return !(Next ^ Wanted).intersects(IsRead);
                     }))
        return Loop;
  }
  return std::nullopt;
}

/// The phis that may get a carry from the round before.
static SmallVector<PHINode *, 2> findCarryPhis(ArrayRef<BasicBlock *> Blocks) {
  const auto Carries = findPossibleCarries(Blocks);
  SmallVector<PHINode *, 2> Phis;
  for (PHINode &Phi : Blocks.front()->phis())
    if (Phi.getType()->isIntegerTy() &&
        Carries.contains(Phi.getIncomingValueForBlock(Blocks.back())))
      Phis.push_back(&Phi);
  return Phis;
}

std::optional<Refusal> explainLoop(ArrayRef<BasicBlock *> Blocks) {
  if (findCarryPhis(Blocks).empty())
    return std::nullopt;
  const LoweredBlock Once(Blocks), Thrice(Blocks, nullptr, /*Rounds=*/3);
  auto Longest = [](const LoweredBlock &Code) {
    const LimbChain *Best = nullptr;
    for (const LimbChain &Chain : Code.found().Chains)
      if (Chain.Cuts.size() > (Best ? Best->Cuts.size() : 0))
        Best = &Chain;
    return Best;
  };
  const LimbChain *Short = Longest(Once), *Long = Longest(Thrice);
  if (Long && (!Short || Long->Cuts.size() > Short->Cuts.size()))
    return refuseInLoop(
        Thrice.sourceOf(Long->Origin),
        Blocks.size() == 1
            ? StringRef(NoAdd)
            : "a branch, such as a bounds check, splits each round");
  if (Thrice.found().Broken.empty())
    return std::nullopt;
  return explain(Thrice, Thrice.found().Broken.back());
}

std::vector<Refusal> explainBranchingLoops(Function &F,
                                           FunctionAnalysisManager &Analyses) {
  std::vector<Refusal> Reasons;
  auto &Loops = Analyses.getResult<LoopAnalysis>(F);
  for (Loop *L : Loops.getLoopsInPreorder()) {
    if (!L->isInnermost() || L->getNumBlocks() == 1)
      continue;
    LoopBlocksRPO Order(L);
    Order.perform(&Loops);
    const SmallVector<BasicBlock *> Blocks(Order.begin(), Order.end());
    if (Blocks.back() == L->getLoopLatch())
      if (std::optional<Refusal> Why = explainLoop(Blocks))
        Reasons.push_back(std::move(*Why));
  }
  return Reasons;
}

std::optional<LoopAdd> findLoopAdd(BasicBlock &Block,
                                   FunctionAnalysisManager &Analyses) {
  for (PHINode *Phi : findCarryPhis(&Block)) {
    // The carry may stay above its limb until the next round shifts it down.
    const APInt IsRead =
        Analyses.getResult<DemandedBitsAnalysis>(*Block.getParent())
            .getDemandedBits(Phi);
    if (IsRead.isZero())
      continue;
    const unsigned Width = IsRead.getBitWidth(), Low = IsRead.countr_zero();
    for (const APInt &IfSet :
         {APInt::getOneBitSet(Width, Low), APInt::getBitsSetFrom(Width, Low)})
      if (std::optional<LoopAdd> Loop = confirmGuess(*Phi, IfSet, IsRead))
        return Loop;
  }
  return std::nullopt;
}

} // namespace igef
