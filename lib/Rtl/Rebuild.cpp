//===- Rebuild.cpp - Choosing the gates of a module -----------------------===//
//
// The first build follows the goal, and so sets the time. Then the module is
// built again to be just in time, and the smallest build that is wins.
//
// A mapper chooses cells by their levels, and adds buffers afterward. So under
// a model with loads the builds count levels, and the loads only time the
// result.
//
//===----------------------------------------------------------------------===//

#include "RtlSteps.h"
#include "igef/Support/Error.h"

using namespace llvm;

namespace igef {
namespace {

struct Build {
  RebuiltRtl Result;
  RtlTimes Times;
};

/// The bit of an endpoint that is latest for its time.
struct Miss {
  Time Lateness = Time::constant();
  const RtlEndpoint *End = nullptr;
  size_t Bit = 0;
};

class Rebuilder {
public:
  Rebuilder(const RtlModule &Module, const RtlOptions &Asked);

  Expected<Build> run(const RtlTimes &Before);

private:
  /// How much of the optimizer may be used without making a new path.
  enum class Freedom : uint8_t { All, NoSharing, None };

  Time deadlineOf(Net N) const { return Module.deadlineOf(N, Target); }
  SynthesisOptions planFor(Objective Goal, const RtlTimes &Guide,
                           std::optional<Time> Margin) const;
  RebuiltRtl buildGates(const SynthesisOptions &Plan, const RtlTimes &Guide);
  Build build(Objective Goal, const RtlTimes &Guide,
              std::optional<Time> Margin = std::nullopt);
  Miss worstMiss(const Build &One) const;
  bool hasLoads() const { return Model.Load > 0; }
  bool isLate(const Build &One) const { return worstMiss(One).Lateness > 0; }
  uint64_t sizeOf(const Build &One) const;
  void keepBetter(Build &Best, Build Other) const;
  void relax(Build &Best, Objective Goal);
  Error refuse(const Build &Closest) const;

  const RtlModule &Module;
  const RtlOptions &Asked;
  const DelayModel &Model = Asked.Opts.Model;
  std::vector<RtlEndpoint> Endpoints;
  /// For the endpoints without a deadline.
  Time Target;
  Freedom Allowed;
  NetworkCache Cache;
};

} // namespace

Rebuilder::Rebuilder(const RtlModule &Module, const RtlOptions &Asked)
    : Module(Module), Asked(Asked), Endpoints(Module.Endpoints),
      Target(Asked.Required.value_or(Time::never())),
      Allowed(Asked.Opts.scope() != Scope::Adds ? Freedom::All
                                                : Freedom::None) {
  BitVector IsReplaced(Module.NumNets);
  for (const RtlOperation &Op : Module.replaced())
    for (Net N : Op.Result)
      IsReplaced.set(N);
  for (RtlEndpoint &End : Endpoints)
    for (Net &N : End.Word)
      N = IsReplaced[N] ? N : NetZero;
  erase_if(Endpoints, [](const RtlEndpoint &End) {
    return all_of(End.Word, [](Net N) { return N == NetZero; });
  });
}

/// With a \p Margin, each endpoint is to be ready that long before its time,
/// and no earlier.
SynthesisOptions Rebuilder::planFor(Objective Goal, const RtlTimes &Guide,
                                    std::optional<Time> Margin) const {
  Options Opts = Asked.Opts;
  // With a time to meet, the adders are shaped to it whatever the goal.
  Opts.Objective = Margin ? Objective::Balanced : Goal;
  SynthesisOptions Plan{Opts.adderStyle()};
  Plan.Goal = Goal;
  Plan.SpendsSlack = Margin.has_value();
  Plan.ReservesSlack = hasLoads() && !Margin && Goal != Objective::Size;
  for (const RtlEndpoint &End : Endpoints)
    for (Net N : End.Word) {
      const Time Tail = Guide.Tails.lookup(N),
                 Due = Tail > 0 ? std::min(deadlineOf(N), Target - Tail)
                                : deadlineOf(N);
      if (Margin)
        Plan.Required.push_back(std::max(Due - *Margin, Time(0)));
      else
        Plan.Required.push_back(
            Tail > 0 || Module.Deadlines.contains(N) ? 0 : Time::never());
    }
  return Plan;
}

RebuiltRtl Rebuilder::buildGates(const SynthesisOptions &Plan,
                                 const RtlTimes &Guide) {
  DenseMap<Net, Time> Arrivals = Module.Arrivals;
  for (const RtlOperation &Op : Module.kept())
    for (Net N : Op.Result)
      Arrivals[N] = Guide.Arrivals[N];
  // This is a part of what has been lowered for the estimate, so it fits.
  RebuiltRtl Result{*lowerOperations(Module, Arrivals,
                                     hasLoads() ? Model.inLevels() : Model,
                                     /*TakesKept=*/false),
                    Endpoints};
  for (const RtlEndpoint &End : Endpoints)
    append_range(Result.Outputs, Result.Lowered[End.Word]);
  Result.Plan = Plan;
  if (Allowed != Freedom::All)
    Result.Lowered.Words.Notes = {};
  if (Allowed == Freedom::None)
    Result.Plan.Merges = Merging::Never;

  SynthesisOptions Own = Result.Plan;
  Own.AfterStep = [&](const StepReport &Step) {
    Result.Reports.push_back(Step);
  };
  if (Asked.KeepsHints) {
    Own.MergedAddends = &Result.MergedAddends;
    Own.Hints = &Result.Steps;
  }
  Result.Built = synthesize(Result.Lowered.Words, Result.Outputs, Own, Cache);
  if (hasLoads()) {
    Result.Lowered.Words.Gates.setModel(Model);
    Result.Built.Gates.setModel(Model);
  }
  emitGates(Module, Result);
  return Result;
}

Build Rebuilder::build(Objective Goal, const RtlTimes &Guide,
                       std::optional<Time> Margin) {
  const SynthesisOptions Plan = planFor(Goal, Guide, Margin);
  RebuiltRtl Result = buildGates(Plan, Guide);
  while (Allowed != Freedom::None && hasNewPath(Module, Result)) {
    Allowed = Allowed == Freedom::All ? Freedom::NoSharing : Freedom::None;
    Result = buildGates(Plan, Guide);
  }
  RtlTimes Times = timeRebuilt(Module, Result, Asked.Opts);
  return {std::move(Result), std::move(Times)};
}

Miss Rebuilder::worstMiss(const Build &One) const {
  Miss Worst;
  for (const RtlEndpoint &End : Module.Endpoints)
    for (auto [Bit, N] : enumerate(End.Word))
      if (const Time Lateness = One.Times.Arrivals[N] - deadlineOf(N);
          Lateness > Worst.Lateness)
        Worst = {Lateness, &End, Bit};
  return Worst;
}

/// An XOR weighs as two ANDs, unless it is free.
uint64_t Rebuilder::sizeOf(const Build &One) const {
  const CircuitStats &Stats = One.Times.Stats;
  return Stats.Ands + (Model.hasFreeXor() ? 0 : 2 * Stats.Xors);
}

void Rebuilder::keepBetter(Build &Best, Build Other) const {
  auto Rank = [&](const Build &One) {
    return std::pair(std::max(worstMiss(One).Lateness, Time(0)), sizeOf(One));
  };
  if (Rank(Other) < Rank(Best))
    Best = std::move(Other);
}

/// The builds do not know the loads, so a margin for those is found by trial.
void Rebuilder::relax(Build &Best, Objective Goal) {
  constexpr unsigned MaxTrials = 3;
  Time Margin = 0;
  for (unsigned Trial = 1;; ++Trial) {
    Build Relaxed = build(Goal, Best.Times, Margin);
    if (!isLate(Relaxed) || !hasLoads() || Trial == MaxTrials ||
        sizeOf(Relaxed) >= sizeOf(Best))
      return keepBetter(Best, std::move(Relaxed));
    Margin = Margin + worstMiss(Relaxed).Lateness;
  }
}

Error Rebuilder::refuse(const Build &Closest) const {
  const auto [Lateness, End, Bit] = worstMiss(Closest);
  const Time Due = deadlineOf(End->Word[Bit]);
  return makeError(
      End->Name +
      (End->Word.size() > 1 ? "[" + std::to_string(Bit) + "]" : "") +
      " is required at " + showTime(Due, Model) +
      ", but the best that can be met is " + showTime(Due + Lateness, Model) +
      "; allow that, or add a register");
}

Expected<Build> Rebuilder::run(const RtlTimes &Before) {
  const Objective Goal = Asked.Opts.Objective;
  Build Best = build(Goal, Before);
  // What comes out of a kept cell is earlier now.
  if (!Module.kept().empty())
    Best = build(Goal, Best.Times);
  Target = Asked.Required.value_or(Best.Times.Stats.Depth);

  if (Asked.Required && Goal != Objective::Size)
    keepBetter(Best, build(Objective::Size, Best.Times));
  for (Objective Faster : {Objective::Balanced, Objective::Depth})
    if (isLate(Best) && Faster != Goal)
      keepBetter(Best, build(Faster, Best.Times));
  if (isLate(Best)) {
    // The error names a time that a build meets whatever time is asked for.
    Build Pressed = build(Objective::Depth, Best.Times, 0);
    if (isLate(Pressed))
      return refuse(Best);
    Best = std::move(Pressed);
  }

  // Without a time to meet, the reserve for loads is worth more than its gates.
  if (Asked.Required || !Module.Deadlines.empty() ||
      (!hasLoads() && Goal != Objective::Size))
    relax(Best, Objective::Size);
  if (Asked.Required)
    relax(Best, Objective::Balanced);
  return Best;
}

Expected<std::optional<RebuiltRtl>> rebuild(const RtlModule &Module,
                                            const RtlOptions &Asked) {
  const std::optional<RtlTimes> Before = estimateTimes(Module, Asked.Opts);
  if (!Before)
    return std::nullopt;
  Expected<Build> Best = Rebuilder(Module, Asked).run(*Before);
  if (!Best)
    return Best.takeError();
  if (Asked.Required || !Module.Deadlines.empty())
    for (const RtlEndpoint &End : Best->Result.Endpoints)
      for (Net N : End.Word)
        Best->Result.Required.push_back(
            Module.deadlineOf(N, Asked.Required.value_or(Time::never())));
  Best->Result.Before = Before->Stats;
  Best->Result.After = Best->Times.Stats;
  return std::move(Best->Result);
}

} // namespace igef
