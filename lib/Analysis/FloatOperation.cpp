//===- FloatOperation.cpp - What an instruction does to floats ------------===//

#include "igef/Analysis/FloatOperation.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

StringRef FloatOperation::name() const {
  // In the order of the enumerators.
  static constexpr StringLiteral Names[] = {"negation",
                                            "absolute value",
                                            "copysign",
                                            "class test",
                                            "compare",
                                            "minimum",
                                            "maximum",
                                            "add",
                                            "subtract",
                                            "multiply",
                                            "divide",
                                            "square root",
                                            "fused multiply-add",
                                            "multiply and add",
                                            "conversion",
                                            "conversion",
                                            "conversion",
                                            "rounding"};
  return Names[Does];
}

/// By name, since not every version of LLVM has all of them.
static std::optional<FloatOperation> operationOfIntrinsic(StringRef Name) {
  using Op = FloatOperation;
  auto Rounds = [](RoundingMode Mode) {
    return Op{Op::RoundToIntegral, false, false, Mode};
  };
  static const std::pair<StringRef, Op> Table[] = {
      {"llvm.fabs", {Op::Absolute}},
      {"llvm.copysign", {Op::CopySign}},
      {"llvm.is.fpclass", {Op::Classify}},
      {"llvm.minimum", {Op::Minimum}},
      {"llvm.maximum", {Op::Maximum}},
      {"llvm.minnum", {Op::Minimum, false, true}},
      {"llvm.maxnum", {Op::Maximum, false, true}},
      {"llvm.minimumnum", {Op::Minimum, false, true}},
      {"llvm.maximumnum", {Op::Maximum, false, true}},
      {"llvm.sqrt", {Op::SquareRoot}},
      {"llvm.fma", {Op::FusedMultiplyAdd}},
      {"llvm.fmuladd", {Op::MultiplyThenAdd}},
      {"llvm.fptosi.sat",
       {Op::ToInteger, true, true, RoundingMode::TowardZero}},
      {"llvm.fptoui.sat",
       {Op::ToInteger, false, true, RoundingMode::TowardZero}},
      {"llvm.lround",
       {Op::ToInteger, true, false, RoundingMode::NearestTiesToAway}},
      {"llvm.llround",
       {Op::ToInteger, true, false, RoundingMode::NearestTiesToAway}},
      {"llvm.lrint", {Op::ToInteger, true}},
      {"llvm.llrint", {Op::ToInteger, true}},
      {"llvm.floor", Rounds(RoundingMode::TowardNegative)},
      {"llvm.ceil", Rounds(RoundingMode::TowardPositive)},
      {"llvm.trunc", Rounds(RoundingMode::TowardZero)},
      {"llvm.round", Rounds(RoundingMode::NearestTiesToAway)},
      {"llvm.rint", {Op::RoundToIntegral}},
      {"llvm.nearbyint", {Op::RoundToIntegral}},
      {"llvm.roundeven", {Op::RoundToIntegral}}};
  for (const auto &[Known, Operation] : Table)
    if (Known == Name)
      return Operation;
  return std::nullopt;
}

std::optional<FloatOperation> floatOperationOf(const Instruction &I) {
  using Op = FloatOperation;
  if (I.getNumOperands() == 0)
    return std::nullopt;
  bool HasFloat = false;
  for (const Type *Ty : {I.getType(), I.getOperand(0)->getType()}) {
    if (Ty->isFPOrFPVectorTy() && !Ty->getScalarType()->isIEEELikeFPTy())
      return std::nullopt;
    HasFloat |= Ty->isFPOrFPVectorTy();
  }
  if (!HasFloat)
    return std::nullopt;
  switch (I.getOpcode()) {
  case Instruction::FNeg:
    return Op{Op::Negate};
  case Instruction::FCmp:
    return Op{Op::Compare};
  case Instruction::FAdd:
    return Op{Op::Add};
  case Instruction::FSub:
    return Op{Op::Subtract};
  case Instruction::FMul:
    return Op{Op::Multiply};
  case Instruction::FDiv:
    return Op{Op::Divide};
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    return Op{Op::Convert};
  case Instruction::SIToFP:
  case Instruction::UIToFP:
    return Op{Op::FromInteger, isa<SIToFPInst>(I)};
  case Instruction::FPToSI:
  case Instruction::FPToUI:
    return Op{Op::ToInteger, isa<FPToSIInst>(I), false,
              RoundingMode::TowardZero};
  default:
    const auto *Call = dyn_cast<IntrinsicInst>(&I);
    return Call ? operationOfIntrinsic(
                      Intrinsic::getBaseName(Call->getIntrinsicID()))
                : std::nullopt;
  }
}

bool computesWithFloats(const Instruction &I) {
  return isa<BinaryOperator, UnaryOperator, CmpInst, CastInst, IntrinsicInst>(
             I) &&
         !isa<BitCastInst>(I) && !I.getType()->isVoidTy() &&
         I.getNumOperands() > 0 &&
         (floatOperationOf(I) ||
          I.getOperand(0)->getType()->isFPOrFPVectorTy() ||
          (isa<CastInst>(I) && I.getType()->isFPOrFPVectorTy()));
}

} // namespace igef
