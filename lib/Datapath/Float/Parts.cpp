//===- Parts.cpp - Fields, exponents and shifts ---------------------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

FloatParts::FloatParts(Datapath &D, FloatFormat F, WordRef Word)
    : Sign(Word.back()), Exponent(Word.slice(F.FractionBits, F.ExponentBits)),
      Significand(Word.take_front(F.FractionBits)) {
  const Signal HasFraction = anyOf(D, Significand),
               IsHigh = anyOf(D, WordRef(Exponent).drop_front());
  Significand.push_back(D.Gates.createOr(IsHigh, Exponent.front()));
  IsZero = ~D.Gates.createOr(Significand.back(), HasFraction);
  IsSpecial = allOf(D, Exponent);
  IsNaN = D.Gates.createAnd(IsSpecial, HasFraction);
  Exponent.front() = D.Gates.createOr(Exponent.front(), ~IsHigh);
}

Bits withSign(WordRef A, Signal Sign) { return joined({A.drop_back(), Sign}); }

Bits unlessNaN(Datapath &D, FloatFormat F, Signal IsNaN, WordRef Word) {
  return select(D, IsNaN,
                constantBits(APInt::getBitsSet(F.width(), F.FractionBits - 1,
                                               F.width() - 1)),
                Word);
}

Bits joined(ArrayRef<WordRef> Parts) {
  Bits Whole;
  for (WordRef Part : Parts)
    append_range(Whole, Part);
  return Whole;
}

Addend constantAddend(int64_t Value) {
  return {APInt(64, Value, /*isSigned=*/true)};
}

Number addExponents(Datapath &D, std::vector<Addend> Addends) {
  Bits Total = D.sum(std::move(Addends), 32);
  while (Total.size() > 2 && Total.back() == Total.end()[-2])
    Total.pop_back();
  return {std::move(Total), /*IsSigned=*/true};
}

Signal isAtLeast(Datapath &D, const Number &N, int64_t Bound) {
  const APInt Value(64, Bound, /*isSigned=*/true);
  return ~addExponents(D, {Addend::plus(N), {-Value}}).Word.back();
}

Bits countLeadingZeros(Datapath &D, WordRef Word) {
  // If all others are zeros, the lowest bit is the one.
  return resize(countTrailingZeros(
                    D, resize(mirrored(Word.drop_front()), Word.size() - 1)),
                Log2_32_Ceil(Word.size()));
}

Bits shiftUp(Datapath &D, WordRef Word, WordRef Amount) {
  Bits Result = Word;
  for (size_t Stage = Amount.size(); Stage-- > 0;)
    for (size_t Bit = Word.size(), Step = size_t(1) << Stage; Bit-- > 0;)
      Result[Bit] = D.Gates.createMux(
          Amount[Stage], Bit < Step ? Signal() : Result[Bit - Step],
          Result[Bit]);
  noteShift(D, Word, Amount, /*IsLeft=*/true, Signal(), Result);
  return Result;
}

Bits shiftDownSticky(Datapath &D, WordRef Word, WordRef Amount) {
  const WordRef Near = Amount.take_front(Log2_32_Ceil(Word.size()));
  Bits Lost = {Word.front()}, Result = Word.drop_front();
  for (size_t Stage = Near.size(); Stage-- > 0;) {
    const size_t Step = size_t(1) << Stage;
    Lost.push_back(D.Gates.createAnd(
        Near[Stage], anyOf(D, WordRef(Result).take_front(Step))));
    for (auto [Bit, S] : enumerate(Result))
      S = D.Gates.createMux(
          Near[Stage],
          Bit + Step < Result.size() ? Result[Bit + Step] : Signal(), S);
  }
  noteShift(D, Word.drop_front(), Near, /*IsLeft=*/false, Signal(), Result);
  const Signal IsFar = anyOf(D, Amount.drop_front(Near.size()));
  Lost.push_back(D.Gates.createAnd(IsFar, anyOf(D, Word)));
  return joined(
      {anyOf(D, Lost), select(D, IsFar, Bits(Result.size()), Result)});
}

} // namespace igef
