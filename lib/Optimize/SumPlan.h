//===- SumPlan.h - The sums that will be built ------------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_SUMPLAN_H
#define IGEF_LIB_OPTIMIZE_SUMPLAN_H

#include "igef/Datapath/Datapath.h"

namespace igef {

/// A sum, with the addends of some others in place of their results.
struct MergedSum {
  std::vector<Addend> Addends;
  unsigned Width = 0;
  /// Whether the addends have the sum's very value, and not just its low bits.
  bool IsExact = true;
  /// The sums that were merged into it.
  std::vector<unsigned> Parts = {};

  /// Adds the addends of \p Part in place of \p Reader, which reads its result.
  /// \p Part stands for sum \p Index of \p D. Returns false, and changes
  /// nothing, if that would change the value.
  bool merge(const Addend &Reader, const MergedSum &Part, const Datapath &D,
             unsigned Index);
};

/// What the steps on words work on: the part of a datapath that its outputs
/// need.
struct SumPlan {
  /// Every sum as the datapath has it.
  SumPlan(const Datapath &D, llvm::ArrayRef<Signal> Outputs);

  /// Counts the readers again, from the outputs down, and drops the sums that
  /// have none. \p Revise may change each other sum, after all that read it.
  void update(const Datapath &D,
              llvm::function_ref<void(unsigned Index)> Revise = nullptr);

  /// The different widths of the wide sums, all but the greatest added up.
  unsigned countWideAdderBits() const;

  Bits Outputs;
  /// By their index in the datapath; of width 0 if not needed.
  std::vector<MergedSum> Sums;
  /// How many readers each gate has.
  std::vector<unsigned> Readers;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_SUMPLAN_H
