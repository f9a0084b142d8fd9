//===- DivideByMultiplying.cpp - Division in a few products ---------------===//
//
// Shift both operands until the divisor d is between 1 and 2, and look up a
// reciprocal r that is a little too small. With e = 1 - d * r,
//
//   a / d  =  a * r * (1 + e) * (1 + e^2) * (1 + e^4) ...      (Goldschmidt)
//
// Everything rounds down, and loses less than 1 in all. So the quotient is
// right or one short, and the remainder tells which. Proof/ReciprocalProof.cpp
// works out that bound.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// Outside these widths long division is no deeper, or this is too large.
constexpr size_t MinDividend = 8, MaxDividend = 128;

static WordRef significantBits(WordRef Word) {
  while (Word.size() > 1 && Word.back().isZero())
    Word = Word.drop_back();
  return Word;
}

/// The fewest steps, and for those the smallest table.
static ReciprocalSizes sizesFor(unsigned Width) {
  constexpr unsigned MinIndex = 4, MaxIndex = 9, GuardBits = 5;
  // With three more bits in the table, e is below 2^(1/3 - Index).
  for (unsigned Steps = 1;; ++Steps)
    for (unsigned Index = MinIndex; Index <= MaxIndex; ++Index)
      if ((3 * Index - 1) << Steps >= 3 * (Width + 1))
        return {Index, Index + 3, Width + GuardBits, GuardBits, Steps};
}

/// Adds \p Word to \p Result where \p When holds. No two cases hold together.
static void addCase(Circuit &C, Bits &Result, Signal When, WordRef Word) {
  for (auto [Sum, S] : zip(Result, Word))
    Sum = C.createGate(C.model().hasFreeXor() ? Gate::Xor : Gate::Or, Sum,
                       C.createAnd(When, S));
}

/// The low bits of the index choose among constants, and the others among
/// those.
static Bits lookUpReciprocal(Datapath &D, WordRef Index, unsigned Width) {
  const WordRef Low = Index.take_front(3), High = Index.drop_front(Low.size());
  Bits Result(Width);
  for (uint64_t Row = 0; Row >> High.size() == 0; ++Row) {
    std::vector<Bits> Entries;
    for (uint64_t Column = 0; Column >> Low.size() == 0; ++Column) {
      const uint64_t Above =
          (uint64_t(1) << Index.size()) + (Row << Low.size()) + Column + 1;
      Entries.push_back(constantBits(
          APInt(Width, (uint64_t(1) << (Width + Index.size())) / Above)));
    }
    for (auto [Stage, S] : enumerate(Low))
      for (size_t Pair = 0; Pair < Entries.size() >> (Stage + 1); ++Pair)
        for (unsigned Bit = 0; Bit < Width; ++Bit)
          Entries[Pair][Bit] = D.Gates.createMux(S, Entries[2 * Pair + 1][Bit],
                                                 Entries[2 * Pair][Bit]);
    Bits Matches;
    for (auto [Bit, S] : enumerate(High))
      Matches.push_back(S.invertedIf(!(Row >> Bit & 1)));
    addCase(D.Gates, Result, allOf(D, Matches), Entries.front());
  }
  return Result;
}

static WordEquation divideByReciprocal(Datapath &D, const DivisionNote &Long) {
  const WordRef A = significantBits(Long.Dividend),
                B = significantBits(Long.Divisor);
  const ReciprocalSizes Sizes = sizesFor(A.size());
  const unsigned Fixed = A.size() + Sizes.Quotient,
                 Point = std::max<unsigned>(B.size() - 1, Sizes.Index);
  ByReciprocal Reason{Long, Sizes, Bits(Fixed), Bits(Point + 1), {}, {}};

  Bits AnyFrom = B;
  AnyFrom.emplace_back();
  for (size_t Span = 1; Span < B.size(); Span *= 2)
    for (size_t Bit = 0; Bit < B.size(); ++Bit)
      if (const size_t Above = (Bit | (Span - 1)) + 1;
          !(Bit & Span) && Above < B.size())
        AnyFrom[Bit] = D.Gates.createOr(AnyFrom[Bit], AnyFrom[Above]);
  for (size_t Top = 0; Top < B.size(); ++Top) {
    const Signal IsTop = D.Gates.createAnd(B[Top], ~AnyFrom[Top + 1]);
    Bits Divisor(Point - Top), Dividend(Sizes.Quotient);
    append_range(Divisor, B.take_front(Top));
    append_range(Dividend, A);
    addCase(D.Gates, Reason.Divisor, IsTop, Divisor);
    addCase(D.Gates, Reason.Dividend, IsTop,
            WordRef(Dividend).drop_front(std::min<size_t>(Top, Fixed)));
  }
  Reason.Divisor.back() = Signal::constant(true);
  Reason.Reciprocal = lookUpReciprocal(
      D, WordRef(Reason.Divisor).slice(Point - Sizes.Index, Sizes.Index),
      Sizes.Table);

  // A sum of \p Width bits, without the lowest \p Dropped.
  auto AddUp = [&](std::vector<Addend> Addends, unsigned Width,
                   unsigned Dropped = 0) {
    Reason.Totals.push_back(D.sum(std::move(Addends), Width));
    return Bits(Reason.Totals.back().begin() + Dropped,
                Reason.Totals.back().end());
  };
  auto Power = [](unsigned Exponent) {
    return APInt::getOneBitSet(Exponent + 2, Exponent);
  };
  const APInt MinusOne = APInt::getAllOnes(2);
  // The error has Fraction bits after the point, of which the first are Zeros.
  unsigned Zeros = Sizes.Index - 1, Exact = Point + Sizes.Table,
           Fraction = std::min(Exact, Sizes.Error);
  Bits Error = AddUp(
      {{Power(Exact)}, {MinusOne, {Reason.Divisor}, Number{Reason.Reciprocal}}},
      Exact - Zeros, Exact - Fraction);
  Bits Estimate =
      AddUp({Addend::product({Reason.Dividend}, {Reason.Reciprocal})},
            Fixed + Sizes.Table, Sizes.Table);
  for (unsigned Step = 1;; ++Step) {
    Estimate = AddUp(
        {{Power(Fraction), {Estimate}}, Addend::product({Estimate}, {Error})},
        Fixed + Fraction, Fraction);
    if (Step == Sizes.Steps)
      break;
    Zeros *= 2;
    Exact = 2 * Fraction;
    Fraction = std::min(Exact, Sizes.Error);
    Error = AddUp({Addend::product({Error}, {Error})}, Exact - Zeros,
                  Exact - Fraction);
  }

  const Bits Short(Estimate.begin() + Sizes.Quotient, Estimate.end());
  const Bits Rest = AddUp({Addend::plus({A}), {MinusOne, {Short}, Number{B}}},
                          B.size() + 1),
             Less = AddUp({Addend::plus({Rest}), Addend::minus({B})},
                          B.size() + 1),
             Next = AddUp({Addend::plus({Short}), {APInt(2, 1)}}, A.size());
  // Long division by zero gives all ones.
  const Bits IsByZero(A.size(), ~AnyFrom.front());
  Bits Old = Long.Quotient,
       New =
           resize(select(D, Less.back(), bitwise(D, Gate::Or, Short, IsByZero),
                         bitwise(D, Gate::Or, Next, IsByZero)),
                  Old.size());
  append_range(Old, Long.Remainder);
  append_range(New,
               resize(WordRef(select(D, Less.back(), Rest, Less)).drop_back(),
                      Long.Remainder.size()));
  return {std::move(Old), std::move(New), std::move(Reason), Long.Origin};
}

Proposals divideByMultiplying(WordView &View) {
  Proposals Found;
  if (View.Goal.goal() != Objective::Depth)
    return Found;
  for (const DivisionNote &Note : View.D.Notes.Divisions) {
    const size_t Width = significantBits(Note.Dividend).size();
    if (Width < MinDividend || Width > MaxDividend ||
        significantBits(Note.Divisor).size() > MaxDividend ||
        (!View.isLive(Note.Quotient) && !View.isLive(Note.Remainder)))
      continue;
    View.D.Gates.setOrigin(Note.Origin);
    Found.push_back({divideByReciprocal(View.D, Note), Proposal::Likely});
  }
  return Found;
}

} // namespace igef
