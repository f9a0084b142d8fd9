//===- FloatValue.cpp - Floating point as a circuit has it ----------------===//

#include "FloatValue.h"
#include "llvm/ADT/APSInt.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {

constexpr RoundingMode ToNearest = RoundingMode::NearestTiesToEven;

std::optional<FloatCall> FloatCall::of(const Instruction &I) {
  const std::optional<FloatOperation> Op = floatOperationOf(I);
  if (!Op)
    return std::nullopt;
  const Type *From = I.getOperand(0)->getType()->getScalarType(),
             *To = I.getType()->getScalarType();
  const auto *Compare = dyn_cast<FCmpInst>(&I);
  return FloatCall{*Op, &(From->isIntegerTy() ? To : From)->getFltSemantics(),
                   &(To->isIntegerTy() ? From : To)->getFltSemantics(),
                   To->getScalarSizeInBits(),
                   Compare ? unsigned(Compare->getPredicate()) : 0};
}

/// APFloat has none. Binary128 holds the integer root with bits to spare.
static APFloat squareRoot(const APFloat &X) {
  const fltSemantics &Format = X.getSemantics();
  if (X.isZero() || X.isNaN() || X.isPosInfinity())
    return X;
  if (X.isNegative())
    return APFloat::getQNaN(Format);
  bool IsExact = false;
  APFloat Wide = X;
  Wide.convert(APFloat::IEEEquad(), ToNearest, &IsExact);
  const int Precision = static_cast<int>(APFloat::semanticsPrecision(Format)),
            Half = Precision + 4 - ilogb(Wide) / 2;
  APSInt Square(4 * Precision + 32);
  scalbn(Wide, 2 * Half, ToNearest)
      .convertToInteger(Square, ToNearest, &IsExact);
  APInt Root = Square.sqrt();
  Root -= (Root * Root).ugt(Square);
  Wide.convertFromAPInt(Root.shl(1) + (Root * Root != Square), false,
                        ToNearest);
  Wide = scalbn(Wide, -Half - 1, ToNearest);
  Wide.convert(Format, ToNearest, &IsExact);
  return Wide;
}

static APFloat extremeOf(const FloatOperation &Op, const APFloat &A,
                         const APFloat &B) {
  if (Op.IsTotal && (A.isNaN() || B.isNaN()))
    return A.isNaN() ? B : A;
  return Op.Does == FloatOperation::Minimum ? minimum(A, B) : maximum(A, B);
}

std::optional<APInt> evaluateFloat(const FloatCall &Call,
                                   ArrayRef<APInt> Operands) {
  const FloatOperation &Op = Call.Op;
  auto Float = [&](size_t Index) {
    return APFloat(*Call.From, Operands[Index]);
  };
  const APInt &Word = Operands.front(),
              Sign = APInt::getSignMask(Word.getBitWidth());
  APFloat X =
      Op.Does == FloatOperation::FromInteger ? APFloat(*Call.To) : Float(0);
  bool IsExact = false;
  switch (Op.Does) {
  case FloatOperation::Negate:
    return Word ^ Sign;
  case FloatOperation::Absolute:
    return Word & ~Sign;
  case FloatOperation::CopySign:
    return (Word & ~Sign) | (Operands[1] & Sign);
  case FloatOperation::Classify:
    return APInt(1, (X.classify() & Operands[1].getZExtValue()) != 0);
  case FloatOperation::Compare:
    return APInt(
        1, FCmpInst::compare(X, Float(1), CmpInst::Predicate(Call.Predicate)));
  case FloatOperation::ToInteger: {
    APSInt Integer(Call.ResultWidth, !Op.IsSigned);
    if (X.convertToInteger(Integer, Op.Rounding, &IsExact) ==
            APFloat::opInvalidOp &&
        !Op.IsTotal)
      return std::nullopt;
    return Integer;
  }
  case FloatOperation::Minimum:
  case FloatOperation::Maximum:
    X = extremeOf(Op, X, Float(1));
    break;
  case FloatOperation::Add:
    X.add(Float(1), ToNearest);
    break;
  case FloatOperation::Subtract:
    X.subtract(Float(1), ToNearest);
    break;
  case FloatOperation::Multiply:
    X.multiply(Float(1), ToNearest);
    break;
  case FloatOperation::Divide:
    X.divide(Float(1), ToNearest);
    break;
  case FloatOperation::SquareRoot:
    X = squareRoot(X);
    break;
  case FloatOperation::FusedMultiplyAdd:
    X.fusedMultiplyAdd(Float(1), Float(2), ToNearest);
    break;
  case FloatOperation::MultiplyThenAdd:
    X = X * Float(1) + Float(2);
    break;
  case FloatOperation::Convert:
    X.convert(*Call.To, ToNearest, &IsExact);
    break;
  case FloatOperation::FromInteger:
    X.convertFromAPInt(Word, Op.IsSigned, ToNearest);
    break;
  case FloatOperation::RoundToIntegral:
    X.roundToIntegral(Op.Rounding);
    break;
  }
  return (X.isNaN() ? APFloat::getQNaN(*Call.To) : X).bitcastToAPInt();
}

} // namespace igef
