//===- RegionCircuit.h - From a region to gates -----------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_REGIONCIRCUIT_H
#define IGEF_LIB_TRANSFORM_REGIONCIRCUIT_H

#include "Placement.h"
#include "Planners.h"
#include "ShapeCache.h"

namespace igef {

/// A region, and where it meets the code around it.
class RegionCircuit {
public:
  RegionCircuit(const Region &Whole, const ArrivalInfo &Times,
                const PlanContext &Context);

  /// The gates that a synthesis tool would make of the region, for operands
  /// that arrive as in \p Arrivals.
  RegionDesign buildPlain(llvm::ArrayRef<Profile> Arrivals) const;
  /// Our own gates.
  RegionDesign build(llvm::ArrayRef<Profile> Arrivals,
                     bool IsDraft = false) const;

  /// Whether an operand comes round a loop from one of the results.
  bool hasRecurrence() const;
  /// \p Arrivals, with each such operand held back until its sum has added up
  /// the others. \p Free was built for \p Arrivals.
  std::vector<Profile> holdBack(std::vector<Profile> Arrivals,
                                const RegionDesign &Free) const;

  /// Gives \c R the code of \p Solved and its places. Returns false if a step
  /// has no place. \p Ready has the replacements of earlier rewrites.
  bool takeCode(SolvedRegion &Solved, const ReadyPoints &Ready);

  /// Equal for regions that lower alike, but for the times of their operands.
  std::vector<int64_t> shape() const;

  /// It has the operands and what is replaced, but no code yet.
  Rewrite R;

private:
  void findOperands(const ArrivalInfo &Times);
  void findReplacements();
  RegionDesign lower(llvm::ArrayRef<Profile> Arrivals) const;

  const Region &Whole;
  const PlanContext &Context;
  /// How many of the first operands become inputs before any gate is built.
  size_t NumArguments = 0;
  /// For each replacement: whether timed code that stays reads it.
  llvm::SmallVector<bool> IsUrgent;
};

/// Gives the values that \p R replaces the times of their bits in \p Outputs.
void retimeReplacements(ArrivalInfo &Times, const Rewrite &R,
                        llvm::ArrayRef<Time> Outputs);

/// Why gates with the figures \p New are not worth having in place of those
/// with
/// \p Old, if they are not.
std::optional<Refusal> findNoGain(llvm::Instruction &Root,
                                  const CircuitStats &New,
                                  const CircuitStats &Old, const Options &Opts);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REGIONCIRCUIT_H
