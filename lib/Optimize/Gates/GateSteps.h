//===- GateSteps.h - The steps across the borders of operators --*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_GATESTEPS_H
#define IGEF_LIB_OPTIMIZE_GATES_GATESTEPS_H

#include "Cover.h"
#include "CutForms.h"

namespace igef {

/// Writes each XOR as three ANDs, so that other gates can share or absorb them.
Patchwork splitXors(const GateGraph &Graph);
/// Makes one XOR of three such ANDs.
Patchwork joinXors(const GateGraph &Graph);

struct SearchEffort {
  /// The most leaves of a cut, and the most cuts that a gate keeps.
  unsigned Leaves;
  unsigned Cuts;
  /// Leaves that are more levels ahead of the latest count as equally early.
  unsigned Levels;
  /// Gates with more slack stay as they are.
  Time Slack;
};

/// Offers \p Ways for each gate the circuits of its best cuts, and of the
/// AND-OR path below it. \p Paths keeps the latter. Returns its effort, in
/// rated cuts.
uint64_t findWays(const GateGraph &Graph, const SearchEffort &Effort,
                  CutForms &Forms, Cover &Ways, std::deque<Recipe> &Paths);

/// Merges equal gates, and builds gates from their neighbours where that saves
/// some. Each output stays in time for \p Due.
Patchwork recoverSize(const GateGraph &Graph, llvm::ArrayRef<Time> Due);

/// Where XOR is free: rebuilds cuts of up to four signals with fewer ANDs,
/// within the same times.
Patchwork saveAnds(const GateGraph &Graph, llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_GATESTEPS_H
