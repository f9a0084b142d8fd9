//===- Startup.h - What runs before main() ----------------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_STARTUP_H
#define IGEF_LIB_SYNTH_PORTS_STARTUP_H

#include "Writes.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Module.h"

namespace igef {

using FunctionSet = llvm::SetVector<const llvm::Function *>;

/// In order, with one function for each initializer.
std::vector<llvm::Function *> findStartup(llvm::Module &M);

/// \p Startup, and the hidden functions that nothing else calls.
FunctionSet withHelpers(llvm::ArrayRef<llvm::Function *> Startup,
                        const llvm::Function &Top);

Written findWritesAfter(const FunctionSet &Startup,
                        const llvm::GlobalVariable &Global);

bool isReachedBy(llvm::ArrayRef<llvm::Function *> Functions,
                 const llvm::GlobalVariable &Global);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_STARTUP_H
