//===- Lowering.cpp - From instructions to a datapath ---------------------===//

#include "igef/Lowering/Lowering.h"
#include "LowerFloat.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

static std::vector<Addend> addendsOf(unsigned Opcode, const Number &A,
                                     const Number &B) {
  if (Opcode == Instruction::Mul)
    return {Addend::product(A, B)};
  return {Addend::plus(A),
          Opcode == Instruction::Add ? Addend::plus(B) : Addend::minus(B)};
}

static Signal lowerCompare(Datapath &D, CmpInst::Predicate Predicate, WordRef A,
                           WordRef B) {
  if (ICmpInst::isEquality(Predicate))
    return equal(D, A, B).invertedIf(Predicate == CmpInst::ICMP_NE);
  if (ICmpInst::isGT(Predicate) || ICmpInst::isLE(Predicate))
    std::swap(A, B);
  const bool IsSigned = CmpInst::isSigned(Predicate);
  return D.less({A, IsSigned}, {B, IsSigned})
      .invertedIf(!CmpInst::isStrictPredicate(Predicate));
}

/// The high \p Width bits of a shift to the left, or the low ones of a shift to
/// the right.
static Bits shift(Datapath &D, bool IsLeft, WordRef Word, WordRef Amount,
                  unsigned Width, Signal Fill = Signal()) {
  const unsigned Stages = Log2_32_Ceil(Width);
  Bits Result = resize(
      shiftDown(D, IsLeft ? mirrored(Word) : Word.vec(), Amount, Stages, Fill),
      Width);
  if (IsLeft)
    Result = mirrored(Result);
  noteShift(D, Word, Amount.take_front(Stages), IsLeft, Fill, Result);
  return Result;
}

static Bits lowerFunnelShift(Datapath &D, bool IsLeft,
                             ArrayRef<Bits> Operands) {
  const unsigned Width = Operands[0].size();
  Bits Both = Operands[1];
  append_range(Both, Operands[0]);
  Bits Amount = divide(D, resize(Operands[2], Width + 1),
                       constantBits(APInt(Width + 1, Width)), false, UINT64_MAX)
                    .Remainder;
  return shift(D, IsLeft, Both, Amount, Width);
}

/// With an overflow flag, or saturating.
static Bits lowerChecked(Datapath &D, const BinaryOpIntrinsic &Op, WordRef A,
                         WordRef B) {
  const size_t Width = A.size();
  const bool IsSigned = Op.isSigned();
  const unsigned Opcode = Op.getBinaryOp();
  const Bits Exact = D.sum(addendsOf(Opcode, {A, IsSigned}, {B, IsSigned}),
                           Opcode == Instruction::Mul ? 2 * Width : Width + 1);
  Bits Result = resize(Exact, Width);
  const Signal Overflows =
      ~equal(D, Exact, resize(Result, Exact.size(), IsSigned));
  if (isa<WithOverflowInst>(Op)) {
    Result.push_back(Overflows);
    return Result;
  }
  // A signed overflow goes the way of the first operand's sign.
  Bits Limit(Width, IsSigned ? ~A.back()
                             : Signal::constant(Opcode == Instruction::Add));
  Limit.back() = Limit.back().invertedIf(IsSigned);
  return select(D, Overflows, Limit, Result);
}

static Bits lowerSaturatingShift(Datapath &D, bool IsSigned, WordRef Word,
                                 WordRef Amount) {
  const size_t Width = Word.size();
  const Bits Exact =
      mirrored(shiftDown(D, mirrored(resize(Word, 2 * Width, IsSigned)), Amount,
                         Log2_32_Ceil(Width), Signal()));
  Bits Result = resize(Exact, Width),
       Limit(Width, IsSigned ? ~Word.back() : Signal::constant(true));
  Limit.back() = Limit.back().invertedIf(IsSigned);
  return select(D, equal(D, Exact, resize(Result, 2 * Width, IsSigned)), Result,
                Limit);
}

static Bits lowerIntrinsic(Datapath &D, const IntrinsicInst &Call,
                           ArrayRef<Bits> Operands) {
  const Bits &A = Operands.front();
  if (const auto *Op = dyn_cast<BinaryOpIntrinsic>(&Call))
    return lowerChecked(D, *Op, A, Operands[1]);
  if (const auto *Op = dyn_cast<MinMaxIntrinsic>(&Call))
    return select(D, lowerCompare(D, Op->getPredicate(), A, Operands[1]), A,
                  Operands[1]);

  switch (Intrinsic::ID Id = Call.getIntrinsicID()) {
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
    return A;
  case Intrinsic::bitreverse:
    return mirrored(A);
  case Intrinsic::bswap: {
    Bits Word = mirrored(A);
    for (auto Byte = Word.begin(); Byte != Word.end(); Byte += 8)
      std::reverse(Byte, Byte + 8);
    return Word;
  }
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    return lowerFunnelShift(D, Id == Intrinsic::fshl, Operands);
  case Intrinsic::sshl_sat:
  case Intrinsic::ushl_sat:
    return lowerSaturatingShift(D, Id == Intrinsic::sshl_sat, A, Operands[1]);
  case Intrinsic::abs:
    return negateIf(D, A.back(), A);
  case Intrinsic::scmp:
  case Intrinsic::ucmp: {
    Bits Order(Call.getType()->getScalarSizeInBits(),
               lowerCompare(D,
                            Id == Intrinsic::scmp ? CmpInst::ICMP_SLT
                                                  : CmpInst::ICMP_ULT,
                            A, Operands[1]));
    Order.front() = ~equal(D, A, Operands[1]);
    return Order;
  }
  case Intrinsic::ctpop:
    return countOnes(D, A);
  case Intrinsic::ctlz:
    return countTrailingZeros(D, mirrored(A));
  case Intrinsic::cttz:
    return countTrailingZeros(D, A);
  default:
    return {};
  }
}

Bits lowerBinary(Datapath &D, unsigned Opcode, WordRef A, WordRef B,
                 uint64_t MaxSize) {
  switch (Opcode) {
  case Instruction::And:
    return bitwise(D, Gate::And, A, B);
  case Instruction::Or:
    return bitwise(D, Gate::Or, A, B);
  case Instruction::Xor:
    return bitwise(D, Gate::Xor, A, B);
  case Instruction::Shl:
  case Instruction::LShr:
  case Instruction::AShr:
    return shift(D, Opcode == Instruction::Shl, A, B, A.size(),
                 Opcode == Instruction::AShr ? A.back() : Signal());
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
    return D.sum(addendsOf(Opcode, Number::modular(A), Number::modular(B)),
                 A.size());
  case Instruction::UDiv:
  case Instruction::SDiv:
    return divide(D, A, B, Opcode == Instruction::SDiv, MaxSize).Quotient;
  case Instruction::URem:
  case Instruction::SRem:
    return divide(D, A, B, Opcode == Instruction::SRem, MaxSize).Remainder;
  default:
    return {};
  }
}

Bits lowerOperation(Datapath &D, const Instruction &I, ArrayRef<Bits> Operands,
                    uint64_t MaxSize) {
  if (Operands.empty())
    return {};
  if (Bits Result = lowerFloat(D, I, Operands); !Result.empty())
    return Result;
  const Bits &A = Operands.front(), &B = Operands.back();
  if (I.isBinaryOp())
    return lowerBinary(D, I.getOpcode(), A, B, MaxSize);
  switch (I.getOpcode()) {
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
    return resize(A, I.getType()->getScalarSizeInBits(), isa<SExtInst>(I));
  case Instruction::Select:
    return select(D, A.front(), Operands[1], B);
  case Instruction::ICmp:
    return {lowerCompare(D, cast<ICmpInst>(I).getPredicate(), A, B)};
  default:
    const auto *Call = dyn_cast<IntrinsicInst>(&I);
    return Call ? lowerIntrinsic(D, *Call, Operands) : Bits();
  }
}

} // namespace igef
