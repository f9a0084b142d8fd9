//===- CarryCode.h - IR for an add with a carry in and out ------*- C++ -*-===//

#ifndef IGEF_LIMBS_CARRYCODE_H
#define IGEF_LIMBS_CARRYCODE_H

#include "igef/Limbs/Limbs.h"
#include "llvm/IR/IRBuilder.h"

namespace igef {

/// The sum or difference and its carry, which like \p Carry is an i1. The
/// backends make one adc or sbb of it.
std::pair<llvm::Value *, llvm::Value *>
addWithCarry(llvm::IRBuilderBase &Builder, bool Subtracts, llvm::Value *Left,
             llvm::Value *Right, llvm::Value *Carry);

/// Adds or subtracts the vectors of one block, and leaves the results in
/// \p Left. \p Carry and the carry that it returns are 0 or 1 in an i64.
llvm::Value *addVectors(llvm::IRBuilderBase &Builder, const LimbLayout &Layout,
                        bool Subtracts,
                        llvm::MutableArrayRef<llvm::Value *> Left,
                        llvm::ArrayRef<llvm::Value *> Right,
                        llvm::Value *Carry);

/// One less than the bytes between two addresses. That wraps for the same
/// address, which is as safe as one far away.
llvm::Value *measureGap(llvm::IRBuilderBase &Builder, llvm::Value *To,
                        llvm::Value *From);

} // namespace igef

#endif // IGEF_LIMBS_CARRYCODE_H
