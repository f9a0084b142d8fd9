//===- Speculate.h - Run a region on all its paths --------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_SPECULATE_H
#define IGEF_LIB_TRANSFORM_SPECULATE_H

#include "igef/Options/Options.h"
#include "igef/Transform/Branches.h"

namespace igef {

/// The regions of \p F that may be run on all paths, each before those inside
/// it.
std::vector<BranchRegion>
findBranchRegions(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses,
                  const Options &Opts);

/// Runs \p Region, whose loops are in LCSSA form. Fails if the code would be
/// too large, or would load what the old code may not.
llvm::Expected<StraightCode> speculate(const BranchRegion &Region,
                                       const BlockOrder &Order,
                                       const Options &Opts);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_SPECULATE_H
