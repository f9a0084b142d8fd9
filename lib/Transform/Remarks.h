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

  void report(llvm::ArrayRef<Rewrite> Rewrites) const;
  void report(const CpuRewrite &R) const;
  void report(const BranchRegion &Region) const;
  /// One cause gets one remark, at its first operation.
  void report(llvm::ArrayRef<Refusal> Refusals);

private:
  llvm::Function &F;
  const Options &Opts;
  const bool IsEnabled;
  llvm::StringSet<> Causes;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REMARKS_H
