//===- ConstantBits.h - Which bits are constant, by the reference ---------===//
//
// A rewrite folds away the bits that the arrival analysis calls constant. Its
// proof may assume only those that are found again here, independently.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_CONSTANTBITS_H
#define IGEF_LIB_CHECK_CONSTANTBITS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/Function.h"
#include "llvm/Support/KnownBits.h"

namespace igef {

/// The known bits of each lane, wherever the value is not poison.
using ConstantBits =
    llvm::DenseMap<const llvm::Value *, llvm::SmallVector<llvm::KnownBits, 1>>;

ConstantBits findConstantBits(const llvm::Function &F);

/// What is known of \p V, also if it is a literal or an argument. Empty unless
/// it consists of integers, and has a size that matters.
llvm::SmallVector<llvm::KnownBits, 1>
lookUpConstantBits(const ConstantBits &Known, const llvm::Value *V,
                   const llvm::DataLayout &Layout);

} // namespace igef

#endif // IGEF_LIB_CHECK_CONSTANTBITS_H
