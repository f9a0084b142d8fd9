//===- Startup.h - What runs before the first call --------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_STARTUP_H
#define IGEF_LIB_SYNTH_PORTS_STARTUP_H

#include "llvm/IR/Module.h"

namespace igef {

/// Has the constructors of \p Part keep its \p Place among the files, however
/// they are linked.
void noteOrderOfStartup(llvm::Module &Part, unsigned Place);

/// What runs before main(), in order, with one function for each initializer.
std::vector<llvm::Function *> findStartup(llvm::Module &M);

/// Runs all constructors, and takes them out of the program. If one cannot be
/// run, each variable that it may write is marked as unknown.
void runConstructors(llvm::Function &Top, uint64_t MaxSteps);

/// Runs the initializer of the C++ local whose guard is \p Guard, and takes it
/// out of the program. Returns false, and changes nothing, unless it reads only
/// constants and writes only that local.
bool runLocalInitializer(llvm::GlobalVariable &Guard, uint64_t MaxSteps);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_STARTUP_H
