//===- CpuCode.h - All that target=cpu does to a function -------*- C++ -*-===//

#ifndef IGEF_LIMBS_CPUCODE_H
#define IGEF_LIMBS_CPUCODE_H

#include "igef/Lowering/Refusal.h"
#include "llvm/IR/PassManager.h"

namespace igef {

/// What the remark on a rewrite says.
struct CpuRewrite {
  llvm::Instruction *Root;
  std::string Operation;
  /// 0 for a chain of adds with carry.
  unsigned Vectors = 0;
  unsigned Lanes = 0;
  /// The bits of one round, if the new code is a loop.
  unsigned BlockWidth = 0;
  /// Whether the old code is the loop that the root is in.
  bool ReplacesLoop = false;
  /// The other adds of wide integers that are rewritten with it.
  llvm::ArrayRef<llvm::Instruction *> Others = {};
};

using Replacements =
    llvm::ArrayRef<std::pair<llvm::Instruction *, llvm::Value *>>;

struct CpuListener {
  std::function<void(const Refusal &)> OnRefusal;
  /// Comes before each rewrite, and may call it off.
  std::function<bool(const CpuRewrite &)> Approve;
  /// Sees a rewrite that leaves memory and branches alone, while both the old
  /// and the new code stand.
  std::function<void(Replacements)> OnValues = nullptr;
};

/// Rewrites loops of limbs, chains of limbs, and adds of wide integers. Returns
/// whether \p F has changed.
llvm::Expected<bool> rewriteForCpu(llvm::Function &F, const Options &Opts,
                                   llvm::FunctionAnalysisManager &Analyses,
                                   const CpuListener &Listener);

} // namespace igef

#endif // IGEF_LIMBS_CPUCODE_H
