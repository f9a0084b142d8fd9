//===- Machines.cpp - What a pipeline may be cut from ---------------------===//

#include "Machines.h"
#include "igef/Proof/ClockProof.h"
#include "igef/Support/ShortList.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace igef {

Uncut::Uncut(Solution Start, const PipelineOptions &Opts)
    : Partial(std::move(Start)) {
  Partial.prune();
  Cutter = std::make_unique<Pipeliner>(Partial.machine(), Opts);
}

Solution Uncut::cut(Time Period, unsigned Stages) const {
  Solution Result = Partial;
  Result.finish(
      std::make_shared<ClockedNetlist>(Cutter->build(Period, Stages)));
  return Result;
}

static void addMachines(const Task &Job, ArrayRef<Approach> Ways,
                        std::vector<Uncut> &All) {
  for (std::shared_ptr<Candidate> &One : buildCandidates(Job, Ways))
    All.emplace_back(Solution(std::move(One)), *Job.Clocked);
}

/// Where the adder before \p Word is still whole, the loop takes its two rows.
static CarrySaveStep saveCarries(const Task &Job, const Solution &Now,
                                 unsigned Word) {
  const SynthesisOptions &Plan = Now.From->Plan;
  if (Plan.KeepsAdders) {
    const Design &Built = Now.From->Built;
    const Bits Inputs = PortMap::pick(Job.Program.Result.Inputs,
                                      Job.Program.Ports.Inputs),
               Next = signalsOfWord(Job.Program, Word).second;
    for (SplitAddend &Guess : guessSplits(Built, Built[Inputs], Built[Next]))
      if (CarrySaveStep Step = keepInCarrySave(Now.machine(), Word, Plan.Style,
                                               std::move(Guess));
          isSplitRight(Now.machine(), Step))
        return Step;
  }
  return keepInCarrySave(Now.machine(), Word, Plan.Style);
}

/// Puts ever more accumulators of \p From in carry-save form, those of the
/// slowest loops first, for as long as that can shorten the period.
static void addCarrySaveMachines(const Task &Job,
                                 std::shared_ptr<Candidate> From,
                                 std::vector<Uncut> &All) {
  const Time Level = From->Words.Gates.model().And;
  Solution Now(std::move(From));
  std::vector<StateLoop> Loops = Uncut(Now, *Job.Clocked).Cutter->loops();
  std::set<unsigned> Done;
  auto CanChange = [&](const StateLoop &Loop) {
    const auto [Word, Next] = signalsOfWord(Job.Program, Loop.Words.front());
    return Loop.Words.size() == 1 && !Done.count(Loop.Words.front()) &&
           isAccumulator(Job.Program.Result.Logic, Word, Next);
  };
  while (!Loops.empty() && CanChange(Loops.front())) {
    for (const StateLoop &Loop : Loops)
      if (Loop.Period + Level * 2 >= Loops.front().Period && CanChange(Loop)) {
        Done.insert(Loop.Words.front());
        Now.CarrySaves.push_back(std::make_shared<CarrySaveStep>(
            saveCarries(Job, Now, Loop.Words.front())));
      }
    Loops = All.emplace_back(Now, *Job.Clocked).Cutter->loops();
  }
}

std::vector<Uncut> buildMachines(const Task &Job, bool IgnoresLoad) {
  std::vector<Approach> Ways = {{Job.Opts.Objective, {}, IgnoresLoad}};
  // Levels are what ABC maps by, so the search for fewer goes with them.
  if (Job.isGoalOpen() && IgnoresLoad == Job.Cells.has_value())
    Ways.push_back({Objective::Depth, {}, IgnoresLoad});
  std::vector<Uncut> All;
  addMachines(Job, Ways, All);
  if (All.front().Cutter->loops().empty())
    return All;

  const std::shared_ptr<Candidate> First = All.front().Partial.From;
  const Time Depth = First->Built.timing(TimingView::WithBuffers).depth();
  for (Approach &Way : Ways)
    Way.StateArrival = Depth;
  Ways.push_back({Job.Opts.Objective, {}, IgnoresLoad, Depth / 2});
  addMachines(Job, Ways, All);
  addCarrySaveMachines(Job, First, All);
  if (All.back().Partial.CarrySaves.empty())
    return All;

  Approach Whole{Job.Opts.Objective, {}, IgnoresLoad};
  Whole.KeepsAdders = true;
  addCarrySaveMachines(Job, buildCandidates(Job, Whole).front(), All);
  stable_sort(All, [](const Uncut &A, const Uncut &B) {
    return A.Partial.CarrySaves.size() < B.Partial.CarrySaves.size();
  });
  return All;
}

std::vector<Uncut> buildSlowerMachines(const Task &Job, Time Allowed) {
  const std::vector Times(Job.Program.Ports.Outputs.size(), Allowed);
  const bool IgnoresLoad = Job.Cells.has_value();
  std::vector<Uncut> All;
  addMachines(Job,
              {{Objective::Balanced, Times, IgnoresLoad},
               {Objective::Size, Times, IgnoresLoad}},
              All);
  return All;
}

std::string describeLoop(const Task &Job, const Uncut &Machine,
                         const StateLoop &Loop) {
  constexpr size_t MaxShown = 8;
  std::vector<std::string> Names, Lines;
  for (unsigned Word : Loop.Words)
    Names.push_back("'" +
                    find_if(Job.Program.Ports.State,
                            [&](const Register &R) { return R.Word == Word; })
                        ->Name +
                    "'");
  for (uint32_t Origin :
       SetVector<uint32_t>(Loop.Origins.begin(), Loop.Origins.end()))
    if (Origin)
      Lines.push_back(Job.Program.Result.Origins[Origin].str());
  const bool IsCarrySave =
      any_of(Machine.Partial.CarrySaves, [&](const auto &Step) {
        return Step->After.Registers[Step->First].Word == Loop.Words.front();
      });
  return "each call needs what the one before has left in " +
         shortList(Names, MaxShown) +
         (IsCarrySave ? ", even in carry-save form" : "") +
         (Lines.empty()
              ? ""
              : ", and that loop goes through " + shortList(Lines, MaxShown));
}

} // namespace igef
