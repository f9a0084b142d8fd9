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

/// Offers \p Ways for each gate the circuits of its best cuts, and of the
/// AND-OR path below it. \p Paths keeps the latter.
void findWays(const GateGraph &Graph, CutForms &Forms, Cover &Ways,
              std::deque<Recipe> &Paths);

/// Merges equal gates, and builds gates from their neighbours where that saves
/// some. Each output stays in time for \p Due.
Patchwork recoverSize(const GateGraph &Graph, llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_GATESTEPS_H
