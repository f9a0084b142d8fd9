//===- Library.h - The C library, as far as circuits need it ----*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_LIBRARY_H
#define IGEF_LIB_SYNTH_LIBRARY_H

#include "llvm/IR/Module.h"

namespace igef {

/// On a global that clang has said to be constant once its constructor has run.
constexpr llvm::StringLiteral InvariantAttribute = "igef-invariant";

/// Defines memcmp, strlen and the like as loops, where \p M only declares them,
/// and takes out what means nothing to a circuit, such as compiler barriers.
void supplyLibrary(llvm::Module &M);

/// Leaves each memmove whose length is not constant to supplyLibrary().
void supplyMoves(llvm::Module &M);

} // namespace igef

#endif // IGEF_LIB_SYNTH_LIBRARY_H
