//===- Derivation.h - How a datapath became gates ---------------*- C++ -*-===//

#ifndef IGEF_TRANSFORM_DERIVATION_H
#define IGEF_TRANSFORM_DERIVATION_H

#include "igef/Circuit/Design.h"
#include "igef/Datapath/StepHints.h"
#include "igef/Lowering/Lowering.h"

namespace igef {

/// The stages between the instructions of a rewrite and its code. igef-check
/// takes them as hints of where to cut its proof, and trusts none of them.
struct Derivation {
  /// Each after its operands. A gate or a sum of origin N is from the Nth.
  std::vector<llvm::Instruction *> Region;
  Datapath Words;
  /// The signals in \c Words of the region and of all that it reads.
  llvm::DenseMap<const llvm::Value *, LaneBits> Values =
      llvm::DenseMap<const llvm::Value *, LaneBits>();
  Design Built = {Circuit()};
  /// For each of the sums of \c Built.
  std::vector<std::vector<Addend>> MergedAddends = {};
  StepHints Steps = {};

  /// Null for the origin 0.
  llvm::Instruction *sourceOf(uint32_t Origin) const {
    return Origin ? Region[Origin - 1] : nullptr;
  }
};

} // namespace igef

#endif // IGEF_TRANSFORM_DERIVATION_H
