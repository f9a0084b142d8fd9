//===- PassCheck.h - Run the pass, and check each rewrite -------*- C++ -*-===//

#ifndef IGEF_PASSCHECK_PASSCHECK_H
#define IGEF_PASSCHECK_PASSCHECK_H

#include "igef/Check/Equivalence.h"
#include "igef/Options/Options.h"

namespace igef {

/// Rewrites \p M as the pass would, and checks each piece of emitted IR against
/// what it replaces. Functions without a rewrite get no verdict.
llvm::Expected<std::vector<FunctionVerdict>>
checkRewrites(llvm::Module &M, const Options &PassOpts,
              const CheckOptions &Opts = {});

/// For CheckOptions::ProveOtherwise. Where \p After has gates for products,
/// divisions or several adds of \p Before, it runs the pass on a copy of \p
/// Before, proves those rewrites, and holds \p After against the copy. \p
/// PassOpts are a guess at the options that made \p After.
bool proveThroughPass(const llvm::Function &Before, const llvm::Function &After,
                      const Options &PassOpts, const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_PASSCHECK_PASSCHECK_H
