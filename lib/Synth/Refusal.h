//===- Refusal.h - Instructions that cannot be run --------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_REFUSAL_H
#define IGEF_LIB_SYNTH_REFUSAL_H

#include "llvm/IR/Instruction.h"

namespace igef {

constexpr llvm::StringLiteral NoScalableVectors =
    "this uses scalable vectors, which have no fixed width; give the source "
    "file, or build the IR with -fno-vectorize";

/// Why \p I, inside \p Depth calls, cannot be run; empty if it can.
std::string whyRefused(const llvm::Instruction &I, bool Recurses, size_t Depth);

} // namespace igef

#endif // IGEF_LIB_SYNTH_REFUSAL_H
