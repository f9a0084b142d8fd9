//===- Bounds.h - The least delay of a carry, in closed form --------------===//

#ifndef IGEF_NETWORK_BOUNDS_H
#define IGEF_NETWORK_BOUNDS_H

#include "igef/Network/Timing.h"
#include "igef/Support/Time.h"
#include "llvm/ADT/SmallVector.h"

namespace igef {

/// The time at which the best order-keeping tree over a growing list of signals
/// is ready, if a node has \c Radix inputs and takes \c Step.
///
/// For times in whole steps this is the closed form: for each signal round x up
/// to a multiple of Radix^t and add Radix^t; the answer is ceil(log x). Only
/// the nonzero digits of x are kept, so large times cost nothing.
class PrefixBound {
public:
  explicit PrefixBound(Time Step = 1, unsigned Radix = 2)
      : Step(Step), Radix(Radix) {}

  void append(Time Arrival);
  /// Time::constant() while the list is empty.
  Time ready() const;

private:
  struct Digit {
    Time At;
    unsigned Count;
  };
  Time Step;
  unsigned Radix;
  llvm::SmallVector<Digit, 16> Digits; // Latest first.
};

/// For each carry, a time that no prefix network can beat.
std::vector<Time> carryBounds(const CarryProblem &Problem);

} // namespace igef

#endif // IGEF_NETWORK_BOUNDS_H
