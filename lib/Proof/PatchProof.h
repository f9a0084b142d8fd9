//===- PatchProof.h - The steps on gates, patch by patch --------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_PATCHPROOF_H
#define IGEF_LIB_PROOF_PATCHPROOF_H

#include "Comparer.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// Follows \p Outputs, which are nodes of \p F on \p Inputs, through the steps
/// on gates. Returns nodes of the same values. It calls \p OnGap with the
/// origin of each patch that is not proved, or with 0, and goes on as if it
/// were.
Lits followGates(Formula &F, Comparer &Logic, llvm::ArrayRef<GateRound> Rounds,
                 llvm::ArrayRef<Lit> Inputs, Lits Outputs,
                 llvm::function_ref<void(uint32_t)> OnGap);

} // namespace igef

#endif // IGEF_LIB_PROOF_PATCHPROOF_H
