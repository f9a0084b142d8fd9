//===- CarryProof.h - A chain of limbs against its wide sum -----*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_CARRYPROOF_H
#define IGEF_LIB_PROOF_CARRYPROOF_H

#include "SumAlgebra.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// Proves each limb by logic, once for all chains, and then adds up the
/// equations of a chain, in which the carries must cancel.
class CarryProver {
public:
  explicit CarryProver(SumAlgebra &Algebra) : Algebra(Algebra) {}

  bool prove(const ByCarries &Reason, llvm::ArrayRef<Signal> Old,
             const Lits &New);

private:
  void adopt(const ByCarries &Reason);
  bool holds(unsigned Limb);
  Signal resolve(Signal S, unsigned Before);
  std::optional<Polynomial> zeroOf(const ByCarries::Part &Part, unsigned Width);

  SumAlgebra &Algebra;
  std::shared_ptr<const std::vector<LimbCarry>> Limbs;
  std::vector<std::optional<bool>> Verdicts;
  /// For an alias: the limb that claims it, and its value.
  llvm::DenseMap<uint32_t, std::pair<unsigned, Signal>> Claims;
};

} // namespace igef

#endif // IGEF_LIB_PROOF_CARRYPROOF_H
