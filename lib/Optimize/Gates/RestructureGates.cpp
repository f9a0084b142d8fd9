//===- RestructureGates.cpp - Rounds of the steps on gates ----------------===//
//
// Each round rebuilds the critical paths, and then wins back size where there
// is slack. The best circuit of all rounds is kept.
//
//===----------------------------------------------------------------------===//

#include "../Cost.h"
#include "../Steps.h"
#include "GateSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// A circuit, and how many rounds of patches have led to it.
struct Version {
  GateGraph Graph;
  Cost Rating;
  size_t NumRounds;
};

class Restructurer {
public:
  Restructurer(const StepContext &Context, const Design &Built);

  GateGraph run(unsigned &NumPatches);

private:
  std::vector<Time> dueTimes(Time Gain) const;
  void take(Patchwork &Work, GateGraph Result);
  void take(Patchwork Work) { take(Work, Work.apply()); }
  void shrink();
  bool hasten();

  const StepContext &Context;
  ArrayRef<Time> Required;
  const Judge Goal;
  Version Now;
  CutForms Forms;
  /// Only their numbers of patches, unless a proof needs them.
  std::vector<GateRound> Rounds;
  std::vector<size_t> Counts;
};

} // namespace

static bool splitsXors(const DelayModel &Model) {
  return Model.Load == 0 && Model.Xor >= Model.And + Model.Or;
}

/// The gates of \p Built, of which those of its adders may be fixed.
static GateGraph graphOf(const Design &Built, const AdderStyle &Style) {
  GateGraph Graph{Built.Gates, Built.Outputs,
                  BitVector(Built.Gates.gates().size())};
  const AdderCell Usual =
      Built.Gates.model().hasFreeXor() ? AdderCell::Xor : AdderCell::Cla2;
  if (!Style.Method->HeedsRequiredTimes || Style.MaxFanout ||
      Style.Kind != Usual)
    for (const BuiltSum &S : Built.Sums)
      Graph.IsFixed.set(S.FirstGate, S.EndGate);
  return Patchwork(Graph).apply();
}

Restructurer::Restructurer(const StepContext &Context, const Design &Built)
    : Context(Context), Required(Built.Required),
      Goal(goalOf(Context.Opts), Built.Gates.model()),
      Now{graphOf(Built, Context.Opts.Style), {}, 0},
      Forms(Built.Gates.model(), splitsXors(Built.Gates.model())) {
  Now.Rating = costOf(Now.Graph.Gates, Now.Graph.Outputs);
}

/// When each output is due, if the circuit is to be earlier by \p Gain.
std::vector<Time> Restructurer::dueTimes(Time Gain) const {
  const TimingView Times = Now.Graph.timing();
  std::vector<Time> Due(Now.Graph.Outputs.size(), Times.depth() - Gain);
  for (auto [By, Given, S] : zip(Due, Required, Now.Graph.Outputs))
    if (!Given.isNever())
      By = std::max(Given, Times.arrival(S)) - Gain;
  return Due;
}

void Restructurer::take(Patchwork &Work, GateGraph Result) {
  Counts.push_back(Work.numPatches());
  Rounds.push_back(Context.Opts.Hints ? Work.takeRound() : GateRound());
  const Cost Rating = costOf(Result.Gates, Result.Outputs);
  Now = {std::move(Result), Rating, Rounds.size()};
}

void Restructurer::shrink() {
  std::vector<Time> Due = dueTimes(0);
  if (Goal.goal() == Objective::Size)
    Due.assign(Due.size(), Time::never() - Time::MaxUnits);
  Patchwork Work = recoverSize(Now.Graph, Due);
  if (!Work.numPatches())
    return;
  GateGraph Result = Work.apply();
  // A gate that gains readers gets slower.
  if (Goal.prefers(costOf(Result.Gates, Result.Outputs), Now.Rating))
    take(Work, std::move(Result));
}

/// Tries the greatest gain in time and some less, and takes the best.
bool Restructurer::hasten() {
  Cover Ways(Now.Graph);
  std::deque<Recipe> Paths;
  findWays(Now.Graph, Forms, Ways, Paths);
  Time Earliest = 0;
  for (Signal S : Now.Graph.Outputs)
    Earliest = std::max(Earliest, Ways.earliest(S.gate()));
  const Time Level = Now.Graph.Gates.model().And;
  const int64_t Most =
      (Now.Graph.timing().depth() - Earliest + Level / 2).ticks() /
      Level.ticks();

  std::optional<Patchwork> Best;
  std::optional<GateGraph> Result;
  Cost Least{};
  for (int64_t Levels = Goal.goal() == Objective::Size ? 0 : Most;;
       Levels = Levels * 2 / 3) {
    Patchwork Work = Ways.choose(dueTimes(Level * Levels));
    GateGraph Graph = Work.apply();
    const Cost Own = costOf(Graph.Gates, Graph.Outputs);
    if (getenv("V"))
      errs() << "   gain " << Levels << ": " << Own.Span << " " << Own.Size / 32
             << "\n";
    if (Best && !Goal.prefers(Own, Least))
      break;
    Best.emplace(std::move(Work));
    Result = std::move(Graph);
    Least = Own;
    if (Levels <= 1)
      break;
  }
  if (!Best->numPatches())
    return false;
  take(*Best, std::move(*Result));
  return true;
}

GateGraph Restructurer::run(unsigned &NumPatches) {
  const DelayModel Model = Now.Graph.Gates.model();
  if (splitsXors(Model)) {
    take(splitXors(Now.Graph));
    Now.Graph.HasSplitXors = true;
  }
  const size_t First = Rounds.size();
  shrink();
  Version Best = Now;
  // A large circuit gets fewer rounds.
  const size_t Budget = getenv("B") ? atoi(getenv("B")) : 100'000,
               MaxRounds = 16,
               MaxIdleRounds = getenv("I") ? atoi(getenv("I")) : 2;
  for (size_t Round = 0, Idle = 0, Spent = 0;
       Round < MaxRounds && Idle < MaxIdleRounds && Spent < Budget; ++Round) {
    if (Context.Opts.Progress)
      Context.Opts.Progress("rebuilding paths, round " + Twine(Round + 1));
    Spent += Now.Graph.Gates.gates().size();
    if (!hasten())
      break;
    shrink();
    if (getenv("V"))
      errs() << "round " << Round << ": " << Now.Rating.Span << " "
             << Now.Rating.Size / 32 << "\n";
    ++Idle;
    if (Goal.prefers(Now.Rating, Best.Rating) &&
        (Goal.goal() == Objective::Size ||
         Now.Rating.Span <= Best.Rating.Span)) {
      Best = Now;
      Idle = 0;
    }
  }
  Now = std::move(Best);
  Rounds.resize(Now.NumRounds);
  Counts.resize(Now.NumRounds);
  NumPatches = 0;
  for (size_t Count : drop_begin(Counts, First))
    NumPatches += Count;
  if (splitsXors(Model) && Model.Xor == Model.And + Model.Or)
    take(joinXors(Now.Graph));
  if (NumPatches && Context.Opts.Hints)
    Context.Opts.Hints->GateRounds = std::move(Rounds);
  return std::move(Now.Graph);
}

unsigned restructureGates(const StepContext &Context, Design &Built) {
  unsigned NumPatches = 0;
  const GateGraph Final = Restructurer(Context, Built).run(NumPatches);
  if (!NumPatches)
    return 0;
  // The first gates stay, so that the design still shows how its sums were
  // built.
  Bits Copies(Final.Gates.gates().size());
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (auto [Own, Given] :
       zip_equal(Final.Gates.inputs(), Built.Gates.inputs()))
    Copies[Own.gate()] = Given;
  for (auto [Id, G] : enumerate(Final.Gates.gates()))
    if (G.isLogic()) {
      Built.Gates.setOrigin(G.Origin);
      Copies[Id] = Built.Gates.createLike(G, Copy(G.A), Copy(G.B));
    }
  transform(Final.Outputs, Built.Outputs.begin(), Copy);
  return NumPatches;
}

} // namespace igef
