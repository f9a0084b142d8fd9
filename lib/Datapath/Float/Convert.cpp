//===- Convert.cpp - Between formats of floats, and integers --------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

Bits convertFloat(Datapath &D, FloatFormat From, FloatFormat To, WordRef A) {
  const FloatParts X(D, From, A);
  Number Room = addExponents(D, {Addend::plus({X.Exponent}),
                                 constantAddend(To.bias() - From.bias() - 1)});
  // An exponent is at least 1, though its bits allow 0.
  if (To.bias() >= From.bias())
    Room = {WordRef(Room.Word).drop_back()};
  const Unrounded Exact{
      X.Significand, std::move(Room), {X.Sign, X.IsNaN, X.IsSpecial, X.IsZero}};
  // Only more exponents can make a subnormal normal.
  return To.bias() > From.bias()
             ? normalizeAndRound(D, To, Exact)
             : shiftAndRound(D, To, Exact, {}, /*MayHaveMore=*/false);
}

Bits integerToFloat(Datapath &D, FloatFormat F, const Number &N) {
  const Signal Sign = N.IsSigned ? N.Word.back() : Signal();
  // An extension would only widen the shifter.
  Bits Word = N.Word;
  while (Word.size() > 1 && Word.back() == Sign &&
         (Sign.isZero() || Word.end()[-2] == Sign))
    Word.pop_back();
  Word = negateIf(D, Sign, Word);
  const Number Room = addExponents(
      D, {constantAddend(F.bias() + static_cast<int64_t>(Word.size()) - 2)});
  return normalizeAndRound(
      D, F, {Word, Room, {Sign, Signal(), Signal(), ~anyOf(D, N.Word)}});
}

Bits floatToInteger(Datapath &D, FloatFormat F, WordRef A, unsigned Width,
                    bool IsSigned, bool Saturates) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A);
  // No float needs more bits than these.
  const unsigned Needed = std::min<unsigned>(Width, F.bias() + 1);
  const Bits Distance = addExponents(D, {constantAddend(F.bias() + Needed - 1),
                                         Addend::minus({X.Exponent})})
                            .Word;
  const Bits Raised = joined({Bits(Needed + 1), X.Significand});
  const Bits Shifted = shiftDownSticky(D, WordRef(Raised).take_back(Needed + 1),
                                       WordRef(Distance).drop_back());
  Bits Result = resize(WordRef(Shifted).drop_front(), Width);
  if (IsSigned)
    Result = negateIf(D, X.Sign, Result);
  if (!Saturates)
    return Result;

  const Signal IsLarge = C.createOr(
      X.IsSpecial, isAtLeast(D, {X.Exponent}, F.bias() + Width - IsSigned));
  Bits Limit(Width, ~X.Sign);
  Limit.back() = Limit.back().invertedIf(IsSigned);
  return select(D, C.createOr(X.IsNaN, IsSigned ? Signal() : X.Sign),
                Bits(Width), select(D, IsLarge, Limit, Result));
}

/// Whether the magnitude grows, if the bits that go are worth \p Half and
/// \p Rest, and the last that stays is \p IsOdd.
static Signal growsBy(Circuit &C, RoundingMode Mode, Signal Sign, Signal IsOdd,
                      Signal Half, Signal Rest) {
  switch (Mode) {
  case RoundingMode::NearestTiesToEven:
    return C.createAnd(Half, C.createOr(Rest, IsOdd));
  case RoundingMode::NearestTiesToAway:
    return Half;
  case RoundingMode::TowardPositive:
  case RoundingMode::TowardNegative:
    return C.createAnd(Sign.invertedIf(Mode == RoundingMode::TowardPositive),
                       C.createOr(Half, Rest));
  default:
    return Signal();
  }
}

Bits roundToIntegral(Datapath &D, FloatFormat F, WordRef A, RoundingMode Mode) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A);
  const WordRef Magnitude = A.drop_back();
  auto IsBelow = [&](int Exponent) {
    return D.less({Magnitude.take_back(F.ExponentBits)},
                  {constantBits(APInt(32, Exponent))});
  };
  // From 1 on, a mask tells the bits below the point. With those set, adding 1
  // gives the next integer.
  Bits Goes(Magnitude.size()), Odds, Halves, Rests;
  for (unsigned Bit = 0; Bit < F.FractionBits; ++Bit)
    Goes[Bit] =
        C.createAnd(~X.IsSpecial, IsBelow(F.bias() + F.FractionBits - Bit));
  for (unsigned Bit = 0; Bit < F.FractionBits; ++Bit) {
    const Signal IsHalf = C.createAnd(Goes[Bit], ~Goes[Bit + 1]);
    Odds.push_back(C.createAnd(IsHalf, X.Significand[Bit + 1]));
    Halves.push_back(C.createAnd(IsHalf, Magnitude[Bit]));
    Rests.push_back(C.createAnd(Goes[Bit + 1], Magnitude[Bit]));
  }
  const Bits Next =
      D.sum({Addend::plus({bitwise(D, Gate::Or, Magnitude, Goes)}),
             constantAddend(1)},
            Magnitude.size());
  const Bits Large =
      select(D,
             growsBy(C, Mode, X.Sign, anyOf(D, Odds), anyOf(D, Halves),
                     anyOf(D, Rests)),
             Next, bitwise(D, Gate::And, Magnitude, invert(Goes)));

  const Signal HasHalf = ~IsBelow(F.bias() - 1),
               HasRest = C.createMux(
                   HasHalf, anyOf(D, A.take_front(F.FractionBits)), ~X.IsZero);
  const Bits Small =
      select(D, growsBy(C, Mode, X.Sign, Signal(), HasHalf, HasRest),
             constantBits(APInt(Magnitude.size(), F.bias()) << F.FractionBits),
             Bits(Magnitude.size()));
  return unlessNaN(
      D, F, X.IsNaN,
      joined({select(D, IsBelow(F.bias()), Small, Large), X.Sign}));
}

} // namespace igef
