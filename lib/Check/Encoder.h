//===- Encoder.h - A loop-free function as a formula ----------------------===//

#ifndef IGEF_LIB_CHECK_ENCODER_H
#define IGEF_LIB_CHECK_ENCODER_H

#include "Semantics.h"
#include "Signature.h"
#include "Sweeper.h"

namespace igef {

/// What one side does, as a function of the inputs.
struct Behaviour {
  Lit Undefined = False;
  /// The lanes of the result, then the bytes behind each output pointer.
  std::vector<Symbol> Outputs;
};

/// Encodes the old function and then the new one over the same inputs.
class PairEncoder {
public:
  PairEncoder(Formula &F, Sweeper &Points, const Signature &Parameters,
              const Deadline &Limit);

  /// Fails with the reason if \p Fn is beyond a formula.
  llvm::Expected<Behaviour> encode(const llvm::Function &Fn, bool IsOld);

  /// One symbol for each parameter.
  llvm::ArrayRef<Symbol> inputs() const { return Inputs; }

private:
  class Side;

  Formula &F;
  Sweeper &Points;
  const Signature &Parameters;
  const Deadline &Limit;
  std::vector<Symbol> Inputs;
  /// The old side's freezes that the new side has not yet matched: from the
  /// operand's bits to the result and the operand's poison.
  std::multimap<Lits, Symbol> Freezes;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_ENCODER_H
