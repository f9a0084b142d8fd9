//===- Synthesize.h - From a datapath to timed gates ------------*- C++ -*-===//
//
// The pass and igef-synth both get their gates from synthesize(). It rewrites
// words first. Its first gates then make every sum as early as it can be.
// Required times flow backward, and what has slack is built again, smaller.
// Last, the critical paths are rebuilt across the borders of operators.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_OPTIMIZE_SYNTHESIZE_H
#define IGEF_OPTIMIZE_SYNTHESIZE_H

#include "igef/Circuit/Design.h"
#include "igef/Datapath/Datapath.h"
#include "igef/Support/Goal.h"

namespace igef {

struct StepHints;

/// Whether a sum adds up the addends of a sum that it reads, in place of that
/// sum's result.
enum class Merging : uint8_t {
  Never, ///< Nor is anything else restructured.

  WhereItPays, ///< Where that is free, or shortens the critical path.
  Eagerly,     ///< Also where a constant factor copies the rows.
};

/// What one step has done.
struct StepReport {
  llvm::StringRef Name;
  /// How many things it has changed, and what those are.
  unsigned Count;
  llvm::StringRef Counted;
  /// The circuit after it; nothing after a step on words.
  std::optional<CircuitStats> Stats;
};

struct SynthesisOptions {
  AdderStyle Style;
  /// As in Design.
  std::vector<Time> Required = {};
  Merging Merges = Merging::WhereItPays;
  /// Leaves the adders as fast as they can be, whatever their size.
  bool IsDraft = false;
  std::function<void(const llvm::Twine &)> Progress = nullptr;
  std::function<void(const StepReport &)> AfterStep = nullptr;
  /// Asks for hints for a proof: BuiltSum::Tree, and here the addends that each
  /// of Design::Sums has after merging.
  std::vector<std::vector<Addend>> *MergedAddends = nullptr;
  Objective Goal = Objective::Balanced;
  /// Asks for the hints of the other steps too.
  StepHints *Hints = nullptr;
  /// Whether to be earlier than \c Required is worth nothing, so that every
  /// step trades that time for size. Each output then needs a time.
  bool SpendsSlack = false;
  /// Leaves out the last step, so that the adder of each sum stays whole.
  bool KeepsAdders = false;
  /// Leaves half of each slack unused, for delays that the model lacks.
  bool ReservesSlack = false;
};

/// Runs every step on \p Outputs of \p D, to which it may add gates and sums.
Design synthesize(Datapath &D, llvm::ArrayRef<Signal> Outputs,
                  const SynthesisOptions &Opts, NetworkCache &Cache);

// The names of release 0.1.
using RealizedSum = BuiltSum;
using Realization = Design;
using RealizeOptions = SynthesisOptions;
inline Design realize(Datapath &D, llvm::ArrayRef<Signal> Outputs,
                      const SynthesisOptions &Opts, NetworkCache &Cache) {
  return synthesize(D, Outputs, Opts, Cache);
}
inline std::vector<Time> requiredTimes(const Circuit &C,
                                       llvm::ArrayRef<Signal> Outputs,
                                       llvm::ArrayRef<Time> Due) {
  return TimingView(C, Outputs, TimingView::WithoutLoads).required(Due);
}

} // namespace igef

#endif // IGEF_OPTIMIZE_SYNTHESIZE_H
