//===- CarryProof.cpp - A chain of limbs against its wide sum -------------===//

#include "CarryProof.h"

using namespace llvm;

namespace igef {

/// How far the logic of a limb is followed, for each of its bits.
constexpr size_t MaxGatesPerBit = 128;

void CarryProver::adopt(const ByCarries &Reason) {
  Limbs = Reason.Limbs;
  Verdicts.assign(Limbs->size(), std::nullopt);
  Claims.clear();
  for (auto [Index, Limb] : enumerate(*Limbs))
    for (auto [Alias, Value] : Limb.Aliases)
      Claims.try_emplace(Alias.gate(), Index,
                         Value.invertedIf(Alias.isInverted()));
}

/// A signal of the value of \p S, by what the limbs below \p Before prove.
Signal CarryProver::resolve(Signal S, unsigned Before) {
  const auto Claim = Claims.find(S.gate());
  if (Claim == Claims.end() || Claim->second.first >= Before ||
      !holds(Claim->second.first))
    return S;
  return Claim->second.second.invertedIf(S.isInverted());
}

bool CarryProver::holds(unsigned Index) {
  if (Verdicts[Index])
    return *Verdicts[Index];
  const LimbCarry &Limb = (*Limbs)[Index];
  const Datapath &D = Algebra.words();

  // The gates of the limb, with textbook adders for its sums.
  DenseMap<uint32_t, Lit> Nodes = {{0, False}};
  std::vector<Lits> Variables;
  forEachBit(Limb.Addends, [&](Signal S) {
    Nodes[S.gate()] = Algebra[Signal(S.gate(), false)];
  });
  for (const Addend &A : Limb.Addends)
    Variables.push_back(Algebra[A.First.Word]);
  size_t Budget = MaxGatesPerBit * Limb.Result.size();
  std::function<Lit(Signal)> NodeOf = [&](Signal S) {
    if (!Nodes.contains(S.gate()))
      S = resolve(S, Index);
    if (Nodes.contains(S.gate()))
      return Nodes[S.gate()] ^ S.isInverted();
    const Gate &G = D.Gates.gates()[S.gate()];
    const std::optional<unsigned> Source = D.sumOf(S);
    if (Budget == 0 || (!G.isLogic() && !Source) ||
        (Source && any_of(D.sums()[*Source].Addends, [](const Addend &A) {
           return A.Second.has_value();
         })))
      return Algebra[S];
    --Budget;
    if (G.isLogic()) {
      const Lit A = NodeOf(G.A),
                Own = encodeGate(Algebra.F, G.Op, A, NodeOf(G.B));
      Nodes[S.gate()] = Own;
    } else {
      const Sum &Own = D.sums()[*Source];
      const Lits Word = Algebra.addUp(Own.Addends, Own.Width + 1, NodeOf);
      for (auto [Bit, Node] : enumerate(Word))
        Nodes.try_emplace(Own.FirstGate + Bit, Node);
    }
    return Nodes[S.gate()] ^ S.isInverted();
  };

  Lits Claimed, Wanted = Algebra.addUp(Limb.Addends, Limb.Result.size());
  transform(Limb.Result, std::back_inserter(Claimed), NodeOf);
  for (auto [Alias, Value] : Limb.Aliases) {
    Claimed.push_back(NodeOf(Alias));
    Wanted.push_back(NodeOf(Value));
  }
  Verdicts[Index] = Algebra.fitsUnsigned(Limb.Addends, Limb.Result.size()) &&
                    Algebra.Logic.areEqual(Claimed, Wanted, Variables);
  return *Verdicts[Index];
}

/// The result of \p Part minus its total, if that is proved to be 0 once it is
/// shifted to its place.
std::optional<Polynomial> CarryProver::zeroOf(const ByCarries::Part &Part,
                                              unsigned Width) {
  auto NodeOf = [&](Signal S) { return Algebra[resolve(S, Limbs->size())]; };
  const ArrayRef<Sum> Sums = Algebra.words().sums();
  if (Part.Index >= (Part.IsLimb ? Limbs->size() : Sums.size()) ||
      (Part.IsLimb && !holds(Part.Index)))
    return std::nullopt;
  const std::optional<Number> Result =
      Part.IsLimb ? Number{(*Limbs)[Part.Index].Result}
                  : Algebra.resultOf(Part.Index, Width - Part.Shift);
  if (!Result)
    return std::nullopt;
  Polynomial Zero = polynomialOf(Addend::plus(*Result), Width, NodeOf);
  Zero.add(polynomialOf(Part.IsLimb ? (*Limbs)[Part.Index].Addends
                                    : Sums[Part.Index].Addends,
                        Width, NodeOf),
           APInt::getAllOnes(Width));
  return Zero;
}

bool CarryProver::prove(const ByCarries &Reason, ArrayRef<Signal> Old,
                        const Lits &New) {
  const unsigned Width = Reason.Width;
  if (!Reason.Limbs || Width == 0 || Width > Old.size())
    return false;
  if (Limbs != Reason.Limbs)
    adopt(Reason);
  auto NodeOf = [&](Signal S) { return Algebra[resolve(S, Limbs->size())]; };

  Polynomial Rest = polynomialOf(Reason.Total, Width, NodeOf);
  Rest.add(polynomialOf(Addend::plus({Old.take_front(Width)}), Width, NodeOf),
           APInt::getAllOnes(Width));
  for (const ByCarries::Part &Part : Reason.Parts) {
    if (Part.Shift >= Width)
      continue;
    const std::optional<Polynomial> Zero = zeroOf(Part, Width);
    if (!Zero)
      return false;
    const APInt Weight = APInt::getOneBitSet(Width, Part.Shift);
    Rest.add(*Zero, Part.IsNegated ? -Weight : Weight);
  }
  if (!Rest.isZero() ||
      !Algebra.isValueOf(ArrayRef(New).take_front(Width),
                         Algebra.totalOf(Reason.Total, Width)))
    return false;

  // The other bits are constants, or the carry out once more.
  const Lit Top = NodeOf(Old[Width - 1]), NewTop = New[Width - 1];
  return all_of(drop_begin(zip_equal(Old, New), Width), [&](const auto &Pair) {
    const Lit Was = NodeOf(std::get<0>(Pair)), Is = std::get<1>(Pair);
    return Was == Is || (Was == Top && Is == NewTop) ||
           (Was == negate(Top) && Is == negate(NewTop));
  });
}

} // namespace igef
