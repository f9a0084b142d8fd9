//===- Planners.h - The code for each scope ---------------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_PLANNERS_H
#define IGEF_LIB_TRANSFORM_PLANNERS_H

#include "Candidates.h"
#include "igef/Analysis/Recurrences.h"
#include "igef/Transform/Plan.h"

namespace igef {

/// What every planner is given for one function.
struct PlanContext {
  const Options &Opts;
  NetworkCache &Cache;
  ShapeCache &Shapes;
  CalleeTimes &Callees;
  bool WithBaseline;

  llvm::Function &F;
  const GivenArrivals &Given;
  const llvm::DominatorTree &Dominators;
  const llvm::LoopInfo &Loops;
  const Recurrences Cycles{Loops};
  /// The times of the code as it stands.
  const ArrivalInfo Estimates{F, Dominators, Callees, Given};

  /// Why the options make \p Op deeper than its baseline, if they do.
  Restraint findRestraint(const RewrittenOperation &Op) const;
};

/// Each plans \p Open for one scope, and drops from it what has to stay.
void planSums(Plan &Result, Candidates &Open, const PlanContext &Context);
void planAdds(Plan &Result, Candidates &Open, const PlanContext &Context);
void planTogether(Plan &Result, Candidates &Open, const PlanContext &Context);

/// Plans the add-like instruction \p Root as one adder for each lane, and puts
/// their real times in place of its \p Estimate.
Rewrite planAdder(llvm::Instruction &Root, Profile &Estimate,
                  const ArrivalInfo &Arrivals, const PlanContext &Context);

/// Plans \p Whole as one circuit. Nothing if some of its gates have no place.
/// \p NoGain, if given, gets the reason why it does not pay, if there is one.
std::optional<Rewrite> planDatapath(const Region &Whole,
                                    const PlanContext &Context,
                                    std::optional<Refusal> *NoGain = nullptr);

/// The most instructions that \p R adds beside its code, to freeze and unpack
/// operands and to pack results.
unsigned countOverhead(const Rewrite &R);

/// Inputs of \p C at the times of \p Word, and constants where it has those.
Bits createInputs(Circuit &C, ProfileRef Word);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_PLANNERS_H
