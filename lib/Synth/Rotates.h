//===- Rotates.h - Rotates that are written with two shifts -----*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_ROTATES_H
#define IGEF_LIB_SYNTH_ROTATES_H

#include "llvm/IR/Function.h"

namespace igef {

/// `x << n | x >> (64 - n)` is undefined for an n of 0, where every compiler
/// gives x. This makes it so, before LLVM can fold it away. \p F may have its
/// local variables still.
void defineRotates(llvm::Function &F);

} // namespace igef

#endif // IGEF_LIB_SYNTH_ROTATES_H
