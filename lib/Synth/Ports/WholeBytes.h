//===- WholeBytes.h - Loads and stores of any width -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_WHOLEBYTES_H
#define IGEF_LIB_SYNTH_PORTS_WHOLEBYTES_H

#include "llvm/IR/IRBuilder.h"

namespace igef {

/// LLVM leaves it open what an odd-sized integer is in memory, so this takes
/// whole bytes.
class WholeBytesBuilder : public llvm::IRBuilder<> {
public:
  using IRBuilder::IRBuilder;

  /// A local that is all zeros.
  llvm::Value *allocate(uint64_t Bytes);
  llvm::Value *load(llvm::Type *Ty, llvm::Value *Pointer);
  void store(llvm::Value *V, llvm::Value *Pointer);

private:
  llvm::Type *inMemory(llvm::Type *Ty);
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_WHOLEBYTES_H
