//===- MeetClock.cpp - Choose the stages of a pipeline --------------------===//

#include "../common/Tool.h"
#include "Machines.h"
#include "Search.h"

#include "llvm/Support/Parallel.h"

#include <cmath>

using namespace llvm;

namespace igef {

/// The first of those with the shortest period.
static const Uncut &fastestOf(ArrayRef<Uncut> Machines,
                              std::optional<unsigned> Stages) {
  const Uncut *Best = nullptr;
  Time Least = Time::never();
  for (const Uncut &One : Machines)
    if (const Time Period = One.Cutter->shortestPeriod(Stages);
        Period < Least) {
      Best = &One;
      Least = Period;
    }
  return *Best;
}

/// The counts that are tried before a period is given up. They do not depend on
/// it, so the best that they give can be asked for.
static std::vector<unsigned> lastResorts(const Task &Job,
                                         const Uncut &Fastest) {
  const unsigned Most =
      *Fastest.Cutter->fewestStages(Fastest.Cutter->shortestPeriod());
  // More registers are more load on the enable, so fewer stages may be faster.
  const unsigned Least = Job.Clocked->Steering.HasEnable ? 1 : Most / 2;
  std::vector<unsigned> Counts;
  for (unsigned Stages = std::max(Least, 1U); Stages < Most;
       Stages += divideCeil(Stages, 3))
    Counts.push_back(Stages);
  Counts.push_back(Most);
  return Counts;
}

/// \p Limiting is the machine that has come closest.
static std::string whyUnmet(const Task &Job, const Uncut &Limiting, Time Period,
                            std::optional<unsigned> Stages) {
  const ClockedNetlist &Machine = Limiting.Partial.machine();
  const VerilogNames Names(Machine.Logic, Machine, {});
  for (auto [Name, S] : zip(Names.InputBits, Machine.Logic.Gates.inputs()))
    if (const Time At = Machine.Logic.Gates.timeOf(S); At > Period)
      return ", since " + Name + " arrives at " + Job.show(At);
  if (const std::vector<StateLoop> Loops = Limiting.Cutter->loops();
      !Loops.empty() &&
      Loops.front().Period * 10 >= Limiting.Cutter->shortestPeriod(Stages) * 9)
    return ", since " + describeLoop(Job, Limiting, Loops.front());
  return Stages ? " with --stages=" + std::to_string(*Stages)
                : ", since no stage can be that short";
}

[[noreturn]] static void refuseClock(const Task &Job, const Uncut &Limiting,
                                     Time Period,
                                     std::optional<unsigned> Stages,
                                     Time Best) {
  exitWithError("a period of " + Job.show(Period) + " cannot be met" +
                    whyUnmet(Job, Limiting, Period, Stages) +
                    "; the best period is " + Job.show(Best),
                Unmet);
}

/// In ANDs. A flip-flop has the area of about five.
static size_t sizeOfPipeline(const Solution &One) {
  const CircuitStats Stats = One.Module->timing().stats();
  return Stats.Ands + 2 * Stats.Xors + 5 * One.Module->Registers.size();
}

static Solution cutGates(const Task &Job, std::optional<Time> Given,
                         std::optional<unsigned> Wanted) {
  std::vector<Uncut> Machines = buildMachines(Job, /*IgnoresLoad=*/false);
  const Time Shortest =
                 fastestOf(Machines, Wanted).Cutter->shortestPeriod(Wanted),
             Period = Given.value_or(Shortest);
  unsigned Stages = UINT_MAX;
  // An accumulator stays as it is if it can, though that may take more stages.
  size_t NumSaved = SIZE_MAX;
  for (const Uncut &One : Machines)
    if (const std::optional<unsigned> Own = One.Cutter->fewestStages(Period);
        Own && One.Partial.CarrySaves.size() <= NumSaved) {
      NumSaved = One.Partial.CarrySaves.size();
      Stages = std::min(Stages, *Own);
    }
  Stages = Wanted.value_or(Stages);

  const size_t NumFast = Machines.size();
  if (Period >= Shortest && Job.isGoalOpen() &&
      Job.Program.Ports.State.empty()) {
    const Time Allowed = std::min(Period - Machines[0].Cutter->overhead(),
                                  Time(Time::MaxUnits / Stages)) *
                         Stages;
    for (Uncut &One : buildSlowerMachines(Job, Allowed))
      Machines.push_back(std::move(One));
  }
  showProgress("placing registers");
  std::vector<std::optional<Solution>> Cut(Period < Shortest ? 0
                                                             : Machines.size());
  parallelFor(0, Cut.size(), [&](size_t Index) {
    if (Machines[Index].Cutter->shortestPeriod(Stages) <= Period)
      Cut[Index] = Machines[Index].cut(Period, Stages);
  });
  const Solution *First = nullptr, *Best = nullptr;
  for (const std::optional<Solution> &Own : Cut) {
    if (!Own || Own->delay() > Period)
      continue;
    if (!First)
      First = Best = &*Own;
    // No gates are saved at the price of more registers than the first has.
    if (Own->Module->Registers.size() <= First->Module->Registers.size() &&
        Own->CarrySaves.size() == First->CarrySaves.size() &&
        sizeOfPipeline(*Own) < sizeOfPipeline(*Best))
      Best = &*Own;
  }
  if (Best)
    return *Best;

  const Uncut &Fastest =
      fastestOf(ArrayRef(Machines).take_front(NumFast), Wanted);
  // Only where there are loads can a pipeline differ from its schedule.
  if (Given && Job.Opts.Model.Load == 0)
    refuseClock(Job, Fastest, Period, Wanted, Shortest);
  Time Least = Time::never();
  for (unsigned Count :
       Wanted ? std::vector{*Wanted} : lastResorts(Job, Fastest)) {
    Solution Own = Fastest.cut(Fastest.Cutter->shortestPeriod(Count), Count);
    if (!Given || Own.delay() <= Period)
      return Own;
    Least = std::min(Least, Own.delay());
  }
  refuseClock(Job, Fastest, Period, Wanted, Least);
}

namespace {

/// The model only says where to cut. Each number of stages is mapped and timed.
class CellSearch {
public:
  explicit CellSearch(const Task &Job)
      : Job(Job),
        Families{buildMachines(Job, false), buildMachines(Job, true)} {
    const FlipFlop &Flop = *Job.Cells->library().Register;
    const double Load = 2 * Flop.Cell.Inputs[0].Load[0];
    Overhead = std::max(Flop.Setup[0].at(0, 0), Flop.Setup[1].at(0, 0));
    if (const std::optional<TimingTable> &Delay =
            Flop.Cell.Arcs.front().Delay[0])
      Overhead += Delay->at(0, Load);
  }

  const Solution &fastestWith(unsigned Stages);
  unsigned findStages(Time Period);
  Solution smallestWith(Time Period, unsigned Stages);

private:
  /// How much longer the logic of a stage may be, if it now takes \p Delay.
  double stretch(Time Delay, Time Period) const {
    return std::max(Period.toDouble() - Overhead, 1.0) /
           std::max(Delay.toDouble() - Overhead, 1.0);
  }

  const Task &Job;
  /// With loads, and without.
  const std::vector<Uncut> Families[2];
  /// What a flip-flop takes of each period, in ps.
  double Overhead;
  std::map<unsigned, std::vector<Solution>> ByStages;
};

} // namespace

const Solution &CellSearch::fastestWith(unsigned Stages) {
  std::vector<Solution> &Mapped = ByStages[Stages];
  if (Mapped.empty()) {
    showProgress("trying " + Twine(Stages) + " stages");
    std::vector<Solution> Cut;
    for (const std::vector<Uncut> &Machines : Families) {
      const Uncut &Fastest = fastestOf(Machines, Stages);
      Cut.push_back(
          Fastest.cut(Fastest.Cutter->shortestPeriod(Stages), Stages));
    }
    Mapped = mapAll(Job, Cut, FastStyles);
  }
  return *min_element(Mapped, [](const Solution &A, const Solution &B) {
    return std::pair(A.delay(), A.Mapped->Area) <
           std::pair(B.delay(), B.Mapped->Area);
  });
}

unsigned CellSearch::findStages(Time Period) {
  const Uncut &Limiting = fastestOf(Families[0], std::nullopt);
  const unsigned Most = lastResorts(Job, Limiting).back();
  unsigned Fails = 0, Meets = Most + 1;
  const Time Depth = Families[1].front().Cutter->shortestPeriod(1);
  double Guess = Depth.toDouble() / std::max(Period.toDouble() - Overhead, 1.0);
  while (Fails + 1 < Meets) {
    const auto Stages =
        unsigned(std::clamp<double>(std::ceil(Guess), Fails + 1, Meets - 1));
    const Time Delay = fastestWith(Stages).delay();
    (Delay <= Period ? Meets : Fails) = Stages;
    Guess = Stages / stretch(Delay, Period);
  }
  if (Meets <= Most)
    return Meets;

  Time Best = Time::never();
  for (unsigned Stages : lastResorts(Job, Limiting)) {
    Best = std::min(Best, fastestWith(Stages).delay());
    if (Best <= Period)
      return Stages;
  }
  refuseClock(Job, Limiting, Period, std::nullopt, Best);
}

Solution CellSearch::smallestWith(Time Period, unsigned Stages) {
  const Solution &Fastest = fastestWith(Stages);
  if (Fastest.delay() > Period)
    refuseClock(Job, fastestOf(Families[0], Stages), Period, Stages,
                Fastest.delay());
  // Slack goes to fewer registers, to plain accumulators and to slower words.
  const Time Tight =
      fastestOf(Families[1], Stages).Cutter->shortestPeriod(Stages);
  const auto Loose = Time(int64_t(
      std::min(Tight.toDouble() * stretch(Fastest.delay(), Period), 1e9)));
  std::vector<Solution> Cut = {Fastest};
  auto Add = [&](const Uncut &Machine) {
    const bool Fits = Machine.Cutter->shortestPeriod(Stages) <= Loose;
    if (Fits)
      Cut.push_back(Machine.cut(Loose, Stages));
    return Fits;
  };
  // The first that fits, and its other form if it saves carries.
  std::optional<size_t> NumSaved;
  for (const Uncut &Machine : Families[1])
    if (const size_t Own = Machine.Partial.CarrySaves.size();
        (!NumSaved || (Own > 0 && Own == NumSaved)) && Add(Machine))
      NumSaved = Own;
  if (Job.isGoalOpen() && Job.Program.Ports.State.empty() && Loose > Tight)
    for_each(buildSlowerMachines(Job, Loose * Stages), Add);
  Cut.front().Mapped.reset();
  std::vector<Solution> All = mapAll(Job, Cut, SmallStyles);
  append_range(All, ByStages[Stages]);
  return *min_element(All, [&](const Solution &A, const Solution &B) {
    return std::pair(A.delay() > Period, A.Mapped->Area) <
           std::pair(B.delay() > Period, B.Mapped->Area);
  });
}

Choice meetClock(const Task &Job, std::optional<Time> Period,
                 std::optional<unsigned> Stages) {
  if (!Job.Cells)
    return {cutGates(Job, Period, Stages)};
  CellSearch Search(Job);
  if (!Period)
    return {Search.fastestWith(*Stages)};
  return {Search.smallestWith(*Period,
                              Stages ? *Stages : Search.findStages(*Period))};
}

} // namespace igef
