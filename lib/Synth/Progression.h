//===- Progression.h - The offsets that indices can give --------*- C++ -*-===//
//
// The bits of 24 * i allow every multiple of 8. Its stride says that only every
// third of those can occur, with no need for a solver.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_SYNTH_PROGRESSION_H
#define IGEF_LIB_SYNTH_PROGRESSION_H

#include "igef/Datapath/Arithmetic.h"

namespace igef {

/// Evenly spaced offsets, which wrap at the width of a pointer.
class Progression {
public:
  /// All that the bits of \p Offset allow.
  Progression(const Datapath &D, WordRef Offset);

  /// Adds \p Step, which is no product, to every offset.
  void add(const Datapath &D, const Addend &Step);
  bool mayContain(uint64_t Offset) const;

private:
  unsigned PointerBits;
  /// Wide enough for all that has not wrapped yet. The stride of a single
  /// offset is 0.
  llvm::APInt First, Span, Stride;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_PROGRESSION_H
