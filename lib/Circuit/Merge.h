//===- Merge.h - Sums that read sums ----------------------------*- C++ -*-===//

#ifndef IGEF_LIB_CIRCUIT_MERGE_H
#define IGEF_LIB_CIRCUIT_MERGE_H

#include "igef/Circuit/Realize.h"

namespace igef {

/// A sum, with the addends of some others in place of their results.
struct MergedSum {
  std::vector<Addend> Addends;
  unsigned Width = 0;
  /// Whether the addends have the sum's very value, and not just its low bits.
  bool IsExact = true;
  /// The sums that it has taken in.
  std::vector<unsigned> Parts = {};

  /// Adds the addends of \p Part, the sum that \p Reader reads, if that leaves
  /// the value as \p Reader itself would. Sum \p Index of \p D is that sum.
  bool takeIn(const Addend &Reader, const MergedSum &Part, const Datapath &D,
              unsigned Index);
};

/// What of a datapath its outputs need.
struct Skeleton {
  /// Merges each sum that has one reader into it. It may add gates to \p D.
  Skeleton(Datapath &D, llvm::ArrayRef<Signal> Outputs, Merging Merges);

  Bits Outputs;

  /// By index; of width 0 if the sum is not needed.
  std::vector<MergedSum> Sums;
  /// How many readers each gate has.
  std::vector<unsigned> Readers;
};

} // namespace igef

#endif // IGEF_LIB_CIRCUIT_MERGE_H
