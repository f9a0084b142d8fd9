//===- ExactCompares.cpp - What must stay for === and !== -----------------===//
//
// These compares give 0 or 1 even for an x or a z, which gates cannot do. Gates
// are also free to give an x any value. So if an x can reach such a compare,
// the compare stays, and so does each cell on the way there.
//
//===----------------------------------------------------------------------===//

#include "Bridge.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace igef {
namespace {

/// The cells of a module as a graph. Each output is taken to depend on each
/// input.
struct CellGraph {
  struct Node {
    RTLIL::Cell *Cell;
    Nets Inputs, Outputs;
  };

  CellGraph(RTLIL::Module &Source, NetFinder NetsOf);
  /// \p Sources, and the nets that follow from them.
  DenseSet<Net> reach(Nets Sources) const;
  /// Adds to \p Kept the cells that lead from \p Sources to an exact compare.
  void keepPaths(const Nets &Sources, bool PassesState, CellSet &Kept) const;

  std::vector<Node> Nodes;
  DenseMap<Net, SmallVector<size_t, 1>> Readers, Drivers;
};

} // namespace

bool isExactCompare(const RTLIL::Cell &Cell) {
  return Cell.type.in("$eqx", "$nex");
}

static bool holdsState(const RTLIL::Cell &Cell) {
  return Cell.hasPort("\\Q") || Cell.is_mem_cell() || !isBuiltIn(Cell);
}

/// Whether the cell can give an x or a z although its inputs have none.
static bool makesUndefined(const RTLIL::Cell &Cell) {
  if (Cell.type.in("$div", "$mod", "$divfloor", "$modfloor") &&
      Cell.hasPort("\\B"))
    return !Cell.getPort("\\B").is_fully_def() ||
           Cell.getPort("\\B").is_fully_zero();
  return Cell.type.in("$shiftx", "$pmux", "$pow", "$tribuf", "$_TBUF_");
}

CellGraph::CellGraph(RTLIL::Module &Source, NetFinder NetsOf) {
  for (RTLIL::Cell *Cell : Source.cells()) {
    Node Own{Cell, {}, {}};
    for (const auto &[Port, Bits] : Cell->connections())
      for (Net N : NetsOf(Bits)) {
        const bool IsOutput = Cell->output(Port);
        if (IsOutput && N < FirstWire)
          continue;
        (IsOutput ? Own.Outputs : Own.Inputs).push_back(N);
        (IsOutput ? Drivers : Readers)[N].push_back(Nodes.size());
      }
    Nodes.push_back(std::move(Own));
  }
}

DenseSet<Net> CellGraph::reach(Nets Sources) const {
  DenseSet<Net> Reached;
  BitVector IsDone(Nodes.size());
  while (!Sources.empty())
    if (const Net N = Sources.pop_back_val(); Reached.insert(N).second)
      for (size_t At : Readers.lookup(N))
        if (!IsDone[At] && !isExactCompare(*Nodes[At].Cell)) {
          IsDone.set(At);
          Sources.append(Nodes[At].Outputs);
        }
  return Reached;
}

void CellGraph::keepPaths(const Nets &Sources, bool PassesState,
                          CellSet &Kept) const {
  const DenseSet<Net> Undefined = reach(Sources);
  auto IsUndefined = [&](Net N) { return Undefined.contains(N); };
  SetVector<size_t> Found;
  for (auto [At, Own] : enumerate(Nodes))
    if (isExactCompare(*Own.Cell) && any_of(Own.Inputs, IsUndefined))
      Found.insert(At);
  for (size_t Next = 0; Next < Found.size(); ++Next) {
    const Node &Own = Nodes[Found[Next]];
    if (!holdsState(*Own.Cell))
      Kept.insert(Own.Cell);
    else if (!PassesState)
      continue;
    for (Net N : make_filter_range(Own.Inputs, IsUndefined))
      for (size_t At : Drivers.lookup(N))
        Found.insert(At);
  }
}

CellSet cellsForExactCompares(RTLIL::Module &Source, NetFinder NetsOf) {
  if (none_of(Source.cells().to_vector(),
              [](const RTLIL::Cell *Cell) { return isExactCompare(*Cell); }))
    return {};
  const CellGraph Graph(Source, NetsOf);
  // Some nets are undefined by design, and others only until they are set.
  Nets Undefined = {NetUndefined, NetFloating}, Unset;
  DenseSet<Net> HasFirstValue, IsInput;
  const bool HasParent = hasParent(Source);
  for (RTLIL::Wire *Wire : Source.wires()) {
    const Nets Word = NetsOf(Wire);
    if (Wire->port_input) {
      IsInput.insert(Word.begin(), Word.end());
      if (Wire->port_output || HasParent)
        Unset.append(Word);
    }
    if (Wire->has_attribute("\\init"))
      for (auto [N, First] : zip(Word, NetsOf(Wire->attributes.at("\\init"))))
        if (First <= NetOne)
          HasFirstValue.insert(N);
  }
  for (Net N : make_first_range(Graph.Readers))
    if (N >= FirstWire &&
        Graph.Drivers.lookup(N).size() + IsInput.count(N) != 1)
      Undefined.push_back(N);
  for (const CellGraph::Node &Own : Graph.Nodes)
    if (makesUndefined(*Own.Cell))
      Undefined.append(Own.Outputs);
    else if (holdsState(*Own.Cell))
      copy_if(Own.Outputs, std::back_inserter(Unset),
              [&](Net N) { return !HasFirstValue.contains(N); });

  // Most registers have no first value, and nearly all logic leads to one.
  CellSet Kept;
  Graph.keepPaths(Undefined, /*PassesState=*/true, Kept);
  Graph.keepPaths(Unset, /*PassesState=*/false, Kept);
  return Kept;
}

} // namespace igef
