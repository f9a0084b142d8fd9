//===- DeadWays.h - Ways that the code above them rules out ---------------===//

#ifndef IGEF_LIB_CHECK_DEADWAYS_H
#define IGEF_LIB_CHECK_DEADWAYS_H

#include "Coverage.h"

namespace igef {

/// Rules out each way that no test has taken, if its condition contradicts
/// those of the branches that dominate it. Memory and phis may hold anything,
/// so this needs no bound on a loop.
void ruleOutDeadWays(Coverage &Covered, const Deadline &Limit);

} // namespace igef

#endif // IGEF_LIB_CHECK_DEADWAYS_H
