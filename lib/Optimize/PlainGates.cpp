//===- PlainGates.cpp - A datapath without us -----------------------------===//
//
// This is what a rewrite has to beat, and what its remark compares with. It
// follows Yosys, and a test holds its depth against Yosys's.
//
//===----------------------------------------------------------------------===//

#include "igef/Optimize/PlainGates.h"
#include "LogicBalancer.h"
#include "Steps.h"
#include "igef/Datapath/Arithmetic.h"

using namespace llvm;

namespace igef {
namespace {

/// The rows of one sum. A row that lacks a column lets the later ones move up.
class RowStack {
public:
  RowStack(Circuit &C, unsigned Width)
      : C(C), Columns(Width), Fixed(Width, 0) {}

  void add(const Addend &A);
  AdderRequest compress();

private:
  Bits extend(const Number &N, unsigned Shift) const;
  void addRow(WordRef Row, bool Subtracts, bool KeepsZeros);
  void addProduct(Number A, Number B, unsigned Shift, bool Subtracts);
  unsigned width() const { return Columns.size(); }

  Circuit &C;
  std::vector<Bits> Columns;
  APInt Fixed;
  /// The ones that finish the negation of rows. They need no row of their own.
  unsigned CarriesIn = 0;
};

} // namespace

Bits RowStack::extend(const Number &N, unsigned Shift) const {
  Bits Row(Shift);
  append_range(Row, resize(N.Word, width(), N.IsSigned));
  return resize(Row, width());
}

void RowStack::addRow(WordRef Row, bool Subtracts, bool KeepsZeros) {
  for (auto [Column, S] : zip_equal(Columns, Row))
    if (KeepsZeros || Subtracts || !S.isZero())
      Column.push_back(S.invertedIf(Subtracts));
  CarriesIn += Subtracts;
}

/// Each bit of the shorter factor makes a row, even a constant 0.
void RowStack::addProduct(Number A, Number B, unsigned Shift, bool Subtracts) {
  if (A.Word.size() < B.Word.size())
    std::swap(A, B);
  for (auto [Place, Bit] : enumerate(WordRef(B.Word).take_front(width()))) {
    const bool IsSign = B.IsSigned && Place + 1 == B.Word.size();
    Bits Row = extend(A, Shift + Place);
    for (Signal &S : Row)
      S = C.createAnd(S, Bit);
    addRow(Row, Subtracts != IsSign, /*KeepsZeros=*/true);
  }
}

void RowStack::add(const Addend &A) {
  const APInt Scale = A.Scale.sextOrTrunc(width());
  if (Scale.isZero())
    return;
  const unsigned Shift = Scale.countr_zero();
  if (A.First.Word == Number::one().Word && !A.Second) {
    Fixed += Scale;
  } else if (A.Second) {
    const APInt Size = Scale.abs();
    for (unsigned Bit = Shift; Bit < width(); ++Bit)
      if (Size[Bit])
        addProduct(A.First, *A.Second, Bit, Scale.isNegative());
  } else if (Scale.abs().isPowerOf2()) {
    addRow(extend(A.First, Shift), !Scale.isPowerOf2(), /*KeepsZeros=*/false);
  } else {
    const APInt Digits = Scale.ashr(Shift);
    const bool IsSigned = Digits.isNegative() && A.First.IsSigned;
    addProduct(A.First,
               {constantBits(Digits.trunc(IsSigned ? Digits.getSignificantBits()
                                                   : Digits.getActiveBits())),
                IsSigned},
               Shift, false);
  }
}

AdderRequest RowStack::compress() {
  addRow(constantBits(Fixed), false, false);
  std::vector<Bits> Rows;
  for (auto [Bit, Column] : enumerate(Columns)) {
    Rows.resize(std::max(Rows.size(), Column.size()), Bits(width()));
    for (auto [Row, S] : zip(Rows, Column))
      Row[Bit] = S;
  }
  Rows.resize(std::max<size_t>({Rows.size(), 2, CarriesIn + 1}), Bits(width()));
  auto TakeCarry = [&] {
    const bool HasCarry = CarriesIn > 0;
    CarriesIn -= HasCarry;
    return HasCarry;
  };
  while (Rows.size() > 2) {
    std::vector<Bits> Next;
    ArrayRef<Bits> Rest = Rows;
    for (; Rest.size() >= 3; Rest = Rest.drop_front(3)) {
      Bits Sums, Carries = {Signal::constant(TakeCarry())};
      for (auto [X, Y, Z] : zip_equal(Rest[0], Rest[1], Rest[2])) {
        const Signal Differ = C.createXor(X, Y), Both = C.createAnd(X, Y);
        Sums.push_back(C.createXor(Differ, Z));
        Carries.push_back(C.model().hasFreeXor()
                              ? C.createMajority(X, Y, Z)
                              : C.createOr(Both, C.createAnd(Differ, Z)));
      }
      Carries.pop_back();
      Next.insert(Next.end(), {Sums, Carries});
    }
    append_range(Next, Rest);
    Rows = std::move(Next);
  }
  return {Rows[0], Rows[1], TakeCarry()};
}

Design buildPlainGates(const Datapath &D, ArrayRef<Signal> Outputs,
                       function_ref<bool(const Sum &)> IsMerged,
                       NetworkCache &Cache) {
  SumPlan Plan(D, Outputs);
  mergeSums(D, Plan, Merging::WhereItPays, IsMerged);
  Design Plain{Circuit(D.Gates.model()), Bits(D.Gates.gates().size())};
  Circuit &C = Plain.Gates;
  const AdderStyle Style{&sklansky(), C.model().hasFreeXor() ? AdderCell::Xor
                                                             : AdderCell::Cla1};
  // Every tool makes a tree of a chain of logic, such as that of an equality.
  LogicBalancer Logic(D, Plan, Plain);
  for (auto [Id, G] : drop_begin(enumerate(D.Gates.gates()))) {
    if (G.isLogic())
      continue;
    const std::optional<unsigned> Index = D.sumOf(Signal(Id, false));
    if (!Index) {
      Plain.Copies[Id] = C.createInput(G.At);
    } else if (MergedSum &Whole = Plan.Sums[*Index];
               Whole.Width && Id == D.sums()[*Index].FirstGate) {
      // The sign of a sum is copied before a product reads it.
      for (Addend &A : Whole.Addends)
        for (Number *N : {&A.First, A.Second ? &*A.Second : &A.First})
          if (N->IsSigned && D.sumOf(N->Word.back()))
            *N = {resize(N->Word, Whole.Width, /*IsSigned=*/true)};
      forEachBit(Whole.Addends, [&](Signal &S) {
        Logic.build(S);
        S = Plain[S];
      });
      C.setOrigin(G.Origin);
      RowStack Rows(C, Whole.Width);
      for (const Addend &A : reverse(Whole.Addends))
        Rows.add(A);
      copy(AdderBuilder(C, Style, Cache).build(Rows.compress()).Outputs,
           Plain.Copies.begin() + Id);
    }
  }
  for (Signal S : Outputs)
    Logic.build(S);
  Plain.Outputs = Plain[Outputs];
  return Plain;
}

} // namespace igef
