//===- Add.cpp - Sums of floats -------------------------------------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

/// \p Word, or its negative, as addends of a sum of \p Width bits.
static std::vector<Addend> negativeIf(Datapath &D, Signal Negates, WordRef Word,
                                      size_t Width) {
  return {Addend::plus(Number::modular(bitwise(
              D, Gate::Xor, resize(Word, Width), Bits(Width, Negates)))),
          Addend::plus({{Negates}})};
}

Bits addFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A), Y(D, F, B);
  const Signal Subtracts = C.createXor(X.Sign, Y.Sign);
  auto Excess = [&](const FloatParts &Own, const FloatParts &Other) {
    return D.sum(
        {Addend::plus({Own.Exponent}), Addend::minus({Other.Exponent})},
        F.ExponentBits + 1);
  };
  const Bits ExcessOfX = Excess(X, Y), ExcessOfY = Excess(Y, X);

  // The larger goes first, so that no difference is negative.
  const Signal Swaps = D.less({A.drop_back()}, {B.drop_back()}),
               IsYHigher = ExcessOfX.back();
  const Bits Large = select(D, Swaps, Y.Significand, X.Significand),
             Small = select(D, Swaps, X.Significand, Y.Significand),
             Distance = select(D, IsYHigher, WordRef(ExcessOfY).drop_back(),
                               WordRef(ExcessOfX).drop_back());

  // Three more bits are enough: only a distance below 2 cancels more than one.
  const Bits Aligned = shiftDownSticky(D, joined({Bits(3), Small}), Distance);
  std::vector<Addend> Terms =
      negativeIf(D, Subtracts, Aligned, Aligned.size() + 1);
  Terms.push_back(Addend::plus({joined({Bits(3), Large})}));

  const Signal Cancels =
      C.createAnd(Subtracts, equal(D, A.drop_back(), B.drop_back()));
  return normalizeAndRound(
      D, F,
      {D.sum(std::move(Terms), Aligned.size() + 1),
       {select(D, IsYHigher, Y.Exponent, X.Exponent)},
       {C.createAnd(C.createMux(Swaps, Y.Sign, X.Sign), ~Cancels),
        anyOf(D, {X.IsNaN, Y.IsNaN,
                  allOf(D, {X.IsSpecial, Y.IsSpecial, Subtracts})}),
        C.createOr(X.IsSpecial, Y.IsSpecial), Cancels}});
}

//    | C, at the most |00|        A * B        |000|s|
//
// C moves down from its place above the product. If it belongs higher still,
// the product is too small to do more than round it, wherever it lies.
Bits fusedMultiplyAdd(Datapath &D, FloatFormat F, WordRef A, WordRef B,
                      WordRef Third) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A), Y(D, F, B), Z(D, F, Third);
  constexpr unsigned Below = 4, Gap = 2;
  const unsigned Precision = F.precision(),
                 Width = Below + Gap + 3 * Precision + 1;
  const Signal Sign = C.createXor(X.Sign, Y.Sign),
               Subtracts = C.createXor(Sign, Z.Sign),
               HasNoProduct = C.createOr(X.IsZero, Y.IsZero);

  // The exponent that C has if it need not move.
  const Number Level =
      addExponents(D, {Addend::plus({X.Exponent}), Addend::plus({Y.Exponent}),
                       constantAddend(int(1 + Gap + Precision) - F.bias())});
  const Bits Distance =
      addExponents(D, {Addend::plus(Level), Addend::minus({Z.Exponent})}).Word;
  const Signal Stays = C.createOr(Distance.back(), HasNoProduct);
  const Bits Aligned =
      shiftDownSticky(D, joined({Bits(Width - 1 - Precision), Z.Significand}),
                      select(D, Stays, Bits(Distance.size()), Distance));

  std::vector<Addend> Terms = negativeIf(D, Subtracts, Aligned, Width + 1);
  Terms.push_back({APInt(8, 1 << Below), {X.Significand}, {{Y.Significand}}});
  const Bits Total = D.sum(std::move(Terms), Width + 1);

  const Signal IsZero = ~anyOf(D, Total),
               IsProductSpecial = C.createOr(X.IsSpecial, Y.IsSpecial),
               IsSpecial = C.createOr(IsProductSpecial, Z.IsSpecial),
               TotalSign = C.createXor(Sign, Total.back()),
               FiniteSign =
                   C.createMux(IsZero, C.createAnd(Sign, Z.Sign), TotalSign);
  const Signal IsNaN =
      anyOf(D, {X.IsNaN, Y.IsNaN, Z.IsNaN,
                C.createAnd(IsProductSpecial, HasNoProduct),
                allOf(D, {IsProductSpecial, Z.IsSpecial, Subtracts})});
  return normalizeAndRound(
      D, F,
      {negateIf(D, Total.back(), WordRef(Total).drop_back()),
       {select(D, Stays, resize(Z.Exponent, F.ExponentBits + 2),
               resize(Level.Word, F.ExponentBits + 2, /*IsSigned=*/true))},
       {C.createMux(IsSpecial, C.createMux(Z.IsSpecial, Z.Sign, Sign),
                    FiniteSign),
        IsNaN, IsSpecial, IsZero}});
}

} // namespace igef
