//===- Plan.cpp - Choose the adds to rewrite ------------------------------===//

#include "igef/Transform/Plan.h"
#include "RewriteCircuit.h"
#include "igef/Transform/AddLike.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"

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
  void screen(std::optional<bool> OptIn);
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

std::string describe(const Instruction &Root) {
  AddLike Add = *AddLike::match(Root);
  return (Twine(Add.width()) + "-bit " + Add.name()).str();
}

/// Finds the wide adds, and refuses those that need no timing to refuse.
void Planner::screen(std::optional<bool> OptIn) {
  bool IsSelected = OptIn.value_or(Opts.selectsFunction(F.getName()));
  for (Instruction &I : instructions(F)) {
    std::optional<AddLike> Add = AddLike::match(I);
    if (!Add || Add->width() < Opts.MinWidth)
      continue;
    if (!IsSelected)
      refuse(I, "Filtered",
             OptIn ? "the function opts out"
                   : "the function is not in functions=" + Opts.Functions);
    else if (F.hasOptNone())
      refuse(I, "OptNone", "the function is optnone; build with -O1 or higher");
    else if (Add->Left->getType()->isVectorTy())
      refuse(I, "Vector",
             "it is a vector operation; build with -fno-vectorize "
             "-fno-slp-vectorize to keep it scalar");
    else if (Add->width() > MaxNetworkWidth)
      refuse(I, "TooWide",
             "too wide: no network is built above " + Twine(MaxNetworkWidth) +
                 " bits");
    else if (Add->width() > Opts.maxWidth())
      refuse(I, "TooWide", "too wide for max-width=" + Twine(Opts.maxWidth()));
    else
      Candidates.insert(&I);
  }
}

std::vector<Rewrite> Planner::planCandidates(const DominatorTree &Dominators,
                                             const GivenArrivals &Given) {
  std::vector<Rewrite> Rewrites;
  ArrivalInfo(
      F, Dominators, Opts.Model, Given,
      [&](Instruction &I, Profile &Estimate, const ArrivalInfo &Arrivals) {
        if (!Candidates.contains(&I))
          return;
        Time Skew = skew(Arrivals[I.getOperand(0)], Arrivals[I.getOperand(1)]);
        if (Skew < Opts.MinSkew) {
          refuse(I, "Flat",
                 "its arrival profile is flat: skew " + Skew.str() +
                     " is below min-skew=" + Opts.MinSkew.str());
          return;
        }
        Rewrites.push_back(
            planAdder(I, Estimate, Arrivals, Opts, Cache, WithBaseline));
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
  screen(OptIn);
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
