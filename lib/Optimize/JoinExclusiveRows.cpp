//===- JoinExclusiveRows.cpp - Addends that are a choice ------------------===//
//
// LLVM turns the choice e & f | ~e & g into two addends, since they have no bit
// in common. As one row they save a layer of full adders.
//
//===----------------------------------------------------------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

/// Whether the two are never 1 together, since one needs x and the other ~x.
static bool excludes(const Circuit &C, Signal A, Signal B) {
  auto Factors = [&](Signal S) -> SmallVector<Signal, 2> {
    const Gate &G = C.gates()[S.gate()];
    if (G.Op != (S.isInverted() ? Gate::Or : Gate::And))
      return {};
    return {G.A.invertedIf(S.isInverted()), G.B.invertedIf(S.isInverted())};
  };
  return any_of(Factors(A),
                [&](Signal X) { return is_contained(Factors(B), ~X); });
}

static bool areExclusive(const Circuit &C, const Addend &A, const Addend &B) {
  auto IsPlain = [](const Addend &X) {
    return !X.Second && !X.First.IsSigned && X.First.Word.size() > 1;
  };
  return IsPlain(A) && IsPlain(B) &&
         APInt::isSameValue(A.Scale.abs(), B.Scale.abs()) &&
         A.Scale.isNegative() == B.Scale.isNegative() &&
         all_of_zip(A.First.Word, B.First.Word,
                    [&](Signal X, Signal Y) { return excludes(C, X, Y); });
}

unsigned joinExclusiveRows(Datapath &D, SumPlan &Plan) {
  // The two halves of a choice stand close together, so the search is linear.
  constexpr size_t Window = 16;
  unsigned Count = 0;
  Plan.update(D, [&](unsigned Index) {
    std::vector<Addend> &Addends = Plan.Sums[Index].Addends;
    D.Gates.setOrigin(D.sums()[Index].Origin);
    for (size_t I = 0; I < Addends.size(); ++I)
      for (size_t J = I + 1; J < std::min(Addends.size(), I + Window); ++J) {
        if (!areExclusive(D.Gates, Addends[I], Addends[J]))
          continue;
        for (auto [X, Y] :
             zip_equal(Addends[I].First.Word, Addends[J].First.Word))
          X = D.logic(Gate::Or, X, Y);
        Addends.erase(Addends.begin() + J--);
        ++Count;
      }
  });
  return Count;
}

} // namespace igef
