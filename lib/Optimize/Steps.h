//===- Steps.h - The steps of synthesize() ----------------------*- C++ -*-===//
//
// Each step is one function in a file of its own, and says how much it has
// done.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_OPTIMIZE_STEPS_H
#define IGEF_LIB_OPTIMIZE_STEPS_H

#include "Cost.h"
#include "SumPlan.h"
#include "igef/Optimize/Synthesize.h"

namespace igef {

/// Whoever picks an algorithm for its size wants few gates elsewhere too.
inline Judge judgeFor(const SynthesisOptions &Opts, const DelayModel &Model) {
  return {Opts.Goal == Objective::Balanced && Opts.Style.Method->PrefersSize
              ? Objective::Size
              : Opts.Goal,
          Model,
          Opts.SpendsSlack ? llvm::ArrayRef(Opts.Required)
                           : llvm::ArrayRef<Time>()};
}

/// Runs and reports the steps in Words/. Returns signals that have the values
/// of \p Outputs.
Bits rewriteWords(Datapath &D, llvm::ArrayRef<Signal> Outputs,
                  const SynthesisOptions &Opts, NetworkCache &Cache);

/// Merges each sum that has one reader into that reader. Counts the merges.
/// \p MayMerge, if given, has to agree to each.
unsigned mergeSums(const Datapath &D, SumPlan &Plan, Merging Merges,
                   llvm::function_ref<bool(const Sum &)> MayMerge = nullptr);

/// Makes one row of two addends that are never 1 in the same column. Counts the
/// rows that are saved.
unsigned joinExclusiveRows(Datapath &D, SumPlan &Plan);

/// When each gate of \p Built is due, if all gates on a path get a like share
/// of its slack.
std::vector<Time> shareSlack(const Design &Built);

/// What the steps on gates read.
struct StepContext {
  const Datapath &Words;
  const SumPlan &Plan;
  const SynthesisOptions &Opts;
  NetworkCache &Cache;
  /// The search for the best adder runs once for each width, so a wide divider
  /// would take minutes.
  const bool HasManyWideAdders = Plan.countWideAdderBits() > 2048;

  /// Where operators are counted, gates do not tell how much slack there is.
  bool knowsSlack() const { return Words.Gates.model().countsGates(); }
  /// Whether the first adders are drafts, which shrinkAdders() replaces.
  bool draftsAdders() const {
    return knowsSlack() && Opts.Style.Method->HeedsRequiredTimes;
  }
  /// Whether an AND may be moved into the gates of its later input.
  bool sinksAnds() const {
    return Words.Gates.model().hasFreeXor() && Opts.Goal == Objective::Depth &&
           mayReshapeAdders();
  }
  /// Whether the options leave the shape of adders to us.
  bool mayReshapeAdders() const {
    const AdderStyle &Style = Opts.Style;
    return Opts.Merges != Merging::Never && Style.Method->HeedsRequiredTimes &&
           !Style.MaxFanout &&
           Style.Kind == (Words.Gates.model().hasFreeXor() ? AdderCell::Xor
                                                           : AdderCell::Cla2);
  }
};

/// The adder behind a compressor tree. \p IsRead marks the outputs that count.
/// Where the options allow, one that no prefix network makes in time takes
/// another form.
Adder buildFinalAdder(const StepContext &Context, Circuit &C,
                      const AdderRequest &Request,
                      const llvm::BitVector &IsRead);

/// The first gates of a datapath.
struct FirstGates {
  Design Built;
  /// How many sums and gates have taken a larger form for its speed.
  unsigned HastenedSums = 0;
  /// For each of the design's sums, if the options ask for them.
  std::vector<std::vector<Addend>> MergedAddends = {};
};

/// Builds the logic as trees in the order of arrival, and each sum as a
/// compressor tree and an adder. \p Due is empty, or says when each gate of the
/// datapath is required. A sum then takes the smallest form that is in time,
/// and otherwise the fastest.
FirstGates buildGates(const StepContext &Context,
                      llvm::ArrayRef<Time> Due = {});

/// Gives sums with slack their smaller form, unless an output would be later.
/// Counts those sums.
unsigned relaxSums(const StepContext &Context, FirstGates &Fastest);

/// Makes each adder as small as its required times allow. Counts the adders.
unsigned shrinkAdders(const StepContext &Context, Design &Draft);

/// Rebuilds the critical paths across the borders of operators, and recovers
/// size where there is slack. Only the outputs of \p Built move to the new
/// gates. Counts the gates that were replaced.
unsigned restructureGates(const StepContext &Context, Design &Built);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_STEPS_H
