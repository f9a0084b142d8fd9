//===- Plan.cpp - Choose the adds to rewrite ------------------------------===//

#include "igef/Transform/Plan.h"
#include "Regions.h"
#include "RewriteCircuit.h"
#include "igef/Lowering/AddLike.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

class Planner {
public:
  Planner(Function &F, const Options &Opts, NetworkCache &Cache,
          bool WithBaseline)
      : F(F), Opts(Opts), Cache(Cache),
        WithBaseline(WithBaseline || Opts.Budget) {}

  Plan run(const GivenArrivals &Given, std::optional<bool> OptIn);

private:
  void refuse(Instruction &I, StringRef Kind, const Twine &Reason) {
    Refused.try_emplace(&I, Refusal{&I, Kind, Reason.str()});
    Candidates.erase(&I);
  }
  void findCandidates(std::optional<bool> OptIn);
  std::vector<Rewrite> planCandidates(const DominatorTree &Dominators,
                                      const GivenArrivals &Given);
  bool fitBudget(ArrayRef<Rewrite> Rewrites);

  Function &F;
  const Options &Opts;
  NetworkCache &Cache;
  bool WithBaseline;
  SmallPtrSet<const Instruction *, 16> Candidates;
  DenseMap<const Instruction *, Refusal> Refused;
};

} // namespace

/// Finds the wide adds, and refuses those that need no timing to refuse.
void Planner::findCandidates(std::optional<bool> OptIn) {
  bool IsSelected = OptIn.value_or(Opts.selectsFunction(F.getName()));
  for (Instruction &I : instructions(F)) {
    if (Opts.Scope == Scope::Datapath ? !isArithmetic(I) : !AddLike::match(I))
      continue;
    if (I.getOperand(0)->getType()->getScalarSizeInBits() < Opts.MinWidth)
      continue;
    if (std::optional<Refusal> Reason =
            findExclusion(I, Opts, IsSelected, OptIn))
      refuse(I, Reason->Kind, Reason->Reason);
    else if (isHugeProduct(I))
      refuse(I, "TooWide",
             "too wide: no multiplier is built above " +
                 Twine(MaxProductWidth) + " bits");
    else
      Candidates.insert(&I);
  }
}

std::vector<Rewrite> Planner::planCandidates(const DominatorTree &Dominators,
                                             const GivenArrivals &Given) {
  Regions Merged;
  if (Opts.Scope == Scope::Datapath)
    Merged = findRegions(
        F, ArrivalInfo(F, Dominators, Opts.Model, Given), Given, Candidates,
        [&](const Instruction &I) {
          return Refused.contains(&I) &&
                 Refused.find(&I)->second.Kind != "Flat";
        },
        Opts, Cache);
  std::vector<Rewrite> Rewrites;
  const ArrivalInfo Refined(
      F, Dominators, Opts.Model, Given,
      [&](Instruction &I, Profile &Estimate, const ArrivalInfo &Arrivals) {
        if (!Candidates.contains(&I) ||
            (Opts.Scope == Scope::Datapath && !Merged.count(&I)))
          return;
        const Region &Own = Merged[&I];
        const Profile First = Arrivals[I.getOperand(0)],
                      Second = Arrivals[I.getOperand(1)];
        Time Skew = skew(First, Second.size() == First.size() ? Second : First);
        if (Skew < Opts.MinSkew && !Own.HasTree) {
          refuse(I, "Flat",
                 "its arrival profile is flat: skew " + Skew.str() +
                     " is below min-skew=" + Opts.MinSkew.str());
          return;
        }
        Rewrites.push_back(AddLike::match(I) && !Own.HasTree
                               ? planAdder(I, Estimate, Arrivals, Own.Required,
                                           Opts, Cache, WithBaseline)
                               : planRegion(I, Own, Estimate, Arrivals, Opts,
                                            Cache, WithBaseline));
        Rewrites.back().Skew = Skew;
      });
  return Rewrites;
}

/// Refuses what the budget does not cover. Returns whether all fit.
bool Planner::fitBudget(ArrayRef<Rewrite> Rewrites) {
  auto Ranked = to_vector(make_pointer_range(Rewrites));
  stable_sort(Ranked, [](const Rewrite *A, const Rewrite *B) {
    return std::pair(A->Stats.Depth - A->Baseline.Depth,
                     A->addedInstructions()) <
           std::pair(B->Stats.Depth - B->Baseline.Depth,
                     B->addedInstructions());
  });
  unsigned Left = *Opts.Budget;
  bool AllFit = true;
  for (const Rewrite *R : Ranked) {
    if (R->addedInstructions() <= Left) {
      Left -= R->addedInstructions();
      continue;
    }
    refuse(*R->Root, "Budget",
           "over budget: it needs " + Twine(R->addedInstructions()) +
               " instructions, and " + Twine(Left) +
               " of budget=" + Twine(*Opts.Budget) + " are left");
    AllFit = false;
  }
  return AllFit;
}

Plan Planner::run(const GivenArrivals &Given, std::optional<bool> OptIn) {
  findCandidates(OptIn);
  Plan Result;
  if (!Candidates.empty()) {
    DominatorTree Dominators(F);
    for (Instruction &I : instructions(F))
      if (Candidates.contains(&I) &&
          !Dominators.isReachableFromEntry(I.getParent()))
        refuse(I, "Unreachable", "it is unreachable");
    // An add that is dropped changes the times of those that it feeds.
    do
      Result.Rewrites = planCandidates(Dominators, Given);
    while (Opts.Budget && !fitBudget(Result.Rewrites));
  }
  for (Instruction &I : instructions(F))
    if (auto Found = Refused.find(&I); Found != Refused.end())
      Result.Refusals.push_back(std::move(Found->second));
  return Result;
}

Expected<Plan> planFunction(Function &F, const Options &Opts,
                            NetworkCache &Cache, bool WithBaseline) {
  Expected<GivenArrivals> Given = readGivenArrivals(F);
  if (!Given)
    return Given.takeError();
  Expected<std::optional<bool>> OptIn = readOptIn(F);
  if (!OptIn)
    return OptIn.takeError();
  return Planner(F, Opts, Cache, WithBaseline).run(*Given, *OptIn);
}

} // namespace igef
