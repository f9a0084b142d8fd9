//===- BitLister.h - A circuit as operations on single bits -----*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_BITLISTER_H
#define IGEF_LIB_TRANSFORM_BITLISTER_H

#include "igef/Transform/BitwiseCode.h"

#include <map>

namespace igef {

/// Writes gates as i1 steps, and only those that are asked for.
class BitLister {
public:
  using Value = BitwiseCode::Value;

  /// \p Outputs are all that will be asked for.
  BitLister(const Circuit &C, llvm::ArrayRef<Signal> Outputs,
            BitwiseCode &Code);

  /// Says that the step \p Whole holds \p Word, so that those signals need no
  /// gates.
  void offer(const Bits &Word, Value Whole);
  /// A step that holds \p Word.
  Value list(const Bits &Word);
  /// Whether some step holds \p S.
  bool holds(Signal S) const {
    return Places[S.gate()].Step != BitwiseCode::None;
  }
  /// Whether the XOR \p S is written as ~(a ^ ~b); see findFlippedXors().
  bool isFlipped(Signal S) const { return IsFlipped[S.gate()]; }

  /// Gives \p Origin to the steps that have none yet.
  void tag(uint32_t Origin) { Origins.resize(Code.steps().size(), Origin); }
  /// The origin of each step; 0 if it only moves bits.
  std::vector<uint32_t> Origins;

private:
  /// A bit of a step.
  struct Place {
    Value Step = BitwiseCode::None;
    unsigned Bit = 0;
    bool IsInverted = false;
  };

  Value read(Signal S);
  void listGates(llvm::ArrayRef<Signal> Word);
  void listGate(uint32_t Id);

  const Circuit &C;
  BitwiseCode &Code;
  const llvm::BitVector IsFlipped;
  /// By gate, for those that were there at the start.
  std::vector<Place> Places;
  /// The i1 step of each signal, by its code.
  std::vector<Value> Listed;
  std::map<Bits, Value> Words;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_BITLISTER_H
