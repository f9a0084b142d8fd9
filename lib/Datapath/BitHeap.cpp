//===- BitHeap.cpp - Weighted bits, and their compressor tree -------------===//
//
// A bit x of negative weight goes in as ~x - 1, and all the constants add up to
// one row. So neither a subtraction nor a sign extension costs a row.
//
//===----------------------------------------------------------------------===//

#include "igef/Datapath/BitHeap.h"
#include "igef/Datapath/Arithmetic.h"

#include "llvm/ADT/MapVector.h"

#include <set>

using namespace llvm;

namespace igef {

void BitHeap::addRow(const Number &Row, unsigned Shift, int Sign) {
  for (size_t Bit = 0; Bit < Row.Word.size() && Shift + Bit < width(); ++Bit)
    Columns[Shift + Bit].emplace_back(
        Row.Word[Bit],
        Row.IsSigned && Bit + 1 == Row.Word.size() ? -Sign : Sign);
}

void BitHeap::addProduct(const Number &A, const Number &B, unsigned Shift,
                         int Sign) {
  for (size_t Row = 0; Row < B.Word.size() && Shift + Row < width(); ++Row) {
    Number Partial{{}, A.IsSigned && Shift + Row + A.Word.size() <= width()};
    for (Signal S : WordRef(A.Word).take_front(width() - Shift - Row))
      Partial.Word.push_back(C.createAnd(S, B.Word[Row]));
    addRow(Partial, Shift + Row,
           B.IsSigned && Row + 1 == B.Word.size() ? -Sign : Sign);
  }
}

/// Each two bits of \p B pick -2, -1, 0, 1 or 2 times \p A.
void BitHeap::addBoothProduct(Number A, Number B, unsigned Shift, int Sign) {
  A.Word = resize(A.Word, A.Word.size() + !A.IsSigned + 1, A.IsSigned);
  B.Word = resize(B.Word, alignTo(B.Word.size() + !B.IsSigned, 2), B.IsSigned);
  for (size_t Row = 0; Row < B.Word.size() && Shift + Row < width(); Row += 2) {
    const Signal Low = Row ? B.Word[Row - 1] : Signal(), Middle = B.Word[Row],
                 Negates = B.Word[Row + 1];
    const Signal Both = C.createAnd(Low, Middle),
                 Neither = ~C.createOr(Low, Middle);
    const Signal Once = C.createXor(Low, Middle),
                 Twice = C.createMux(Negates, Neither, Both);
    Number Partial{{}, Shift + Row + A.Word.size() <= width()};
    Signal Below = Negates;
    for (Signal S : WordRef(A.Word).take_front(width() - Shift - Row)) {
      const Signal Own = C.createXor(S, Negates),
                   Single = C.createAnd(Once, Own);
      Partial.Word.push_back(
          C.createGate(C.model().hasFreeXor() ? Gate::Xor : Gate::Or, Single,
                       C.createAnd(Twice, Below)));
      Below = Own;
    }
    addRow(Partial, Shift + Row, Sign);
    addRow({{C.createAnd(Negates, ~Both)}}, Shift + Row, Sign);
  }
}

void BitHeap::add(const Addend &A, Recoding Products) {
  auto AddDigit = [&](unsigned Shift, int Sign) {
    if (!A.Second)
      addRow(A.First, Shift, Sign);
    else if (Products == Recoding::None)
      addProduct(A.First, *A.Second, Shift, Sign);
    else if (Products == Recoding::BoothFirst)
      addBoothProduct(*A.Second, A.First, Shift, Sign);
    else
      addBoothProduct(A.First, *A.Second, Shift, Sign);
  };
  // The signed-digit form with the fewest rows: 0111 is 1000 - 1.
  const APInt Scale = A.Scale.sextOrTrunc(width()).sext(width() + 2),
              Triple = Scale * 3;
  for (unsigned Shift = 0; Shift < width(); ++Shift)
    if (Triple[Shift + 1] != Scale[Shift + 1])
      AddDigit(Shift, Triple[Shift + 1] ? 1 : -1);
}

/// The bits of a column, each once and of positive weight. What counts twice
/// moves up.
Bits BitHeap::settle(unsigned Column) {
  const Signal One = Signal::constant(true);
  MapVector<uint32_t, int> Counts;
  int Constant = 0;
  for (auto [S, Count] : std::exchange(Columns[Column], {})) {
    Constant += S.isInverted() ? Count : 0;
    if (!S.isConstant())
      Counts[S.gate()] += S.isInverted() ? -Count : Count;
  }
  Bits Result;
  for (auto [Id, Count] : Counts) {
    if (Count % 2)
      Result.emplace_back(Id, Count < 0);
    Constant -= Count % 2 < 0;
    if (Count / 2)
      Columns[Column + 1].emplace_back(Signal(Id, false), Count / 2);
  }
  if (Constant & 1)
    Result.push_back(One);
  Columns[Column + 1].emplace_back(One, (Constant - (Constant & 1)) / 2);
  return Result;
}

/// The carry of a full adder. Through the XOR of its sum it takes a gate less,
/// and that is no slower if \p Late is late enough.
static Signal carryOut(Circuit &C, Signal A, Signal B, Signal Late,
                       bool PrefersSize) {
  const Signal Differ = C.createXor(A, B);
  if (C.model().hasFreeXor() || A.isConstant() ||
      (!PrefersSize && C.timeOf(Differ) > C.timeOf(Late)))
    return C.createMajority(A, B, Late);
  const Signal Both = C.createAnd(A, B);
  return C.createOr(Both, C.createAnd(Differ, Late));
}

AdderRequest BitHeap::compress(Thrift Saving, std::vector<FullAdder> *Tree) {
  AdderRequest Request;
  std::vector<Bits> Settled;
  for (unsigned Column = 0; Column < width(); ++Column)
    Settled.push_back(settle(Column));
  // Two rows and one more bit need no tree: that bit is the adder's carry-in.
  // The top column passes no carry on, and so may have more.
  const bool HasCarryIn =
      Saving != Thrift::Smallest && C.model().countsGates() && width() > 1 &&
      Settled[0].size() == 3 &&
      all_of(ArrayRef(Settled).drop_front().drop_back(),
             [](const Bits &Own) { return Own.size() < 3; });

  Bits Carries;
  for (unsigned Column = 0; Column < width(); ++Column) {
    std::multiset<std::pair<Time, Signal>> Waiting;
    auto Put = [&](Signal S) {
      if (!S.isZero())
        Waiting.emplace(C.timeOf(S), S);
    };
    auto Take = [&](auto Place) {
      return Waiting.extract(Place).value().second;
    };
    for_each(Settled[Column], Put);
    for_each(std::exchange(Carries, {}), Put);
    if (Column == 0 && Waiting.size() > 2 && Waiting.begin()->second.isOne())
      Request.CarryIn = Take(Waiting.begin()).isOne();
    else if (Column == 0 && HasCarryIn)
      Request.Carry = Take(std::prev(Waiting.end()));

    while (Waiting.size() > 2) {
      // The half adder that an odd column needs goes first. At the end it would
      // make a chain of carries across all columns, which is the smallest
      // unless a constant makes the half adder free.
      const bool IsHalf =
          Waiting.size() % 2 &&
          (Saving != Thrift::Smallest || Waiting.begin()->second.isOne());
      const Signal A = Take(Waiting.begin()), B = Take(Waiting.begin()),
                   Differ = C.createXor(A, B);
      Signal Late;
      if (!IsHalf) {
        // The fast pin takes a late bit, but leaves the latest for the next
        // adder.
        auto Place = Waiting.lower_bound({C.timeOf(Differ), Signal()});
        Late = Take(Place == Waiting.begin() ? Place : std::prev(Place));
      }
      const Signal Sum = C.createXor(Differ, Late);
      Put(Sum);
      Carries.push_back(IsHalf
                            ? C.createAnd(A, B)
                            : carryOut(C, A, B, Late, Saving != Thrift::None));
      if (Tree)
        Tree->push_back({Column, {A, B, Late}, Sum, Carries.back()});
    }
    for (Bits *Row : {&Request.A, &Request.B})
      Row->push_back(Waiting.empty() ? Signal() : Take(Waiting.begin()));
  }
  return Request;
}

} // namespace igef
