//===- Fold.h - LLVM's constant folder, on bits -----------------*- C++ -*-===//

#ifndef IGEF_ANALYSIS_FOLD_H
#define IGEF_ANALYSIS_FOLD_H

#include "llvm/ADT/APInt.h"
#include "llvm/IR/Instruction.h"

namespace igef {

/// Whether \p I is scalar arithmetic on floats that circuits do not have: a
/// call of `sin`, a remainder, or an operation on the `long double` of x87.
bool isOutsideMath(const llvm::Instruction &I);

/// What \p I gives if each lane of each operand has the bits in \p Words; null
/// if LLVM cannot tell.
llvm::Constant *foldOnWords(const llvm::Instruction &I,
                            llvm::ArrayRef<llvm::APInt> Words);

} // namespace igef

#endif // IGEF_ANALYSIS_FOLD_H
