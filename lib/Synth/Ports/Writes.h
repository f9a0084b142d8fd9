//===- Writes.h - Who may write through a pointer ---------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_WRITES_H
#define IGEF_LIB_SYNTH_PORTS_WRITES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/IR/Instructions.h"

namespace igef {

/// What the whole module may do with an address.
struct AddressUses {
  llvm::SmallVector<const llvm::Instruction *> Writes;
  llvm::SmallVector<const llvm::Instruction *> NullTests;
  /// Whether it goes where it cannot be followed, or is read as volatile.
  bool IsLost = false;
  bool IsReadAsVolatile = false;

  bool isWritten() const { return IsLost || !Writes.empty(); }
};

/// It leaves out the writes of a function that \p IsExempt, and of code that
/// has the address from one.
AddressUses followAddress(
    const llvm::Value &Pointer,
    llvm::function_ref<bool(const llvm::Function &)> IsExempt = nullptr);

inline bool isWritten(const llvm::Value &Pointer) {
  return followAddress(Pointer).isWritten();
}

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_WRITES_H
