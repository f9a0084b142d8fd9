//===- Plan.cpp - Choose what to rewrite ----------------------------------===//

#include "Attribution.h"
#include "Planners.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/AddLike.h"
#include "igef/Lowering/WideAdd.h"
#include "igef/Transform/Derivation.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {
namespace {

class Planner {
public:
  Planner(Function &F, const GivenArrivals &Given, const PlanContext &Context)
      : F(F), Given(Given), Context(Context), Opts(Context.Opts),
        TakesAllLogic(Opts.Scope == Scope::Datapath && Opts.MinWidth <= 1 &&
                      Opts.MinSkew == 0) {}

  Plan run(std::optional<bool> OptIn, OperationFilter MayRewrite);

private:
  void drop(const Instruction &I) {
    erase_if(Chains,
             [&](const auto &Members) { return is_contained(Members, &I); });
    // Logic counts as an operation only where there is no other.
    if (!Candidates.erase(&I) && !Narrow.erase(&I))
      TakesAllLogic = false;
  }
  void leave(Refusal Why) {
    drop(*Why.Root);
    Refused.try_emplace(Why.Root, std::move(Why));
  }
  void findCandidates(std::optional<bool> OptIn);
  void findLimbChains(Plan &Result);
  InstructionSet chainMembers() const;
  std::optional<Rewrite> planChains();
  bool leaveIfFlat(Instruction &I, const ArrivalInfo &Arrivals);
  void leaveNarrow(Instruction &I, const ArrivalInfo &Arrivals);
  std::vector<Rewrite> planAdds();
  std::vector<Rewrite> planTogether();
  bool fitBudget(ArrayRef<Rewrite> Rewrites);
  bool passFilter(ArrayRef<Rewrite> Rewrites, OperationFilter MayRewrite);

  Function &F;
  const GivenArrivals &Given;
  const PlanContext &Context;
  const Options &Opts;
  bool TakesAllLogic;
  DominatorTree Dominators;
  /// What is wide enough to be rewritten, and what may only be merged.
  InstructionSet Candidates, Narrow;
  /// The members of each chain of limbs that will be one network.
  std::vector<std::vector<Instruction *>> Chains;
  InstructionSet Asked;
  DenseMap<const Instruction *, Refusal> Refused;
};

} // namespace

std::vector<std::pair<Value *, unsigned>> Rewrite::operandLanes() const {
  std::vector<std::pair<Value *, unsigned>> Lanes;
  for (Value *Operand : Operands)
    for (unsigned Lane : seq(countLanes(Operand->getType())))
      Lanes.emplace_back(Operand, Lane);
  return Lanes;
}

unsigned Rewrite::addedInstructions() const {
  unsigned Count = 0;
  for (const RewrittenOperation &Op : Operations)
    Count += Op.AddedInstructions;
  return Count;
}

unsigned countOverhead(const Rewrite &R) {
  // A lane is unpacked or packed by one instruction, and cast by one if it is a
  // float. The root goes.
  auto Moves = [](const Value *V) {
    Type *Ty = V->getType();
    return countLanes(Ty) *
           (Ty->isVectorTy() + Ty->isStructTy() + Ty->isFPOrFPVectorTy());
  };
  unsigned Count = R.Replacements.empty() ? Moves(R.Root) : 0;
  for (const Value *Operand : R.Operands)
    Count += (R.How ? countLanes(Operand->getType()) : 1) + Moves(Operand);
  for (const Replacement &Output : R.Replacements)
    Count += Moves(Output.Old);
  return Count - (Count > 0);
}

Time operandSkew(const Instruction &I, const ArrivalInfo &Arrivals) {
  const Value *Left = I.getOperand(0), *Right = Left;
  if (I.getNumOperands() > 1 && I.getOperand(1)->getType() == Left->getType())
    Right = I.getOperand(1);
  const Profile A = Arrivals[Left], B = Arrivals[Right];
  const size_t Width = timedWidth(Left->getType()->getScalarType());
  Time Skew = 0;
  for (size_t Low = 0; Low < A.size(); Low += Width)
    Skew = std::max(Skew, skew(ProfileRef(A).slice(Low, Width),
                               ProfileRef(B).slice(Low, Width)));
  return Skew;
}

Restraint PlanContext::findRestraint(const RewrittenOperation &Op) const {
  if (!WithBaseline || Op.Stats.Depth <= Op.Baseline.Depth)
    return Restraint::None;
  if (Opts.algorithm().PrefersSize)
    return Restraint::WantsSize;
  if (Opts.MaxFanout)
    return Restraint::LimitsFanout;
  // Its operands may be late because they were given its slack.
  return Opts.Scope == Scope::Datapath && Opts.algorithm().HeedsRequiredTimes
             ? Restraint::HasSlack
             : Restraint::None;
}

/// Sorts the operations, and refuses those that need no timing to refuse.
void Planner::findCandidates(std::optional<bool> OptIn) {
  const bool IsSelected = OptIn.value_or(Opts.selectsFunction(F.getName()));
  TakesAllLogic &= IsSelected && !F.hasOptNone();
  for (Instruction &I : instructions(F)) {
    if (Opts.Floats == Floats::Gates && computesWithFloats(I)) {
      if (std::optional<Refusal> Why =
              findExclusion(I, Opts, IsSelected, OptIn))
        Refused.try_emplace(&I, std::move(*Why));
      else
        Candidates.insert(&I);
      continue;
    }
    if (Opts.Scope == Scope::Datapath ? !isArithmetic(I) || floatOperationOf(I)
                                      : !AddLike::match(I))
      continue;
    const unsigned Width = I.getOperand(0)->getType()->getScalarSizeInBits();
    std::optional<Refusal> Why = findExclusion(I, Opts, IsSelected, OptIn);
    if (std::optional<unsigned> Limit = quadraticLimit(I);
        !Why && Limit && Width > *Limit)
      Why = refuse(I, Obstacle::TooWide,
                   "too wide: no " +
                       Twine(I.isIntDivRem() ? "divider" : "multiplier") +
                       " is built above " + Twine(*Limit) + " bits");
    if (!Why)
      (Width < Opts.MinWidth ? Narrow : Candidates).insert(&I);
    else if (Width >= Opts.MinWidth)
      Refused.try_emplace(&I, std::move(*Why));
  }
}

/// A chain counts as one add: the limits on width are for all of it, and its
/// carries give it skew.
void Planner::findLimbChains(Plan &Result) {
  std::optional<ArrivalInfo> Estimates;
  for (BasicBlock &Block : F) {
    if (!Dominators.isReachableFromEntry(&Block))
      continue;
    BlockChains Found = findChains(Block);
    append_range(Result.Refusals, Found.Breaks);
    for (BlockChain &Chain : Found.Chains) {
      if (!Estimates)
        Estimates.emplace(F, Dominators, Opts.Model, Given);
      if (Chain.Width < Opts.MinWidth || Chain.Width > Opts.maxWidth() ||
          any_of(Chain.Members,
                 [&](const Instruction *I) {
                   return Refused.contains(I) || carryIntrinsicOpcode(*I);
                 }) ||
          none_of(Chain.Members, [&](const Instruction *I) {
            return AddLike::match(*I) &&
                   operandSkew(*I, *Estimates) >= Opts.MinSkew;
          }))
        continue;
      if (Chain.Add || Opts.Scope == Scope::Datapath)
        Chains.push_back(std::move(Chain.Members));
      else
        Result.Refusals.push_back(refuseAsNoAdd(*Chain.Root));
    }
  }
  if (Opts.Scope == Scope::Datapath)
    for (const Instruction *I : chainMembers())
      if (Narrow.erase(I))
        Candidates.insert(I);
}

InstructionSet Planner::chainMembers() const {
  InstructionSet All;
  for (const std::vector<Instruction *> &Members : Chains)
    All.insert(Members.begin(), Members.end());
  return All;
}

/// With scope=adds, the chains are a datapath of their own.
std::optional<Rewrite> Planner::planChains() {
  while (!Chains.empty()) {
    Region Limbs{{}, chainMembers()};
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
      for (Instruction &I : *Block)
        if (Limbs.Replaced.contains(&I))
          Limbs.Members.push_back(&I);
    std::optional<Rewrite> R =
        planDatapath(Limbs, ArrivalInfo(F, Dominators, Opts.Model, Given),
                     Dominators, Context);

    // A chain that has stayed apart is better planned add by add.
    InstructionSet Ends;
    if (R)
      for (const auto &Joined : findJoinedChains(*R->How))
        Ends.insert(R->How->sourceOf(Joined.first));
    const size_t Count = Chains.size();
    erase_if(Chains, [&](ArrayRef<Instruction *> Members) {
      return none_of(Members, [&](auto *I) { return Ends.contains(I); });
    });
    if (Chains.size() == Count)
      return R;
  }
  return std::nullopt;
}

/// Puts the times of \p Limbs in place of the estimate for one of its outputs.
static void refineEstimate(const Rewrite &Limbs, const Instruction &I,
                           Profile &Estimate) {
  const Design &Built = Limbs.How->Built;
  if (none_of(Limbs.Replacements,
              [&](const Replacement &Output) { return Output.Old == &I; }))
    return;
  for (auto [Bit, S] : zip(Estimate, Built[Limbs.How->Values.at(&I).front()]))
    if (!Bit.isConstant())
      Bit = std::max(Built.Gates.timeOf(S), Time(0));
}

bool Planner::leaveIfFlat(Instruction &I, const ArrivalInfo &Arrivals) {
  const Time Skew = operandSkew(I, Arrivals);
  if (Skew >= Opts.MinSkew)
    return false;
  leave(refuse(I, Obstacle::Flat,
               "its arrival profile is flat: skew " + Skew.str() +
                   " is below min-skew=" + Opts.MinSkew.str()));
  return true;
}

/// C has no add below int, so a narrower one is the optimizer's work, and the
/// user may well expect it to be rewritten. So is one of truncated operands.
void Planner::leaveNarrow(Instruction &I, const ArrivalInfo &Arrivals) {
  constexpr unsigned IntWidth = 32;
  drop(I);
  const std::optional<AddLike> Add = AddLike::match(I);
  auto WasWide = [&](const Value *V) {
    const auto *Cut = dyn_cast<TruncInst>(V);
    return Cut && Cut->getSrcTy()->getScalarSizeInBits() >= Opts.MinWidth;
  };
  if (!Add ||
      (Add->width() >= IntWidth && !WasWide(Add->Left) && !WasWide(Add->Right)))
    return;
  if (const Time Skew = operandSkew(I, Arrivals);
      Skew > 0 && Skew >= Opts.MinSkew)
    Refused.try_emplace(
        &I,
        refuse(I, Obstacle::TooNarrow,
               "it has skew " + Skew.str() +
                   ", but is narrower than min-width=" + Twine(Opts.MinWidth) +
                   "; the optimizer may have narrowed it, and min-width=" +
                   Twine(Add->width()) + " takes it"));
}

std::vector<Rewrite> Planner::planAdds() {
  std::vector<Rewrite> Rewrites;
  Rewrites.reserve(Candidates.size() + 1);
  std::optional<Rewrite> Limbs = planChains();
  const InstructionSet Joined = chainMembers();
  const ArrivalInfo Refined(
      F, Dominators, Opts.Model, Given,
      [&](Instruction &I, Profile &Estimate, const ArrivalInfo &Arrivals) {
        if (Joined.contains(&I))
          refineEstimate(*Limbs, I, Estimate);
        else if (Narrow.contains(&I))
          leaveNarrow(I, Arrivals);
        else if (Candidates.contains(&I) && !leaveIfFlat(I, Arrivals))
          Rewrites.push_back(planAdder(I, Estimate, Arrivals, Context));
      });
  if (Limbs)
    Rewrites.push_back(std::move(*Limbs));
  return Rewrites;
}

std::vector<Rewrite> Planner::planTogether() {
  const ArrivalInfo Estimates(F, Dominators, Opts.Model, Given);
  auto FindRegion = [&] {
    InstructionSet Taken = Candidates;
    Taken.insert(Narrow.begin(), Narrow.end());
    return findRegion(F, Taken, TakesAllLogic, Opts);
  };
  // What is flat or narrow is taken only if it merges with something, which a
  // draft has to show.
  const InstructionSet Joined = chainMembers();
  auto IsDoubtful = [&](const Instruction *I) {
    if (Joined.contains(I))
      return false;
    return Narrow.contains(I) || (Candidates.contains(I) && !hasAdderTree(*I) &&
                                  operandSkew(*I, Estimates) < Opts.MinSkew);
  };
  Region Whole = FindRegion();
  if (any_of(Whole.Members, IsDoubtful)) {
    const InstructionSet Merged =
        Candidates.empty() ? InstructionSet()
                           : findMerged(Whole, Candidates, Estimates, Context);
    for (Instruction *I : Whole.Members)
      if (IsDoubtful(I) && !Merged.contains(I)) {
        if (Narrow.contains(I))
          leaveNarrow(*I, Estimates);
        else
          leaveIfFlat(*I, Estimates);
      }
    Whole = FindRegion();
  }
  if (Whole.Members.empty())
    return {};

  std::vector<Rewrite> Rewrites;
  if (std::optional<Rewrite> R =
          planDatapath(Whole, Estimates, Dominators, Context))
    Rewrites.push_back(std::move(*R));
  else
    for (Instruction *I : Whole.Members)
      if (Candidates.contains(I))
        leave(refuse(*I, Obstacle::NoPlace,
                     "gates that two blocks share have no place before both; "
                     "use scope=adds for this function"));
  return Rewrites;
}

/// Refuses what the budget does not cover. Returns whether all fit.
bool Planner::fitBudget(ArrayRef<Rewrite> Rewrites) {
  std::vector<const RewrittenOperation *> Ranked;
  for (const Rewrite &R : Rewrites)
    append_range(Ranked, make_pointer_range(R.Operations));
  auto Rank = [](const RewrittenOperation *Op) {
    return std::pair(Op->Stats.Depth - Op->Baseline.Depth,
                     Op->AddedInstructions);
  };
  stable_sort(Ranked,
              [&](const auto *A, const auto *B) { return Rank(A) < Rank(B); });
  unsigned Left = *Opts.Budget;
  bool AllFit = true;
  for (const RewrittenOperation *Op : Ranked) {
    if (Op->AddedInstructions <= Left) {
      Left -= Op->AddedInstructions;
      continue;
    }
    leave(refuse(*Op->Root, Obstacle::Budget,
                 "over budget: it needs " + Twine(Op->AddedInstructions) +
                     " instructions, and " + Twine(Left) +
                     " of budget=" + Twine(*Opts.Budget) + " are left"));
    AllFit = false;
  }
  return AllFit;
}

/// Drops what the filter refuses. Returns whether all has passed.
bool Planner::passFilter(ArrayRef<Rewrite> Rewrites,
                         OperationFilter MayRewrite) {
  bool AllPass = true;
  for (const Rewrite &R : Rewrites)
    for (const RewrittenOperation &Op : R.Operations)
      if (Asked.insert(Op.Root).second && !MayRewrite(*Op.Root)) {
        drop(*Op.Root);
        AllPass = false;
      }
  return AllPass;
}

Plan Planner::run(std::optional<bool> OptIn, OperationFilter MayRewrite) {
  findCandidates(OptIn);
  Plan Result;
  if (!Candidates.empty() || !Narrow.empty() || TakesAllLogic)
    Dominators.recalculate(F);
  if (!Candidates.empty() || !Narrow.empty())
    findLimbChains(Result);
  if (!Candidates.empty() || !Chains.empty() || TakesAllLogic ||
      (!Narrow.empty() && Context.WithBaseline)) {
    for (Instruction &I : instructions(F))
      if (Candidates.contains(&I) &&
          !Dominators.isReachableFromEntry(I.getParent()))
        leave(refuse(I, Obstacle::Unreachable, "it is unreachable"));
    // An operation that is dropped changes the times of those that it feeds.
    do
      Result.Rewrites =
          Opts.Scope == Scope::Datapath ? planTogether() : planAdds();
    while ((Opts.Budget && !fitBudget(Result.Rewrites)) ||
           (MayRewrite && !passFilter(Result.Rewrites, MayRewrite)));
  }
  for (Instruction &I : instructions(F))
    if (auto Found = Refused.find(&I); Found != Refused.end())
      Result.Refusals.push_back(std::move(Found->second));
  return Result;
}

Expected<Plan> planFunction(Function &F, const Options &Opts,
                            NetworkCache &Cache, bool WithBaseline,
                            OperationFilter MayRewrite) {
  Expected<GivenArrivals> Given = readGivenArrivals(F);
  if (!Given)
    return Given.takeError();
  Expected<std::optional<bool>> OptIn = readOptIn(F);
  if (!OptIn)
    return OptIn.takeError();
  if (F.hasFnAttribute(NetworkAttribute))
    return Plan();
  const PlanContext Context{Opts, Cache, WithBaseline || Opts.Budget};
  return Planner(F, *Given, Context).run(*OptIn, MayRewrite);
}

} // namespace igef
