//===- Datapath.cpp - Logic and sums, before timing -----------------------===//

#include "igef/Datapath/Datapath.h"
#include "igef/Datapath/Arithmetic.h"

using namespace llvm;

namespace igef {

Number Number::modular(ArrayRef<Signal> Word) {
  return {Word, Word.back().isOne() ||
                    (Word.size() > 1 && Word.back() == Word[Word.size() - 2])};
}

static APInt trimmed(const APInt &Value) {
  return Value.trunc(Value.getSignificantBits());
}

APInt multiplyExactly(const APInt &A, const APInt &B) {
  const unsigned Width = A.getBitWidth() + B.getBitWidth();
  return trimmed(A.sext(Width) * B.sext(Width));
}

APInt addExactly(const APInt &A, const APInt &B) {
  const unsigned Width = std::max(A.getBitWidth(), B.getBitWidth()) + 1;
  return trimmed(A.sext(Width) + B.sext(Width));
}

APInt shiftExactly(const APInt &Value, unsigned Shift) {
  return Value.sext(Value.getBitWidth() + Shift).shl(Shift);
}

/// The range that holds all of \p Values.
static Range spanning(ArrayRef<APInt> Values) {
  unsigned Width = 1;
  for (const APInt &Value : Values)
    Width = std::max(Width, Value.getBitWidth());
  Range R{Values.front().sext(Width), Values.front().sext(Width)};
  for (const APInt &Value : Values)
    R = {APIntOps::smin(R.Least, Value.sext(Width)),
         APIntOps::smax(R.Most, Value.sext(Width))};
  return R;
}

bool Range::fits(unsigned Width, bool IsSigned) const {
  return IsSigned ? Least.isSignedIntN(Width) && Most.isSignedIntN(Width)
                  : Least.isNonNegative() && Most.isIntN(Width);
}

/// A negative total has ones above its bits, as a positive one has zeros.
static unsigned bitsNeeded(const Range &Values) {
  return std::max(Values.Least.getSignificantBits(),
                  Values.Most.getSignificantBits()) -
         (Values.Least.isNegative() == Values.Most.isNegative());
}

bool Sum::isExact() const { return bitsNeeded(Values) <= Width; }

Bits Sum::lowBits(unsigned Count) const {
  Bits Word;
  for (unsigned Bit = 0; Bit < std::min(Count, Width); ++Bit)
    Word.push_back(bit(Bit));
  if (Count > Width && isExact())
    Word.resize(Count, Values.Least.isNegative() != Values.Most.isNegative()
                           ? bit(Width - 1)
                           : Signal::constant(Values.Most.isNegative()));
  return Word;
}

std::optional<unsigned> Datapath::sumOf(Signal S) const {
  auto Next = partition_point(
      Sums, [&](const Sum &X) { return X.FirstGate <= S.gate(); });
  if (Next == Sums.begin() || S.gate() > Next[-1].FirstGate + Next[-1].Width)
    return std::nullopt;
  return Next - Sums.begin() - 1;
}

std::optional<unsigned> Datapath::sourceOf(ArrayRef<Signal> Word) const {
  std::optional<unsigned> Index =
      Word.empty() ? std::nullopt : sumOf(Word.front());
  if (!Index || Word.size() > Sums[*Index].Width)
    return std::nullopt;
  for (auto [Bit, S] : enumerate(Word))
    if (S != Sums[*Index].bit(Bit))
      return std::nullopt;
  return Index;
}

Range Datapath::rangeOf(const Number &N) const {
  if (std::optional<unsigned> Source = sourceOf(N.Word))
    if (const Range &R = Sums[*Source].Values;
        R.fits(N.Word.size(), N.IsSigned))
      return R;
  // The high half of a product is never all ones, so it can take a carry.
  if (const std::optional<unsigned> Source = sumOf(N.Word.front());
      Source && !N.IsSigned) {
    const Sum &S = Sums[*Source];
    const unsigned Low = N.Word.front().gate() - S.FirstGate;
    if (S.Values.fits(S.Width, false) &&
        WordRef(S.lowBits(S.Width)).drop_front(Low) == WordRef(N.Word))
      return {S.Values.Least.ashr(Low), S.Values.Most.ashr(Low)};
  }
  const unsigned Width = N.Word.size() + !N.IsSigned;
  Range R{APInt(Width, 0), APInt(Width, 0)};
  for (auto [Bit, S] : enumerate(N.Word)) {
    const bool IsSign = Bit == Width - 1;
    R.Least.setBitVal(Bit, S.isConstant() ? S.isOne() : IsSign);
    R.Most.setBitVal(Bit, S.isConstant() ? S.isOne() : !IsSign);
  }
  return R;
}

Range Datapath::rangeOf(ArrayRef<Addend> Addends) const {
  APInt Least(1, 0), Most(1, 0);
  for (const Addend &A : Addends) {
    const Range First = rangeOf(A.First),
                Second = rangeOf(A.Second.value_or(Number::one()));
    SmallVector<APInt, 4> Corners;
    for (const APInt &X : {First.Least, First.Most})
      for (const APInt &Y : {Second.Least, Second.Most})
        Corners.push_back(
            multiplyExactly(multiplyExactly(X, trimmed(Y)), A.Scale));
    const Range Own = spanning(Corners);
    Least = addExactly(Least, Own.Least);
    Most = addExactly(Most, Own.Most);
  }
  return spanning({Least, Most});
}

/// Moves low zeros, or a whole constant, from \p N to \p Scale, and drops the
/// high bits that say nothing. Returns whether any bit is left.
static bool strip(Number &N, APInt &Scale) {
  if (std::optional<APInt> Value = constantValue(N.Word)) {
    Scale = multiplyExactly(Scale, N.IsSigned ? *Value
                                              : Value->zext(N.Word.size() + 1));
    return false;
  }
  Bits &Word = N.Word;
  N.IsSigned &= !Word.back().isZero();
  while (N.IsSigned ? Word.size() > 1 && Word.back() == Word[Word.size() - 2]
                    : Word.back().isZero())
    Word.pop_back();
  const unsigned Zeros =
      find_if(Word, [](Signal S) { return !S.isZero(); }) - Word.begin();
  Word.erase(Word.begin(), Word.begin() + Zeros);
  Scale = shiftExactly(Scale, Zeros);
  return true;
}

/// The same sum modulo 2^Width, in short words, with one constant at most.
std::vector<Addend> Datapath::normalize(std::vector<Addend> Addends,
                                        unsigned Width) const {
  std::vector<Addend> Result;
  APInt Constant(1, 0);
  for (Addend &A : Addends) {
    if (A.Second && !strip(*A.Second, A.Scale))
      A.Second.reset();
    if (!strip(A.First, A.Scale)) {
      if (!A.Second) {
        Constant = addExactly(Constant, A.Scale);
        continue;
      }
      A.First = *std::exchange(A.Second, std::nullopt);
    }
    if (A.Scale.isZero() || A.Scale.countr_zero() >= Width)
      continue;
    // The complement of a sum is all ones, minus the sum.
    if (Number Plain{invert(A.First.Word), A.First.IsSigned};
        !A.Second && sourceOf(Plain.Word)) {
      APInt Ones = APInt::getAllOnes(Plain.Word.size());
      Constant = addExactly(
          Constant,
          multiplyExactly(A.Scale, Plain.IsSigned
                                       ? Ones
                                       : Ones.zext(Plain.Word.size() + 1)));
      A = {multiplyExactly(A.Scale, APInt::getAllOnes(2)), std::move(Plain)};
    }
    Result.push_back(std::move(A));
  }
  if (!Constant.isZero())
    Result.push_back({Constant});
  return Result;
}

/// Makes a mask of a product with one bit.
static void maskByBit(Circuit &C, Addend &A) {
  auto IsBit = [](const Number &N) {
    return N.Word.size() == 1 && !N.IsSigned;
  };
  if (!A.Second || (!IsBit(A.First) && !IsBit(*A.Second)))
    return;
  if (!IsBit(*A.Second))
    std::swap(A.First, *A.Second);
  for (Signal &S : A.First.Word)
    S = C.createAnd(S, A.Second->Word.front());
  A.Second.reset();
}

/// The sum, if no two addends have a bit in the same column.
static std::optional<Bits> wireUp(ArrayRef<Addend> Addends, unsigned Width) {
  Bits Result(Width);
  for (const Addend &A : Addends) {
    const bool IsConstant = A.First.Word == Number::one().Word;
    if (A.Second ||
        (!IsConstant && (!A.Scale.isPowerOf2() || A.Scale.isNegative())))
      return std::nullopt;
    const Bits Word = IsConstant
                          ? constantBits(A.Scale.sextOrTrunc(Width))
                          : resize(A.First.Word, Width, A.First.IsSigned);
    const unsigned Shift = IsConstant ? 0 : A.Scale.countr_zero();
    for (auto [Place, S] : zip(drop_begin(Result, Shift), Word)) {
      if (!Place.isZero() && !S.isZero())
        return std::nullopt;
      Place = std::max(Place, S);
    }
  }
  return Result;
}

/// The sum, if it reads only one gate. It then has two values, as a mask has.
static std::optional<Bits> chooseTotal(ArrayRef<Addend> Addends,
                                       unsigned Width) {
  uint32_t Only = 0;
  for (const Addend &A : Addends)
    for (Signal S : A.First.Word) {
      Only = Only ? Only : S.gate();
      if (A.Second || (!S.isConstant() && S.gate() != Only))
        return std::nullopt;
    }
  std::array<APInt, 2> Totals = {APInt(Width, 0), APInt(Width, 0)};
  for (auto [IsSet, Total] : enumerate(Totals))
    for (const Addend &A : Addends) {
      APInt Value(Width, 0);
      for (auto [Bit, S] :
           enumerate(resize(A.First.Word, Width, A.First.IsSigned)))
        Value.setBitVal(Bit, (IsSet && !S.isConstant()) != S.isInverted());
      Total += Value * A.Scale.sextOrTrunc(Width);
    }
  Bits Result;
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    Result.emplace_back(Totals[0][Bit] == Totals[1][Bit] ? 0 : Only,
                        Totals[0][Bit]);
  return Result;
}

static std::vector<uint64_t> keyOf(ArrayRef<Addend> Addends, unsigned Width) {
  std::vector<uint64_t> Key = {Width};
  for (const Addend &A : Addends) {
    const APInt Scale = trimmed(A.Scale);
    Key.push_back(Scale.getBitWidth());
    Key.insert(Key.end(), Scale.getRawData(),
               Scale.getRawData() + Scale.getNumWords());
    for (const Number &N : {A.First, A.Second.value_or(Number::one())}) {
      Key.push_back(2 * N.Word.size() + N.IsSigned);
      for (Signal S : N.Word)
        Key.push_back(S.code());
    }
  }
  return Key;
}

static uint64_t estimateGates(ArrayRef<Addend> Addends, uint64_t Width) {
  uint64_t Count = 0;
  for (const Addend &A : Addends) {
    const uint64_t Columns = A.First.Word.size();
    const APInt Changes =
        A.Scale ^ A.Scale.ashr(std::min(1U, A.Scale.getBitWidth() - 1));
    const uint64_t Rows = (A.Second ? A.Second->Word.size() : 1) *
                          (Changes.popcount() / 2 + (Changes.popcount() < 2));
    Count +=
        std::min(Rows * Columns, Rows * Width - std::min(Rows, Width) *
                                                    std::min(Rows, Width) / 2);
  }
  return 5 * Count;
}

Bits Datapath::sum(std::vector<Addend> Addends, unsigned Width) {
  if (!Calls)
    return addUp(std::move(Addends), Width);
  Calls->push_back({Addends, addUp(Addends, Width), Gates.origin()});
  return Calls->back().Result;
}

Bits Datapath::addUp(std::vector<Addend> Addends, unsigned Width) {
  Addends = normalize(std::move(Addends), Width);
  if (Addends.size() == 1)
    maskByBit(Gates, Addends.front());
  if (std::optional<Bits> Wires = wireUp(Addends, Width))
    return std::move(*Wires);
  if (std::optional<Bits> Wires = chooseTotal(Addends, Width))
    return std::move(*Wires);

  unsigned Zeros = Width - 1;
  for (const Addend &A : Addends)
    Zeros = std::min(Zeros, A.Scale.countr_zero());
  for (Addend &A : Addends)
    A.Scale.ashrInPlace(Zeros);
  Range Values = rangeOf(Addends);
  const unsigned Built = std::clamp(bitsNeeded(Values), 1U, Width - Zeros);

  auto [It, IsNew] = Known.try_emplace(keyOf(Addends, Built), Sums.size());
  if (IsNew) {
    GatesInSums += estimateGates(Addends, Built);
    Sums.push_back({std::move(Addends), Values, uint32_t(Gates.gates().size()),
                    Built, false, Gates.origin()});
    for (unsigned Bit = 0; Bit <= Built; ++Bit)
      Gates.createInput();
  }
  Bits Result(Zeros);
  append_range(Result, Sums[It->second].lowBits(Width - Zeros));
  return Result;
}

Signal Datapath::less(const Number &A, const Number &B) {
  const unsigned Width = std::max(A.Word.size(), B.Word.size()) + 1;
  Signal Sign = sum({Addend::plus(A), Addend::minus(B)}, Width).back();
  noteCompare({A, B, /*IsEquality=*/false, Sign, Gates.origin()});
  return Sign;
}

void Datapath::noteCompare(CompareNote Note) {
  if (Note.Result.isConstant())
    return;
  for (const Number *N : {&Note.A, &Note.B})
    if (std::optional<unsigned> Source = sourceOf(N->Word);
        Source && !Note.IsEquality)
      Sums[*Source].HasExtraBit |=
          !Sums[*Source].Values.fits(N->Word.size(), N->IsSigned);
  Notes.Compares.push_back(std::move(Note));
}

BitVector Datapath::cone(ArrayRef<Signal> Outputs) const {
  BitVector IsNeeded(Gates.gates().size()), IsVisited(Sums.size());
  auto Need = [&](Signal S) { IsNeeded.set(S.gate()); };
  for_each(Outputs, Need);
  for (int Id = IsNeeded.find_last(); Id > 0; Id = IsNeeded.find_prev(Id))
    if (const Gate &G = Gates.gates()[Id]; G.isLogic()) {
      Need(G.A);
      Need(G.B);
    } else if (const std::optional<unsigned> Index =
                   sumOf({uint32_t(Id), false});
               Index && !IsVisited[*Index]) {
      IsVisited.set(*Index);
      forEachBit(Sums[*Index].Addends, Need);
    }
  return IsNeeded;
}

} // namespace igef
