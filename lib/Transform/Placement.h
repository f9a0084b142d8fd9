//===- Placement.h - Where the steps of a rewrite go ------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_PLACEMENT_H
#define IGEF_LIB_TRANSFORM_PLACEMENT_H

#include "igef/Transform/Plan.h"

namespace llvm {
class DominatorTree;
} // namespace llvm

namespace igef {

/// For values that get new code, the instruction in front of which it ends.
using ReadyPoints =
    llvm::DenseMap<const llvm::Value *, const llvm::Instruction *>;

/// Fills in the placements of \p R. A step stays in the block of its source,
/// unless another block needs it too. There it goes as late as it can, so that
/// the steps form few runs. Returns false if a step would stand where it
/// cannot.
bool placeSteps(Rewrite &R, const llvm::DominatorTree &Dominators,
                const ReadyPoints &Ready);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_PLACEMENT_H
