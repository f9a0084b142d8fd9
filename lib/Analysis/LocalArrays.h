//===- LocalArrays.h - What a load from a local array reads -----*- C++ -*-===//
//
// In a circuit a local array is wires and multiplexers, so paths go through it.
// Only times follow from what is found here, so it may miss a store.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_ANALYSIS_LOCALARRAYS_H
#define IGEF_LIB_ANALYSIS_LOCALARRAYS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/BasicBlock.h"

namespace igef {

struct ArrayRead {
  /// The values that it may get.
  llvm::SmallVector<llvm::Value *, 2> Stored;
  /// The variable indices of the load, and of the stores of those values.
  llvm::SmallVector<llvm::Value *, 2> Indices;
  /// The levels of multiplexers on the way.
  unsigned Multiplexers = 0;
};

/// The loads that may read a store of the same round of a loop. \p Blocks is in
/// reverse post-order.
llvm::DenseMap<const llvm::Instruction *, ArrayRead>
findArrayReads(llvm::ArrayRef<llvm::BasicBlock *> Blocks);

} // namespace igef

#endif // IGEF_LIB_ANALYSIS_LOCALARRAYS_H
