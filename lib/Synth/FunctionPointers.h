//===- FunctionPointers.h - Calls through pointers --------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H
#define IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H

#include "llvm/IR/Function.h"

namespace igef {

/// Makes each call through a pointer that \p Top can come to a choice among the
/// functions whose address is taken. A byte of data then stands for each such
/// address, so that it is like any other.
void resolveFunctionPointers(llvm::Function &Top);

} // namespace igef

#endif // IGEF_LIB_SYNTH_FUNCTIONPOINTERS_H
