//===- Scalar.cpp - The meaning of one operation on known values ----------===//

#include "Scalar.h"
#include "FloatValue.h"
#include "igef/Analysis/Fold.h"
#include "igef/Analysis/Lanes.h"
#include "igef/LLVMVersion.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace igef {

APInt evaluateBinary(unsigned Opcode, const APInt &A, const APInt &B) {
  switch (Opcode) {
  case Instruction::Add:
    return A + B;
  case Instruction::Sub:
    return A - B;
  case Instruction::Mul:
    return A * B;
  case Instruction::And:
    return A & B;
  case Instruction::Or:
    return A | B;
  case Instruction::Xor:
    return A ^ B;
  case Instruction::Shl:
    return A.shl(B);
  case Instruction::LShr:
    return A.lshr(B);
  case Instruction::AShr:
    return A.ashr(B);
  case Instruction::UDiv:
    return A.udiv(B);
  case Instruction::SDiv:
    return A.sdiv(B);
  case Instruction::URem:
    return A.urem(B);
  default:
    return A.srem(B);
  }
}

bool overflows(unsigned Opcode, bool Signed, const APInt &A, const APInt &B) {
  bool Overflow = false;
  if (Opcode == Instruction::Add)
    (void)(Signed ? A.sadd_ov(B, Overflow) : A.uadd_ov(B, Overflow));
  else if (Opcode == Instruction::Sub)
    (void)(Signed ? A.ssub_ov(B, Overflow) : A.usub_ov(B, Overflow));
  else if (Opcode == Instruction::Mul)
    (void)(Signed ? A.smul_ov(B, Overflow) : A.umul_ov(B, Overflow));
  else
    (void)(Signed ? A.sshl_ov(B, Overflow) : A.ushl_ov(B, Overflow));
  return Overflow;
}

static bool makesPoison(const BinaryOperator &Op, const APInt &A,
                        const APInt &B, const APInt &Result) {
  if (Op.isShift() && B.uge(A.getBitWidth()))
    return true;
  if (isa<OverflowingBinaryOperator>(Op))
    return (Op.hasNoSignedWrap() && overflows(Op.getOpcode(), true, A, B)) ||
           (Op.hasNoUnsignedWrap() && overflows(Op.getOpcode(), false, A, B));
  if (isa<PossiblyExactOperator>(Op))
    return Op.isExact() && (Op.isShift() ? Result.shl(B) : Result * B) != A;
  const auto *Or = dyn_cast<PossiblyDisjointInst>(&Op);
  return Or && Or->isDisjoint() && A.intersects(B);
}

static Scalar unlessPoison(APInt Bits, bool IsPoison) {
  return {std::move(Bits), IsPoison ? Scalar::Poison : Scalar::Defined};
}

static Scalar evaluateCast(const CastInst &Cast, const APInt &A,
                           unsigned Width) {
  if (const auto *Trunc = dyn_cast<TruncInst>(&Cast))
    return unlessPoison(
        A.trunc(Width),
        (Trunc->hasNoUnsignedWrap() && !A.isIntN(Width)) ||
            (Trunc->hasNoSignedWrap() && !A.isSignedIntN(Width)));
  if (isa<SExtInst>(Cast))
    return {A.sext(Width)};
  return unlessPoison(A.zextOrTrunc(Width), isa<ZExtInst>(Cast) &&
                                                Cast.hasNonNeg() &&
                                                A.isNegative());
}

static bool evaluateIntrinsic(const IntrinsicInst &Call,
                              ArrayRef<const Scalar *> Operands, unsigned Width,
                              Datum &Result) {
  const APInt &A = Operands.front()->Bits,
              &B = Operands[Operands.size() > 1]->Bits;
  auto Yield = [&](APInt Bits, bool IsPoison = false) {
    Result.push_back(unlessPoison(std::move(Bits), IsPoison));
    return true;
  };
  if (const auto *Op = dyn_cast<WithOverflowInst>(&Call))
    return Yield(evaluateBinary(Op->getBinaryOp(), A, B)) &&
           Yield(APInt(1, overflows(Op->getBinaryOp(), Op->isSigned(), A, B)));
  if (const unsigned Opcode = carryIntrinsicOpcode(Call)) {
    const unsigned Wide = B.getBitWidth() + 1;
    const APInt Exact = evaluateBinary(
        Opcode, B.zext(Wide), Operands[2]->Bits.zext(Wide) + !A.isZero());
    return Yield(APInt(Width, Exact.isSignBitSet())) &&
           Yield(Exact.trunc(Wide - 1));
  }
  if (const auto *Op = dyn_cast<MinMaxIntrinsic>(&Call))
    return Yield(ICmpInst::compare(A, B, Op->getPredicate()) ? A : B);

  switch (Call.getIntrinsicID()) {
  case Intrinsic::annotation:
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
    return Yield(A);
  case Intrinsic::uadd_sat:
    return Yield(A.uadd_sat(B));
  case Intrinsic::sadd_sat:
    return Yield(A.sadd_sat(B));
  case Intrinsic::usub_sat:
    return Yield(A.usub_sat(B));
  case Intrinsic::ssub_sat:
    return Yield(A.ssub_sat(B));
  case Intrinsic::abs:
    return Yield(A.abs(), B.isOne() && A.isMinSignedValue());
  case Intrinsic::bswap:
    return Yield(A.byteSwap());
  case Intrinsic::bitreverse:
    return Yield(A.reverseBits());
  case Intrinsic::ctpop:
    return Yield(APInt(Width, A.popcount()));
  case Intrinsic::ctlz:
    return Yield(APInt(Width, A.countl_zero()), B.isOne() && A.isZero());
  case Intrinsic::cttz:
    return Yield(APInt(Width, A.countr_zero()), B.isOne() && A.isZero());
  case Intrinsic::fshl:
    return Yield(
        A.concat(B).extractBits(Width, Width - Operands[2]->Bits.urem(Width)));
  case Intrinsic::fshr:
    return Yield(A.concat(B).extractBits(Width, Operands[2]->Bits.urem(Width)));
  case Intrinsic::scmp:
    return Yield(APInt(Width, A.sgt(B)) - A.slt(B));
  case Intrinsic::ucmp:
    return Yield(APInt(Width, A.ugt(B)) - A.ult(B));
  default:
    return false;
  }
}

/// A NaN may have any sign and payload, but its exponent is all ones. Fast math
/// may make any number of it.
static Scalar ofFloat(const Instruction &I, const APFloat &Value) {
  Scalar Lane{Value.bitcastToAPInt(),
              Value.isNaN() ? Scalar::Unknown : Scalar::Defined};
  if (Value.isNaN() && !(isa<FPMathOperator>(I) && I.getFastMathFlags().any()))
    Lane.Partly = APFloat::getInf(Value.getSemantics()).bitcastToAPInt();
  return Lane;
}

/// LLVM's constant folder knows the rest, floating point above all.
static bool foldWithLLVM(const Instruction &I,
                         ArrayRef<const Scalar *> Operands, Datum &Result) {
  // A lane of a target's intrinsic may depend on other lanes.
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
      Call &&
      (Call->getCalledFunction()->isTargetIntrinsic() ||
       Call->getCalledFunction()->getName().starts_with("llvm.vector.")))
    return false;
  Constant *Folded =
      foldOnWords(I, to_vector(map_range(Operands, [](const Scalar *Lane) {
                    return Lane->Bits;
                  })));
  if (Folded && Folded->getType()->isVectorTy())
    Folded = Folded->getAggregateElement(0U);
  if (const auto *Integer = dyn_cast_or_null<ConstantInt>(Folded))
    Result.push_back({Integer->getValue()});
  else if (const auto *Real = dyn_cast_or_null<ConstantFP>(Folded))
    Result.push_back(ofFloat(I, Real->getValue()));
  else if (isa_and_nonnull<PoisonValue>(Folded) &&
           !Folded->getType()->isStructTy())
    Result.push_back(Scalar::poison(Folded->getType()->getScalarSizeInBits()));
  else
    return false;
  return true;
}

static Scalar evaluateOnLanes(const FloatCall &Call,
                              ArrayRef<const Scalar *> Operands) {
  SmallVector<APInt, 3> Words;
  for (const Scalar *Operand : Operands)
    Words.push_back(Operand->Bits);
  const std::optional<APInt> Bits = evaluateFloat(Call, Words);
  return Bits ? Scalar{*Bits} : Scalar::poison(Call.ResultWidth);
}

static bool isUndefinedDivision(const Instruction &I, const Scalar &A,
                                const Scalar &B) {
  bool Signed =
      I.getOpcode() == Instruction::SDiv || I.getOpcode() == Instruction::SRem;
  return B.State != Scalar::Defined || B.Bits.isZero() ||
         (Signed && B.Bits.isAllOnes() &&
          (A.Bits.isMinSignedValue() || A.State != Scalar::Defined));
}

/// LLVM's folder makes one of the choices that the code has: whether fmuladd
/// fuses, and which of two zeros is the least.
static bool hasOtherChoice(const Instruction &I,
                           ArrayRef<const Scalar *> Operands,
                           const APInt &Folded) {
  const std::optional<FloatCall> Float = FloatCall::of(I);
  return Float && evaluateOnLanes(*Float, Operands).Bits != Folded;
}

/// Those of the result of \p I, where it only moves or masks bits.
static APInt definedBitsOf(const Instruction &I, const Scalar &A,
                           const Scalar &B, unsigned Width) {
  const APInt Open = ~A.definedBits(), OtherOpen = ~B.definedBits();
  if (isa<TruncInst, ZExtInst>(I))
    return ~Open.zextOrTrunc(Width);
  if (I.isShift() && B.State == Scalar::Defined)
    return ~evaluateBinary(I.getOpcode(), Open, B.Bits);
  if (I.getOpcode() == Instruction::And)
    return ~((Open | OtherOpen) & (A.Bits | Open) & (B.Bits | OtherOpen));
  return I.isBitwiseLogicOp() ? ~(Open | OtherOpen) : APInt(Width, 0);
}

ScalarStatus evaluateScalar(const Instruction &I,
                            ArrayRef<const Scalar *> Operands, unsigned Width,
                            Datum &Result, bool IsCircuit) {
  if (Operands.empty())
    return ScalarStatus::Unsupported;
  const size_t First = Result.size();
  const APInt &A = Operands.front()->Bits, &B = Operands.back()->Bits;
  if (isa<SelectInst>(I)) {
    Result.push_back(*Operands[A.isOne() ? 1 : 2]);
    Operands = Operands.take_front();
  } else if (const auto *Op = dyn_cast<BinaryOperator>(&I);
             Op && I.getType()->isIntOrIntVectorTy()) {
    if (I.isIntDivRem() && isUndefinedDivision(I, *Operands[0], *Operands[1]))
      return ScalarStatus::Undefined;
    APInt Bits = evaluateBinary(I.getOpcode(), A, B);
    bool IsPoison = makesPoison(*Op, A, B, Bits);
    Result.push_back(unlessPoison(std::move(Bits), IsPoison));
  } else if (const auto *Compare = dyn_cast<ICmpInst>(&I)) {
    Result.push_back(unlessPoison(
        APInt(1, ICmpInst::compare(A, B, Compare->getPredicate())),
        hasSameSignFlag(*Compare) && A.isNegative() != B.isNegative()));
  } else if (isa<TruncInst, ZExtInst, SExtInst, PtrToIntInst, IntToPtrInst>(
                 I)) {
    Result.push_back(evaluateCast(cast<CastInst>(I), A, Width));
  } else if (const std::optional<FloatCall> Float =
                 IsCircuit ? FloatCall::of(I) : std::nullopt) {
    Result.push_back(evaluateOnLanes(*Float, Operands));
  } else if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
             !(Call && evaluateIntrinsic(*Call, Operands, Width, Result)) &&
             !foldWithLLVM(I, Operands, Result)) {
    return ScalarStatus::Unsupported;
  } else if (Result.back().State == Scalar::Defined &&
             hasOtherChoice(I, Operands, Result.back().Bits)) {
    Result.back().State = Scalar::Unknown;
  }
  Scalar::StateKind Worst = Scalar::Defined;
  for (const Scalar *Operand : Operands)
    Worst = std::max(Worst, Operand->State);
  // Some choice of an unknown operand may give poison.
  if (Worst == Scalar::Unknown && !I.getType()->isFPOrFPVectorTy() &&
      canCreatePoison(cast<Operator>(&I)))
    Worst = Scalar::Poison;
  for (Scalar &Lane : drop_begin(Result, First))
    Lane.State = std::max(Lane.State, Worst);
  if (Worst == Scalar::Unknown)
    Result.back().defineBits(
        IsCircuit ? definedBitsOf(I, *Operands.front(), *Operands.back(), Width)
                  : APInt(Width, 0));
  if (isa<PtrToIntInst, IntToPtrInst>(I) || I.getOpcode() == Instruction::Add ||
      (I.getOpcode() == Instruction::Sub && !Operands[1]->Object))
    Result.back().Object =
        std::max(Operands.front()->Object, Operands.back()->Object);
  return ScalarStatus::Done;
}

} // namespace igef
