//===- Plan.cpp - Choose what to rewrite ----------------------------------===//

#include "Planners.h"
#include "ShapeCache.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;

namespace igef {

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

Restraint PlanContext::findRestraint(const RewrittenOperation &Op) const {
  if (!WithBaseline || Op.Stats.Depth <= Op.Baseline.Depth)
    return Restraint::None;
  if (Opts.algorithm().PrefersSize)
    return Restraint::WantsSize;
  if (Opts.MaxFanout)
    return Restraint::LimitsFanout;
  if (Cycles.areOnOneCycle(Op.Root, Op.Root))
    return Restraint::Recurrence;
  // Its operands may be late because they were given its slack.
  return Opts.scope() != Scope::Adds && Opts.algorithm().HeedsRequiredTimes
             ? Restraint::HasSlack
             : Restraint::None;
}

/// Refuses what the budget does not cover. Returns whether all fit.
static bool fitBudget(ArrayRef<Rewrite> Rewrites, Candidates &Open,
                      const Options &Opts) {
  std::vector<std::pair<const RewrittenOperation *, const Rewrite *>> Ranked;
  for (const Rewrite &R : Rewrites)
    for (const RewrittenOperation &Op : R.Operations)
      Ranked.emplace_back(&Op, &R);
  auto Rank = [](const RewrittenOperation *Op) {
    return std::pair(Op->Stats.Depth - Op->Baseline.Depth,
                     Op->AddedInstructions);
  };
  stable_sort(Ranked, [&](const auto &A, const auto &B) {
    return Rank(A.first) < Rank(B.first);
  });
  unsigned Left = *Opts.Budget;
  bool AllFit = true;
  for (auto [Op, R] : Ranked) {
    if (Op->AddedInstructions <= Left) {
      Left -= Op->AddedInstructions;
      continue;
    }
    Open.leave(refuse(*Op->Root, Obstacle::Budget,
                      "over budget: it needs " + Twine(Op->AddedInstructions) +
                          " instructions, and " + Twine(Left) +
                          " of budget=" + Twine(*Opts.Budget) + " are left"));
    if (Opts.scope() == Scope::Sums)
      for (const Instruction *I : R->How->Region)
        Open.drop(*I);
    AllFit = false;
  }
  return AllFit;
}

/// Drops what the filter refuses. Returns whether all has passed.
static bool passFilter(ArrayRef<Rewrite> Rewrites, Candidates &Open,
                       OperationFilter MayRewrite, InstructionSet &Asked) {
  bool AllPass = true;
  for (const Rewrite &R : Rewrites)
    for (const RewrittenOperation &Op : R.Operations)
      if (Asked.insert(Op.Root).second && !MayRewrite(*Op.Root)) {
        Open.drop(*Op.Root);
        AllPass = false;
      }
  return AllPass;
}

Planner::Planner(Options Opts)
    : Opts(std::move(Opts)), Callees(this->Opts.Model),
      Shapes(std::make_unique<ShapeCache>()) {}

Planner::~Planner() = default;

Expected<Plan> Planner::plan(Function &F, FunctionAnalysisManager &Analyses,
                             bool WithBaseline, OperationFilter MayRewrite) {
  Expected<GivenArrivals> Given = readGivenArrivals(F);
  if (!Given)
    return Given.takeError();
  Expected<std::optional<bool>> OptIn = readOptIn(F);
  if (!OptIn)
    return OptIn.takeError();
  Plan Result;
  if (F.hasFnAttribute(NetworkAttribute))
    return Result;

  Shapes->limitMemory();
  Candidates Open(F, Analyses, Opts, *OptIn);
  if (!Open.Wide.empty() || !Open.Narrow.empty() || Open.TakesAllLogic) {
    // Its callers cannot read its times from the code that we leave.
    if (!F.use_empty())
      Callees.of(F);
    const PlanContext Context{Opts,
                              Networks,
                              *Shapes,
                              Callees,
                              WithBaseline || Opts.Budget,
                              F,
                              *Given,
                              Analyses.getResult<DominatorTreeAnalysis>(F),
                              Analyses.getResult<LoopAnalysis>(F)};
    Open.findLimbChains(Context.Estimates);
    const auto PlanScope = Opts.scope() == Scope::Sums   ? planSums
                           : Opts.scope() == Scope::Adds ? planAdds
                                                         : planTogether;
    // An operation that is dropped changes the times of those that it feeds.
    InstructionSet Asked;
    do {
      Result.Rewrites.clear();
      PlanScope(Result, Open, Context);
    } while (
        (Opts.Budget && !fitBudget(Result.Rewrites, Open, Opts)) ||
        (MayRewrite && !passFilter(Result.Rewrites, Open, MayRewrite, Asked)));
  }
  Result.Refusals = Open.takeRefusals();
  return Result;
}

} // namespace igef
