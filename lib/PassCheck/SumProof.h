//===- SumProof.h - Prove a compressor tree and its adder -------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_SUMPROOF_H
#define IGEF_LIB_PASSCHECK_SUMPROOF_H

#include "igef/Check/Equivalence.h"
#include "igef/Transform/Plan.h"

#include "llvm/Support/KnownBits.h"

namespace igef {

/// Whether \p Steps, the IR emitted for \p R, are proved to give its root's
/// value. False says nothing. \p Assumed has the constant bits of each operand.
bool proveSum(const Rewrite &R, llvm::ArrayRef<llvm::Value *> Steps,
              llvm::ArrayRef<llvm::KnownBits> Assumed,
              const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_SUMPROOF_H
