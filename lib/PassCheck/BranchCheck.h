//===- BranchCheck.h - Straight code against its branches -------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_BRANCHCHECK_H
#define IGEF_LIB_PASSCHECK_BRANCHCHECK_H

#include "igef/Check/Equivalence.h"
#include "igef/Transform/Branches.h"

namespace igef {

/// Whether \p Code refines \p Region, with all that they read from outside as
/// free variables. The bounds on the rounds of its loops are trusted.
Verdict checkStraightCode(const BranchRegion &Region, const StraightCode &Code,
                          const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_BRANCHCHECK_H
