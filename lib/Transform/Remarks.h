//===- Remarks.h - What the pass says about one function --------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_REMARKS_H
#define IGEF_LIB_TRANSFORM_REMARKS_H

#include "igef/Limbs/CpuCode.h"
#include "igef/Transform/Branches.h"
#include "igef/Transform/Plan.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"

namespace igef {

constexpr const char *PassName = "igef";

class Reporter {
public:
  Reporter(llvm::Function &F, const Options &Opts)
      : F(F), Opts(Opts),
        IsEnabled(
            llvm::OptimizationRemarkEmitter::allowExtraAnalysis(F, PassName)) {}

  bool isEnabled() const { return IsEnabled; }

  void report(const Rewrite &R);
  void report(const CpuRewrite &R);
  void report(const BranchRegion &Region);
  /// One cause gets one remark, at its first operation.
  void report(llvm::ArrayRef<Refusal> Refusals);

private:
  /// The blocks may change between two remarks, so no emitter is kept.
  template <typename Builder> void emit(Builder Build) {
    if (IsEnabled)
      llvm::OptimizationRemarkEmitter(&F).emit(Build);
  }

  llvm::Function &F;
  const Options &Opts;
  const bool IsEnabled;
  llvm::StringSet<> Causes;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REMARKS_H
