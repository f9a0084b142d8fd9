//===- OrderOperations.cpp - Operands first, and loops aside --------------===//
//
// In "assign b = g ^ (b >> 1)" a cell reads itself, though no bit does. So the
// bitwise operations on a cycle are cut into bits, and only what is then still
// on one counts as a loop.
//
//===----------------------------------------------------------------------===//

#include "igef/Rtl/RtlModule.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace igef {
namespace {

/// An operation, and those that it reads.
struct Reader {
  std::vector<const Reader *> Sources;
};

} // namespace
} // namespace igef

template <> struct llvm::GraphTraits<const igef::Reader *> {
  using NodeRef = const igef::Reader *;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;

  static NodeRef getEntryNode(NodeRef Node) { return Node; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM looks for these names.
  static auto child_begin(NodeRef Node) { return Node->Sources.begin(); }
  static auto child_end(NodeRef Node) { return Node->Sources.end(); }
  // NOLINTEND(readability-identifier-naming)
};

using namespace llvm;

namespace igef {

/// Sorts the operations as far as can be, and marks those on a cycle.
static BitVector sortOperations(RtlModule &Module) {
  std::vector<RtlOperation> &All = Module.Operations;
  std::vector<Reader> Nodes(All.size());
  std::vector<const Reader *> Drivers(Module.NumNets);
  Reader Root;
  for (auto [Op, Node] : zip_equal(All, Nodes)) {
    Root.Sources.push_back(&Node);
    for (Net N : Op.Result)
      Drivers[N] = &Node;
  }
  for (auto [Op, Node] : zip_equal(All, Nodes))
    for (const RtlOperand &Operand : Op.Operands)
      for (Net N : Operand.Word)
        if (Drivers[N])
          Node.Sources.push_back(Drivers[N]);

  std::vector<RtlOperation> Sorted;
  BitVector IsOnCycle;
  for (auto Group = scc_begin<const Reader *>(&Root); !Group.isAtEnd(); ++Group)
    for (const Reader *Node : *Group)
      if (Node != &Root) {
        Sorted.push_back(std::move(All[Node - Nodes.data()]));
        IsOnCycle.push_back(Group.hasCycle());
      }
  All = std::move(Sorted);
  return IsOnCycle;
}

static void cutIntoBits(RtlModule &Module, const BitVector &IsOnCycle) {
  std::vector<RtlOperation> Cut;
  for (auto [Index, Op] : enumerate(Module.Operations)) {
    if (!IsOnCycle[Index] || !Op.isBitwise()) {
      Cut.push_back(std::move(Op));
      continue;
    }
    for (auto [Bit, N] : enumerate(Op.Result)) {
      Cut.push_back({Op.Op, {}, {N}, Op.IsInverted, Op.Cell, Op.Origin});
      for (const RtlOperand &Value : Op.values())
        Cut.back().Operands.push_back(
            {{Value.Word[Bit]}, false, Value.IsInverted});
      if (Op.isMux())
        Cut.back().Operands.push_back(Op.Operands.back());
    }
  }
  Module.Operations = std::move(Cut);
}

/// Drops the operations of the cells on a cycle. Returns those cells.
static std::vector<uint32_t> setLoopsAside(RtlModule &Module,
                                           const BitVector &IsOnCycle) {
  SetVector<uint32_t> Cells;
  for (unsigned Index : IsOnCycle.set_bits())
    Cells.insert(Module.Operations[Index].Cell);
  for (uint32_t Cell : Cells)
    Module.IsKept.set(Cell);
  erase_if(Module.Operations,
           [&](const RtlOperation &Op) { return Cells.contains(Op.Cell); });
  return {Cells.begin(), Cells.end()};
}

/// Gates would turn a "z" into an "x", and a later pass makes buffers of these.
static void keepTristates(RtlModule &Module) {
  BitVector MayFloat(Module.NumNets);
  MayFloat.set(NetFloating);
  for (Net N : Module.MayFloat)
    MayFloat.set(N);
  for (const RtlOperation &Op : Module.Operations)
    if (Op.isMux() || (Op.isBitwise() && Op.Operands.size() == 1))
      for (const RtlOperand &Value : Op.values())
        for (auto [From, To] : zip_equal(Value.Word, Op.Result))
          if (MayFloat[From] && !Op.IsInverted) {
            MayFloat.set(To);
            Module.IsKept.set(Op.Cell);
          }
}

std::vector<uint32_t> orderOperations(RtlModule &Module) {
  std::vector<uint32_t> OnLoops;
  if (const BitVector IsOnCycle = sortOperations(Module); IsOnCycle.any()) {
    cutIntoBits(Module, IsOnCycle);
    OnLoops = setLoopsAside(Module, sortOperations(Module));
  }
  keepTristates(Module);
  return OnLoops;
}

} // namespace igef
