//===- Attribution.h - Each operation's share of a datapath -----*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_ATTRIBUTION_H
#define IGEF_LIB_TRANSFORM_ATTRIBUTION_H

#include "DesignCode.h"
#include "Planners.h"

namespace igef {

/// Fills in the figures of \p R, which has its code and its derivation, and
/// lists its operations. \p Baseline is the same datapath with Sklansky adders.
/// Each step without a source gets that of the operation that it serves.
void attribute(Rewrite &R, const std::optional<Design> &Baseline,
               const ArrivalInfo &Estimates, const PlanContext &Context);

/// The width of each chain of limbs that has become one sum, by the origin of
/// its last add.
llvm::DenseMap<uint32_t, unsigned> findJoinedChains(const Derivation &How);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_ATTRIBUTION_H
