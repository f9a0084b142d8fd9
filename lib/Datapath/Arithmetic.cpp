//===- Arithmetic.cpp - Operations on words -------------------------------===//

#include "igef/Datapath/Arithmetic.h"
#include "MaskedChoice.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace igef {

Bits resize(WordRef Word, size_t Width, bool IsSigned) {
  Bits Result = Word.take_front(Width);
  Result.resize(Width, IsSigned ? Word.back() : Signal());
  return Result;
}

std::optional<APInt> constantValue(WordRef Word) {
  APInt Value(Word.size(), 0);
  for (auto [Bit, S] : enumerate(Word)) {
    if (!S.isConstant())
      return std::nullopt;
    Value.setBitVal(Bit, S.isOne());
  }
  return Value;
}

std::optional<TwoValues> asTwoValues(WordRef Word) {
  TwoValues Found{Signal(), APInt(Word.size(), 0), APInt(Word.size(), 0)};
  for (auto [Bit, S] : enumerate(Word)) {
    if (Found.Chooser.isConstant())
      Found.Chooser = {S.gate(), false};
    if (!S.isConstant() && S.gate() != Found.Chooser.gate())
      return std::nullopt;
    Found.IfZero.setBitVal(Bit, S.isInverted());
    Found.IfOne.setBitVal(Bit, S.isConstant() == S.isInverted());
  }
  return Found;
}

Bits bitwise(Datapath &D, Gate::Kind Op, WordRef A, WordRef B) {
  if (std::optional<Bits> Chosen = selectByMask(D, Op, A, B))
    return std::move(*Chosen);
  Bits Result;
  for (auto [X, Y] : zip_equal(A, B))
    Result.push_back(X.isConstant() || Y.isConstant()
                         ? D.Gates.createGate(Op, X, Y)
                         : D.logic(Op, X, Y));
  return Result;
}

Bits select(Datapath &D, Signal Condition, WordRef IfOne, WordRef IfZero) {
  Bits Result;
  for (auto [One, Zero] : zip_equal(IfOne, IfZero))
    Result.push_back(D.Gates.createMux(Condition, One, Zero));
  if (!Condition.isConstant() && IfOne != IfZero)
    D.Notes.Selects.push_back(
        {Condition, IfOne, IfZero, Result, D.Gates.origin()});
  return Result;
}

// A chain will do: synthesize() balances it by arrival time.
Signal anyOf(Datapath &D, WordRef Word) {
  Signal Any;
  for (Signal S : Word)
    Any = D.Gates.createOr(Any, S);
  return Any;
}

Signal allOf(Datapath &D, WordRef Word) { return ~anyOf(D, invert(Word)); }

Signal equal(Datapath &D, WordRef A, WordRef B) {
  const Signal Same = ~anyOf(D, bitwise(D, Gate::Xor, A, B));
  if (!Same.isConstant())
    D.noteCompare({{A}, {B}, /*IsEquality=*/true, Same, D.Gates.origin()});
  return Same;
}

Bits negateIf(Datapath &D, Signal Condition, WordRef Word) {
  Bits Flipped = bitwise(D, Gate::Xor, Word, Bits(Word.size(), Condition));
  return D.sum(
      {Addend::plus(Number::modular(Flipped)), Addend::plus({{Condition}})},
      Word.size());
}

Bits shiftDown(Datapath &D, WordRef Word, WordRef Amount, unsigned Stages,
               Signal Fill) {
  Bits Result = Word;
  for (auto [Stage, Select] : enumerate(Amount.take_front(Stages)))
    for (size_t Bit = 0, From = size_t(1) << Stage;
         !Select.isZero() && Bit < Result.size(); ++Bit, ++From)
      Result[Bit] = D.Gates.createMux(
          Select, From < Result.size() ? Result[From] : Fill, Result[Bit]);
  return Result;
}

void noteShift(Datapath &D, WordRef Word, WordRef Amount, bool IsLeft,
               Signal Fill, WordRef Result) {
  while (!Amount.empty() && Amount.back().isZero())
    Amount = Amount.drop_back();
  if (Amount.empty() || constantValue(Amount))
    return;
  const size_t Size = Result.size() + (size_t(1) << Amount.size()) - 1;
  Bits Window = IsLeft ? Word.take_back(Size) : Word.take_front(Size);
  Window.insert(IsLeft ? Window.begin() : Window.end(), Size - Window.size(),
                Fill);
  D.Notes.Shifts.push_back({std::move(Window),
                            IsLeft ? invert(Amount) : Amount.vec(), Result,
                            D.Gates.origin()});
}

Bits shiftWindow(Datapath &D, WordRef Window, WordRef Amount, size_t Width,
                 ArrayRef<unsigned> Order) {
  Bits Result = Window;
  for (unsigned Stage : Order) {
    const size_t Distance = size_t(1) << Stage;
    for (size_t Bit = 0; Bit + Distance < Result.size(); ++Bit)
      Result[Bit] =
          D.Gates.createMux(Amount[Stage], Result[Bit + Distance], Result[Bit]);
    Result.resize(Result.size() - Distance);
  }
  Result.resize(Width);
  D.Notes.Shifts.push_back({Window, Amount, Result, D.Gates.origin()});
  return Result;
}

Bits shiftWindow(Datapath &D, WordRef Window, WordRef Amount, size_t Width) {
  return shiftWindow(D, Window, Amount, Width,
                     to_vector(reverse(seq<unsigned>(0, Amount.size()))));
}

Bits countOnes(Datapath &D, WordRef Word) {
  std::vector<Addend> Addends;
  for (Signal S : Word)
    Addends.push_back(Addend::plus({{S}}));
  return D.sum(std::move(Addends), Word.size());
}

/// The place of the lowest one in a word of 2^k bits, and above it whether
/// there is none.
static Bits findLowestOne(Datapath &D, WordRef Word) {
  if (Word.size() == 1)
    return {~Word.front()};
  Bits Low = findLowestOne(D, Word.take_front(Word.size() / 2));
  Bits High = findLowestOne(D, Word.drop_front(Word.size() / 2));
  Bits Result = select(D, Low.back(), WordRef(High).drop_back(),
                       WordRef(Low).drop_back());
  Result.push_back(Low.back());
  Result.push_back(D.Gates.createAnd(Low.back(), High.back()));
  return Result;
}

Bits countTrailingZeros(Datapath &D, WordRef Word) {
  Bits Padded = Word;
  Padded.resize(NextPowerOf2(Word.size()), Signal::constant(true));
  return resize(findLowestOne(D, Padded), Word.size());
}

/// By the reciprocal, rounded up to as many bits as make every quotient exact.
static Division divideByConstant(Datapath &D, WordRef A, const APInt &Divisor) {
  const size_t Width = A.size();
  while (A.size() > 1 && A.back().isZero())
    A = A.drop_back();
  const unsigned Digits = Divisor.ceilLogBase2(), Shift = A.size() + Digits,
                 Wide = Shift + Width + 1;
  const APInt Reciprocal =
      APIntOps::RoundingUDiv(APInt::getOneBitSet(Wide, Shift),
                             Divisor.zext(Wide), APInt::Rounding::UP);
  const Bits Product = D.sum({{Reciprocal, {A}}}, Shift + Width);
  Bits Quotient(Product.begin() + Shift, Product.end());
  Bits Remainder =
      D.sum({Addend::plus({A}), {-Divisor.zext(Wide), {Quotient}}}, Digits);
  return {std::move(Quotient), resize(Remainder, Width)};
}

Division divide(Datapath &D, WordRef A, WordRef B, bool IsSigned,
                uint64_t MaxSize) {
  if (IsSigned) {
    Bits Dividend = negateIf(D, A.back(), A);
    Division Plain =
        divide(D, Dividend, negateIf(D, B.back(), B), false, MaxSize);
    Bits Quotient =
        negateIf(D, D.Gates.createXor(A.back(), B.back()), Plain.Quotient);
    return {Quotient, negateIf(D, A.back(), Plain.Remainder)};
  }
  if (std::optional<APInt> Divisor = constantValue(B);
      Divisor && Divisor->isPowerOf2())
    return {resize(A.drop_front(Divisor->logBase2()), A.size()),
            resize(A.take_front(Divisor->logBase2()), A.size())};

  if (std::optional<APInt> Divisor = constantValue(B);
      Divisor && !Divisor->isZero())
    return divideByConstant(D, A, *Divisor);

  // Long division. The remainder is never wider than the divisor.
  DivisionNote Note{
      A, B, {}, {}, uint32_t(D.Calls ? D.Calls->size() : 0), D.Gates.origin()};
  while (B.size() > 1 && B.back().isZero())
    B = B.drop_back();
  Bits IsAbove(B.size() + 2), Quotient(A.size()), Rest;
  for (size_t Bit = B.size(); Bit-- > 0;)
    IsAbove[Bit] = D.Gates.createOr(IsAbove[Bit + 1], B[Bit]);
  for (size_t Bit = A.size(); Bit-- > 0 && D.size() <= MaxSize;) {
    if (Rest.empty() && A[Bit].isZero())
      continue;
    Rest.insert(Rest.begin(), A[Bit]);
    Bits Difference = D.sum(
        {Addend::plus({Rest}), Addend::minus({B.take_front(Rest.size())})},
        Rest.size() + 1);
    Quotient[Bit] =
        D.Gates.createAnd(~Difference.back(), ~IsAbove[Rest.size()]);
    Rest = select(D, Quotient[Bit], WordRef(Difference).drop_back(), Rest);
    Rest.resize(std::min(Rest.size(), B.size()));
  }
  Note.Quotient = Quotient;
  Note.Remainder = resize(Rest, A.size());
  D.Notes.Divisions.push_back(Note);
  return {std::move(Note.Quotient), std::move(Note.Remainder)};
}

} // namespace igef
