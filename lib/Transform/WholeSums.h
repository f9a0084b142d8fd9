//===- WholeSums.h - The instructions of one compressor tree ----*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_WHOLESUMS_H
#define IGEF_LIB_TRANSFORM_WHOLESUMS_H

#include "llvm/IR/Instruction.h"

namespace igef {

/// Whether \p I adds: an add, a sub, or the sum of a vector's lanes.
bool addsUp(const llvm::Instruction &I);
/// Whether \p I is such a sum or a product, and so can be rows of another sum.
bool makesRows(const llvm::Instruction &I);
/// Whether \p I only extends, truncates or scales a word, so that a sum can
/// read another through it.
bool passesRowsOn(const llvm::Instruction &I);

/// The sum that alone reads the rows of \p I; null if there is none.
const llvm::Instruction *onlyReadingSum(const llvm::Instruction &I);
/// Whether synthesis tools merge \p I into that sum. This follows Yosys, which
/// does not look through shifts, and through few sign extensions.
bool isMergedByTools(const llvm::Instruction &I);

/// Roughly how many partial products \p I has; 0 if it is no product.
uint64_t countPartialProducts(const llvm::Instruction &I);
/// Roughly how many gates the arithmetic or the logic \p I takes.
uint64_t estimateGates(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_WHOLESUMS_H
