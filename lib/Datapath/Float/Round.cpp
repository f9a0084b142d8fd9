//===- Round.cpp - From an exact word to a float --------------------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

/// \p Word is in place, so its top bit is the hidden one. That bit and a carry
/// from rounding are added into \p Room, which makes the exponent of it. So a
/// subnormal that rounds up becomes normal, and the largest number infinite.
static Bits pack(Datapath &D, FloatFormat F, WordRef Word, WordRef Room,
                 Signal Overflows, const FloatCases &Cases) {
  const WordRef Kept = Word.take_back(F.precision()),
                Lost = Word.drop_back(F.precision());
  const Signal RoundsUp =
      Lost.empty()
          ? Signal()
          : D.Gates.createAnd(Lost.back(),
                              anyOf(D, joined({Lost.drop_back(), Kept[0]})));
  const Bits Rounded = D.sum({Addend::plus({Kept}),
                              Addend::plus({{RoundsUp}}),
                              {APInt::getOneBitSet(F.width(), F.FractionBits),
                               {resize(Room, F.ExponentBits)}}},
                             F.width() - 1);

  Circuit &C = D.Gates;
  const Signal IsSpecial = anyOf(D, {Cases.IsNaN, Cases.IsInfinite,
                                     C.createAnd(Overflows, ~Cases.IsZero)}),
               IsPlain = ~anyOf(
                   D, {Cases.IsNaN, Cases.IsInfinite, Cases.IsZero, Overflows});
  Bits Result;
  for (auto [Bit, S] : enumerate(Rounded))
    Result.push_back(C.createOr(C.createAnd(S, IsPlain),
                                Bit >= F.FractionBits       ? IsSpecial
                                : Bit == F.FractionBits - 1 ? Cases.IsNaN
                                                            : Signal()));
  Result.push_back(C.createAnd(Cases.Sign, ~Cases.IsNaN));
  return Result;
}

/// The room of a word whose top bit has the exponent of infinity.
static int64_t infiniteRoom(FloatFormat F) { return 2 * F.bias(); }

/// With zeros below, if it has no bit to round by.
static Bits widened(FloatFormat F, WordRef Word) {
  const size_t Least = F.precision() + 2;
  return joined({Bits(Least - std::min(Least, Word.size())), Word});
}

Bits normalizeAndRound(Datapath &D, FloatFormat F, const Unrounded &Exact) {
  // A mark at the end of the room stops the count there, at no cost in depth.
  Bits Marked = Exact.Word;
  const Bits &Room = Exact.Room.Word;
  for (size_t Distance = 0;
       Distance < Marked.size() && isUIntN(Room.size(), Distance); ++Distance) {
    Signal IsEnd = Signal::constant(true);
    for (size_t Bit = Room.size(); Bit-- > 0;)
      IsEnd =
          D.Gates.createAnd(IsEnd, Room[Bit].invertedIf(~Distance >> Bit & 1));
    Signal &Place = Marked[Marked.size() - 1 - Distance];
    Place = D.Gates.createOr(Place, IsEnd);
  }
  const Bits Zeros = countLeadingZeros(D, Marked);
  const Number Left =
      addExponents(D, {Addend::plus({Room}), Addend::minus({Zeros})});
  return pack(D, F, widened(F, shiftUp(D, Exact.Word, Zeros)),
              resize(Left.Word, F.ExponentBits, /*IsSigned=*/true),
              isAtLeast(D, Left, infiniteRoom(F)), Exact.Cases);
}

Bits shiftAndRound(Datapath &D, FloatFormat F, const Unrounded &Exact,
                   WordRef Zeros, bool MayHaveMore) {
  const Number Count{Zeros.empty() ? Bits(1) : Zeros.vec()};
  const Number Left =
      addExponents(D, {Addend::plus(Exact.Room), Addend::minus(Count)});
  const Signal IsTiny = Left.Word.back();

  // One shifter goes both ways: the word starts as far up as it can end.
  const int64_t Furthest = (int64_t(1) << Zeros.size()) - 1;
  Bits Down =
      addExponents(D, {constantAddend(Furthest), Addend::minus(Exact.Room)})
          .Word;
  Down.pop_back();
  Down.resize(std::max(Down.size(), Zeros.size()));
  Down = select(D, IsTiny, Down, resize(invert(Zeros), Down.size()));
  if (IsTiny.isZero())
    Down = invert(Zeros);
  const size_t Width = F.precision() + 2 + MayHaveMore;
  const Bits Raised = joined({Bits(Furthest + Width), Exact.Word});
  const WordRef High = WordRef(Raised).take_back(Furthest + Width - 1),
                Low = WordRef(Raised).drop_back(High.size());
  Bits Word =
      resize(shiftDownSticky(D, joined({anyOf(D, Low), High}), Down), Width);

  Bits Room = select(D, IsTiny, Bits(F.ExponentBits),
                     resize(Left.Word, F.ExponentBits, /*IsSigned=*/true));
  Signal Overflows = isAtLeast(D, Left, infiniteRoom(F));
  if (MayHaveMore) {
    const Signal Rises = D.Gates.createAnd(~Word.back(), isAtLeast(D, Left, 1));
    Word =
        select(D, Rises, joined({Signal(), WordRef(Word).drop_back()}), Word);
    Room = select(D, Rises,
                  D.sum({Addend::plus(Left), constantAddend(-1)}, Room.size()),
                  Room);
    Overflows = D.Gates.createMux(
        Rises, isAtLeast(D, Left, infiniteRoom(F) + 1), Overflows);
  }
  return pack(D, F, Word, Room, Overflows, Exact.Cases);
}

} // namespace igef
