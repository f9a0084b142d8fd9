//===- StepCost.cpp - The time that unrolling takes -----------------------===//

#include "StepCost.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

uint64_t copySteps(const LaneBits &Value) {
  uint64_t Size = 0;
  for (const Bits &Lane : Value)
    Size += 128 + Lane.size();
  return Size / 512;
}

uint64_t idleSteps(const Instruction &I, ArrayRef<LaneBits> Operands) {
  uint64_t Open = 0, OpenOperands = 0;
  for (const LaneBits &Operand : Operands) {
    uint64_t Own = 0;
    for (const Bits &Lane : Operand)
      Own += count_if(Lane, [](Signal S) { return !S.isConstant(); });
    Open += Own;
    OpenOperands += Own > 0;
  }
  // Even on constants, wide arithmetic takes more than linear time.
  const uint64_t Width = I.getType()->getScalarSizeInBits();
  if (I.isIntDivRem())
    return Open * Width / 8 + Width * Width / 131072;
  return (OpenOperands > 1 || isa<IntrinsicInst>(I) ? Open / 4 : 0) +
         (I.isBinaryOp() ? Width * Width / 524288 : 0);
}

} // namespace igef
