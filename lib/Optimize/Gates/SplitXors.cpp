//===- SplitXors.cpp - An XOR as three ANDs, and back ---------------------===//

#include "GateSteps.h"

using namespace llvm;

namespace igef {

Patchwork splitXors(const GateGraph &Graph) {
  Patchwork Work(Graph);
  const BitVector IsFlipped = findFlippedXors(Graph.Gates, Graph.Outputs);
  for (size_t Id = IsFlipped.size(); Id-- > 0;) {
    const Gate &G = Graph.Gates.gates()[Id];
    if (G.Op != Gate::Xor || !Graph.mayChange(Id))
      continue;
    const Signal B = G.B.invertedIf(IsFlipped[Id]),
                 Both = Work.add(Gate::And, G.A, B, Id),
                 Neither = Work.add(Gate::And, ~G.A, ~B, Id);
    Work.replace(
        Id, Work.add(Gate::And, ~Both, ~Neither, Id).invertedIf(IsFlipped[Id]),
        {G.A.gate(), G.B.gate()});
  }
  return Work;
}

Patchwork joinXors(const GateGraph &Graph) {
  auto Factors = [&](Signal S) -> std::optional<std::pair<Signal, Signal>> {
    const Gate &G = Graph.Gates.gates()[S.gate()];
    const bool IsOr = S.isInverted();
    if (G.Op != (IsOr ? Gate::Or : Gate::And) || G.isWire())
      return std::nullopt;
    return std::pair(G.A.invertedIf(IsOr), G.B.invertedIf(IsOr));
  };
  Patchwork Work(Graph);
  for (size_t Id = Graph.Gates.gates().size(); Id-- > 0;) {
    const bool IsOr = Graph.Gates.gates()[Id].Op == Gate::Or;
    const auto Top = Factors(Signal(Id, IsOr));
    if (!Top || !Graph.mayChange(Id))
      continue;
    const auto Both = Factors(~Top->first), Neither = Factors(~Top->second);
    if (!Both || !Neither || Both->first != ~Neither->first ||
        Both->second != ~Neither->second)
      continue;
    const auto [A, B] = *Both;
    Work.replace(Id, Work.add(Gate::Xor, A, B, Id).invertedIf(IsOr),
                 {A.gate(), B.gate()});
  }
  return Work;
}

} // namespace igef
