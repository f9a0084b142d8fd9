//===- Planners.h - The code for each scope ---------------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_PLANNERS_H
#define IGEF_LIB_TRANSFORM_PLANNERS_H

#include "Region.h"
#include "igef/Transform/Plan.h"

namespace llvm {
class DominatorTree;
} // namespace llvm

namespace igef {

/// What every planner is given.
struct PlanContext {
  const Options &Opts;
  NetworkCache &Cache;
  bool WithBaseline;

  AdderStyle baselineStyle() const { return {&sklansky(), Opts.cell()}; }
  /// Why the options make \p Op deeper than its baseline, if they do.
  Restraint findRestraint(const RewrittenOperation &Op) const;
};

/// The most instructions that \p R adds beside its code, to freeze and unpack
/// operands and to pack results.
unsigned countOverhead(const Rewrite &R);

/// The greatest skew between the first two operands of \p I, over its lanes.
Time operandSkew(const llvm::Instruction &I, const ArrivalInfo &Arrivals);

/// Inputs of \p C at the times of \p Word, and constants where it has those.
Bits createInputs(Circuit &C, ProfileRef Word);

/// Plans the add-like instruction \p Root as one adder for each lane, and puts
/// their real times in place of its \p Estimate.
Rewrite planAdder(llvm::Instruction &Root, Profile &Estimate,
                  const ArrivalInfo &Arrivals, const PlanContext &Context);

/// Those of \p Roots into which synthesize() merges other members of \p Whole,
/// and those members.
InstructionSet findMerged(const Region &Whole, const InstructionSet &Roots,
                          const ArrivalInfo &Estimates,
                          const PlanContext &Context);

/// Plans \p Whole as one circuit. Nothing if some of its gates have no place.
std::optional<Rewrite> planDatapath(const Region &Whole,
                                    const ArrivalInfo &Estimates,
                                    const llvm::DominatorTree &Dominators,
                                    const PlanContext &Context);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_PLANNERS_H
