//===- ArrivalModel.cpp - Arrival times through each operation ------------===//

#include "igef/Analysis/ArrivalModel.h"
#include "igef/Network/Bounds.h"
#include "llvm/ADT/STLExtras.h"
#include <cmath>

using namespace llvm;

namespace igef {

static BitArrival zero() { return BitArrival::constant(false); }

static ProfileRef dropLeadingZeros(ProfileRef Word) {
  while (!Word.empty() && Word.back().isZero())
    Word = Word.drop_back();
  return Word;
}

BitArrival ArrivalModel::andOf(BitArrival A, BitArrival B) const {
  if (A.isConstant() || B.isConstant())
    return A.isZero() || B.isOne() ? A : B;
  return afterGate(A.time(), B.time(), Model.And);
}

BitArrival ArrivalModel::orOf(BitArrival A, BitArrival B) const {
  if (A.isConstant() || B.isConstant())
    return A.isOne() || B.isZero() ? A : B;
  return afterGate(A.time(), B.time(), Model.Or);
}

BitArrival ArrivalModel::xorOf(BitArrival A, BitArrival B) const {
  if (A.isConstant() && B.isConstant())
    return BitArrival::constant(A.isOne() != B.isOne());
  return afterGate(A.time(), B.time(), Model.Xor);
}

BitArrival ArrivalModel::mux(BitArrival Select, BitArrival IfOne,
                             BitArrival IfZero) const {
  if (Select.isConstant() || (IfOne.isConstant() && IfOne == IfZero))
    return Select.isOne() ? IfOne : IfZero;
  if (IfOne.isConstant())
    return IfOne.isOne() ? orOf(Select, IfZero) : andOf(Select, IfZero);
  if (IfZero.isConstant())
    return mux(Select, IfZero, IfOne);
  return latest({Select, IfOne, IfZero}) + Model.mux();
}

Profile ArrivalModel::mux(BitArrival Select, ProfileRef IfOne,
                          ProfileRef IfZero) const {
  Profile Result;
  for (auto [One, Zero] : zip_equal(IfOne, IfZero))
    Result.push_back(mux(Select, One, Zero));
  return Result;
}

/// What it costs to double the length of a carry chain.
Time ArrivalModel::carryStep() const { return Model.mux(); }

Profile ArrivalModel::add(ProfileRef A, ProfileRef B, bool CarryIn) const {
  Profile Sum;
  BitArrival Carry = BitArrival::constant(CarryIn);
  // Against a constant, a carry is only a tree of ANDs and ORs.
  PrefixBound Chain(carryStep()), AgainstConstant(Model.And);
  bool HasTwoOperands = false;
  for (auto [X, Y] : zip_equal(A, B)) {
    Sum.push_back(xorOf(xorOf(X, Y), Carry));
    BitArrival Generate = andOf(X, Y), Propagate = orOf(X, Y);
    BitArrival Rippled = orOf(Generate, andOf(Propagate, Carry));
    if (Rippled.isConstant()) {
      Chain = PrefixBound(carryStep());
      AgainstConstant = PrefixBound(Model.And);
      HasTwoOperands = false;
      Carry = Rippled;
      continue;
    }
    // Where the term costs no step of its own, the chain's first bit still
    // does.
    bool HasSetup =
        Model.countsGates() && (!Model.hasFreeXor() || Carry.isConstant());
    Chain.append(HasSetup ? latest({Generate, Propagate}) : latest({X, Y}));
    AgainstConstant.append(latest({X, Y}));
    HasTwoOperands |= !X.isConstant() && !Y.isConstant();
    Carry = (HasTwoOperands ? Chain : AgainstConstant).ready();
  }
  Sum.push_back(Carry);
  return Sum;
}

// A compressor tree takes about 2.65 XOR delays, or 1.7 AND layers, to halve
// its rows. So a row that is that much earlier counts half. Where an XOR is as
// fast as an AND, the two gates of a carry set the pace.
static double halvingDelay(const DelayModel &Model) {
  return Model.hasFreeXor()
             ? 1.7 * Model.And.toDouble()
             : 2.65 * std::max(Model.Xor.toDouble(),
                               0.65 * (Model.And + Model.Or).toDouble());
}

double ArrivalModel::rowWeight(Time Lead) const {
  return std::exp2(-Lead.toDouble() / halvingDelay(Model));
}

/// When \p Rows bits of one column, weighted against \p Latest, are down to
/// two.
Time ArrivalModel::compress(Time Latest, double Rows) const {
  double Delay = halvingDelay(Model) * (std::log2(std::max(Rows, 1e-300)) - 1);
  return Latest + Model.And * std::llround(Delay / Model.And.toDouble());
}

Profile ArrivalModel::addRows(ArrayRef<Profile> Rows) const {
  Profile Row;
  for (size_t Bit = 0; Bit < Rows.front().size(); ++Bit) {
    Time Latest = 0;
    for (ProfileRef Word : Rows)
      Latest = std::max(Latest, Word[Bit].time());
    Row.emplace_back(std::max(Latest, compress(Latest, double(Rows.size()))));
  }
  return resize(add(Row, Row), Row.size());
}

/// The nonzero digits of the shortest signed-digit form, as the bits of a
/// value.
static APInt signedDigits(const APInt &Value) {
  APInt Wide = Value.zext(Value.getBitWidth() + 2);
  return ((Wide * 3) ^ Wide).lshr(1);
}

Profile ArrivalModel::multiply(ProfileRef A, ProfileRef B, size_t Width) const {
  A = dropLeadingZeros(A);
  B = dropLeadingZeros(B);
  if (A.empty() || B.empty())
    return Profile(Width, zero());
  if (constantValue(A))
    std::swap(A, B);
  const size_t Columns = std::min(Width, A.size() + B.size());
  std::optional<APInt> Factor = constantValue(B);
  if (std::optional<APInt> Other = constantValue(A))
    return constantProfile(Other->zextOrTrunc(Width) *
                           Factor->zextOrTrunc(Width));
  Profile Recoded;
  if (Factor) {
    Recoded = constantProfile(signedDigits(*Factor));
    B = Recoded;
  }

  // The sum below is quadratic, so a huge product counts as one tall column.
  const Time Latest = std::max(latest(A), latest(B));
  const Time Product = Factor ? 0 : Model.And;
  if (Columns > 8192)
    return resize(
        add(Profile(Columns, compress(Latest + Product, double(Columns))),
            Profile(Columns)),
        Width);

  auto Weigh = [&](ProfileRef Word) {
    std::vector<double> Weights;
    for (BitArrival Bit : Word)
      Weights.push_back(Bit.isConstant() ? 0 : rowWeight(Latest - Bit.time()));
    return Weights;
  };
  std::vector<double> WeightA = Weigh(A), WeightB = Weigh(B), Rows(Columns);
  std::vector<unsigned> Heights(Columns);
  std::vector<Time> Last(Columns, 0);
  for (size_t I = 0; I < std::min(A.size(), Columns); ++I)
    for (size_t J = 0; !A[I].isZero() && J < std::min(B.size(), Columns - I);
         ++J) {
      if (B[J].isZero())
        continue;
      ++Heights[I + J];
      Rows[I + J] += std::max(WeightA[I], WeightB[J]);
      Last[I + J] = std::max({Last[I + J], A[I].time(), B[J].time()});
    }

  Profile First(Columns, zero()), Second(Columns, zero());
  bool HasCarries = Factor && !Factor->isPowerOf2() &&
                    Factor->popcount() != signedDigits(*Factor).popcount();
  bool HasStarted = false;
  for (size_t Column = 0; Column < Columns; ++Column) {
    Time At = std::max(Last[Column],
                       std::min(compress(Latest, Rows[Column]),
                                compress(Last[Column], Heights[Column]))) +
              Product;
    if (Heights[Column] > 0 || (HasCarries && HasStarted))
      First[Column] = At;
    if (Heights[Column] > 1 || (HasCarries && HasStarted))
      Second[Column] = At;
    HasStarted |= Heights[Column] > 0;
    HasCarries |= Heights[Column] > 2 ||
                  (Factor && Heights[Column] > 0 && !Factor->isPowerOf2());
  }
  return resize(resize(add(First, Second), Columns), Width);
}

Profile ArrivalModel::negateIf(BitArrival Condition, ProfileRef Word) const {
  if (Condition.isZero())
    return Word;
  Profile Flipped;
  for (BitArrival Bit : Word)
    Flipped.push_back(xorOf(Bit, Condition));
  // The condition is a carry-in, which costs the chain no generate signals.
  Flipped.insert(Flipped.begin(), Condition);
  const Profile Sum = add(Flipped, constantProfile(APInt(Flipped.size(), 1)));
  return ProfileRef(Sum).slice(1, Word.size());
}

/// A product with the reciprocal, and for the remainder a short subtraction.
Profile ArrivalModel::divideByConstant(ProfileRef A, const APInt &Divisor,
                                       bool Remainder) const {
  const size_t Width = A.size();
  A = dropLeadingZeros(A);
  const unsigned Digits = Divisor.ceilLogBase2(), Shift = A.size() + Digits;
  const APInt Reciprocal =
      APIntOps::RoundingUDiv(APInt::getOneBitSet(Shift + Width, Shift),
                             Divisor.zext(Shift + Width), APInt::Rounding::UP);
  // A quotient of one bit is a compare.
  Profile Quotient =
      Digits >= A.size()
          ? Profile{less(resize(A, Width), constantProfile(Divisor), false)}
          : ProfileRef(multiply(A, constantProfile(Reciprocal), Shift + Width))
                .drop_front(Shift)
                .vec();
  if (!Remainder)
    return Quotient;
  const Profile Row(Digits,
                    std::max(latest(resize(Quotient, Digits)), Time(0)));
  return resize(add(Row, Row), Digits);
}

/// For each bit of the quotient, the carry of a subtraction steers a
/// multiplexer. The subtraction grows with the remainder.
Profile ArrivalModel::divideLong(ProfileRef A, ProfileRef B,
                                 bool Remainder) const {
  const size_t Steps = dropLeadingZeros(A).size(),
               Digits = dropLeadingZeros(B).size();
  Profile Quotient(A.size());
  Time Now = std::max({latest(A), latest(B), Time(0)});
  for (size_t Step = 1; Step <= Steps; ++Step) {
    Now = Now + Model.And + Model.mux() +
          carryStep() * Log2_64_Ceil(std::min(Step, Digits + 1));
    Quotient[Steps - Step] = Now;
  }
  return Remainder ? Profile(A.size(), Now) : Quotient;
}

Profile ArrivalModel::divide(ProfileRef A, ProfileRef B, bool Signed,
                             bool Remainder) const {
  const size_t Width = A.size();
  std::optional<APInt> Divisor = constantValue(B);
  // Only the times of the parts carry over, not their constant bits.
  if (Signed && !(A.back().isZero() && B.back().isZero())) {
    const Profile Magnitude = divide(negateIf(A.back(), A),
                                     Divisor ? constantProfile(Divisor->abs())
                                             : negateIf(B.back(), B),
                                     false, Remainder);
    return withoutConstants(
        constantValue(Magnitude)
            ? Magnitude
            : negateIf(Remainder ? A.back() : xorOf(A.back(), B.back()),
                       Magnitude));
  }
  if (Divisor && Divisor->isPowerOf2())
    return resize(Remainder ? A.take_front(Divisor->logBase2())
                            : A.drop_front(Divisor->logBase2()),
                  Width);

  size_t Size = dropLeadingZeros(A).size();
  if (Remainder)
    Size = std::min(Size, std::max<size_t>(dropLeadingZeros(B).size(), 1));
  const Profile Result = Divisor && !Divisor->isZero()
                             ? divideByConstant(A, *Divisor, Remainder)
                             : divideLong(A, B, Remainder);
  return resize(withoutConstants(resize(Result, Size)), Width);
}

BitArrival ArrivalModel::equal(ProfileRef A, ProfileRef B) const {
  std::vector<Time> Times;
  for (auto [X, Y] : zip_equal(A, B)) {
    BitArrival Differs = xorOf(X, Y);
    if (Differs.isOne())
      return zero();
    Times.push_back(Differs.time());
  }
  sort(Times);
  PrefixBound Tree(Model.And);
  for (Time T : Times)
    Tree.append(T);
  return Tree.ready().isConstant() ? ~zero() : Tree.ready();
}

BitArrival ArrivalModel::less(ProfileRef A, ProfileRef B, bool Signed) const {
  Profile Left = A, Right = B;
  if (Signed)
    std::swap(Left.back(), Right.back());
  return ~subtract(Left, Right).back();
}

Profile ArrivalModel::shiftDown(ProfileRef Word, ProfileRef Amount,
                                unsigned Stages, BitArrival Fill) const {
  Profile Result = Word;
  for (auto [Stage, Select] : enumerate(Amount.take_front(Stages)))
    for (size_t Bit = 0, From = size_t(1) << Stage; Bit < Result.size();
         ++Bit, ++From)
      Result[Bit] =
          mux(Select, From < Result.size() ? Result[From] : Fill, Result[Bit]);
  return Result;
}

Profile ArrivalModel::countOnes(ProfileRef Word) const {
  size_t Count = count_if(Word, [](BitArrival Bit) { return !Bit.isZero(); });
  Time Start = std::max(latest(Word), Time(0));
  // The lowest bit is a parity, and each further one a carry later.
  const Time Parity =
      Start + Model.Xor * Log2_64_Ceil(std::max<size_t>(Count, 1));
  Profile Result(Word.size(), zero());
  for (int Bit = 0; Count >> Bit; ++Bit)
    Result[Bit] =
        Parity + (Model.hasFreeXor() ? Model.And : Model.And + Model.Or) * Bit;
  return Result;
}

Profile ArrivalModel::countZeros(ProfileRef Word) const {
  Time At =
      std::max(latest(Word), Time(0)) + Model.mux() * Log2_64_Ceil(Word.size());
  return resize(Profile(Log2_64(Word.size()) + 1, At), Word.size());
}

} // namespace igef
