//===- StageGraph.cpp - What has to be given a stage ----------------------===//

#include "StageGraph.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace igef {
/// A node, and those that may not be in a later stage.
struct StageVertex {
  SmallVector<const StageVertex *, 2> Before;
};
} // namespace igef

// NOLINTBEGIN(readability-identifier-naming): LLVM gives these names.
template <> struct llvm::GraphTraits<const igef::StageVertex *> {
  using NodeRef = const igef::StageVertex *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef Root) { return Root; }
  static ChildIteratorType child_begin(NodeRef V) { return V->Before.begin(); }
  static ChildIteratorType child_end(NodeRef V) { return V->Before.end(); }
};
// NOLINTEND(readability-identifier-naming)

namespace igef {

void StageGraph::copyGates(bool SplitsXors) {
  const Circuit &Whole = Machine.Logic.Gates;
  Outputs = Whole.copyTo(
      Gates, Whole.inputs(), Machine.Logic.Outputs,
      [&](const Gate &G, Signal A, Signal B) {
        if (!SplitsXors || G.Op != Gate::Xor)
          return Gates.createLike(G, A, B);
        const Signal Either = Gates.createOr(A, B),
                     Differ = Gates.createAnd(Either, ~Gates.createAnd(A, B));
        if (Differ.gate() > std::max(A, B).gate() && Differ != Either)
          Xors[Differ.gate()] = {A.invertedIf(Differ.isInverted()), B};
        return Differ;
      });
}

void StageGraph::findGroups() {
  if (Ties.empty()) {
    append_range(Order, seq<uint32_t>(1, Nodes.size()));
    append_range(GroupEnds, seq<uint32_t>(1, Nodes.size()));
    return;
  }
  // The constant's vertex is the root.
  std::vector<StageVertex> Vertices(Nodes.size());
  for (uint32_t Id = 1; Id < Nodes.size(); ++Id) {
    Vertices[0].Before.push_back(&Vertices[Id]);
    for (uint32_t Input : Nodes[Id].Inputs)
      Vertices[Id].Before.push_back(&Vertices[Input]);
  }
  for (auto [A, B] : Ties) {
    Vertices[A].Before.push_back(&Vertices[B]);
    Vertices[B].Before.push_back(&Vertices[A]);
  }
  const StageVertex *Root = Vertices.data();
  for (auto Group = scc_begin(Root); Group->front() != Root; ++Group) {
    for (const StageVertex *Member : *Group)
      Order.push_back(Member - Root);
    std::sort(Order.end() - Group->size(), Order.end());
    GroupEnds.push_back(Order.size());
  }
}

StageGraph::StageGraph(const ClockedNetlist &Machine, PipelineOptions Opts,
                       bool SplitsXors)
    : Machine(Machine), Opts(Opts), Gates(Machine.Logic.Gates.model()) {
  copyGates(SplitsXors);
  const DelayModel &Model = Gates.model();
  const TimingView Times(Gates, Outputs, TimingView::WithBuffers);
  for (auto [Id, G] : enumerate(Gates.gates())) {
    Node &N = Nodes.emplace_back();
    N.Start = G.isWire() ? G.Delay : G.Op == Gate::Input ? G.At : 0;
    N.Delay = (G.isWire() ? 0 : G.Delay) + Times.load(Id);
    if (!G.isLogic())
      continue;
    // A register drives the readers that its gate had.
    for (uint32_t Input : {G.A.gate(), G.B.gate()})
      if (!is_contained(N.Inputs, Input)) {
        N.Inputs.push_back(Input);
        N.Start = std::max(N.Start, Times.load(Input));
      }
  }
  for (Signal S : Outputs)
    if (Node &N = Nodes.emplace_back(); !S.isConstant())
      N.Inputs.push_back(S.gate());

  // The gates that buildStages() puts before registers.
  const Controls &Has = Opts.Steering;
  Overhead = Has.HasEnable ? Model.mux() : 0;
  const Time OneGate = std::max(Model.And, Model.Or),
             Steering = (Has.HasValid || Has.HasEnable ? Model.mux() : 0) +
                        (Has.HasReset || !Has.HasValid ? OneGate : 0);
  // Those before the registers of valid_in bound any period.
  if (Has.HasValid && Has.HasReset)
    Nodes[numGates()].Start = OneGate;
  DenseMap<unsigned, uint32_t> FirstOfWord;
  for (auto [Index, R] : enumerate(Machine.Registers)) {
    const uint32_t Value = 1 + Machine.numInputBits() + Index,
                   Next = numGates() + Machine.numOutputBits() + Index;
    // Two controls may have to be joined first.
    Nodes[Next].Start =
        (Has.HasValid ? Has.HasEnable : Has.HasReset) ? OneGate : 0;
    Nodes[Next].Delay = Steering - Overhead;
    Ties.emplace_back(Value, Next);
    if (const auto [First, IsNew] = FirstOfWord.try_emplace(R.Word, Value);
        !IsNew)
      Ties.emplace_back(First->second, Value);
  }
  findGroups();
}

Time StageGraph::readyAt(uint32_t Id, const Schedule &Stages,
                         ArrayRef<Time> Times) const {
  Time Start = Nodes[Id].Start;
  for (uint32_t Input : Nodes[Id].Inputs)
    if (Stages[Input] == Stages[Id])
      Start = std::max(Start, Times[Input]);
  return Start + Nodes[Id].Delay;
}

std::optional<Schedule> StageGraph::scheduleEarly(Time Limit) const {
  Schedule Stages(Nodes.size());
  std::vector<Time> Times(Nodes.size());
  uint32_t Begin = 0;
  for (uint32_t End : GroupEnds) {
    const ArrayRef<uint32_t> Group(Order.data() + Begin, Order.data() + End);
    Begin = End;
    unsigned First = 0;
    for (uint32_t Id : Group)
      for (uint32_t Input : Nodes[Id].Inputs)
        First = std::max(First, Stages[Input]);
    auto FitsIn = [&](unsigned Stage) {
      return all_of(Group, [&](uint32_t Id) {
        Stages[Id] = Stage;
        return (Times[Id] = readyAt(Id, Stages, Times)) <= Limit;
      });
    };
    if (!FitsIn(First) && !FitsIn(First + 1))
      return std::nullopt;
  }
  return Stages;
}

Schedule StageGraph::findLatest(Time Limit, unsigned Count) const {
  Schedule Stages(Nodes.size(), Count - 1);
  // From the end of a node to the end of its stage.
  std::vector<Time> Tails(Nodes.size());
  for (size_t Id = Nodes.size(); Id-- > 1;) {
    const Node &N = Nodes[Id];
    if (N.Start + N.Delay + Tails[Id] > Limit && Stages[Id] > 0) {
      --Stages[Id];
      Tails[Id] = 0;
    }
    if (isInputPort(Id))
      Stages[Id] = 0;
    for (uint32_t Input : N.Inputs)
      if (Stages[Id] <= Stages[Input]) {
        Tails[Input] = std::max(Stages[Id] < Stages[Input] ? 0 : Tails[Input],
                                N.Delay + Tails[Id]);
        Stages[Input] = Stages[Id];
      }
  }
  return Stages;
}

} // namespace igef
