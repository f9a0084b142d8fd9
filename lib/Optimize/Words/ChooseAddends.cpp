//===- ChooseAddends.cpp - Two sums as one, with chosen addends -----------===//
//
// What both sums have stays. Two addends of a kind become one, whose bits are
// chosen. An addend without a partner is masked.
//
//===----------------------------------------------------------------------===//

#include "ChooseAddends.h"
#include "igef/Datapath/Arithmetic.h"

using namespace llvm;

namespace igef {

static bool isSameScale(const APInt &A, const APInt &B) {
  const unsigned Width = std::max(A.getBitWidth(), B.getBitWidth());
  return A.sext(Width) == B.sext(Width);
}

static bool isSameNumber(const Number &A, const Number &B) {
  return A.IsSigned == B.IsSigned && A.Word == B.Word;
}

bool isSameAddend(const Addend &A, const Addend &B) {
  return isSameScale(A.Scale, B.Scale) && isSameNumber(A.First, B.First) &&
         (A.Second ? B.Second && isSameNumber(*A.Second, *B.Second)
                   : !B.Second);
}

static bool isConstantAddend(const Addend &A) {
  return !A.Second && isSameNumber(A.First, Number::one());
}

static bool isRow(const Addend &A) {
  return !A.Second && A.Scale.abs().isPowerOf2();
}

/// How many bits two words have in common, place by place.
static size_t likeness(const Number &A, const Number &B) {
  return count_if(zip(A.Word, B.Word), [](auto Pair) {
    return std::get<0>(Pair).gate() == std::get<1>(Pair).gate();
  });
}

namespace {

class AddendChooser {
public:
  AddendChooser(Datapath &D, Signal Condition, unsigned Width)
      : D(D), Width(Width), Constants{APInt(Width + 1, 0), APInt(Width + 1, 0)},
        Result{{}, {{{Condition}, {}, {}}, {{~Condition}, {}, {}}}} {}

  ByCases run(std::array<std::vector<Addend>, 2> Sides);

private:
  void alignRows(std::array<Addend, 2> &Pair);
  void add(std::array<Addend, 2> Pair);
  bool addPartners(std::array<std::vector<Addend>, 2> &Sides);

  Datapath &D;
  const unsigned Width;
  std::array<APInt, 2> Constants;
  ByCases Result;
};

} // namespace

/// Gives two rows one scale. Against a positive row, -x becomes ~x + 1.
void AddendChooser::alignRows(std::array<Addend, 2> &Pair) {
  const unsigned Low =
      std::min(Pair[0].Scale.countr_zero(), Pair[1].Scale.countr_zero());
  const bool AreNegative =
      Pair[0].Scale.isNegative() && Pair[1].Scale.isNegative();
  const APInt Unit = APInt::getOneBitSet(Low + 2, Low);
  for (auto [Row, Constant] : zip_equal(Pair, Constants)) {
    Number &N = Row.First;
    N.Word.insert(N.Word.begin(), Row.Scale.countr_zero() - Low, Signal());
    if (Row.Scale.isNegative() && !AreNegative) {
      N = {invert(resize(N.Word, N.Word.size() + !N.IsSigned)), true};
      Constant += Unit.zextOrTrunc(Width + 1);
    }
    Row.Scale = AreNegative ? -Unit : Unit;
  }
}

/// The two have one scale, and as many factors.
void AddendChooser::add(std::array<Addend, 2> Pair) {
  auto Choose = [&](Number &One, Number &Zero) -> Number {
    const bool IsSigned = One.IsSigned || Zero.IsSigned;
    const size_t Size = std::min<size_t>(
        std::max(One.Word.size() + (IsSigned && !One.IsSigned),
                 Zero.Word.size() + (IsSigned && !Zero.IsSigned)),
        Width);
    for (Number *N : {&One, &Zero})
      *N = {resize(N->Word, Size, N->IsSigned), IsSigned};
    return {select(D, Result.Cases[0].When[0], One.Word, Zero.Word), IsSigned};
  };
  Addend Chosen{Pair[0].Scale, Choose(Pair[0].First, Pair[1].First)};
  if (Pair[0].Second)
    Chosen.Second = Choose(*Pair[0].Second, *Pair[1].Second);
  Result.Shared.Addends.push_back(std::move(Chosen));
  for (auto [Case, Own] : zip_equal(Result.Cases, Pair))
    Case.Addends.push_back(std::move(Own));
}

/// Takes the two addends that are most alike, if any can be one.
bool AddendChooser::addPartners(std::array<std::vector<Addend>, 2> &Sides) {
  std::optional<std::tuple<size_t, size_t, bool>> Best;
  size_t Most = 0;
  for (auto [I, A] : enumerate(Sides[0]))
    for (auto [J, B] : enumerate(Sides[1])) {
      const bool HaveOneScale = isSameScale(A.Scale, B.Scale);
      if (!(isRow(A) && isRow(B)) && (!HaveOneScale || !A.Second != !B.Second))
        continue;
      for (bool Swaps : {false, true}) {
        if (Swaps && !A.Second)
          break;
        size_t Alike = likeness(A.First, Swaps ? *B.Second : B.First);
        if (A.Second)
          Alike += likeness(*A.Second, Swaps ? B.First : *B.Second);
        if (const size_t Score = 1 + 2 * Alike + HaveOneScale; Score > Most) {
          Most = Score;
          Best = {I, J, Swaps};
        }
      }
    }
  if (!Best)
    return false;
  const auto [I, J, Swaps] = *Best;
  std::array<Addend, 2> Pair = {Sides[0][I], Sides[1][J]};
  Sides[0].erase(Sides[0].begin() + I);
  Sides[1].erase(Sides[1].begin() + J);
  if (Swaps)
    std::swap(Pair[1].First, *Pair[1].Second);
  if (isRow(Pair[0]))
    alignRows(Pair);
  add(std::move(Pair));
  return true;
}

ByCases AddendChooser::run(std::array<std::vector<Addend>, 2> Sides) {
  for (auto [Side, Constant] : zip_equal(Sides, Constants))
    erase_if(Side, [&, &Constant = Constant](const Addend &A) {
      if (isConstantAddend(A))
        Constant += A.Scale.sextOrTrunc(Width + 1);
      return isConstantAddend(A);
    });
  erase_if(Sides[0], [&](const Addend &A) {
    const auto Twin =
        find_if(Sides[1], [&](const Addend &B) { return isSameAddend(A, B); });
    if (Twin == Sides[1].end())
      return false;
    Sides[1].erase(Twin);
    add({A, A});
    return true;
  });
  while (addPartners(Sides))
    ;
  for (auto [Index, Side] : enumerate(Sides))
    for (Addend &A : Side) {
      if (A.Second && A.Second->Word.size() < A.First.Word.size())
        std::swap(A.First, *A.Second);
      std::array<Addend, 2> Pair = {A, A};
      Pair[1 - Index].First = {{Signal()}};
      add(std::move(Pair));
    }
  add({Addend::plus({constantBits(Constants[0]), true}),
       Addend::plus({constantBits(Constants[1]), true})});
  Result.Shared.Result = D.sum(Result.Shared.Addends, Width);
  return std::move(Result);
}

ByCases chooseAddends(Datapath &D, Signal Condition, std::vector<Addend> IfOne,
                      std::vector<Addend> IfZero, unsigned Width) {
  return AddendChooser(D, Condition, Width)
      .run({std::move(IfOne), std::move(IfZero)});
}

} // namespace igef
