//===- LowerFloat.cpp - Instructions on floats ----------------------------===//

#include "LowerFloat.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Datapath/Float.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {

static FloatFormat formatOf(const Value &V) {
  const Type *Ty = V.getType()->getScalarType();
  const unsigned Precision = APFloat::semanticsPrecision(Ty->getFltSemantics());
  return {Ty->getScalarSizeInBits() - Precision, Precision - 1};
}

static Signal lowerFloatCompare(Datapath &D, CmpInst::Predicate Predicate,
                                FloatOrder Order) {
  // A predicate has a bit for each outcome. Of two ways, the one with fewer is
  // taken.
  const bool Inverts = popcount(unsigned(Predicate)) > 2;
  const Signal Outcomes[] = {Order.IsEqual, Order.IsGreater, Order.IsLess,
                             Order.IsUnordered};
  Signal Any;
  for (auto [Bit, Outcome] : enumerate(Outcomes))
    if ((Predicate >> Bit & 1) != Inverts)
      Any = D.Gates.createOr(Any, Outcome);
  return Any.invertedIf(Inverts);
}

Bits lowerFloat(Datapath &D, const Instruction &I, ArrayRef<Bits> Operands) {
  const std::optional<FloatOperation> Op = floatOperationOf(I);
  if (!Op)
    return {};
  const Bits &A = Operands.front(), &B = Operands.back();
  const FloatFormat F = Op->Does == FloatOperation::FromInteger
                            ? formatOf(I)
                            : formatOf(*I.getOperand(0));
  switch (Op->Does) {
  case FloatOperation::Negate:
    return withSign(A, ~A.back());
  case FloatOperation::Absolute:
    return withSign(A, Signal());
  case FloatOperation::CopySign:
    return withSign(A, B.back());
  case FloatOperation::Classify:
    return {isInClasses(
        D, F, A, static_cast<FPClassTest>(constantValue(B)->getZExtValue()))};
  case FloatOperation::Compare:
    return {lowerFloatCompare(D, cast<FCmpInst>(I).getPredicate(),
                              compareFloats(D, F, A, B))};
  case FloatOperation::Minimum:
  case FloatOperation::Maximum:
    return extremeOfFloats(D, F, A, B, Op->Does == FloatOperation::Maximum,
                           Op->IsTotal);
  case FloatOperation::Add:
    return addFloats(D, F, A, B);
  case FloatOperation::Subtract:
    return addFloats(D, F, A, withSign(B, ~B.back()));
  case FloatOperation::Multiply:
    return multiplyFloats(D, F, A, B);
  case FloatOperation::Divide:
    return divideFloats(D, F, A, B);
  case FloatOperation::SquareRoot:
    return floatSquareRoot(D, F, A);
  case FloatOperation::FusedMultiplyAdd:
    return fusedMultiplyAdd(D, F, A, Operands[1], B);
  case FloatOperation::MultiplyThenAdd:
    return addFloats(D, F, multiplyFloats(D, F, A, Operands[1]), B);
  case FloatOperation::Convert:
    return convertFloat(D, F, formatOf(I), A);
  case FloatOperation::FromInteger:
    return integerToFloat(D, F, {A, Op->IsSigned});
  case FloatOperation::ToInteger:
    return floatToInteger(D, F,
                          Op->Rounding == RoundingMode::TowardZero
                              ? A
                              : roundToIntegral(D, F, A, Op->Rounding),
                          I.getType()->getScalarSizeInBits(), Op->IsSigned,
                          Op->IsTotal);
  case FloatOperation::RoundToIntegral:
    return roundToIntegral(D, F, A, Op->Rounding);
  }
  llvm_unreachable("every kind has its case");
}

} // namespace igef
