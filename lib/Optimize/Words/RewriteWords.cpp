//===- RewriteWords.cpp - Trying the steps on words -----------------------===//

#include "../Steps.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

struct WordStep {
  StringLiteral Name;
  Proposals (*Propose)(WordView &);
  StringLiteral Counted;
  /// One rewrite may open the way for the next.
  unsigned MaxRounds = 1;
  /// Whether it runs only where XOR is free.
  bool CountsAnds = false;
};

constexpr WordStep WordSteps[] = {
    {"keep-given-ands", keepGivenAnds, "gates restored", 1, true},
    {"join-limbs", joinLimbs, "chains joined"},
    {"divide-by-multiplying", divideByMultiplying, "divisions replaced"},
    {"fold-compares", foldCompares, "compares folded"},
    {"build-tables", buildTables, "tables built", 1, true},
    {"find-quadratics", findQuadratics, "words flattened", 1, true},
    {"find-rotates", findRotates, "pairs of shifts joined"},
    // Once masked, the early exits of a carry-less product are hard to see.
    {"drop-selects", dropSelects, "selects dropped", 10, true},
    {"mask-logic", maskLogic, "updates masked", 4},
    {"mask-sums", maskSums, "updates masked", 4},
    {"drop-selects", dropSelects, "selects dropped", 10},
    {"balance-extremes", balanceExtremes, "tournaments rebuilt"},
    {"compare-at-once", compareAtOnce, "tournaments rebuilt"},
    {"share-sums", shareSums, "sums shared", 8},
    {"share-shifts", shareShifts, "shifts shared", 4},
    {"balance-selects", balanceSelects, "chains rebuilt"},
    {"delay-selects", delaySelects, "selects moved", 4},
    {"order-shifts", orderShifts, "shifts reordered"},
    {"distribute-sums", distributeSums, "sums distributed", 2},
    {"split-products", splitProducts, "sums split", 6, true},
    {"split-carryless", splitCarrylessProducts, "networks split", 1, true},
    {"decode-selects", decodeSelects, "trees decoded"},
    {"build-prefixes", buildPrefixes, "chains rebuilt", 3},
    {"share-xor-trees", shareXorTrees, "networks rebuilt", 2},
    // Terms that cancel may have hidden a product until now.
    {"split-carryless", splitCarrylessProducts, "networks split", 1, true},
    {"share-and-trees", shareAndTrees, "networks rebuilt"},
};

class WordRewriter {
public:
  WordRewriter(Datapath &D, WordRef Outputs, const SynthesisOptions &Opts,
               NetworkCache &Cache)
      : D(D), Opts(Opts), Cache(Cache), Goal(judgeFor(Opts, D.Gates.model())),
        Saved(D), View(viewOf(Outputs)) {}

  /// Counts the proposals that it has taken.
  unsigned run(const WordStep &Step);
  const Bits &outputs() const { return View->Outputs; }
  /// For the views.
  Design operator()(WordRef Outputs);

private:
  /// The datapath with some proposals taken.
  struct Outcome {
    Datapath Words;
    std::unique_ptr<WordView> View;
    WordRound Round;
  };

  std::unique_ptr<WordView> viewOf(WordRef Outputs) {
    return std::make_unique<WordView>(D, Outputs, Goal, Cache, *this);
  }
  std::optional<Outcome> choose(const Proposals &All);

  Datapath &D;
  const SynthesisOptions &Opts;
  NetworkCache &Cache;
  const Judge Goal;
  /// The datapath of \c View, without what steps have added in vain.
  Datapath Saved;
  std::unique_ptr<WordView> View;
  /// The gates of all drafts so far.
  uint64_t Work = 0;
};

} // namespace

Design WordRewriter::operator()(WordRef Outputs) {
  SynthesisOptions Draft{Opts.Style, Opts.Required, Opts.Merges,
                         /*IsDraft=*/true};
  SumPlan Plan(D, Outputs);
  mergeSums(D, Plan, Opts.Merges);
  Design Built = buildGates({D, Plan, Draft, Cache}).Built;
  Work += Built.Gates.gates().size();
  return Built;
}

/// Tries the proposals by their outlook, and then each alone if they are few.
std::optional<WordRewriter::Outcome>
WordRewriter::choose(const Proposals &All) {
  constexpr size_t MaxAlone = 6, MaxWorkForDoubts = 300'000;
  const Cost Before = View->cost();
  const Datapath Proposed = D;
  std::optional<Outcome> Best;
  auto Try = [&](function_ref<bool(const Proposal &)> Takes, bool IsSure) {
    WordRound Round;
    for (const Proposal &P : make_filter_range(All, Takes))
      Round.Equations.push_back(P.Equation);
    std::unique_ptr<WordView> New = viewOf(substitute(D, outputs(), Round));
    if (Goal.prefers(New->cost(), Best ? Best->View->cost() : Before) ||
        (IsSure && New->cost().Span <= Before.Span))
      Best = {std::move(D), std::move(New), std::move(Round)};
    D = Proposed;
  };
  for (Proposal::Outlook Limit :
       {Proposal::Sure, Proposal::Likely, Proposal::Doubtful})
    if ((Limit != Proposal::Doubtful || Work < MaxWorkForDoubts) &&
        any_of(All, [&](const Proposal &P) { return P.Chance == Limit; }))
      Try([&](const Proposal &P) { return P.Chance <= Limit; },
          Limit == Proposal::Sure && Goal.goal() != Objective::Size &&
              (!Opts.SpendsSlack || Before.Lateness > 0));
  if (All.size() > 1 && All.size() <= MaxAlone)
    for (const Proposal &One : All)
      if (One.Chance != Proposal::Sure && Work < MaxWorkForDoubts)
        Try(
            [&](const Proposal &P) {
              return &P == &One || P.Chance == Proposal::Sure;
            },
            false);
  return Best;
}

unsigned WordRewriter::run(const WordStep &Step) {
  unsigned Count = 0;
  for (unsigned Round = 0; Round < Step.MaxRounds; ++Round) {
    const Proposals All = Step.Propose(*View);
    std::optional<Outcome> Best = All.empty() ? std::nullopt : choose(All);
    if (!Best) {
      if (!All.empty() || D.Gates.gates().size() > Saved.Gates.gates().size())
        D = Saved;
      break;
    }
    D = Saved = std::move(Best->Words);
    View = std::move(Best->View);
    Count += Best->Round.Equations.size();
    if (Opts.Hints)
      Opts.Hints->WordRounds.push_back(std::move(Best->Round));
  }
  return Count;
}

Bits rewriteWords(Datapath &D, ArrayRef<Signal> Outputs,
                  const SynthesisOptions &Opts, NetworkCache &Cache) {
  // These tell of the datapath as it was given, and stay so.
  std::optional<std::vector<SumCall>> Calls =
      std::exchange(D.Calls, std::nullopt);
  WordNotes Notes = D.Notes;
  WordRewriter Rewriter(D, Outputs, Opts, Cache);
  for (const WordStep &Step : WordSteps) {
    if (Step.CountsAnds && !D.Gates.model().hasFreeXor())
      continue;
    if (Opts.Progress)
      Opts.Progress(Step.Name);
    const unsigned Count = Rewriter.run(Step);
    if (Opts.AfterStep)
      Opts.AfterStep({Step.Name, Count, Step.Counted, std::nullopt});
  }
  D.Calls = std::move(Calls);
  D.Notes = std::move(Notes);
  return Rewriter.outputs();
}

} // namespace igef
