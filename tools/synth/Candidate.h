//===- Candidate.h - The circuits that are chosen from ----------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_CANDIDATE_H
#define IGEF_TOOLS_SYNTH_CANDIDATE_H

#include "Extracted.h"
#include "Link.h"
#include "igef/Clock/Pipeliner.h"
#include "igef/Clock/State.h"
#include "igef/Datapath/StepHints.h"
#include "igef/Mapping/Mapper.h"
#include "igef/Options/Options.h"
#include "igef/Synth/ModuleReport.h"

namespace igef {

/// What is asked for.
struct Task {
  ExtractedProgram &Program;
  Options Opts;
  bool KeepsHints = false;
  bool KeepsSteps = false;
  /// Whether the sizes for other times than the required one are shown.
  bool WantsCurve = false;
  /// Nothing for a module without a clock.
  std::optional<PipelineOptions> Clocked = std::nullopt;
  std::optional<Mapper> Cells = std::nullopt;
  /// If it is set, the circuit is chosen for its time under GMW.
  std::optional<Link> Parties = std::nullopt;

  /// Under GMW.
  double secondsFor(Time Depth, double Ands) const {
    return Parties->secondsFor(Depth.toDouble() / Opts.Model.And.toDouble(),
                               Ands);
  }
  /// Whether other goals than the user's may be tried.
  bool isGoalOpen() const { return Opts.Objective == Objective::Balanced; }
  /// As "12" or "2500 ps".
  std::string show(Time T) const {
    return T.str() + (Opts.Model.IsInPicoseconds ? " ps" : "");
  }
};

/// How synthesize() is called for one candidate.
struct Approach {
  Objective Goal;
  /// Empty, or a time for each output of the machine, which it may use up.
  std::vector<Time> Allowed = {};
  /// Counts levels, as ABC's mapper does, in place of loads.
  bool IgnoresLoad = false;
  /// State that is taken to be so late is read last, which shortens its loop.
  Time StateArrival = 0;
  /// As in SynthesisOptions.
  bool KeepsAdders = false;
};

using SharedNetlist = std::shared_ptr<const ClockedNetlist>;

/// One result of synthesize(), and the hints for its proof.
struct Candidate {
  Datapath Words;
  SynthesisOptions Plan;
  std::vector<StepReport> Reports = {};
  std::vector<std::vector<Addend>> MergedAddends = {};
  StepHints Steps = {};
  Design Built = {Circuit()};
  /// With the ports of the entry function, and with the user's.
  std::optional<Netlist> Whole = std::nullopt;
  SharedNetlist Machine = nullptr;
};

/// Builds them side by side.
std::vector<std::shared_ptr<Candidate>>
buildCandidates(const Task &Job, llvm::ArrayRef<Approach> Ways);
/// Where there is no choice. It takes the datapath of the program.
std::shared_ptr<Candidate> buildOnlyCandidate(const Task &Job);

/// A module, and each step from a candidate to it.
struct Solution {
  explicit Solution(std::shared_ptr<Candidate> From) : From(std::move(From)) {}

  /// The machine after the steps so far.
  const ClockedNetlist &machine() const;
  /// Drops the state that is not needed.
  void prune();
  /// Takes \p Built for the module, and times it.
  void finish(SharedNetlist Built);
  Time delay() const { return *llvm::max_element(Arrivals); }

  std::shared_ptr<Candidate> From;
  std::vector<std::shared_ptr<const CarrySaveStep>> CarrySaves;
  std::shared_ptr<const PruneStep> Pruned;
  SharedNetlist Module;
  std::shared_ptr<const CellNetlist> Cells;
  std::optional<CellTiming> Mapped;
  /// Of each output of the module's logic; in cells, if it has them.
  std::vector<Time> Arrivals;
};

/// \p From as it is, or in one stage if there is a clock.
Solution withoutCuts(const Task &Job, std::shared_ptr<Candidate> From);

/// Each of \p Unmapped in each of the \p Styles that ABC can do.
std::vector<Solution> mapAll(const Task &Job, llvm::ArrayRef<Solution> Unmapped,
                             llvm::ArrayRef<MapStyle> Styles);

constexpr MapStyle FastStyles[] = {MapStyle::Restructured, MapStyle::AsBuilt,
                                   MapStyle::ByLoad};
constexpr MapStyle SmallStyles[] = {MapStyle::Restructured, MapStyle::Small};

/// The signals of the program's datapath for one number of its state, and for
/// the next value of that.
std::pair<Bits, Bits> signalsOfWord(const ExtractedProgram &Program,
                                    unsigned Word);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_CANDIDATE_H
