//===- Passes.h - LLVM's passes around one function -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PASSES_H
#define IGEF_LIB_SYNTH_PASSES_H

#include "llvm/IR/Function.h"

namespace igef {

/// Runs the pipeline \p Passes on the module of \p Top, which keeps its type.
void runPasses(llvm::Function &Top, llvm::StringRef Passes);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PASSES_H
