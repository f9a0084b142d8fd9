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
  PrefixBound Chain(carryStep());
  for (auto [X, Y] : zip_equal(A, B)) {
    Sum.push_back(xorOf(xorOf(X, Y), Carry));
    BitArrival Generate = andOf(X, Y), Propagate = orOf(X, Y);
    BitArrival Rippled = orOf(Generate, andOf(Propagate, Carry));
    if (Rippled.isConstant()) {
      Chain = PrefixBound(carryStep());
      Carry = Rippled;
      continue;
    }
    // Where the term costs no step of its own, the chain's first bit still
    // does.
    bool HasSetup =
        Model.countsGates() && (!Model.hasFreeXor() || Carry.isConstant());
    Chain.append(HasSetup ? latest({Generate, Propagate}) : latest({X, Y}));
    Carry = Chain.ready();
  }
  Sum.push_back(Carry);
  return Sum;
}

// A compressor tree takes about 2.65 XOR delays, or 1.7 AND layers, to halve
// its rows. So a row that is that much earlier counts half.
static double halvingDelay(const DelayModel &Model) {
  return Model.hasFreeXor() ? 1.7 * Model.And.toDouble()
                            : 2.65 * Model.Xor.toDouble();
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

Profile ArrivalModel::divide(ProfileRef A, ProfileRef B, bool Signed,
                             bool Remainder) const {
  const size_t Width = A.size();
  Signed &= !A.back().isZero() || !B.back().isZero();
  if (std::optional<APInt> Divisor = constantValue(B);
      !Signed && Divisor && Divisor->isPowerOf2())
    return resize(Remainder ? A.take_front(Divisor->logBase2())
                            : A.drop_front(Divisor->logBase2()),
                  Width);

  // One subtraction and one multiplexer for each bit of the quotient.
  size_t Steps = Signed ? Width : dropLeadingZeros(A).size();
  size_t Digits =
      std::max<size_t>(Signed ? Width : dropLeadingZeros(B).size(), 1);
  Time Step = latest(add(Profile(Digits), Profile(Digits))) + Model.mux();
  Time Start =
      std::max({latest(A), latest(B), Time(0)}) + (Signed ? Step * 2 : 0);
  Profile Result(Width, zero());
  for (size_t Bit = 0; Bit < (Remainder ? std::min(Steps, Digits) : Steps);
       ++Bit)
    Result[Bit] =
        Start + Step * int64_t(Remainder || Signed ? Steps : Steps - Bit);
  return Result;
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
  Time First = std::max(Start, compress(Start, double(Count)));
  Profile Result(Word.size(), zero());
  for (int Bit = 0; Count >> Bit; ++Bit)
    Result[Bit] = First + carryStep() * Bit;
  return Result;
}

Profile ArrivalModel::countZeros(ProfileRef Word) const {
  Time At =
      std::max(latest(Word), Time(0)) + Model.mux() * Log2_64_Ceil(Word.size());
  return resize(Profile(Log2_64(Word.size()) + 1, At), Word.size());
}

} // namespace igef
