//===- State.h - Steps on the state of a machine ----------------*- C++ -*-===//

#ifndef IGEF_CLOCK_STATE_H
#define IGEF_CLOCK_STATE_H

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/Clocked.h"

namespace igef {

/// A machine in which one accumulator has become two words that add up to it.
struct CarrySaveStep {
  /// The registers of the accumulator, which now hold the first word. Those of
  /// the second come after all others.
  size_t First;
  size_t Width;
  /// From the two words, an addend and a bit that keeps the old total, to the
  /// old total, the two next words and the new total.
  Netlist Accumulator;
  ClockedNetlist After;
};

/// The next value of \p Word must be a number that does not depend on it, plus
/// either itself or 0. Then no carry has to go round its loop.
CarrySaveStep keepInCarrySave(const ClockedNetlist &Machine, unsigned Word,
                              const AdderStyle &Style);

/// A machine without the registers that never change, or that reach no output.
struct PruneStep {
  /// By the registers of the machine that was given.
  llvm::BitVector IsConstant;
  llvm::BitVector IsKept;
  ClockedNetlist After;
};

PruneStep pruneState(const ClockedNetlist &Machine);

} // namespace igef

#endif // IGEF_CLOCK_STATE_H
