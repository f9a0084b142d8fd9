//===- TableLookup.h - A load from a constant array -------------*- C++ -*-===//

#ifndef IGEF_LOWERING_TABLELOOKUP_H
#define IGEF_LOWERING_TABLELOOKUP_H

#include "igef/Datapath/Arithmetic.h"
#include "llvm/IR/Instructions.h"

namespace igef {

/// A load of an integer from a constant global, at one variable index.
struct TableLookup {
  static constexpr int64_t MaxEntries = 4096;

  static std::optional<TableLookup> match(const llvm::Instruction &I);

  /// The value that is loaded, as a tree of selects. It is anything where
  /// \p IndexBits is out of bounds.
  Bits lower(Datapath &D, WordRef IndexBits) const;

  /// The index of the first of \c Entries, which may be negative.
  int64_t First;
  std::vector<llvm::APInt> Entries;
};

/// The index of a load whose address has just one variable; or else the
/// operands that \p I computes with.
llvm::SmallVector<llvm::Value *, 3> gateOperands(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_LOWERING_TABLELOOKUP_H
