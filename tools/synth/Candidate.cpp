//===- Candidate.cpp - The circuits that are chosen from ------------------===//

#include "Candidate.h"
#include "../common/Tool.h"

#include "llvm/Support/Parallel.h"

using namespace llvm;

namespace igef {

static SynthesisOptions planFor(const Task &Job, const Approach &Way) {
  Options Opts = Job.Opts;
  // With a time to meet, the adders are shaped to it whatever the goal.
  Opts.Objective = Way.Allowed.empty() ? Way.Goal : Objective::Balanced;
  SynthesisOptions Plan{Opts.adderStyle()};
  Plan.Merges =
      Opts.scope() != Scope::Adds ? Merging::WhereItPays : Merging::Never;
  Plan.Goal = Way.Goal;
  Plan.SpendsSlack = !Way.Allowed.empty();
  Plan.KeepsAdders = Way.KeepsAdders;

  const PortMap &Ports = Job.Program.Ports;
  std::vector<Time> Due = Way.Allowed;
  if (Way.StateArrival > 0) {
    Due.assign(Ports.Outputs.size() - Ports.State.size(), Time::never());
    Due.resize(Ports.Outputs.size(), 0);
  }
  if (Due.empty())
    return Plan;
  Plan.Required.assign(Job.Program.Result.Outputs.size(), *max_element(Due));
  for (auto [Place, By] : zip_equal(Ports.Outputs, Due))
    if (Place < Plan.Required.size())
      Plan.Required[Place] = By;
  return Plan;
}

static void build(const Task &Job, const Approach &Way, Candidate &Own) {
  const Extraction &Source = Job.Program.Result;
  const PortMap &Ports = Job.Program.Ports;
  const Bits State = PortMap::pick(
      Source.Inputs, ArrayRef(Ports.Inputs).take_back(Ports.State.size()));
  auto SetArrival = [](Circuit &C, ArrayRef<Signal> Inputs, Time At) {
    for (Signal S : Inputs)
      C.overrideTime(S, At);
    if (!Inputs.empty())
      C.updateTimes();
  };
  if (Way.IgnoresLoad)
    Own.Words.Gates.setModel(Job.Opts.Model.inLevels());
  SetArrival(Own.Words.Gates, State, Way.StateArrival);

  SynthesisOptions Plan = Own.Plan;
  if (Job.KeepsSteps)
    Plan.AfterStep = [&](const StepReport &Step) {
      Own.Reports.push_back(Step);
    };
  if (Job.KeepsHints) {
    Plan.MergedAddends = &Own.MergedAddends;
    Plan.Hints = &Own.Steps;
  }
  NetworkCache Cache;
  Design &Built = Own.Built =
      synthesize(Own.Words, Source.Outputs, Plan, Cache);
  SetArrival(Own.Words.Gates, State, 0);
  SetArrival(Built.Gates, Built[State], 0);
  Own.Whole.emplace(plainName(Job.Program.Code.Symbol), Built.Gates,
                    Built[Source.Inputs], Built[Source.Outputs],
                    Source.InputPorts, Source.OutputPorts);
  Own.Machine = std::make_shared<ClockedNetlist>(
      ClockedNetlist{{Ports.State}, Ports.apply(*Own.Whole)});
}

std::vector<std::shared_ptr<Candidate>>
buildCandidates(const Task &Job, ArrayRef<Approach> Ways) {
  showProgress("building " + Twine(Ways.size()) + " candidates");
  std::vector<std::shared_ptr<Candidate>> All(Ways.size());
  parallelFor(0, Ways.size(), [&](size_t Index) {
    All[Index] = std::make_shared<Candidate>(
        Candidate{Job.Program.Result.Logic, planFor(Job, Ways[Index])});
    build(Job, Ways[Index], *All[Index]);
  });
  return All;
}

std::shared_ptr<Candidate> buildOnlyCandidate(const Task &Job) {
  const Approach Way{Job.Opts.Objective};
  auto Own = std::make_shared<Candidate>(
      Candidate{std::move(Job.Program.Result.Logic), planFor(Job, Way)});
  Own->Plan.Progress = showProgress;
  build(Job, Way, *Own);
  return Own;
}

const ClockedNetlist &Solution::machine() const {
  return Pruned               ? Pruned->After
         : CarrySaves.empty() ? *From->Machine
                              : CarrySaves.back()->After;
}

void Solution::prune() {
  if (!machine().Registers.empty())
    Pruned = std::make_shared<PruneStep>(pruneState(machine()));
}

void Solution::finish(SharedNetlist Built) {
  Module = std::move(Built);
  const TimingView Times = Module->timing();
  Arrivals.clear();
  for (Signal S : Module->Logic.Outputs)
    Arrivals.push_back(std::max(Times.arrival(S), Time(0)));
}

Solution withoutCuts(const Task &Job, std::shared_ptr<Candidate> From) {
  Solution Result(std::move(From));
  Result.prune();
  Result.finish(Job.Clocked ? std::make_shared<ClockedNetlist>(
                                  buildOneStage(Result.machine(), *Job.Clocked))
                            : Result.From->Machine);
  return Result;
}

std::vector<Solution> mapAll(const Task &Job, ArrayRef<Solution> Unmapped,
                             ArrayRef<MapStyle> Styles) {
  std::vector<Solution> All;
  for (const Solution &One : Unmapped)
    All.insert(All.end(), Styles.size(), One);
  showProgress("mapping " + Twine(All.size()) + " candidates");
  std::vector<std::string> Failures(All.size());
  parallelFor(0, All.size(), [&](size_t Index) {
    Solution &Own = All[Index];
    Expected<CellNetlist> Cells =
        Job.Cells->map(*Own.Module, Styles[Index % Styles.size()]);
    if (!Cells) {
      Failures[Index] = toString(Cells.takeError());
      return;
    }
    Own.Cells = std::make_shared<CellNetlist>(std::move(*Cells));
    Own.Arrivals =
        Own.Mapped.emplace(*Own.Cells, *Own.Module, Job.Cells->library())
            .Arrivals;
  });
  erase_if(All, [](const Solution &One) { return !One.Mapped; });
  if (All.empty())
    exitWithError(Failures.front());
  return All;
}

std::pair<Bits, Bits> signalsOfWord(const ExtractedProgram &Program,
                                    unsigned Word) {
  const PortMap &Ports = Program.Ports;
  std::vector<size_t> Values, Nexts;
  for (auto [R, Value, Next] : zip_equal(
           Ports.State, ArrayRef(Ports.Inputs).take_back(Ports.State.size()),
           ArrayRef(Ports.Outputs).take_back(Ports.State.size())))
    if (R.Word == Word) {
      Values.push_back(Value);
      Nexts.push_back(Next);
    }
  return {PortMap::pick(Program.Result.Inputs, Values),
          PortMap::pick(Program.Result.Outputs, Nexts)};
}

} // namespace igef
