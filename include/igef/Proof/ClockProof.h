//===- ClockProof.h - Prove the steps towards a pipeline --------*- C++ -*-===//
//
// The netlist of one call is proved for any values of the state. Each proof
// here is about one cycle, and holds for all of them by induction.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_PROOF_CLOCKPROOF_H
#define IGEF_PROOF_CLOCKPROOF_H

#include "igef/Check/Equivalence.h"
#include "igef/Clock/State.h"
#include "igef/Datapath/Datapath.h"

namespace igef {

/// Whether \p Next is shown to be a number that does not depend on \p Word,
/// plus either \p Word or 0, by a choice that does not depend on it either.
bool isAccumulator(const Datapath &D, llvm::ArrayRef<Signal> Word,
                   llvm::ArrayRef<Signal> Next);

/// Whether the step's split addend is shown to make the choice that \p Before
/// does. The answer does not depend on the time that it takes.
bool isSplitRight(const ClockedNetlist &Before, const CarrySaveStep &Step);

/// Whether the step keeps what \p Before does, if its word is an accumulator.
bool proveCarrySave(const ClockedNetlist &Before, const CarrySaveStep &Step,
                    const CheckOptions &Opts);

bool provePruning(const ClockedNetlist &Before, const PruneStep &Step,
                  const CheckOptions &Opts);

/// Whether \p Module gives the results of \p Machine after its latency, under
/// any values of its controls.
bool proveStages(const ClockedNetlist &Machine, const ClockedNetlist &Module,
                 const CheckOptions &Opts);

/// Whether \p Text, read as \p Format, has the gates and registers of \p
/// Module.
bool isTextOf(const ClockedNetlist &Module, const NetlistFormat &Format,
              llvm::StringRef Text);

} // namespace igef

#endif // IGEF_PROOF_CLOCKPROOF_H
