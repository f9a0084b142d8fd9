//===- RestructureGates.cpp - Rounds of the steps on gates ----------------===//
//
// Each round rebuilds the critical paths, and then wins back size where there
// is slack. The search widens when it gains no more, and ends when it has used
// up its effort. The best circuit of all rounds is kept.
//
//===----------------------------------------------------------------------===//

#include "../Cost.h"
#include "../Steps.h"
#include "GateSteps.h"

using namespace llvm;

namespace igef {

// Effort is counted in the time that it takes to rate one cut.
/// What a pass over a circuit takes for each gate.
constexpr uint64_t EffortPerGate = 12;
/// About one second, and two.
constexpr uint64_t UsualEffort = 3'000'000, EffortForDepth = 6'000'000;
/// A small circuit gets less.
constexpr uint64_t UsualEffortPerGate = 2000;
/// Beyond this many gates the search would take minutes and gigabytes.
constexpr size_t MaxGatesToRestructure = 500'000;

namespace {

/// The patches that have led to a circuit, the last round first.
struct History {
  GateRound Round;
  std::shared_ptr<History> Before;
};

struct Version {
  GateGraph Graph;
  Cost Rating;
  unsigned NumPatches = 0;
  /// Kept only for a proof.
  std::shared_ptr<History> Past = nullptr;
};

class Restructurer {
public:
  Restructurer(const StepContext &Context, const Design &Built)
      : Opts(Context.Opts), Model(Built.Gates.model()),
        Required(Built.Required), Goal(judgeFor(Opts, Model)),
        Budget(Goal.goal() == Objective::Depth ? EffortForDepth : UsualEffort) {
  }

  Version run(GateGraph Given);

private:
  std::vector<Time> dueTimes(const GateGraph &Graph, Time Gain) const;
  Version patched(const Version &Old, Patchwork Work, bool Counts = true) const;
  bool improves(Cost New, Cost Old) const;
  bool countsAnds() const {
    return Model.hasFreeXor() && Goal.goal() == Objective::Size;
  }
  void alignXors(Version &Now) const;
  void shrink(Version &Now);
  bool hasten(Version &Now, const SearchEffort &Effort, CutForms &Forms);

  const SynthesisOptions &Opts;
  const DelayModel &Model;
  ArrayRef<Time> Required;
  const Judge Goal;
  uint64_t Budget;
  uint64_t Spent = 0;
};

} // namespace

static bool splitsXors(const DelayModel &Model) {
  return Model.Load == 0 && Model.Xor >= Model.And + Model.Or;
}

/// When each output is due, if the circuit is to be earlier by \p Gain.
std::vector<Time> Restructurer::dueTimes(const GateGraph &Graph,
                                         Time Gain) const {
  const TimingView Times = Graph.timing();
  std::vector<Time> Due(Graph.Outputs.size(), Times.depth() - Gain);
  for (auto [By, Given, S] : zip(Due, Required, Graph.Outputs))
    if (Opts.SpendsSlack)
      By = std::max(Given, Times.arrival(S) - Gain);
    else if (!Given.isNever())
      By = std::max(Given, Times.arrival(S)) - Gain;
  return Due;
}

Version Restructurer::patched(const Version &Old, Patchwork Work,
                              bool Counts) const {
  Version New{Work.apply(),
              {},
              Old.NumPatches + unsigned(Counts ? Work.numPatches() : 0)};
  New.Rating = Goal.costOf(New.Graph.Gates, New.Graph.Outputs);
  if (Opts.Hints)
    New.Past = std::make_shared<History>(History{Work.takeRound(), Old.Past});
  return New;
}

/// Only the goal of size gives up depth that it has had.
bool Restructurer::improves(Cost New, Cost Old) const {
  return Goal.prefers(New, Old) &&
         (Goal.goal() == Objective::Size || New.Span <= Old.Span);
}

/// Split anew, each XOR takes the polarity that shares the most.
void Restructurer::alignXors(Version &Now) const {
  if (splitsXors(Model)) {
    Now = patched(Now, joinXors(Now.Graph), false);
    Now = patched(Now, splitXors(Now.Graph), false);
    Now.Graph.HasSplitXors = true;
  }
}

void Restructurer::shrink(Version &Now) {
  alignXors(Now);
  std::vector<Time> Due = dueTimes(Now.Graph, 0);
  if (Goal.goal() == Objective::Size && !Opts.SpendsSlack)
    Due.assign(Due.size(), Time::MaxUnits);
  if (Opts.ReservesSlack) {
    const TimingView Times = Now.Graph.timing();
    for (auto [By, S] : zip_equal(Due, Now.Graph.Outputs))
      if (!S.isConstant())
        By = By - (By - Times.arrival(S)) / 2;
  }
  Spent += 2 * EffortPerGate * Now.Graph.Gates.gates().size();
  // A gate that gains readers may get too slow.
  auto Try = [&](Patchwork Work) {
    if (Version Small = patched(Now, std::move(Work));
        improves(Small.Rating, Now.Rating))
      Now = std::move(Small);
  };
  if (countsAnds())
    Try(saveAnds(Now.Graph, Due));
  Try(recoverSize(Now.Graph, Due));
}

/// Tries the greatest gain in time and some less, and takes the best. Returns
/// whether any gain was in sight.
bool Restructurer::hasten(Version &Now, const SearchEffort &Effort,
                          CutForms &Forms) {
  Cover Ways(Now.Graph);
  std::deque<Recipe> Paths;
  Spent += findWays(Now.Graph, Effort, Forms, Ways, Paths);
  Time Earliest = 0;
  for (Signal S : Now.Graph.Outputs)
    Earliest = std::max(Earliest, Ways.earliest(S.gate()));
  // Lateness is rounded up to whole levels, and a gain to the nearest.
  const Time Gain =
      Opts.SpendsSlack
          ? Now.Rating.Lateness + Model.And / 2 - Time::fromTicks(1)
      : Goal.goal() == Objective::Size ? 0
                                       : Now.Graph.timing().depth() - Earliest;
  const int64_t Most = (Gain + Model.And / 2).ticks() / Model.And.ticks();

  if (Most <= 0 && Spent > Budget)
    return false;
  std::optional<Version> Best;
  for (int64_t Levels = Most;; Levels = Levels * 2 / 3) {
    Spent += EffortPerGate * Now.Graph.Gates.gates().size();
    Version Own =
        patched(Now, Ways.choose(dueTimes(Now.Graph, Model.And * Levels)));
    if (Best && !Goal.prefers(Own.Rating, Best->Rating))
      break;
    Best = std::move(Own);
    if (Levels <= 1 || Spent > Budget)
      break;
  }
  Now = std::move(*Best);
  return Most > 0;
}

Version Restructurer::run(GateGraph Given) {
  const Cost First = Goal.costOf(Given.Gates, Given.Outputs);
  Version Now{std::move(Given), First};
  // A model with loads is too rough to trust with slack, or with a small gain.
  const bool IsRough =
      Model.Load > 0 && Goal.goal() != Objective::Size && !Opts.SpendsSlack;
  auto IsBelieved = [&](Cost New) {
    return !IsRough || improves({New.Span + New.Span / 12, New.Size}, First);
  };
  const Time Slack = Model.And * 2 + First.Span / 8;
  std::vector<SearchEffort> Efforts = {
      {5, 5, 4, Slack}, {6, 8, 5, Slack}, {6, 20, 5, Slack}};
  if (8 * EffortPerGate * Now.Graph.Gates.gates().size() > Budget) {
    Efforts = {{5, 3, 4, Slack}};
    alignXors(Now);
    if (countsAnds())
      shrink(Now);
  } else if (!IsRough) {
    shrink(Now);
  }
  Version Best = Now;
  if (Goal.goal() != Objective::Depth)
    Budget = std::min<uint64_t>(Budget, UsualEffortPerGate *
                                            Now.Graph.Gates.gates().size());

  CutForms Forms(Model, splitsXors(Model));
  auto Affords = [&](const SearchEffort &Effort) {
    const uint64_t Expected = EffortPerGate * Effort.Cuts * Effort.Cuts *
                              Now.Graph.Gates.gates().size();
    return Spent + Expected / 2 < Budget;
  };
  // The first round is had at any size.
  unsigned Round = 0;
  for (const SearchEffort &Effort : Efforts) {
    for (unsigned Failures = 0;
         Failures < 2 && (Round == 0 || Affords(Effort));) {
      if (Opts.Progress)
        Opts.Progress("rebuilding paths, round " + Twine(Round + 1));
      ++Round;
      const bool HasGained = hasten(Now, Effort, Forms);
      shrink(Now);
      if (improves(Now.Rating, Best.Rating) && IsBelieved(Now.Rating))
        Best = Now;
      else
        ++Failures;
      if (!HasGained)
        break;
    }
    // Where the narrow search finds nothing, the wide one seldom does.
    if (Goal.goal() != Objective::Depth && Best.Rating.Span >= First.Span)
      break;
  }
  if (splitsXors(Model) && Model.Xor == Model.And + Model.Or)
    return patched(Best, joinXors(Best.Graph), false);
  return Best;
}

unsigned restructureGates(const StepContext &Context, Design &Built) {
  const BitVector Live = Built.Gates.cone(Built.Outputs);
  if (Live.count() > MaxGatesToRestructure)
    return 0;
  GateGraph Given{Built.Gates, Built.Outputs, BitVector(Live.size())};
  if (!Context.mayReshapeAdders())
    for (const BuiltSum &S : Built.Sums)
      Given.IsFixed.set(S.FirstGate, S.EndGate);
  Given = Patchwork(Given).apply();
  const Version Final = Restructurer(Context, Built).run(std::move(Given));
  if (!Final.NumPatches)
    return 0;

  for (History *Past = Final.Past.get(); Past; Past = Past->Before.get())
    Context.Opts.Hints->GateRounds.push_back(std::move(Past->Round));
  if (Context.Opts.Hints)
    std::reverse(Context.Opts.Hints->GateRounds.begin(),
                 Context.Opts.Hints->GateRounds.end());
  // The first gates stay, so that the design still shows how its sums were
  // built.
  const Circuit &New = Final.Graph.Gates;
  Bits Copies(New.gates().size());
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (auto [Own, Old] : zip_equal(New.inputs(), Built.Gates.inputs()))
    Copies[Own.gate()] = Old;
  for (auto [Id, G] : enumerate(New.gates()))
    if (G.isLogic()) {
      Built.Gates.setOrigin(G.Origin);
      Copies[Id] = Built.Gates.createLike(G, Copy(G.A), Copy(G.B));
    }
  transform(Final.Graph.Outputs, Built.Outputs.begin(), Copy);
  return Final.NumPatches;
}

} // namespace igef
