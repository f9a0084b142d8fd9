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
  /// From the latest input to the latest output.
  Time Span;
  uint64_t Size;
};

/// Weighs depth against size, as the goal asks.
class Judge {
public:
  Judge(Objective Goal, const DelayModel &Model)
      : Goal(Goal), Level(Model.And) {}

  Objective goal() const { return Goal; }
  bool prefers(Cost A, Cost B) const;

private:
  Objective Goal;
  Time Level;
};

Cost costOf(const Circuit &C, llvm::ArrayRef<Signal> Outputs);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_COST_H
