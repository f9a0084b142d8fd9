//===- Diagrams.cpp - Small binary decision diagrams ----------------------===//

#include "Diagrams.h"

using namespace llvm;

namespace igef {

Diagrams::Function Diagrams::node(uint32_t Variable, Function IfZero,
                                  Function IfOne) {
  if (IfZero == IfOne)
    return IfZero;
  // Of a function and its complement, the node is the one that starts with 0.
  if (IfZero.isInverted())
    return ~node(Variable, ~IfZero, ~IfOne);
  auto [It, IsNew] =
      Unique.try_emplace({Variable, IfZero.code(), IfOne.code()}, Nodes.size());
  if (IsNew)
    Nodes.push_back({Variable, IfZero, IfOne});
  return {It->second, false};
}

Diagrams::Function Diagrams::given(Function F, uint32_t Variable,
                                   bool Value) const {
  const Node &Top = Nodes[F.gate()];
  if (Top.Variable != Variable)
    return F;
  return (Value ? Top.IfOne : Top.IfZero).invertedIf(F.isInverted());
}

Diagrams::Function Diagrams::apply(Gate::Kind Op, Function A, Function B) {
  if (Op == Gate::Or)
    return ~apply(Gate::And, ~A, ~B);
  if (B < A)
    std::swap(A, B);
  if (Op == Gate::Xor && (A.isConstant() || A.gate() == B.gate()))
    return A.isConstant() ? B.invertedIf(A.isOne()) : Signal::constant(A != B);
  if (A.isConstant() || A.gate() == B.gate())
    return A.isOne() || A == B ? B : Function();

  const Key Question{Op, A.code(), B.code()};
  if (auto Found = Applied.find(Question); Found != Applied.end())
    return Found->second;
  if (++Steps > MaxSteps)
    return {};
  const uint32_t Top =
      std::max(Nodes[A.gate()].Variable, Nodes[B.gate()].Variable);
  const Function IfZero = apply(Op, given(A, Top, false), given(B, Top, false)),
                 IfOne = apply(Op, given(A, Top, true), given(B, Top, true));
  return Applied[Question] = node(Top, IfZero, IfOne);
}

Bits Diagrams::add(ArrayRef<Function> A, ArrayRef<Function> B, Function Carry) {
  Bits Sum;
  for (auto [X, Y] : zip_equal(A, B)) {
    const Function Differs = apply(Gate::Xor, X, Y);
    Sum.push_back(apply(Gate::Xor, Differs, Carry));
    const Function Generated = apply(Gate::And, X, Y);
    Carry = apply(Gate::Or, Generated, apply(Gate::And, Differs, Carry));
  }
  return Sum;
}

} // namespace igef
