//===- LogicBalancer.cpp - Logic as trees, earliest first -----------------===//

#include "LogicBalancer.h"
#include "Trees.h"

using namespace llvm;

namespace igef {

LogicBalancer::LogicBalancer(const Datapath &D, const SumPlan &Plan,
                             Design &Result)
    : D(D), Plan(Plan), Result(Result) {
  for (const Gate &G : D.Gates.gates())
    IsBuilt.push_back(!G.isLogic());
}

/// The inputs of the widest AND or XOR that ends in \p Root, an OR being an AND
/// of complements. A gate with another reader stays a gate.
Bits LogicBalancer::leavesOf(uint32_t Root) const {
  ArrayRef<Gate> Gates = D.Gates.gates();
  if (!D.Gates.isPlainLogic(Gates[Root]))
    return {Gates[Root].A, Gates[Root].B};
  Bits Leaves, Stack;
  auto Open = [&](const Gate &G, bool Flip) {
    Stack.push_back(G.B.invertedIf(G.Op == Gate::Or));
    Stack.push_back(G.A.invertedIf(G.Op == Gate::Or || Flip));
  };
  Open(Gates[Root], false);
  while (!Stack.empty()) {
    const Signal S = Stack.back();
    Stack.pop_back();
    const Gate &G = Gates[S.gate()];
    const Gate::Kind Same = Gates[Root].Op == Gate::Xor ? Gate::Xor
                            : S.isInverted()            ? Gate::Or
                                                        : Gate::And;
    if (G.Op == Same && D.Gates.isPlainLogic(G) && Plan.Readers[S.gate()] == 1)
      Open(G, Same == Gate::Xor && S.isInverted());
    else
      Leaves.push_back(S);
  }
  return Leaves;
}

Signal LogicBalancer::buildTree(uint32_t Root, ArrayRef<Signal> Leaves) {
  const Gate &G = D.Gates.gates()[Root];
  Circuit &C = Result.Gates;
  C.setOrigin(G.Origin);
  if (!D.Gates.isPlainLogic(G))
    return C.createLike(G, Result[G.A], Result[G.B]);
  const Bits Inputs = Result[Leaves];
  const bool IsOr = G.Op == Gate::Or;
  const Signal Tree =
      joinEarliestFirst(C, G.Op, IsOr ? invert(Inputs) : Inputs);
  if (!SinksBy || G.Op == Gate::Xor || Inputs.size() != 2 ||
      C.timeOf(Tree) <= C.latest(Inputs) ||
      (!SinksBy->empty() && C.timeOf(Tree) <= (*SinksBy)[Root]))
    return Tree;
  const std::optional<Signal> Sunk = sinkAnd(C, Inputs[0], Inputs[1]);
  NumSunk += Sunk.has_value();
  return Sunk ? Sunk->invertedIf(IsOr) : Tree;
}

void LogicBalancer::build(Signal Root) {
  for (SmallVector<uint32_t> Stack = {Root.gate()}; !Stack.empty();) {
    const uint32_t Id = Stack.back();
    const size_t Height = Stack.size();
    if (!IsBuilt[Id]) {
      const Bits Leaves = leavesOf(Id);
      for (Signal S : Leaves)
        if (!IsBuilt[S.gate()])
          Stack.push_back(S.gate());
      if (Stack.size() > Height)
        continue;
      Result.Copies[Id] = buildTree(Id, Leaves);
      IsBuilt.set(Id);
    }
    Stack.pop_back();
  }
}

} // namespace igef
