//===- Rotates.h - Rotates that are written with two shifts -----*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_ROTATES_H
#define IGEF_LIB_SYNTH_ROTATES_H

#include "llvm/IR/Module.h"

namespace igef {

/// `x << n | x >> (64 - n)` is undefined for an n of 0, where every compiler
/// gives x. This makes it so, before LLVM can fold it away. \p F may have its
/// local variables still.
void defineRotates(llvm::Function &F);

/// Runs \p Passes so that a shift by its whole width or more, once its amount
/// is constant, gives 0. LLVM would make poison of it, and drop all that reads
/// it. So a rotate by 0 is right even where defineRotates() has not found it.
void keepWideShifts(llvm::Module &M, llvm::function_ref<void()> Passes);

} // namespace igef

#endif // IGEF_LIB_SYNTH_ROTATES_H
