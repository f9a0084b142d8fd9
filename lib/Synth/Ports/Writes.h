//===- Writes.h - Who may write through a pointer ---------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_WRITES_H
#define IGEF_LIB_SYNTH_PORTS_WRITES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/IR/Function.h"

namespace igef {

/// From least to most.
enum class Written : uint8_t { Never, AtStartup, AtAnyTime };

/// When code may write to what \p Pointer points at. It follows the address
/// through the whole module, and takes one that it loses for written.
Written findWrites(
    const llvm::Value &Pointer,
    llvm::function_ref<bool(const llvm::Function &)> IsStartup = nullptr);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_WRITES_H
