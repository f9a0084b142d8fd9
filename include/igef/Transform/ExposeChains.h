//===- ExposeChains.h - All limbs of a chain in one block -------*- C++ -*-===//

#ifndef IGEF_TRANSFORM_EXPOSECHAINS_H
#define IGEF_TRANSFORM_EXPOSECHAINS_H

#include "igef/Lowering/Refusal.h"
#include "llvm/IR/PassManager.h"

namespace igef {

/// Comes before Planner::plan(). Unrolls the loops that are one wide add, and
/// puts plain IR in place of x86's carry intrinsics in chains. Returns whether
/// \p F has changed.
bool exposeChains(llvm::Function &F, const Options &Opts,
                  llvm::FunctionAnalysisManager &Analyses,
                  llvm::function_ref<void(const Refusal &)> OnRefusal);

/// Remarks on the loops that hand on a carry but are no wide add. They take
/// time to find, and change nothing.
std::vector<Refusal> explainLoops(llvm::Function &F, const Options &Opts,
                                  llvm::FunctionAnalysisManager &Analyses);

/// Runs before LLVM unrolls loops in part, and keeps it from those that the
/// pass will take as one add. More exits and a second loop would be in the way.
struct KeepLimbLoopsPass : llvm::PassInfoMixin<KeepLimbLoopsPass> {
  explicit KeepLimbLoopsPass(Options Opts) : Opts(std::move(Opts)) {}
  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &Analyses);

  Options Opts;
};

} // namespace igef

#endif // IGEF_TRANSFORM_EXPOSECHAINS_H
