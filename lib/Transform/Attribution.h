//===- Attribution.h - Each operation's share of a datapath -----*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_ATTRIBUTION_H
#define IGEF_LIB_TRANSFORM_ATTRIBUTION_H

#include "DesignCode.h"
#include "Planners.h"

namespace igef {

/// Fills in the figures of \p R, which has its code and its derivation, and
/// lists its operations. \p Plain is the same datapath without the pass. Each
/// step without a source gets that of the operation that it serves.
void attribute(Rewrite &R, const Design &Plain, const PlanContext &Context);

/// The same for a rewrite that counts as one operation, its root, and already
/// has the figures of the whole.
void attributeToRoot(Rewrite &R, const ArrivalInfo &Times,
                     const PlanContext &Context);

/// The width of each chain of limbs that has become one sum, by the origin of
/// its last add.
llvm::DenseMap<uint32_t, unsigned> findJoinedChains(const RegionDesign &Made);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_ATTRIBUTION_H
