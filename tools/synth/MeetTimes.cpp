//===- MeetTimes.cpp - The smallest circuit that is in time ---------------===//
//
// Each step is greedy, so more time could lead one run to a larger circuit. But
// the same family of circuits is built whatever the time is, and then more time
// only adds to those that can be chosen. Where XOR is free, every layer counts,
// so a time that the family has no circuit for gets one of its own.
//
//===----------------------------------------------------------------------===//

#include "../common/Tool.h"
#include "Search.h"

#include <cmath>

using namespace llvm;

namespace igef {

static std::vector<Solution> buildUncut(const Task &Job,
                                        ArrayRef<Approach> Ways) {
  std::vector<Solution> All;
  for (std::shared_ptr<Candidate> &One : buildCandidates(Job, Ways))
    All.push_back(withoutCuts(Job, std::move(One)));
  return All;
}

/// The cells of a few candidates for \p Goal.
static std::vector<Solution> mapForGoal(const Task &Job, Objective Goal) {
  if (Goal == Objective::Size)
    return mapAll(Job, buildUncut(Job, Approach{Goal}), SmallStyles);
  return mapAll(Job, buildUncut(Job, {{Goal}, {Goal, {}, true}}), FastStyles);
}

static const Solution &bestCells(ArrayRef<Solution> All, Objective Goal) {
  // One per cent of delay is worth so many of area.
  const double Worth = Goal == Objective::Size    ? 0
                       : Goal == Objective::Depth ? 24
                                                  : 3;
  return *min_element(All, [&](const Solution &A, const Solution &B) {
    auto Cost = [&](const Solution &S) {
      return std::log1p(S.Mapped->Area) +
             Worth * std::log1p(S.delay().toDouble());
    };
    return Cost(A) < Cost(B);
  });
}

Choice followGoal(const Task &Job) {
  if (!Job.Cells)
    return {withoutCuts(Job, buildOnlyCandidate(Job))};
  return {bestCells(mapForGoal(Job, Job.Opts.Objective), Job.Opts.Objective)};
}

/// About \p Count times from \p Fastest to \p Slowest. The first are close
/// together, since size falls fastest there.
static std::vector<Time> ladderOf(Time Fastest, Time Slowest, Time Level,
                                  unsigned Count, unsigned Power) {
  const double Levels = (Slowest - Fastest).toDouble() / Level.toDouble();
  std::vector<Time> Rungs = {Fastest};
  for (unsigned Index = 1; Index < Count; ++Index) {
    double Part = 1;
    for (unsigned Factor = 0; Factor < Power; ++Factor)
      Part *= double(Index) / Count;
    const Time Next = std::max(Rungs.back() + Level,
                               Fastest + Level * int64_t(Levels * Part));
    if (Next < Slowest)
      Rungs.push_back(Next);
  }
  return Rungs;
}

/// The times for which circuits are built, each of about \p Gates.
static std::vector<Time> rungsOf(const Task &Job, ArrayRef<Time> Limits,
                                 Time Fastest, Time Slowest, Time Level,
                                 size_t Gates) {
  const size_t Affordable = 200'000 / Gates;
  if (Job.Cells || !Job.Opts.Model.hasFreeXor())
    return ladderOf(Fastest, Slowest, Level,
                    std::clamp<size_t>(Affordable, 4, Job.Cells ? 8 : 20), 3);
  // Each layer saves about as many ANDs as the last, so the times are spread
  // more evenly.
  const size_t Levels =
      std::max<int64_t>((Slowest - Fastest).ticks() / Level.ticks(), 1);
  if (Levels <= std::clamp<size_t>(Affordable, 6, 128))
    return ladderOf(Fastest, Slowest, Level, Levels, 1);
  const bool HasOneTime = !Limits.empty() && all_equal(Limits);
  std::vector<Time> Rungs;
  if (Job.WantsCurve || !HasOneTime)
    Rungs = ladderOf(Fastest, Slowest, Level,
                     std::clamp<size_t>(Affordable, 6, 20), 2);
  if (HasOneTime)
    Rungs.push_back(
        std::clamp(Limits.front(), Fastest, std::max(Fastest, Slowest)));
  return Rungs;
}

/// \p Limits is empty, or says for each output how late it may be at most.
static std::vector<Solution> buildFamily(const Task &Job,
                                         ArrayRef<Time> Limits) {
  const size_t NumOutputs = Job.Program.Ports.Outputs.size();
  const bool IgnoresLoad = Job.Cells.has_value();
  std::vector<Solution> All = buildUncut(
      Job, {{Objective::Balanced, {}, IgnoresLoad},
            {Objective::Depth, {}, IgnoresLoad},
            {Objective::Size, {}, IgnoresLoad},
            {Objective::Size, std::vector<Time>(NumOutputs), IgnoresLoad}});
  // Words that are chosen for size cannot be earlier than the last of those.
  const Time Usual = All[0].delay(), Slowest = All[2].delay(),
             Frugal = All[3].delay();
  const Circuit &Gates = All[0].Module->Logic.Gates;
  const std::vector<Time> Rungs =
      rungsOf(Job, Limits, std::min(Usual, All[1].delay()), Slowest,
              Gates.model().And, Gates.gates().size());

  std::vector<Approach> Ways;
  auto Add = [&](const std::vector<Time> &Allowed) {
    const Time Least = *min_element(Allowed), Most = *max_element(Allowed);
    if (any_of(Ways, [&](const Approach &W) { return W.Allowed == Allowed; }))
      return;
    if (Least < Frugal * 3 / 2)
      Ways.push_back({Least < Usual ? Objective::Depth : Objective::Balanced,
                      Allowed, IgnoresLoad});
    if (Most >= Frugal)
      Ways.push_back({Objective::Size, Allowed, IgnoresLoad});
  };
  for (Time Rung : Rungs)
    Add(std::vector<Time>(NumOutputs, Rung));
  std::vector<Time> Caps = Rungs;
  Caps.push_back(Slowest);
  for (Time Rung : Caps)
    if (std::vector<Time> Allowed = Limits; !all_equal(Limits)) {
      for (Time &By : Allowed)
        By = std::min(By, Rung);
      Add(Allowed);
    }
  append_range(All, buildUncut(Job, Ways));
  if (!Job.Cells)
    return All;
  All = mapAll(Job, All, SmallStyles);
  append_range(All, mapForGoal(Job, Objective::Balanced));
  append_range(All, mapForGoal(Job, Objective::Depth));
  return All;
}

/// By both of the measures that the summary gives.
static std::pair<double, double> sizesOf(const Solution &One) {
  if (One.Mapped)
    return {One.Mapped->Area, 0};
  const Netlist &Logic = One.Module->Logic;
  const CircuitStats Stats = measure(Logic.Gates, Logic.Outputs);
  if (Logic.Gates.model().hasFreeXor())
    return {Stats.Ands, 0};
  const Netlist Aig = Logic.asAig();
  return {Stats.gates(), measure(Aig.Gates, Aig.Outputs).Ands};
}

/// From the fastest on, each that is smaller than the one before.
static std::vector<const Solution *>
findFront(std::vector<const Solution *> All) {
  DenseMap<const Solution *, std::pair<double, double>> Sizes;
  for (const Solution *One : All)
    Sizes[One] = sizesOf(*One);
  stable_sort(All, [&](const Solution *A, const Solution *B) {
    return std::pair(A->delay(), Sizes.lookup(A)) <
           std::pair(B->delay(), Sizes.lookup(B));
  });
  std::vector<const Solution *> Front;
  for (const Solution *One : All)
    if (Front.empty() ||
        (Sizes.lookup(One).first < Sizes.lookup(Front.back()).first &&
         Sizes.lookup(One).second <= Sizes.lookup(Front.back()).second))
      Front.push_back(One);
  return Front;
}

std::vector<Time> requiredOfModule(const Task &Job,
                                   const ClockedNetlist &Module,
                                   ArrayRef<Time> Required) {
  const size_t NumState = Job.Program.Ports.State.size();
  std::vector<Time> Own = Required.drop_back(NumState);
  Own.resize(Module.Logic.Outputs.size(),
             NumState ? Required.back() : *max_element(Required));
  return Own;
}

/// The output that is latest for its time, and by how much.
static std::pair<Time, size_t> worstOutput(const Task &Job, const Solution &One,
                                           ArrayRef<Time> Required) {
  std::pair<Time, size_t> Worst = {Time::constant(), 0};
  for (auto [Index, At, By] :
       enumerate(One.Arrivals, requiredOfModule(Job, *One.Module, Required)))
    if (!By.isNever())
      Worst = std::max(Worst, {At - By, Index});
  return Worst;
}

[[noreturn]] static void refuseTimes(const Task &Job, ArrayRef<Solution> All,
                                     ArrayRef<Time> Required) {
  using Miss = std::pair<const Solution *, std::pair<Time, size_t>>;
  auto Closest = [&](ArrayRef<Time> Times) {
    Miss Best = {nullptr, {Time::never(), 0}};
    for (const Solution &One : All)
      if (const auto Own = worstOutput(Job, One, Times);
          Own.first < Best.second.first)
        Best = {&One, Own};
    return Best;
  };
  // Outputs are to blame if they are late even when the others are free.
  Miss Worst = {nullptr, {0, 0}};
  for (Time By : std::set<Time>(Required.begin(), Required.end())) {
    std::vector<Time> Alone = Required;
    for (Time &Own : Alone)
      Own = Own == By ? By : Time::never();
    if (const Miss Own = Closest(Alone); Own.second.first > Worst.second.first)
      Worst = Own;
  }
  const bool IsConflict = !Worst.first;
  const auto [Blamed, Output] = IsConflict ? Closest(Required) : Worst;
  const auto [Lateness, Index] = Output;
  const VerilogNames Names(Blamed->Module->Logic, *Blamed->Module, {});
  const size_t Ports = Names.OutputBits.size();
  exitWithError(
      (Index < Ports ? Names.OutputBits[Index]
                     : "the next value of " + Names.Registers[Index - Ports]) +
          " is required at " + Job.show(Blamed->Arrivals[Index] - Lateness) +
          ", but the best that can be met" +
          (IsConflict ? " along with the other times is " : " is ") +
          Job.show(Blamed->Arrivals[Index]) +
          (Job.Opts.Model.hasFreeXor()
               ? "; allow that"
               : "; allow that, or make a pipeline with --clock"),
      Unmet);
}

Choice meetRequiredTimes(const Task &Job, ArrayRef<Time> Required) {
  const std::vector<Solution> All = buildFamily(Job, Required);
  std::vector<const Solution *> Each, InTime;
  for (const Solution &One : All) {
    Each.push_back(&One);
    if (!Required.empty() && worstOutput(Job, One, Required).first <= 0)
      InTime.push_back(&One);
  }
  if (!Required.empty() && InTime.empty())
    refuseTimes(Job, All, Required);
  // The family starts with a circuit for each goal, in their order.
  Choice Result{!InTime.empty() ? *findFront(InTime).back()
                : Job.Cells     ? bestCells(All, Job.Opts.Objective)
                                : All[size_t(Job.Opts.Objective)]};
  if (Job.Parties)
    Result.Best =
        **min_element(findFront(Required.empty() ? Each : InTime),
                      [&](const Solution *A, const Solution *B) {
                        return Job.secondsFor(A->delay(), sizesOf(*A).first) <
                               Job.secondsFor(B->delay(), sizesOf(*B).first);
                      });
  Result.SizeName = Job.Cells                     ? "area"
                    : Job.Opts.Model.hasFreeXor() ? "ANDs"
                                                  : "gates";
  for (const Solution *One : findFront(Each))
    Result.Curve.push_back(
        {One->delay(), sizesOf(*One).first,
         One->Module == Result.Best.Module && One->Cells == Result.Best.Cells});
  return Result;
}

} // namespace igef
