//===- RunAhead.h - Run code before the circuit is made ---------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_RUNAHEAD_H
#define IGEF_LIB_SYNTH_PORTS_RUNAHEAD_H

#include "llvm/ADT/BitVector.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace igef {

/// On a global that has been constructed, and that clang says is constant then.
constexpr llvm::StringLiteral SealedAttribute = "igef-sealed";

/// Runs \p F on constants and on the variables that it \p MayUse. Each that it
/// writes is replaced by one of the same name, whose initializer is what the
/// run has left. If the run fails, nothing is changed.
llvm::Error
runAhead(llvm::Function &F, uint64_t MaxSteps,
         llvm::function_ref<bool(const llvm::GlobalVariable &)> MayUse);

/// The bits of the initializer of \p Global; nothing if an address is among
/// them.
std::optional<llvm::BitVector> initialBits(const llvm::GlobalVariable &Global);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_RUNAHEAD_H
