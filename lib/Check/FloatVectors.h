//===- FloatVectors.h - Inputs that are hard on floating point --*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_FLOATVECTORS_H
#define IGEF_LIB_CHECK_FLOATVECTORS_H

#include "Signature.h"
#include "llvm/ADT/APFloat.h"
#include <random>

namespace igef {

/// Random bits, or runs of ones and zeros, which make ties and long carries.
llvm::APInt hardFraction(unsigned Width, std::mt19937_64 &Random);

/// A float near an end of its range, near 1, or near one of \p Earlier or their
/// product, so that operations on them cancel, overflow or become subnormal.
llvm::APInt hardFloat(const llvm::fltSemantics &Format,
                      llvm::ArrayRef<llvm::APInt> Earlier,
                      std::mt19937_64 &Random);

/// Calls \p Visit on such inputs until it returns false, if \p F computes with
/// floats. Random bits hardly ever cancel, round a tie or become subnormal.
void forEachFloatVector(const llvm::Function &F, const Signature &Parameters,
                        uint64_t Seed,
                        llvm::function_ref<bool(InputVector)> Visit);

} // namespace igef

#endif // IGEF_LIB_CHECK_FLOATVECTORS_H
