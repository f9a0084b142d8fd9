//===- BranchProof.h - Straight code against its branches -------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_BRANCHPROOF_H
#define IGEF_LIB_PASSCHECK_BRANCHPROOF_H

#include "igef/Check/Equivalence.h"
#include "igef/Transform/Branches.h"

namespace igef {

/// Whether \p Code is proved to refine \p Region. The bounds on the rounds of
/// its loops are trusted. False says nothing.
bool proveStraightCode(const BranchRegion &Region, const StraightCode &Code,
                       const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_BRANCHPROOF_H
