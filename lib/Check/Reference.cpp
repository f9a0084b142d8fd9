//===- Reference.cpp - Arithmetic as in a textbook ------------------------===//

#include "Reference.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace igef {

Lits literalsOf(const APInt &Value) {
  Lits Word(Value.getBitWidth());
  for (auto [Bit, L] : enumerate(Word))
    L = Value[Bit];
  return Word;
}

Lits negated(ArrayRef<Lit> Word) {
  Lits Result(Word.size());
  transform(Word, Result.begin(), negate);
  return Result;
}

Lits resized(ArrayRef<Lit> Word, size_t Width, bool Signed) {
  Lits Result = Word.take_front(Width);
  Result.resize(Width, Signed ? Word.back() : False);
  return Result;
}

std::optional<APInt> valueOf(ArrayRef<Lit> Word) {
  if (any_of(Word, [](Lit L) { return L > True; }))
    return std::nullopt;
  APInt Value(Word.size(), 0);
  for (auto [Bit, L] : enumerate(Word))
    Value.setBitVal(Bit, L);
  return Value;
}

static size_t activeBits(ArrayRef<Lit> Word) {
  return Word.rend() - find_if(reverse(Word), [](Lit L) { return L != False; });
}

Lits Reference::choose(Lit Select, Word IfTrue, Word IfFalse) {
  Lits Result;
  for (auto [A, B] : zip_equal(IfTrue, IfFalse))
    Result.push_back(F.choose(Select, A, B));
  return Result;
}

Lit Reference::differ(Word A, Word B) {
  return F.any(binary(Instruction::Xor, A, B));
}

Lit Reference::less(Word A, Word B, bool Signed) {
  Lits Left = A, Right = B;
  Left.back() ^= Signed;
  Right.back() ^= Signed;
  return negate(add(Left, negated(Right), True).back());
}

Lits Reference::add(Word A, Word B, Lit Carry) {
  Lits Sum;
  for (auto [X, Y] : zip_equal(A, B)) {
    Sum.push_back(F.differ(F.differ(X, Y), Carry));
    Lit Generated = F.both(X, Y);
    Carry = F.either(Generated, F.both(F.either(X, Y), Carry));
  }
  Sum.push_back(Carry);
  return Sum;
}

Lits Reference::negateIf(Lit Condition, Word A) {
  return Condition == False
             ? A.vec()
             : choose(Condition, binary(Instruction::Sub, Lits(A.size()), A),
                      A);
}

// The low bits of a product with a constant are those of its operand. A proof
// that ignored their logic would have to go through the arithmetic instead.
Lits Reference::hard(Lits Result, size_t First) {
  for (Lit L : Result)
    if (nodeOf(L) >= First)
      F.markHard(L);
  return Result;
}

Lits Reference::multiply(Word A, Word B) {
  // A fixed order, so that a * b and b * a become the same nodes.
  if (valueOf(A) || (!valueOf(B) && A.vec() < B.vec()))
    std::swap(A, B);
  Lits Product(A.size());
  const size_t First = F.size();
  size_t Rows = 0;
  for (size_t Row = 0; Row < B.size() && !F.isFull(); ++Row) {
    if (B[Row] == False)
      continue;
    Lits Addend(A.size());
    for (size_t Bit = Row; Bit < A.size(); ++Bit)
      Addend[Bit] = F.both(A[Bit - Row], B[Row]);
    Product = resized(add(Product, Addend), A.size());
    ++Rows;
  }
  return Rows > 2 ? hard(Product, First) : Product;
}

Lits Reference::divide(Word A, Word B, bool Signed, bool Remainder) {
  if (Signed) {
    Lits Dividend = negateIf(A.back(), A), Divisor = negateIf(B.back(), B);
    Lits Magnitude = divide(Dividend, Divisor, false, Remainder);
    return negateIf(Remainder ? A.back() : F.differ(A.back(), B.back()),
                    Magnitude);
  }
  if (std::optional<APInt> Value = valueOf(B); Value && Value->isPowerOf2())
    return resized(Remainder ? A.take_front(Value->logBase2())
                             : A.drop_front(Value->logBase2()),
                   A.size());

  const size_t Digits = activeBits(B), First = F.size();
  Lits Quotient(A.size()), Rest(Digits),
      Subtrahend = negated(resized(B, Digits + 1));
  for (size_t Bit = activeBits(A); Bit-- > 0 && !F.isFull();) {
    Rest.insert(Rest.begin(), A[Bit]);
    Lits Difference = add(Rest, Subtrahend, True);
    Quotient[Bit] = Difference.back();
    Rest = choose(Quotient[Bit], resized(Difference, Digits),
                  resized(Rest, Digits));
  }
  return hard(Remainder ? resized(resized(Rest, activeBits(A)), A.size())
                        : Quotient,
              First);
}

Lits Reference::shift(Word A, Word Amount, unsigned Limit, bool Left,
                      Lit Fill) {
  Lits Result = A;
  for (size_t Stage = 0, Distance = 1; Distance < Limit;
       ++Stage, Distance *= 2) {
    if (Amount[Stage] == False)
      continue;
    Lits Moved(A.size(), Fill);
    for (size_t Bit = Distance; Bit < A.size(); ++Bit)
      Moved[Left ? Bit : Bit - Distance] = Result[Left ? Bit - Distance : Bit];
    Result =
        Amount[Stage] == True ? Moved : choose(Amount[Stage], Moved, Result);
  }
  return Result;
}

Lits Reference::countOnes(Word A) {
  Lits Count(bit_width(size_t(count_if(A, [](Lit L) { return L != False; }))));
  for (Lit L : A)
    Count = resized(add(Count, Lits(Count.size()), L), Count.size());
  return resized(Count, A.size());
}

Lits Reference::countTrailingZeros(Word A) {
  const unsigned Width = bit_width(A.size());
  Lits Count = literalsOf(APInt(Width, A.size()));
  for (size_t Bit = A.size(); Bit-- > 0;)
    Count = choose(A[Bit], literalsOf(APInt(Width, Bit)), Count);
  return resized(Count, A.size());
}

Lits Reference::binary(unsigned Opcode, Word A, Word B) {
  if (Instruction::isShift(Opcode))
    return shift(A, B, A.size(), Opcode == Instruction::Shl,
                 Opcode == Instruction::AShr ? A.back() : False);
  if (Instruction::isIntDivRem(Opcode))
    return divide(A, B,
                  Opcode == Instruction::SDiv || Opcode == Instruction::SRem,
                  Opcode == Instruction::URem || Opcode == Instruction::SRem);
  if (Opcode == Instruction::Mul)
    return multiply(A, B);
  if (!Instruction::isBitwiseLogicOp(Opcode))
    return resized(Opcode == Instruction::Add ? add(A, B)
                                              : add(A, negated(B), True),
                   A.size());
  Lits Result;
  for (auto [X, Y] : zip_equal(A, B))
    Result.push_back(Opcode == Instruction::And  ? F.both(X, Y)
                     : Opcode == Instruction::Or ? F.either(X, Y)
                                                 : F.differ(X, Y));
  return Result;
}

Lit Reference::overflows(unsigned Opcode, bool Signed, Word A, Word B) {
  if (Opcode == Instruction::Shl)
    return differ(binary(Signed ? Instruction::AShr : Instruction::LShr,
                         binary(Opcode, A, B), B),
                  A);
  // Compute it exactly, and see whether it fits.
  size_t Wide = Opcode == Instruction::Mul ? 2 * A.size() : A.size() + 1;
  Lits Exact =
      binary(Opcode, resized(A, Wide, Signed), resized(B, Wide, Signed));
  return differ(Exact, resized(resized(Exact, A.size()), Wide, Signed));
}

} // namespace igef
