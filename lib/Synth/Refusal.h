//===- Refusal.h - Instructions that cannot be run --------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_REFUSAL_H
#define IGEF_LIB_SYNTH_REFUSAL_H

#include "llvm/IR/InstrTypes.h"

namespace igef {

constexpr llvm::StringLiteral NoScalableVectors =
    "this uses scalable vectors, which have no fixed width; give the source "
    "file, or build the IR with -fno-vectorize";

/// What holds for the inputs that do not come to \p Site, which calls the
/// failed check \p Failure.
std::string claimAgainst(const llvm::CallBase &Site,
                         const llvm::Function &Failure);

/// Why \p I, inside \p Depth calls, cannot be run; empty if it can. \p Callee
/// is null unless it is known to call that.
std::string whyRefused(const llvm::Instruction &I, const llvm::Function *Callee,
                       bool Recurses, size_t Depth);

} // namespace igef

#endif // IGEF_LIB_SYNTH_REFUSAL_H
