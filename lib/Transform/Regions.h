//===- Regions.h - What scope=datapath builds together ----------*- C++ -*-===//
//
// A draft of the whole function decides which sums merge, and when each result
// is required. Each result that is still needed then becomes one rewrite.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_TRANSFORM_REGIONS_H
#define IGEF_LIB_TRANSFORM_REGIONS_H

#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Transform/Plan.h"

#include "llvm/ADT/SmallPtrSet.h"

namespace igef {

/// Its multiplier has a quarter of a million gates.
constexpr unsigned MaxProductWidth = 256;

/// Whether \p I has a carry network in it, division aside.
bool isArithmetic(const llvm::Instruction &I);
bool isHugeProduct(const llvm::Instruction &I);

/// What is built with one root.
struct Region {
  /// Each after its operands.
  std::vector<llvm::Instruction *> Inner;
  /// Whether it has a product or a merged sum, which gain on any profile.
  bool HasTree = false;
  /// For each bit of the root; empty if that is not known.
  std::vector<Time> Required;
};

using Regions = llvm::DenseMap<const llvm::Instruction *, Region>;

/// A region for each of \p Candidates that is not wholly merged into others.
/// Nothing merges across an instruction that \p StaysAsItIs.
Regions
findRegions(llvm::Function &F, const ArrivalInfo &Estimates,
            const GivenArrivals &Given,
            const llvm::SmallPtrSetImpl<const llvm::Instruction *> &Candidates,
            llvm::function_ref<bool(const llvm::Instruction &)> StaysAsItIs,
            const Options &Opts, NetworkCache &Cache);

/// Plans the gates for \p Root and \p Whole, and refines its \p Estimate.
Rewrite planRegion(llvm::Instruction &Root, const Region &Whole,
                   Profile &Estimate, const ArrivalInfo &Arrivals,
                   const Options &Opts, NetworkCache &Cache, bool WithBaseline);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REGIONS_H
