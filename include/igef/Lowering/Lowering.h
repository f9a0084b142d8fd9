//===- Lowering.h - From instructions to a datapath -------------*- C++ -*-===//

#ifndef IGEF_LOWERING_LOWERING_H
#define IGEF_LOWERING_LOWERING_H

#include "igef/Analysis/Lanes.h"
#include "igef/Datapath/Arithmetic.h"

namespace igef {

/// The bits of a binary operator; empty unless it is one on integers.
Bits lowerBinary(Datapath &D, unsigned Opcode, WordRef A, WordRef B,
                 uint64_t MaxSize = UINT64_MAX);

/// The bits of \p I, given those of its operands or arguments. For a vector
/// instruction both are one lane. An overflow intrinsic gives its result and
/// then its flag. Flags such as nsw are ignored: results wrap.
///
/// Empty if \p I is no arithmetic or logic. Meaningless if \p D is then larger
/// than \p MaxSize.
Bits lowerOperation(Datapath &D, const llvm::Instruction &I,
                    llvm::ArrayRef<Bits> Operands,
                    uint64_t MaxSize = UINT64_MAX);

/// The scalars of a value.
using LaneBits = llvm::SmallVector<Bits, 1>;

/// Cuts \p Whole into \p Lanes, low bits first. What is missing is 0.
LaneBits splitLanes(WordRef Whole, llvm::ArrayRef<LaneType> Lanes);

/// As lowerOperation(), for whole values. It also takes freezes, reductions,
/// and the instructions that only move lanes or bits. Nothing if it cannot.
std::optional<LaneBits> lowerLanes(Datapath &D, const llvm::Instruction &I,
                                   llvm::ArrayRef<LaneBits> Operands,
                                   uint64_t MaxSize = UINT64_MAX);

} // namespace igef

#endif // IGEF_LOWERING_LOWERING_H
