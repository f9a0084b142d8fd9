//===- Prover.h - Prove that one function refines another -----------------===//

#ifndef IGEF_LIB_CHECK_PROVER_H
#define IGEF_LIB_CHECK_PROVER_H

#include "Encoder.h"
#include "igef/Check/Equivalence.h"

namespace igef {

struct ProofResult {
  bool IsProved = false;
  /// Inputs on which the formulas differ, for the interpreter to confirm.
  std::optional<InputVector> Suspect = std::nullopt;
  /// Why it is not proved. With a suspect: what the new side may do wrong there
  /// though no run shows it, if anything.
  std::string Reason = {};
};

/// True exactly where the new side is no refinement of the old.
Lit findFault(Formula &F, const Signature &Parameters, const Behaviour &Old,
              const Behaviour &New);

ProofResult prove(const llvm::Function &Before, const llvm::Function &After,
                  const Signature &Parameters, const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_CHECK_PROVER_H
