//===- MaskedChoice.cpp - A select that is spelled with a mask ------------===//
//
// Code that must not branch writes x & m | y & ~m, or y ^ (x ^ y) & m, with one
// condition in every bit of m.
//
//===----------------------------------------------------------------------===//

#include "MaskedChoice.h"

using namespace llvm;

namespace igef {

/// The two inputs of \p S, if it is an AND.
static SmallVector<Signal, 2> factorsOf(const Circuit &C, Signal S) {
  const Gate &G = C.gates()[S.gate()];
  if (G.Op != (S.isInverted() ? Gate::Or : Gate::And) || G.isWire())
    return {};
  return {G.A.invertedIf(S.isInverted()), G.B.invertedIf(S.isInverted())};
}

/// The word that \p Mask has been applied to.
static std::optional<Bits> unmasked(const Circuit &C, WordRef Word,
                                    Signal Mask) {
  Bits Result;
  for (Signal S : Word) {
    const SmallVector<Signal, 2> Factors = factorsOf(C, S);
    if (S.isZero() || S == Mask)
      Result.push_back(Signal::constant(S == Mask));
    else if (is_contained(Factors, Mask))
      Result.push_back(Factors[Factors[0] == Mask]);
    else
      return std::nullopt;
  }
  return Result;
}

/// The word whose XOR with \p Other is \p Difference.
static std::optional<Bits> otherSideOf(const Circuit &C, Bits Difference,
                                       WordRef Other) {
  for (auto [S, Y] : zip_equal(Difference, Other)) {
    const Gate &G = C.gates()[S.gate()];
    if (S.isConstant() || Y.isConstant()) {
      S = S.isConstant() ? Y.invertedIf(S.isOne()) : S.invertedIf(Y.isOne());
      continue;
    }
    if (G.Op != Gate::Xor || (G.A.gate() != Y.gate() && G.B.gate() != Y.gate()))
      return std::nullopt;
    const auto [Same, X] =
        G.A.gate() == Y.gate() ? std::pair(G.A, G.B) : std::pair(G.B, G.A);
    S = X.invertedIf(S.isInverted() != (Same != Y));
  }
  return Difference;
}

std::optional<Bits> selectByMask(Datapath &D, Gate::Kind Op, WordRef A,
                                 WordRef B) {
  constexpr long MinBits = 3;
  const Circuit &C = D.Gates;
  auto IsOpen = [](Signal S) { return !S.isConstant(); };
  if (Op == Gate::And || count_if(A, IsOpen) < MinBits ||
      count_if(B, IsOpen) < MinBits)
    return std::nullopt;
  for (auto [Masked, Other] : {std::pair(A, B), {B, A}})
    for (Signal Mask : factorsOf(C, *find_if(Masked, IsOpen))) {
      const std::optional<Bits> Taken = unmasked(C, Masked, Mask);
      if (!Taken)
        continue;
      if (const std::optional<Bits> Rest = unmasked(C, Other, ~Mask))
        return select(D, Mask, *Taken, *Rest);
      // Words that do not overlap would pass for that too.
      const long Overlap = count_if(zip_equal(*Taken, Other), [&](auto Bit) {
        return IsOpen(std::get<0>(Bit)) && IsOpen(std::get<1>(Bit));
      });
      if (const std::optional<Bits> IfOne = otherSideOf(C, *Taken, Other);
          Op == Gate::Xor && IfOne && Overlap >= MinBits)
        return select(D, Mask, *IfOne, Other);
    }
  return std::nullopt;
}

} // namespace igef
