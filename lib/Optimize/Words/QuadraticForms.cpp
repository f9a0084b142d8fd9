//===- QuadraticForms.cpp - Networks of XORs over ANDs --------------------===//

#include "QuadraticForms.h"

using namespace llvm;

namespace igef {

/// A gate with more atoms is an atom, and one in more results is a result.
constexpr size_t MaxAtoms = 256, MaxResults = 256;
/// For all monomials together.
constexpr uint64_t MaxMonomialEntries = 8'000'000;

static GateSet eitherOf(const GateSet &A, const GateSet &B) {
  GateSet Odd;
  std::set_symmetric_difference(A.begin(), A.end(), B.begin(), B.end(),
                                std::back_inserter(Odd));
  return Odd;
}

/// An operand of an AND is an atom, unless it is an XOR of others.
static std::vector<QuadraticForms::Operand> findAtoms(const WordView &View) {
  BitVector IsOperand(View.numGates());
  for (uint32_t Id = 1; Id < View.numGates(); ++Id)
    if (const Gate &G = View[{Id, false}];
        View.isLiveLogic({Id, false}, /*IsXor=*/false))
      IsOperand.set(G.A.gate()).set(G.B.gate());
  std::vector<QuadraticForms::Operand> Operands(View.numGates());
  for (auto [Id, Own] : enumerate(Operands)) {
    if (const Gate &G = View[Signal(Id, false)];
        View.isLiveLogic(Signal(Id, false), /*IsXor=*/true)) {
      const auto &A = Operands[G.A.gate()], &B = Operands[G.B.gate()];
      if (!A.Atoms.empty() && !B.Atoms.empty() &&
          A.Atoms.size() + B.Atoms.size() <= MaxAtoms)
        Own = {eitherOf(A.Atoms, B.Atoms),
               (A.IsInverted != G.A.isInverted()) !=
                   (B.IsInverted != G.B.isInverted())};
    }
    if (Own.Atoms.empty() && IsOperand[Id])
      Own = {{uint32_t(Id)}};
  }
  return Operands;
}

QuadraticForms::QuadraticForms(const WordView &View)
    : Operands(findAtoms(View)), Results(View.numGates()) {
  std::vector<unsigned> InnerReaders(View.numGates());
  uint64_t Entries = 0;
  for (uint32_t Id = View.numGates(); Id-- > 1;) {
    const Gate &G = View[{Id, false}];
    if (InnerReaders[Id] < View.readers({Id, false}) ||
        Results[Id].size() > MaxResults)
      Results[Id] = {Id};
    if (View.isLiveLogic({Id, false}, /*IsXor=*/true))
      for (Signal Input : {G.A, G.B}) {
        ++InnerReaders[Input.gate()];
        Results[Input.gate()] = eitherOf(Results[Input.gate()], Results[Id]);
      }
    if (!View.isLiveLogic({Id, false}, /*IsXor=*/false))
      continue;
    const GateSet &As = Operands[G.A.gate()].Atoms,
                  &Bs = Operands[G.B.gate()].Atoms;
    Entries += As.size() * Bs.size() * Results[Id].size();
    if (Entries > MaxMonomialEntries ||
        eitherOf(As, Bs).size() < As.size() + Bs.size())
      continue;
    for (uint32_t A : As)
      for (uint32_t B : Bs) {
        Monomial &Term = Monomials[std::minmax(A, B)];
        Term.Results = eitherOf(Term.Results, Results[Id]);
        Term.Ands.push_back(Id);
      }
  }
}

} // namespace igef
