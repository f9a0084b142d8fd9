//===- DatapathProof.h - Prove a rewrite of scope=datapath ------*- C++ -*-===//
//
// No solver proves a wide multiplier in one piece. So the proof has two halves,
// which meet at the datapath that the pass reports: logic, and sums whose bits
// are the low bits of their addends' total. Both halves hold for any such
// datapath or fail, so a wrong hint can only lose the proof.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_PASSCHECK_DATAPATHPROOF_H
#define IGEF_LIB_PASSCHECK_DATAPATHPROOF_H

#include "OperandFacts.h"
#include "Proof/SumAlgebra.h"
#include "igef/Check/Equivalence.h"
#include "igef/Transform/Apply.h"
#include "igef/Transform/Derivation.h"

namespace igef {

/// Whether \p Emitted is proved to refine all that \p R replaces. False says
/// nothing.
bool proveDatapath(const Rewrite &R, const EmittedCode &Emitted,
                   const OperandFacts &Facts, const CheckOptions &Opts);

/// The first half: each instruction of the region, given its operands, has the
/// value that the datapath gives it.
bool proveLowering(const Rewrite &R, SumAlgebra &Algebra);

/// The second half: the emitted code computes the datapath.
bool proveGates(const Rewrite &R, const EmittedCode &Emitted,
                const OperandFacts &Facts, SumAlgebra &Algebra,
                const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_DATAPATHPROOF_H
