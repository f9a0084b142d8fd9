//===- Vectors.h - Inputs that are hard on an adder -----------------------===//

#ifndef IGEF_LIB_CHECK_VECTORS_H
#define IGEF_LIB_CHECK_VECTORS_H

#include "Signature.h"

namespace igef {

/// Whether forEachVector() goes through every input there is.
bool isExhaustive(const Signature &Parameters);

/// Calls \p Visit until it returns false: on every input if there are few, and
/// else on edge values, carry chains and random values, evenly mixed so that
/// stopping early leaves out no kind.
void forEachVector(const Signature &Parameters, uint64_t Seed,
                   llvm::function_ref<bool(const InputVector &)> Visit);

/// The same on vectors that each have one of \p Literals, or a value next to
/// it.
void forEachLiteralVector(const Signature &Parameters,
                          llvm::ArrayRef<llvm::APInt> Literals, uint64_t Seed,
                          llvm::function_ref<bool(const InputVector &)> Visit);

/// The same on small changes to \p Seeds, to which \p Visit may add.
void forEachMutant(const Signature &Parameters,
                   const std::vector<InputVector> &Seeds,
                   llvm::ArrayRef<llvm::APInt> Literals, uint64_t Seed,
                   llvm::function_ref<bool(const InputVector &)> Visit);

/// The same on a few vectors that each have poison in one lane or byte, or a
/// pointer that is null or barely aligned.
void forEachOddVector(const Signature &Parameters, uint64_t Seed,
                      llvm::function_ref<bool(const InputVector &)> Visit);

} // namespace igef

#endif // IGEF_LIB_CHECK_VECTORS_H
