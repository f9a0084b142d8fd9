//===- Unmodelled.h - What the checker has no meaning for -------*- C++ -*-===//
//
// Attributes, flags, metadata and kinds of access are on a list here if they
// are harmless, or if both the encoder and the interpreter model them. Whatever
// is on no list prevents a proof, and so does all that a later LLVM adds.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_UNMODELLED_H
#define IGEF_LIB_CHECK_UNMODELLED_H

#include "llvm/IR/Function.h"

namespace igef {

struct Unmodelled {
  std::string Reason;
  /// Whether the two sides differ in it, so that tests say nothing either.
  bool IsChange = false;
};

/// The worst such thing in the two functions and in all that they call.
std::optional<Unmodelled> findUnmodelled(const llvm::Function &Before,
                                         const llvm::Function &After);

/// Whether \p I is an intrinsic that no program could notice.
bool doesNothing(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_LIB_CHECK_UNMODELLED_H
