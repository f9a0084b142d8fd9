//===- Cost.h - Which of two circuits is better -----------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_COST_H
#define IGEF_LIB_OPTIMIZE_COST_H

#include "igef/Circuit/Circuit.h"
#include "igef/Support/Goal.h"

namespace igef {

constexpr unsigned SizeOfAnd = 32;
/// A free XOR counts a little, so that it breaks ties.
unsigned sizeOf(Gate::Kind Op, const DelayModel &Model);
uint64_t sizeOf(const CircuitStats &Stats, const DelayModel &Model);

struct Cost {
  /// From the latest input to the latest output; or to the last time that is
  /// allowed, and on by the worst lateness.
  Time Span;
  uint64_t Size;
  /// The most by which an output misses the time that it is allowed.
  Time Lateness = 0;
  /// Counted only where XOR is free. The XORs in \c Size then only break ties.
  unsigned Ands = 0;
};

/// Weighs depth against size, as the goal asks.
class Judge {
public:
  /// \p Allowed is empty, or has for each output the time before which it gains
  /// nothing.
  Judge(Objective Goal, const DelayModel &Model, llvm::ArrayRef<Time> Allowed)
      : Goal(Goal), Level(Model.And), Allowed(Allowed) {}

  Objective goal() const { return Goal; }
  Cost costOf(const Circuit &C, llvm::ArrayRef<Signal> Outputs) const;
  bool prefers(Cost A, Cost B) const;

private:
  Objective Goal;
  Time Level;
  llvm::ArrayRef<Time> Allowed;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_COST_H
