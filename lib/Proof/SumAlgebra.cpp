//===- SumAlgebra.cpp - What follows from the sums of a datapath ----------===//

#include "SumAlgebra.h"
#include "Check/Reference.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace igef {

Lit encodeGate(Formula &F, Gate::Kind Op, Lit A, Lit B) {
  return Op == Gate::And  ? F.both(A, B)
         : Op == Gate::Or ? F.either(A, B)
                          : F.differ(A, B);
}

Polynomial polynomialOf(ArrayRef<Lit> Word, unsigned Width, bool IsSigned) {
  Polynomial Result(APInt(Width, 0));
  for (auto [Index, Bit] : enumerate(Word.take_front(Width))) {
    const APInt Weight = APInt::getOneBitSet(Width, Index);
    Result.addBit(Bit, IsSigned && Index + 1 == Word.size() ? -Weight : Weight);
  }
  return Result;
}

Polynomial polynomialOf(ArrayRef<Addend> Addends, unsigned Width,
                        function_ref<Lit(Signal)> LitOf) {
  auto Of = [&](const Number &N) {
    return polynomialOf(to_vector(map_range(N.Word, LitOf)), Width, N.IsSigned);
  };
  Polynomial Result(APInt(Width, 0));
  for (const Addend &A : Addends)
    Result.add(A.Second ? Of(A.First) * Of(*A.Second) : Of(A.First),
               A.Scale.sextOrTrunc(Width));
  return Result;
}

SumAlgebra::SumAlgebra(const Datapath &D, const CheckOptions &Opts,
                       bool DefinesSums)
    : F(Opts.Seed), Logic(F, Opts), D(D), DefinesSums(DefinesSums),
      Nodes{False} {
  if (D.Calls)
    for (const SumCall &Call : *D.Calls)
      for (Signal S : Call.Result)
        LastGivenGate = std::max(LastGivenGate, S.gate());
  ArrayRef<Gate> Gates = D.Gates.gates();
  while (IsWellFormed && Nodes.size() < Gates.size()) {
    const Gate &G = Gates[Nodes.size()];
    if (Totals.size() < D.sums().size() &&
        D.sums()[Totals.size()].FirstGate == Nodes.size())
      encodeSum(D.sums()[Totals.size()]);
    else if (!G.isLogic())
      Nodes.push_back(F.variable());
    else if (std::max(G.A, G.B).gate() >= Nodes.size())
      IsWellFormed = false;
    else
      Nodes.push_back(encodeGate(F, G.Op, (*this)[G.A], (*this)[G.B]));
  }
  IsWellFormed &= Totals.size() == D.sums().size() && !F.isFull();
}

SumAlgebra::Interval SumAlgebra::intervalOf(ArrayRef<Addend> Addends) const {
  // The intervals are so wide that nothing below can overflow.
  size_t Width = 1;
  for (const Addend &A : Addends)
    Width = std::max(Width, A.Scale.getBitWidth() + A.First.Word.size() +
                                A.Second.value_or(Number::one()).Word.size());
  Width += 2 + llvm::bit_width(Addends.size());

  Interval Total{APInt(Width, 0), APInt(Width, 0)};
  for (const Addend &A : Addends) {
    const Interval First = intervalOf(A.First, Width),
                   Second = intervalOf(A.Second.value_or(Number::one()), Width);
    SmallVector<APInt, 4> Corners;
    for (const APInt &X : {First.Least, First.Most})
      for (const APInt &Y : {Second.Least, Second.Most})
        Corners.push_back(X * Y * A.Scale.sext(Width));
    sort(Corners, [](const APInt &X, const APInt &Y) { return X.slt(Y); });
    Total = {Total.Least + Corners.front(), Total.Most + Corners.back()};
  }
  return Total;
}

void SumAlgebra::encodeSum(const Sum &S) {
  for (const Addend &A : S.Addends) {
    const Number Second = A.Second.value_or(Number::one());
    for (const Number *N : {&A.First, &Second})
      IsWellFormed &=
          !N->Word.empty() && max_element(N->Word)->gate() < S.FirstGate;
  }
  for (unsigned Bit = 0; Bit <= S.Width; ++Bit)
    IsWellFormed &= S.FirstGate + Bit < D.Gates.gates().size() &&
                    !D.Gates.gates()[S.FirstGate + Bit].isLogic();
  if (!IsWellFormed)
    return;

  Interval Total = intervalOf(S.Addends);
  // The sums that the steps have added are proved by algebra, so in a large
  // formula they do without their gates.
  constexpr size_t LargeFormula = 2'000'000;
  const bool IsDefined =
      DefinesSums && (F.size() < LargeFormula || S.FirstGate <= LastGivenGate);
  const Lits Definition = IsDefined ? addUp(S.Addends, S.Width + 1) : Lits();
  for (unsigned Bit = 0; Bit <= S.Width; ++Bit) {
    Nodes.push_back(IsDefined ? F.cut(Definition[Bit]) : F.variable());
    SumOfNode[nodeOf(Nodes.back())] = Totals.size();
  }
  Totals.push_back(std::move(Total));
}

static bool liesWithin(const APInt &Least, const APInt &Most, unsigned Bits,
                       bool IsSigned) {
  return IsSigned ? Least.isSignedIntN(Bits) && Most.isSignedIntN(Bits)
                  : Least.isNonNegative() && Most.isIntN(Bits);
}

SumAlgebra::Interval SumAlgebra::intervalOf(const Number &N,
                                            unsigned Width) const {
  const Lits Word = (*this)[N.Word];
  // The low bits of a sum are its total, if that fits in them.
  if (auto Source = SumOfNode.find(nodeOf(Word.front()));
      Source != SumOfNode.end()) {
    const Sum &S = D.sums()[Source->second];
    const auto &[Least, Most] = Totals[Source->second];
    if (ArrayRef(Nodes)
                .slice(S.FirstGate, S.Width + 1)
                .take_front(Word.size()) == ArrayRef(Word) &&
        liesWithin(Least, Most, Word.size(), N.IsSigned))
      return {Least.sextOrTrunc(Width), Most.sextOrTrunc(Width)};
    // And its high bits are that total, shifted.
    if (const size_t Low = S.Width - Word.size();
        Word.size() < S.Width && !N.IsSigned &&
        ArrayRef(Nodes).slice(S.FirstGate + Low, Word.size()) ==
            ArrayRef(Word) &&
        liesWithin(Least, Most, S.Width, false) && Low < Most.getBitWidth())
      return {Least.ashr(Low).sextOrTrunc(Width),
              Most.ashr(Low).sextOrTrunc(Width)};
  }
  Interval Bounds{APInt(Width, 0), APInt(Width, 0)};
  for (auto [Index, Bit] : enumerate(Word)) {
    const bool IsSign = N.IsSigned && Index + 1 == Word.size();
    const APInt Weight = IsSign ? APInt::getBitsSetFrom(Width, Index)
                                : APInt::getOneBitSet(Width, Index);
    if (Bit == True || (Bit != False && IsSign))
      Bounds.Least += Weight;
    if (Bit == True || (Bit != False && !IsSign))
      Bounds.Most += Weight;
  }
  return Bounds;
}

bool SumAlgebra::fitsUnsigned(ArrayRef<Addend> Addends, unsigned Width) const {
  const auto [Least, Most] = intervalOf(Addends);
  return liesWithin(Least, Most, Width, false);
}

std::optional<Number> SumAlgebra::resultOf(unsigned Index,
                                           unsigned Width) const {
  const Sum &S = D.sums()[Index];
  const auto &[Least, Most] = Totals[Index];
  Number Result;
  for (unsigned Bit = 0; Bit < S.Width; ++Bit)
    Result.Word.push_back(S.bit(Bit));
  if (Width <= S.Width || liesWithin(Least, Most, S.Width, false))
    return Result;
  Result.IsSigned = true;
  if (Most.isNegative())
    Result.Word.push_back(Signal::constant(true));
  if (liesWithin(Least, Most, Result.Word.size(), true))
    return Result;
  return std::nullopt;
}

bool SumAlgebra::isFreeInput(Signal S) const {
  return D.Gates.gates()[S.gate()].Op == Gate::Input &&
         !SumOfNode.contains(nodeOf((*this)[S]));
}

bool SumAlgebra::areFreeInputs(ArrayRef<Signal> Inputs) const {
  DenseSet<uint32_t> Seen;
  return all_of(Inputs, [&](Signal S) {
    return isFreeInput(S) && Seen.insert(S.gate()).second;
  });
}

Lits SumAlgebra::operator[](ArrayRef<Signal> Word) const {
  Lits Result;
  for (Signal S : Word)
    Result.push_back((*this)[S]);
  return Result;
}

Lits SumAlgebra::addUp(ArrayRef<Addend> Addends, unsigned Width) {
  return addUp(Addends, Width, [&](Signal S) { return (*this)[S]; });
}

Lits SumAlgebra::addUp(ArrayRef<Addend> Addends, unsigned Width,
                       function_ref<Lit(Signal)> LitOf) {
  Reference Math(F);
  auto Of = [&](const Number &N) {
    return resized(to_vector(map_range(N.Word, LitOf)), Width, N.IsSigned);
  };
  Lits Total(Width, False);
  for (const Addend &A : Addends) {
    const APInt Scale = A.Scale.sextOrTrunc(Width);
    Lits Row =
        A.Second ? Math.multiply(Of(A.First), Of(*A.Second)) : Of(A.First);
    // As a factor, -2 would be a row for each of its ones.
    if (!Scale.abs().isOne())
      Row = Math.multiply(Row, literalsOf(Scale.abs()));
    Total = Math.binary(
        Scale.isNegative() ? Instruction::Sub : Instruction::Add, Total, Row);
  }
  return Total;
}

Polynomial SumAlgebra::totalOf(ArrayRef<Addend> Addends, unsigned Width) const {
  return polynomialOf(Addends, Width, [&](Signal S) { return (*this)[S]; });
}

/// Where \p P holds a multiple of the word of sum \p Index, puts the same
/// multiple of its addends instead. Returns false if it holds no such word.
bool SumAlgebra::substituteSum(Polynomial &P, unsigned Index) const {
  const Sum &S = D.sums()[Index];
  const ArrayRef<Lit> All = ArrayRef(Nodes).slice(S.FirstGate, S.Width + 1);
  const unsigned Width = P.width(), Read = P.lastNode() - nodeOf(All[0]) + 1;
  const APInt Lowest = P.weightOf(nodeOf(All[0]));
  if (Lowest.isZero())
    return false;

  // Each of these words is the total, at least once both are multiplied.
  SmallVector<std::pair<Lits, bool>> Readings;
  if (const unsigned Seen = Width - Lowest.countr_zero(); Seen <= All.size())
    Readings.emplace_back(All.take_front(Seen), false);
  const auto &[Least, Most] = Totals[Index];
  for (bool IsSigned : {false, true})
    if (liesWithin(Least, Most, Read, IsSigned))
      Readings.emplace_back(All.take_front(Read), IsSigned);
  if (Most.isNegative() && liesWithin(Least, Most, Read + 1, true)) {
    Readings.emplace_back(All.take_front(Read), true);
    Readings.back().first.push_back(True);
  }

  for (const auto &[Word, IsSigned] : Readings) {
    const Polynomial Value = polynomialOf(Word, Width, IsSigned);
    // The lowest bit weighs 1, or -1 if it is the sign.
    const APInt Factor = Lowest * Value.weightOf(nodeOf(All[0]));
    if (all_of(All, [&](Lit Bit) {
          return P.weightOf(nodeOf(Bit)) ==
                 Value.weightOf(nodeOf(Bit)) * Factor;
        })) {
      P.add(Value, -Factor);
      P.add(totalOf(S.Addends, Width), Factor);
      return true;
    }
  }
  return false;
}

bool SumAlgebra::areEqual(Polynomial A, const Polynomial &B) const {
  const Deadline Limit = Logic.deadline();
  A.add(B, APInt::getAllOnes(A.width()));
  while (A.expandGates(F, Limit) && !A.isZero()) {
    auto Source = SumOfNode.find(A.lastNode());
    if (Source == SumOfNode.end() || !substituteSum(A, Source->second))
      return false;
  }
  return A.isZero();
}

} // namespace igef
