//===- FunctionPointers.h - Calls through pointers --------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H
#define IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Module.h"

namespace igef {

/// Makes each call through a pointer, in the functions among \p Reached, a
/// choice among those of them whose address is taken. A byte of data then
/// stands for each such address, so that it is like any other.
void resolveFunctionPointers(
    llvm::Module &M, const llvm::SetVector<const llvm::GlobalValue *> &Reached);

} // namespace igef

#endif // IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H
