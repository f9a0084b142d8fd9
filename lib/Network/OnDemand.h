//===- OnDemand.h - Networks that meet given times --------------*- C++ -*-===//

#ifndef IGEF_LIB_NETWORK_ONDEMAND_H
#define IGEF_LIB_NETWORK_ONDEMAND_H

#include "IntervalTable.h"

namespace igef {

/// A network whose carries are ready by \p Due. The table must allow that.
/// Terms are cut at multiples of \p Grain, a power of two, where time allows.
PrefixNetwork buildOnDemand(const CarryProblem &Problem,
                            const IntervalTable &Table,
                            llvm::ArrayRef<Time> Due, unsigned Grain);

/// The same with blocks of up to three terms, which need no table.
PrefixNetwork buildBlocksOnDemand(const CarryProblem &Problem,
                                  llvm::ArrayRef<Time> Due);

/// Where a term may be cut. The finer cuts save nodes where there is much
/// slack, but ask more of the carries below.
enum class Sharing : uint8_t { BetweenSubtrees, DownToBits };

/// Cuts the terms of \p Fast anew, so that carries share more and are still
/// ready by \p Due. \p Fast must be in time, have nodes of two inputs, and with
/// each term have all its prefixes.
PrefixNetwork shareSlack(const PrefixNetwork &Fast, const CarryProblem &Problem,
                         llvm::ArrayRef<Time> Due, Sharing Extent);

} // namespace igef

#endif // IGEF_LIB_NETWORK_ONDEMAND_H
