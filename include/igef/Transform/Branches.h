//===- Branches.h - Branches and short loops as straight code ---*- C++ -*-===//
//
// A synthesis tool builds every arm of a branch, and a multiplexer. Only if the
// pass sees those as one circuit can it share an adder between the arms, or
// merge each arm with the sum behind it.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_TRANSFORM_BRANCHES_H
#define IGEF_TRANSFORM_BRANCHES_H

#include "igef/Analysis/ControlFlow.h"
#include "igef/Lowering/Refusal.h"
#include "llvm/IR/PassManager.h"

namespace igef {

class Planner;

/// Blocks without side effects, between a fork and the place where all its
/// paths meet again.
struct BranchRegion {
  llvm::BasicBlock *Fork;
  /// Null if the paths return.
  llvm::BasicBlock *Join = nullptr;
  /// Those between the two, in reverse post-order.
  std::vector<llvm::BasicBlock *> Blocks = {};
  /// By the header of each of its loops, the most rounds that it can take.
  llvm::SmallDenseMap<const llvm::BasicBlock *, unsigned> Rounds =
      decltype(Rounds)();
};

/// Code without branches that does the work of a region.
struct StraightCode {
  /// Nothing leads to it yet, and it has no terminator.
  llvm::BasicBlock *Block;
  /// For each phi of the join, or else the value to return.
  llvm::SmallVector<llvm::Value *, 2> Results;
  /// The value of each old instruction in each round, as a hint for a proof.
  llvm::DenseMap<std::pair<const llvm::Instruction *, Occasion>, llvm::Value *>
      Copies;
};

struct BranchListener {
  /// Is asked about each region that gains, before it is touched.
  llvm::function_ref<bool(const BranchRegion &)> Approve;
  /// Sees the old and the new code side by side.
  llvm::function_ref<void(const BranchRegion &, const StraightCode &)> OnCode;
  /// Hears why a region without side effects cannot be made straight.
  llvm::function_ref<void(const Refusal &)> OnRefusal;
};

/// Comes before Planner::plan(). Makes straight code of the regions of \p F
/// whose circuit is then shallower. Returns whether \p F has changed.
bool flattenBranches(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses,
                     Planner &Plans, const BranchListener &Listener);

} // namespace igef

#endif // IGEF_TRANSFORM_BRANCHES_H
