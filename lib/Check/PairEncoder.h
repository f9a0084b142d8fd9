//===- PairEncoder.h - Two functions over the same inputs -------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_PAIRENCODER_H
#define IGEF_LIB_CHECK_PAIRENCODER_H

#include "Encoder.h"
#include "Grants.h"
#include "Sweeper.h"

namespace igef {

/// Encodes the old function and then the new one. It takes only code without
/// loops whose addresses are fixed, and for that it knows every way in which
/// the new side can be less defined.
class PairEncoder {
public:
  PairEncoder(Formula &F, Sweeper &Points, const Signature &Parameters,
              std::vector<Symbols> Inputs, const Deadline &Limit)
      : F(F), Points(Points), Parameters(Parameters), Inputs(std::move(Inputs)),
        Limit(Limit), Granted(F) {}

  /// Fails with the reason if \p Fn is beyond a formula.
  llvm::Expected<Behaviour> encode(const llvm::Function &Fn, bool IsOld);

private:
  class Side;

  Formula &F;
  Sweeper &Points;
  const Signature &Parameters;
  const std::vector<Symbols> Inputs;
  const Deadline &Limit;
  Grants Granted;
  /// For each byte of a parameter or a local, the bits that accesses leave out.
  llvm::DenseMap<std::pair<const void *, uint64_t>, unsigned> SpareBits;
  /// For each byte of a parameter that the old side reads, the first byte and
  /// the size of the lane that it is read in; a size of 0 if there are several.
  llvm::DenseMap<std::pair<unsigned, uint64_t>, std::pair<uint64_t, uint64_t>>
      OldLanes;
  /// The old side's freezes that the new side has not yet matched: from the
  /// operand's bits to the result and the operand's poison.
  std::multimap<Lits, Symbol> Freezes;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_PAIRENCODER_H
