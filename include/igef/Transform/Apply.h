//===- Apply.h - Turn a plan into IR --------------------------------------===//

#ifndef IGEF_TRANSFORM_APPLY_H
#define IGEF_TRANSFORM_APPLY_H

#include "igef/Transform/Plan.h"

namespace igef {

/// Sees a rewrite while both the old instruction and the new code stand in the
/// function. \p Steps holds the IR value of each step of its listing.
using RewriteObserver = llvm::function_ref<void(
    const Rewrite &, llvm::ArrayRef<llvm::Value *> Steps)>;

/// Emits each rewrite in front of its root, and then deletes what it replaces.
void applyRewrites(llvm::ArrayRef<Rewrite> Rewrites,
                   RewriteObserver Observe = nullptr);

} // namespace igef

#endif // IGEF_TRANSFORM_APPLY_H
