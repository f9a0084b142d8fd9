//===- StepCost.h - The time that unrolling takes ---------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_STEPCOST_H
#define IGEF_LIB_SYNTH_STEPCOST_H

#include "igef/Lowering/Lowering.h"

namespace igef {

/// Roughly what it costs to pass on \p Value, in steps. A scalar is free.
uint64_t copySteps(const LaneBits &Value);

/// Roughly what \p I costs if all its gates fold or are there already, in
/// steps.
uint64_t idleSteps(const llvm::Instruction &I,
                   llvm::ArrayRef<LaneBits> Operands);

} // namespace igef

#endif // IGEF_LIB_SYNTH_STEPCOST_H
