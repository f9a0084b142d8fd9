//===- State.h - Steps on the state of a machine ----------------*- C++ -*-===//

#ifndef IGEF_CLOCK_STATE_H
#define IGEF_CLOCK_STATE_H

#include "igef/Circuit/Clocked.h"
#include "igef/Circuit/Design.h"

namespace igef {

/// The next value of a word as a choice between the result of one adder and
/// something else.
struct SplitAddend {
  /// The next value is meant to be IsTaken ? Total : Other, where Total is
  /// First + Second + CarryIn.
  template <typename Bit> struct Parts {
    /// Takes the outputs of \c Logic.
    explicit Parts(llvm::ArrayRef<Bit> All)
        : First(All.take_front(All.size() / 4)),
          Second(All.slice(First.size(), First.size())),
          Total(All.slice(2 * First.size(), First.size())),
          Other(All.slice(3 * First.size(), First.size())),
          CarryIn(All[4 * First.size()]), IsTaken(All.back()) {}

    llvm::ArrayRef<Bit> First, Second, Total, Other;
    Bit CarryIn, IsTaken;
  };

  /// Its inputs are the first ones of the machine.
  Netlist Logic;
};

/// One guess for each of the last few adders before \p Next, the last first.
std::vector<SplitAddend> guessSplits(const Design &Built,
                                     llvm::ArrayRef<Signal> Inputs,
                                     llvm::ArrayRef<Signal> Next);

/// A machine in which one accumulator has become two words that add up to it.
struct CarrySaveStep {
  /// The registers of the accumulator, which now hold the first word. Those of
  /// the second come after all others.
  size_t First;
  size_t Width;
  /// From the two words, an addend and a bit that keeps the old total, to the
  /// old total, the two next words and the new total. A split addend brings a
  /// second row and a carry, as the last inputs.
  Netlist Accumulator;
  std::optional<SplitAddend> Split;
  ClockedNetlist After;
};

/// The next value of \p Word must be a number that does not depend on it, plus
/// either itself or 0. Then no carry has to go round its loop. With a
/// \p Split that is right while the word is 0, no carry goes before it either.
CarrySaveStep keepInCarrySave(const ClockedNetlist &Machine, unsigned Word,
                              const AdderStyle &Style,
                              std::optional<SplitAddend> Split = std::nullopt);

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
