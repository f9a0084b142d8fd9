//===- Trees.h - Many inputs, earliest first --------------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_TREES_H
#define IGEF_LIB_OPTIMIZE_TREES_H

#include "igef/Circuit/Circuit.h"

namespace igef {

/// Joins the two earliest of \p Leaves until one is left.
Signal joinEarliestFirst(Circuit &C, Gate::Kind Op,
                         llvm::ArrayRef<Signal> Leaves);

/// Where XOR is free: \p A & \p B, as early as the later of the two. Nothing if
/// its gates leave no room for the other.
std::optional<Signal> sinkAnd(Circuit &C, Signal A, Signal B);

/// One stage of an AND-OR path: \c Side | rest, or \c Side & rest.
struct PathStage {
  Signal Side;
  bool IsOr;
};

/// Builds \p Stages, the outermost first, around \p End, to be ready at \p Due.
/// Nothing if it finds no way.
std::optional<Signal> buildAndOrPath(Circuit &C,
                                     llvm::ArrayRef<PathStage> Stages,
                                     Signal End, Time Due);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_TREES_H
