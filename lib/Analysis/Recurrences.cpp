//===- Recurrences.cpp - The values that come round a loop ----------------===//

#include "igef/Analysis/Recurrences.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace {
/// An instruction, and its operands from the same innermost loop.
struct LoopValue {
  const Instruction *I = nullptr;
  SmallVector<const LoopValue *, 2> Operands = {};
};
} // namespace

template <> struct llvm::GraphTraits<const LoopValue *> {
  using NodeRef = const LoopValue *;
  using ChildIteratorType = const NodeRef *;

  static NodeRef getEntryNode(NodeRef Root) { return Root; }
  // NOLINTBEGIN(readability-identifier-naming)
  static ChildIteratorType child_begin(NodeRef N) {
    return N->Operands.begin();
  }
  static ChildIteratorType child_end(NodeRef N) { return N->Operands.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace igef {

Recurrences::Recurrences(const LoopInfo &Loops) {
  DenseMap<const Value *, LoopValue> Nodes;
  for (const Loop *L : Loops)
    for (const BasicBlock *Block : L->blocks())
      for (const Instruction &I : *Block)
        Nodes[&I].I = &I;
  LoopValue Root;
  for (LoopValue &Node : make_second_range(Nodes)) {
    Root.Operands.push_back(&Node);
    for (const Value *Operand : Node.I->operand_values())
      if (auto Found = Nodes.find(Operand);
          Found != Nodes.end() &&
          Loops.getLoopFor(Found->second.I->getParent()) ==
              Loops.getLoopFor(Node.I->getParent()))
        Node.Operands.push_back(&Found->second);
  }
  unsigned Count = 0;
  for (auto Part = scc_begin<const LoopValue *>(&Root); !Part.isAtEnd(); ++Part)
    if (Part.hasCycle()) {
      ++Count;
      for (const LoopValue *Node : *Part)
        Cycles[Node->I] = Count;
    }
}

} // namespace igef
