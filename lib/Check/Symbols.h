//===- Symbols.h - What two files define ------------------------*- C++ -*-===//
//
// Each file has its own copies of structs and globals, so these are compared by
// shape and by name.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_SYMBOLS_H
#define IGEF_LIB_CHECK_SYMBOLS_H

#include "llvm/IR/GlobalVariable.h"

namespace igef {

bool areSameType(const llvm::Type *A, const llvm::Type *B);

/// Whether two variables start with the same bytes, or are both defined
/// elsewhere.
bool haveSameStart(const llvm::GlobalVariable &Old,
                   const llvm::GlobalVariable &New);

/// Why another file that links to \p Old could not link to \p New; empty if it
/// can.
llvm::StringRef findChangedLinkage(const llvm::GlobalValue &Old,
                                   const llvm::GlobalValue &New);

/// Why another file may notice a change in \p Old, an alias or a variable;
/// empty if not.
llvm::StringRef findChangedEntry(const llvm::GlobalValue &Old,
                                 const llvm::Module &After);

} // namespace igef

#endif // IGEF_LIB_CHECK_SYMBOLS_H
