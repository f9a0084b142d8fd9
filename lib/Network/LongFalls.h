//===- LongFalls.h - Keep networks from quadratic size ----------*- C++ -*-===//

#ifndef IGEF_LIB_NETWORK_LONGFALLS_H
#define IGEF_LIB_NETWORK_LONGFALLS_H

#include "igef/Network/Timing.h"

namespace igef {

/// The fastest network for a long falling profile has quadratic size. Where
/// that could pass \p NodeLimit, bits that are far earlier than a lower bit
/// count as only somewhat earlier. This costs one step at most.
CarryProblem flattenLongFalls(CarryProblem Problem, int64_t NodeLimit);

} // namespace igef

#endif // IGEF_LIB_NETWORK_LONGFALLS_H
