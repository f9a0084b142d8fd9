//===- Pipeliner.cpp - Cut logic into stages ------------------------------===//

#include "StageGraph.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace igef {

ClockedNetlist buildOneStage(const ClockedNetlist &Machine,
                             PipelineOptions Opts) {
  const StageGraph Graph(Machine, Opts, /*SplitsXors=*/false);
  return buildStages(Graph, Schedule(Graph.Nodes.size()), 1);
}

/// Whether three gates take no longer than the XOR that they make.
static bool canCutXors(const DelayModel &Model) {
  return Model.countsGates() && Model.Load == 0 && Model.And == Model.Or &&
         Model.Xor == Model.And * 2;
}

Pipeliner::Pipeliner(const ClockedNetlist &Machine, PipelineOptions Opts)
    : Graph(std::make_unique<StageGraph>(
          Machine, Opts, canCutXors(Machine.Logic.Gates.model()))),
      PeriodOfOneStage(buildOneStage(Machine, Opts).timing().depth()) {}

Pipeliner::~Pipeliner() = default;

Time Pipeliner::overhead() const { return Graph->Overhead; }

std::optional<unsigned> Pipeliner::fewestStages(Time Period) const {
  if (Period >= PeriodOfOneStage)
    return 1;
  const std::optional<Schedule> Early =
      Graph->scheduleEarly(Period - overhead());
  if (!Early)
    return std::nullopt;
  return std::max(2U, *max_element(*Early) + 1);
}

Time Pipeliner::shortestPeriod(std::optional<unsigned> Stages) const {
  if (Stages == 1U)
    return PeriodOfOneStage;
  auto Fits = [&](int64_t Ticks) {
    const std::optional<Schedule> Early =
        Graph->scheduleEarly(Time::fromTicks(Ticks));
    return Early && *max_element(*Early) < Stages.value_or(UINT_MAX);
  };
  int64_t Low = -1, High = PeriodOfOneStage.ticks() + 1;
  while (!Fits(High))
    High *= 2;
  while (Low + 1 < High) {
    const int64_t Middle = Low + (High - Low) / 2;
    (Fits(Middle) ? High : Low) = Middle;
  }
  const Time Period = Time::fromTicks(High) + overhead();
  return Stages ? Period : std::min(Period, PeriodOfOneStage);
}

std::vector<StateLoop> Pipeliner::loops() const {
  std::vector<StateLoop> Loops;
  // Each group is given a stage of its own.
  Schedule Stages(Graph->Nodes.size());
  std::vector<Time> Times(Stages.size());
  const size_t FirstState = 1 + Graph->Machine.numInputBits();
  uint32_t Begin = 0;
  for (uint32_t End : Graph->GroupEnds) {
    const auto Group = ArrayRef(Graph->Order).slice(Begin, End - Begin);
    Begin = End;
    if (Group.size() == 1)
      continue;
    SetVector<unsigned> Words;
    uint32_t Last = Group.front();
    for (uint32_t Id : Group) {
      Stages[Id] = End;
      Times[Id] = Graph->readyAt(Id, Stages, Times);
      Last = Times[Id] > Times[Last] ? Id : Last;
      if (Id - FirstState < Graph->Machine.Registers.size())
        Words.insert(Graph->Machine.Registers[Id - FirstState].Word);
    }
    StateLoop Loop{Times[Last] + overhead(), {Words.begin(), Words.end()}, {}};
    while (Last && !Graph->Nodes[Last].Inputs.empty()) {
      if (Last < Graph->numGates())
        Loop.Origins.push_back(Graph->Gates.gates()[Last].Origin);
      uint32_t Before = 0;
      for (uint32_t Input : Graph->Nodes[Last].Inputs)
        if (Stages[Input] == End && Times[Input] >= Times[Before])
          Before = Input;
      Last = Before;
    }
    std::reverse(Loop.Origins.begin(), Loop.Origins.end());
    Loops.push_back(std::move(Loop));
  }
  stable_sort(Loops, [](const StateLoop &A, const StateLoop &B) {
    return A.Period > B.Period;
  });
  return Loops;
}

ClockedNetlist Pipeliner::build(Time Period, unsigned Stages) const {
  if (Stages == 1)
    return buildOneStage(Graph->Machine, Graph->Opts);
  auto BuildFor = [&](Time Own) {
    const Time Limit = Own - overhead();
    return buildStages(
        *Graph,
        placeRegisters(*Graph, *Graph->scheduleEarly(Limit), Limit, Stages),
        Stages);
  };
  // The gates that steer the registers add loads, which no schedule knows.
  constexpr unsigned MaxRetries = 4;
  ClockedNetlist Built = BuildFor(Period);
  Time Aim = Period;
  for (unsigned Retry = 0; Retry < MaxRetries; ++Retry) {
    const Time Excess = Built.timing().depth() - Period;
    if (Excess <= 0 || Aim - Excess < shortestPeriod(Stages))
      break;
    Built = BuildFor(Aim = Aim - Excess);
  }
  return Built;
}

} // namespace igef
