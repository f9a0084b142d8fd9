//===- DivisionProof.cpp - A division against its datapath ----------------===//
//
// The checker divides as a textbook does, but builds no adder. For each sum
// that it needs, it takes the datapath's next one, once algebra has shown that
// this adds up the same.
//
//===----------------------------------------------------------------------===//

#include "InstructionProof.h"

using namespace llvm;

namespace igef {
namespace {

class DivisionProver {
public:
  DivisionProver(SumAlgebra &Algebra, ArrayRef<SumCall> &Calls)
      : Algebra(Algebra), F(Algebra.F), Calls(Calls) {}

  std::optional<DivisionBits> divideSigned(const Lits &A, const Lits &B);
  std::optional<DivisionBits> divide(const Lits &A, const Lits &B);

private:
  std::optional<Lits> takeOperand(const Lits &Word, ArrayRef<Lits> Sources);
  std::optional<Lits> takeSum(const Polynomial &Total);
  std::optional<Lits> negateIf(Lit Condition, const Lits &Word);
  std::optional<DivisionBits> byReciprocal(const Lits &A, const APInt &Divisor);
  std::optional<DivisionBits> byLongDivision(const Lits &A, ArrayRef<Lit> B);

  SumAlgebra &Algebra;
  Formula &F;
  ArrayRef<SumCall> &Calls;
};

} // namespace

ArrayRef<Lit> withoutLeadingZeros(ArrayRef<Lit> Word) {
  while (Word.size() > 1 && Word.back() == False)
    Word = Word.drop_back();
  return Word;
}

/// The first addend of the next call, if that is proved to be \p Word. Going on
/// with the datapath's own gates keeps each question small.
std::optional<Lits> DivisionProver::takeOperand(const Lits &Word,
                                                ArrayRef<Lits> Sources) {
  if (Calls.empty() || Calls.front().Addends.empty())
    return std::nullopt;
  Lits Theirs = Algebra[Calls.front().Addends.front().First.Word];
  if (!Algebra.Logic.areEqual(Word, Theirs, Sources))
    return std::nullopt;
  return Theirs;
}

/// The result of the next call, if that is proved to be \p Total.
std::optional<Lits> DivisionProver::takeSum(const Polynomial &Total) {
  if (Calls.empty())
    return std::nullopt;
  Lits Word = Algebra[Calls.front().Result];
  Calls = Calls.drop_front();
  if (!Algebra.isValueOf(Word, Total))
    return std::nullopt;
  return Word;
}

std::optional<Lits> DivisionProver::negateIf(Lit Condition, const Lits &Word) {
  const std::optional<Lits> Flipped = takeOperand(
      Reference(F).binary(Instruction::Xor, Word, Lits(Word.size(), Condition)),
      {});
  if (!Flipped)
    return std::nullopt;
  Polynomial Total = polynomialOf(*Flipped, Word.size());
  Total.addBit(Condition, APInt(Word.size(), 1));
  return takeSum(Total);
}

/// If M * Divisor is 2^Shift + E, and 0 <= E * A < 2^Shift, then M * A /
/// 2^Shift exceeds A / Divisor by less than 1 / Divisor, and both round down
/// alike.
std::optional<DivisionBits> DivisionProver::byReciprocal(const Lits &A,
                                                         const APInt &Divisor) {
  const unsigned Width = A.size(), Digits = Divisor.ceilLogBase2();
  if (Calls.empty() || Calls.front().Addends.empty() ||
      Calls.front().Result.size() < Width)
    return std::nullopt;
  const unsigned Whole = Calls.front().Result.size(), Shift = Whole - Width,
                 Wide = Whole + 2 * Width + 2;
  const APInt Factor =
                  Calls.front().Addends.front().Scale.zextOrTrunc(Whole).zext(
                      Wide),
              Most = APInt::getLowBitsSet(Wide, withoutLeadingZeros(A).size()),
              Excess = Factor * Divisor.zext(Wide) -
                       APInt::getOneBitSet(Wide, Shift);
  if (Excess.isNegative() || (Excess * Most).getActiveBits() > Shift ||
      (Factor * Most).getActiveBits() > Whole)
    return std::nullopt;

  Polynomial Total(APInt(Whole, 0));
  Total.add(polynomialOf(A, Whole), Factor.trunc(Whole));
  const std::optional<Lits> Product = takeSum(Total);
  if (!Product)
    return std::nullopt;
  Lits Quotient(Product->begin() + Shift, Product->end());
  // The remainder is below the divisor, so its low bits are all of it.
  Total = polynomialOf(A, Digits);
  Total.add(polynomialOf(Quotient, Digits), -Divisor.trunc(Digits));
  const std::optional<Lits> Remainder = takeSum(Total);
  if (!Remainder)
    return std::nullopt;
  return DivisionBits{std::move(Quotient), resized(*Remainder, Width)};
}

std::optional<DivisionBits> DivisionProver::byLongDivision(const Lits &A,
                                                           ArrayRef<Lit> B) {
  Lits HasBitsFrom(B.size() + 2, False), Quotient(A.size(), False), Rest;
  for (size_t Bit = B.size(); Bit-- > 0;)
    HasBitsFrom[Bit] = F.either(HasBitsFrom[Bit + 1], B[Bit]);
  std::vector<Lits> RestSources;
  for (size_t Bit = A.size(); Bit-- > 0;) {
    if (Rest.empty() && A[Bit] == False)
      continue;
    Rest.insert(Rest.begin(), A[Bit]);
    const std::optional<Lits> Theirs = takeOperand(Rest, RestSources);
    if (!Theirs)
      return std::nullopt;
    Rest = *Theirs;

    const size_t Size = Rest.size();
    Polynomial Total = polynomialOf(Rest, Size + 1);
    Total.add(polynomialOf(B.take_front(Size), Size + 1),
              APInt::getAllOnes(Size + 1));
    const std::optional<Lits> Difference = takeSum(Total);
    if (!Difference)
      return std::nullopt;
    Quotient[Bit] = negate(F.either(Difference->back(), HasBitsFrom[Size]));
    RestSources = {*Difference, Rest, {Quotient[Bit]}};
    // What is left is below the divisor, and so no wider.
    Rest = resized(
        Reference(F).choose(Quotient[Bit], resized(*Difference, Size), Rest),
        std::min(Size, B.size()));
  }
  return DivisionBits{Quotient, resized(Rest, A.size())};
}

/// Anything if \p B is zero.
std::optional<DivisionBits> DivisionProver::divide(const Lits &A,
                                                   const Lits &B) {
  const std::optional<APInt> Divisor = valueOf(B);
  if (Divisor && Divisor->isPowerOf2())
    return DivisionBits{Reference(F).divide(A, B, false, false),
                        Reference(F).divide(A, B, false, true)};
  return Divisor && !Divisor->isZero()
             ? byReciprocal(A, *Divisor)
             : byLongDivision(A, withoutLeadingZeros(B));
}

std::optional<DivisionBits> DivisionProver::divideSigned(const Lits &A,
                                                         const Lits &B) {
  const std::optional<Lits> Dividend = negateIf(A.back(), A),
                            Divisor = negateIf(B.back(), B);
  const std::optional<DivisionBits> Plain =
      Dividend && Divisor ? divide(*Dividend, *Divisor) : std::nullopt;
  if (!Plain)
    return std::nullopt;
  const std::optional<Lits> Quotient = negateIf(F.differ(A.back(), B.back()),
                                                Plain->Quotient),
                            Remainder = negateIf(A.back(), Plain->Remainder);
  if (!Quotient || !Remainder)
    return std::nullopt;
  return DivisionBits{*Quotient, *Remainder};
}

std::optional<DivisionBits> followDivision(SumAlgebra &Algebra, const Lits &A,
                                           const Lits &B, bool IsSigned,
                                           ArrayRef<SumCall> &Calls) {
  DivisionProver Prover(Algebra, Calls);
  return IsSigned ? Prover.divideSigned(A, B) : Prover.divide(A, B);
}

bool proveDivision(SumAlgebra &Algebra, unsigned Opcode, const Lits &A,
                   const Lits &B, const Lits &Result,
                   ArrayRef<SumCall> &Calls) {
  const std::optional<DivisionBits> Both = followDivision(
      Algebra, A, B, Opcode == Instruction::SDiv || Opcode == Instruction::SRem,
      Calls);
  const bool WantsQuotient =
      Opcode == Instruction::SDiv || Opcode == Instruction::UDiv;
  return Both && Algebra.Logic.areEqual(WantsQuotient ? Both->Quotient
                                                      : Both->Remainder,
                                        Result, {});
}

} // namespace igef
