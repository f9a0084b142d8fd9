//===- Apply.h - Turn a plan into IR --------------------------------------===//

#ifndef IGEF_TRANSFORM_APPLY_H
#define IGEF_TRANSFORM_APPLY_H

#include "igef/Transform/Plan.h"

namespace igef {

/// Sees a rewrite while both the old instruction and the new code stand in the
/// function. \p Steps holds the IR value of each step of its code.
using RewriteObserver = llvm::function_ref<void(
    const Rewrite &, llvm::ArrayRef<llvm::Value *> Steps)>;

/// Emits each rewrite in front of its root, and then deletes what it replaces.
void applyRewrites(llvm::ArrayRef<Rewrite> Rewrites,
                   RewriteObserver Observe = nullptr);

class Outliner;

/// The IR of a rewrite.
struct EmittedCode {
  /// Null for a step inside a function of the outliner.
  std::vector<llvm::Value *> Steps;
  /// For each replaced instruction: its new value, or the members of its pair.
  std::vector<
      std::pair<llvm::Instruction *, llvm::SmallVector<llvm::Value *, 2>>>
      Replacements;
};

/// The first half of applyRewrites(), after which the old code still stands.
/// With \p Networks, code goes into functions of its own as \p When says.
std::vector<EmittedCode> emitRewrites(llvm::ArrayRef<Rewrite> Rewrites,
                                      Outliner *Networks = nullptr,
                                      Outline When = Outline::Auto);
/// The second half.
void replaceRewritten(llvm::ArrayRef<Rewrite> Rewrites,
                      llvm::ArrayRef<EmittedCode> Emitted);

} // namespace igef

#endif // IGEF_TRANSFORM_APPLY_H
