//===- Multiply.cpp - Products, quotients and roots of floats -------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

Bits multiplyFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A), Y(D, F, B);
  // The zeros are counted beside the multiplier. The product of two subnormals
  // has no room anyway, so one count is enough.
  const Bits Zeros = countLeadingZeros(
      D, select(D, X.Significand.back(), Y.Significand, X.Significand));
  const Signal IsSpecial = C.createOr(X.IsSpecial, Y.IsSpecial),
               IsZero = C.createOr(X.IsZero, Y.IsZero);
  return shiftAndRound(
      D, F,
      {D.sum({Addend::product({X.Significand}, {Y.Significand})},
             2 * F.precision()),
       addExponents(D, {Addend::plus({X.Exponent}), Addend::plus({Y.Exponent}),
                        constantAddend(-F.bias())}),
       {C.createXor(X.Sign, Y.Sign),
        anyOf(D, {X.IsNaN, Y.IsNaN, C.createAnd(IsSpecial, IsZero)}), IsSpecial,
        IsZero}},
      Zeros, /*MayHaveMore=*/true);
}

/// Moves the significand up until it begins with a one, and returns how far.
static Number normalize(Datapath &D, FloatParts &X) {
  Bits Zeros = countLeadingZeros(D, X.Significand);
  X.Significand = shiftUp(D, X.Significand, Zeros);
  X.Significand.back() = Signal::constant(true);
  return {std::move(Zeros)};
}

Bits divideFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B) {
  Circuit &C = D.Gates;
  FloatParts X(D, F, A), Y(D, F, B);
  const Number ZerosOfX = normalize(D, X), ZerosOfY = normalize(D, Y);
  // The quotient has a bit to round by even if it is below 1.
  const unsigned Digits = F.precision() + 2;
  const Bits Dividend = joined({Bits(Digits - 1), X.Significand});
  const Division Parts =
      divide(D, Dividend, resize(Y.Significand, Dividend.size()),
             /*IsSigned=*/false, UINT64_MAX);
  return shiftAndRound(
      D, F,
      {joined({anyOf(D, Parts.Remainder), resize(Parts.Quotient, Digits)}),
       addExponents(D, {Addend::plus({X.Exponent}), Addend::minus(ZerosOfX),
                        Addend::minus({Y.Exponent}), Addend::plus(ZerosOfY),
                        constantAddend(F.bias() - 1)}),
       {C.createXor(X.Sign, Y.Sign),
        anyOf(D, {X.IsNaN, Y.IsNaN, C.createAnd(X.IsZero, Y.IsZero),
                  C.createAnd(X.IsSpecial, Y.IsSpecial)}),
        C.createOr(X.IsSpecial, Y.IsZero), C.createOr(X.IsZero, Y.IsSpecial)}},
      {}, /*MayHaveMore=*/true);
}

Bits floatSquareRoot(Datapath &D, FloatFormat F, WordRef A) {
  FloatParts X(D, F, A);
  const Number Zeros = normalize(D, X);
  // Half of it is the room of the root. An odd exponent gives its last factor
  // of 2 to the radicand.
  const Number Twice =
      addExponents(D, {Addend::plus({X.Exponent}), Addend::minus(Zeros),
                       constantAddend(F.bias() - 2)});
  const Bits Radicand =
      joined({Bits(F.precision() + 1),
              select(D, Twice.Word.front(), joined({Signal(), X.Significand}),
                     joined({X.Significand, Signal()}))});

  // As on paper: each pair of bits gives one of the root. The first is a one.
  const Signal One = Signal::constant(true);
  Bits Root = {One},
       Rest = D.sum(
           {Addend::plus({WordRef(Radicand).take_back(2)}), constantAddend(-1)},
           2);
  for (size_t Pair = Radicand.size() / 2 - 1; Pair-- > 0;) {
    Rest = joined({WordRef(Radicand).slice(2 * Pair, 2), Rest});
    const Bits Difference = D.sum(
        {Addend::plus({Rest}), Addend::minus({joined({One, Signal(), Root})})},
        Rest.size() + 1);
    Root.insert(Root.begin(), ~Difference.back());
    Rest = select(D, Root.front(), resize(Difference, Root.size() + 1),
                  resize(Rest, Root.size() + 1));
  }
  // No root lies halfway between two normal numbers.
  const bool IsAlwaysNormal = F.bias() > int(F.precision());
  return shiftAndRound(
      D, F,
      {joined({IsAlwaysNormal ? One : anyOf(D, Rest), Root}),
       {WordRef(Twice.Word).drop_front(), /*IsSigned=*/true},
       {X.Sign, D.Gates.createOr(X.IsNaN, D.Gates.createAnd(X.Sign, ~X.IsZero)),
        X.IsSpecial, X.IsZero}},
      {}, /*MayHaveMore=*/false);
}

} // namespace igef
