//===- ReciprocalProof.cpp - Division by multiplication -------------------===//
//
// No solver shows that this divides. So the datapath is shown to take the steps
// of Goldschmidt's method, and their error is bounded here, in exact
// arithmetic.
//
// Let q = a / d be the true quotient, r the reciprocal and t = 1 - d * r. With
// no rounding, step i has q * (1 - t^(2^i)). Each product is rounded down, so
// every estimate is at most q. If the last is also above q - 1, its integer
// part is the quotient or one less, and the remainder tells which.
//
//===----------------------------------------------------------------------===//

#include "InstructionProof.h"
#include "WordProof.h"

using namespace llvm;

namespace igef {
namespace {

/// An upper bound on a real number that is not negative.
class Bound {
public:
  static Bound power(int Exponent) {
    return {APInt::getOneBitSet(2 * Point, Point + Exponent)};
  }

  Bound operator+(const Bound &Other) const {
    return {Value.uadd_sat(Other.Value)};
  }
  Bound operator*(const Bound &Other) const {
    const APInt Product =
        (Value.zext(4 * Point) * Other.Value.zext(4 * Point)).lshr(Point) + 1;
    return {Product.truncUSat(2 * Point)};
  }
  bool operator<(const Bound &Other) const { return Value.ult(Other.Value); }

  static constexpr int Point = 1024;
  APInt Value;
};

class ReciprocalProver {
public:
  ReciprocalProver(SumAlgebra &Algebra, const ByReciprocal &Reason)
      : Algebra(Algebra), F(Algebra.F), Sizes(Reason.Sizes),
        Totals(Reason.Totals),
        A(withoutLeadingZeros(Algebra[Reason.Long.Dividend])),
        B(withoutLeadingZeros(Algebra[Reason.Long.Divisor])),
        Dividend(Algebra[Reason.Dividend]), Divisor(Algebra[Reason.Divisor]),
        Reciprocal(Algebra[Reason.Reciprocal]) {}

  /// The quotient and then the remainder, each of \p Width bits.
  std::optional<Lits> run(size_t Width);

private:
  bool areScaled();
  bool isLookedUp();
  std::optional<Lits> estimate();
  /// The next sum without its \p Dropped low bits, if it is proved to have the
  /// low bits of \p Base + \p Sign * \p X * \p Y.
  std::optional<Lits> takeSum(unsigned Width, unsigned Dropped,
                              const Lits &Base, int Sign, const Lits &X,
                              const Lits &Y);

  SumAlgebra &Algebra;
  Formula &F;
  const ReciprocalSizes Sizes;
  ArrayRef<Bits> Totals;
  const Lits A, B, Dividend, Divisor, Reciprocal;
};

} // namespace

static Lits shiftedUp(const Lits &Word, size_t Distance) {
  Lits Result(Distance, False);
  append_range(Result, Word);
  return Result;
}

/// Whether both operands are divided by the divisor's highest power of two.
bool ReciprocalProver::areScaled() {
  const size_t Point = Divisor.size() - 1;
  Lit IsAbove = False;
  for (size_t Top = B.size(); Top-- > 0; IsAbove = F.either(IsAbove, B[Top])) {
    const Lit IsTop = F.both(B[Top], negate(IsAbove));
    const Lits Wide =
        resized(shiftedUp(A, Sizes.Quotient), Dividend.size() + Top);
    if (!Algebra.Logic.areEqual(Dividend, ArrayRef(Wide).drop_front(Top), {},
                                IsTop) ||
        !Algebra.Logic.areEqual(
            Divisor, resized(shiftedUp(B, Point - Top), Point + 1), {}, IsTop))
      return false;
  }
  return true;
}

/// Whether r is 1 / (d + 2^-Index) rounded down, with d cut to its index.
bool ReciprocalProver::isLookedUp() {
  const ArrayRef<Lit> Index =
      ArrayRef(Divisor).drop_back().take_back(Sizes.Index);
  const uint64_t One = uint64_t(1) << Sizes.Index;
  std::vector<Lits> Rows;
  for (uint64_t Row = 0; Row < One; ++Row)
    Rows.push_back(
        literalsOf(APInt(Sizes.Table, (One << Sizes.Table) / (One + Row + 1))));
  for (Lit Bit : Index) {
    for (size_t Pair = 0; Pair < Rows.size() / 2; ++Pair)
      Rows[Pair] = Reference(F).choose(Bit, Rows[2 * Pair + 1], Rows[2 * Pair]);
    Rows.resize(Rows.size() / 2);
  }
  return Algebra.Logic.areEqual(Reciprocal, Rows.front(), Lits(Index));
}

std::optional<Lits> ReciprocalProver::takeSum(unsigned Width, unsigned Dropped,
                                              const Lits &Base, int Sign,
                                              const Lits &X, const Lits &Y) {
  Polynomial Total = polynomialOf(Base, Width);
  Total.add(polynomialOf(X, Width) * polynomialOf(Y, Width),
            Sign < 0 ? APInt::getAllOnes(Width) : APInt(Width, 1));
  if (Totals.empty() || Dropped >= Width ||
      !Algebra.isValueOf(Algebra[Totals.front()], Total))
    return std::nullopt;
  Lits Word = Algebra[ArrayRef(Totals.front()).drop_front(Dropped)];
  Totals = Totals.drop_front();
  return Word;
}

/// The quotient or one less. No estimate overflows, as none is above q.
std::optional<Lits> ReciprocalProver::estimate() {
  const int Exact = int(Divisor.size() - 1 + Sizes.Table),
            Whole = int(A.size());
  const unsigned Fixed = Dividend.size();
  const Bound Unit = Bound::power(-int(Sizes.Quotient));
  // Bounds on this step's power of t, on what rounding has taken from that, and
  // on what it has taken from the estimate.
  Bound Power =
      Bound::power(-int(Sizes.Index)) + Bound::power(1 - int(Sizes.Table));
  int Zeros = int(Sizes.Index) - 1,
      Fraction = std::min<int>(Exact, int(Sizes.Error));
  auto Rounding = [&] { return Bound::power(-int(Sizes.Error)); };
  Bound PowerLoss = Rounding(), Loss = Unit + Unit;

  std::optional<Lits> Error = takeSum(Exact - Zeros, Exact - Fraction,
                                      shiftedUp({True}, Exact), -1, Divisor,
                                      Reciprocal),
                      Estimate = takeSum(Fixed + Sizes.Table, Sizes.Table, {},
                                         1, Dividend, Reciprocal);
  for (unsigned Step = 1; Error && Estimate && Power < Bound::power(-Zeros);
       ++Step) {
    Estimate = takeSum(Fixed + Fraction, Fraction,
                       shiftedUp(*Estimate, Fraction), 1, *Estimate, *Error);
    Loss = Loss + Loss * Power + Bound::power(Whole) * PowerLoss + Unit;
    PowerLoss = (Power + Power) * PowerLoss + Rounding();
    Power = Power * Power;
    if (Step == Sizes.Steps) {
      if (!Estimate || !(Bound::power(Whole) * Power + Loss < Bound::power(0)))
        break;
      return Lits(Estimate->begin() + Sizes.Quotient, Estimate->end());
    }
    const int Square = 2 * Fraction;
    Zeros *= 2;
    Fraction = std::min<int>(Square, int(Sizes.Error));
    Error = takeSum(Square - Zeros, Square - Fraction, {}, 1, *Error, *Error);
  }
  return std::nullopt;
}

std::optional<Lits> ReciprocalProver::run(size_t Width) {
  constexpr unsigned MaxSize = Bound::Point / 4, MaxIndex = 16, MaxSteps = 5;
  if (std::max({unsigned(A.size()), Sizes.Error, Sizes.Quotient}) > MaxSize ||
      Sizes.Index == 0 || Sizes.Index > MaxIndex || Sizes.Table == 0 ||
      Sizes.Table > 2 * MaxIndex || Sizes.Steps == 0 ||
      Sizes.Steps > MaxSteps ||
      Divisor.size() < std::max<size_t>(B.size(), Sizes.Index + 1) ||
      Dividend.size() != A.size() + Sizes.Quotient || !areScaled() ||
      !isLookedUp())
    return std::nullopt;
  // The rest is below twice the divisor. If that is 0, the rest is the dividend
  // as in long division, whose quotient is then all ones.
  const unsigned Size = B.size() + 1;
  const std::optional<Lits> Short = estimate(),
                            Rest = Short ? takeSum(Size, 0, A, -1, *Short, B)
                                         : std::nullopt,
                            Less = Rest ? takeSum(Size, 0, *Rest, -1, B, {True})
                                        : std::nullopt,
                            Next = Less ? takeSum(A.size(), 0, *Short, 1,
                                                  {True}, {True})
                                        : std::nullopt;
  if (!Next)
    return std::nullopt;
  Reference Math(F);
  Lits Both =
      resized(Math.choose(F.any(B), Math.choose(Less->back(), *Short, *Next),
                          Lits(A.size(), True)),
              Width);
  append_range(
      Both, resized(resized(Math.choose(Less->back(), *Rest, *Less), B.size()),
                    Width));
  return Both;
}

bool proveByReciprocal(SumAlgebra &Algebra, const ByReciprocal &Reason,
                       const Lits &Old, const Lits &New) {
  const DivisionNote &Long = Reason.Long;
  const size_t Width = Long.Dividend.size();
  const std::optional<std::vector<SumCall>> &Calls = Algebra.words().Calls;
  const Lits A = Algebra[Long.Dividend], B = Algebra[Long.Divisor];
  if (!Calls || Long.FirstCall > Calls->size() || Old.size() != 2 * Width ||
      B.size() != Width || valueOf(A) == APInt(Width, 0) || valueOf(B))
    return false;
  for (const auto &[Opcode, Result] :
       {std::pair(Instruction::UDiv, Lits(Old.begin(), Old.begin() + Width)),
        {Instruction::URem, Lits(Old.begin() + Width, Old.end())}})
    if (ArrayRef<SumCall> Own = ArrayRef(*Calls).drop_front(Long.FirstCall);
        !proveDivision(Algebra, Opcode, A, B, Result, Own))
      return false;
  const std::optional<Lits> Wanted =
      ReciprocalProver(Algebra, Reason).run(Width);
  return Wanted && Algebra.Logic.areEqual(New, *Wanted, {});
}

} // namespace igef
