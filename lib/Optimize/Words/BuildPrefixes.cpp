//===- BuildPrefixes.cpp - Chains of gates as prefix networks -------------===//
//
// Each link of a chain makes G | P & x of the value x before it, or G ^ P & x.
// That is a carry chain, so the adders' schedulers can rebuild it. If only its
// end is read, an AND-OR path may be faster still.
//
//===----------------------------------------------------------------------===//

#include "../Trees.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// One gate of a chain, or a multiplexer that is made of XORs.
struct Link {
  /// The signal before it; constant if it starts no chain.
  Signal Before = {};
  Signal Side = {};
  /// Set for a multiplexer, which takes the side if this is 1.
  std::optional<Signal> Select = std::nullopt;
  unsigned Length = 0;
};

/// Links of one kind with no other readers between them.
struct Run {
  Gate::Kind Op;
  Bits Sides;
  /// Set for a multiplexer.
  std::optional<Signal> Select;
  Signal Result;
  bool IsRead;
};

/// The results that a chain gives in some circuit.
struct Attempt {
  Bits Results;
  Cost Rating;
};

class ChainRebuilder {
public:
  explicit ChainRebuilder(WordView &View)
      : View(View), Links(View.numGates()) {}

  Proposals run();

private:
  Link linkOf(uint32_t Id);
  std::vector<Run> runsOf(ArrayRef<uint32_t> Chain) const;
  Bits asNetwork(Sketch &Trial, Signal Start, ArrayRef<Run> Runs);
  void rebuild(ArrayRef<uint32_t> Chain);

  WordView &View;
  std::vector<Link> Links;
  Proposals Found;
};

} // namespace

constexpr size_t MinRuns = 4, MaxPathRuns = 512;

Link ChainRebuilder::linkOf(uint32_t Id) {
  const Gate &G = View[{Id, false}];
  const bool HasFreeXor = View.model().hasFreeXor();
  // x ^ s & (x ^ v) is s ? v : x.
  for (auto [X, Masked] : {std::pair(G.A, G.B), {G.B, G.A}})
    if (const Gate &Mask = View[Masked];
        HasFreeXor && G.Op == Gate::Xor && Mask.Op == Gate::And &&
        !Masked.isInverted() && View.readers(Masked) == 1)
      for (auto [Select, Differs] :
           {std::pair(Mask.A, Mask.B), {Mask.B, Mask.A}})
        if (const Gate &Xor = View[Differs];
            Xor.Op == Gate::Xor && View.readers(Differs) == 1)
          for (auto [Same, V] : {std::pair(Xor.A, Xor.B), {Xor.B, Xor.A}})
            if (Same.gate() == X.gate()) {
              const Signal Other =
                  V.invertedIf(Differs.isInverted() != (Same != X));
              return View.at(Other) > View.at(X) ? Link{Other, X, ~Select}
                                                 : Link{X, Other, Select};
            }
  auto Rank = [&](Signal S) {
    return std::pair(View.at(S), Links[S.gate()].Length);
  };
  return Rank(G.A) < Rank(G.B) ? Link{G.B, G.A} : Link{G.A, G.B};
}

/// The chain starts with its first gate. Its values are taken in the polarity
/// in which no inverter stands between them.
std::vector<Run> ChainRebuilder::runsOf(ArrayRef<uint32_t> Chain) const {
  std::vector<Run> Runs;
  Signal Value = Links[Chain.front()].Before;
  for (auto [Place, Id] : enumerate(Chain)) {
    const Link &L = Links[Id];
    const bool Invert = Value != L.Before;
    Gate::Kind Op = View[{Id, false}].Op;
    if (Invert && Op != Gate::Xor)
      Op = Op == Gate::And ? Gate::Or : Gate::And;
    Value = {Id, Invert};
    if (Runs.empty() || Runs.back().IsRead || Runs.back().Op != Op ||
        L.Select || Runs.back().Select)
      Runs.push_back({Op, {}, L.Select, {}, false});
    Runs.back().Sides.push_back(
        L.Side.invertedIf(Invert && (Op != Gate::Xor || L.Select)));
    Runs.back().Result = Value;
    Runs.back().IsRead = Place + 1 == Chain.size() || View.readers(Value) > 1;
    // A multiplexer reads one of its values twice.
    if (Place + 1 < Chain.size() && Links[Chain[Place + 1]].Select) {
      const Gate &Next = View[{Chain[Place + 1], false}];
      Runs.back().IsRead = View.readers(Value) >
                           1U + (Next.A.gate() == Id || Next.B.gate() == Id);
    }
  }
  return Runs;
}

Bits ChainRebuilder::asNetwork(Sketch &Trial, Signal Start,
                               ArrayRef<Run> Runs) {
  Circuit &C = Trial.Stage;
  const bool IsUniform = all_of(
      Runs, [&](const Run &R) { return R.Op == Runs[0].Op && !R.Select; });
  const Gate::Kind Merge =
      IsUniform ? Runs[0].Op
      : C.model().hasFreeXor() ||
              any_of(Runs, [](const Run &R) { return R.Op == Gate::Xor; })
          ? Gate::Xor
          : Gate::Or;
  const Signal One = Signal::constant(true);
  std::vector<std::pair<Signal, Signal>> Terms = {{Trial.standIn(Start), One}};
  BitVector IsUsed(1);
  for (const Run &R : Runs) {
    Bits Sides;
    for (Signal S : R.Sides)
      Sides.push_back(Trial.standIn(S));
    const Signal Side = joinEarliestFirst(C, R.Op, Sides);
    if (R.Select)
      Terms.emplace_back(C.createAnd(Trial.standIn(*R.Select), Side),
                         ~Trial.standIn(*R.Select));
    else if (R.Op == Gate::And && !IsUniform)
      Terms.emplace_back(Signal(), Side);
    else if (R.Op != Merge)
      Terms.emplace_back(Side, ~Side);
    else if (!IsUsed.back() && Terms.back().first.isZero() && Terms.size() > 1)
      Terms.back().first = Side;
    else
      Terms.emplace_back(Side, One);
    IsUsed.resize(Terms.size());
    IsUsed[Terms.size() - 1] = R.IsRead;
  }

  CarryProblem Problem{{}, OperatorDelays(DelayModel::gate(), AdderCell::Cla2)};
  Problem.Delays.Product = C.model().And;
  Problem.Delays.Merge = C.delayOf(Merge);
  std::vector<Time> Arrivals;
  for (auto [G, P] : Terms) {
    Problem.Bits.push_back({G.isOne() ? 0 : C.timeOf(G), C.timeOf(P)});
    Arrivals.push_back(C.timeOf(G));
  }
  const PrefixNetwork Network =
      IsUniform ? scheduleChain(View, Arrivals, C.delayOf(Merge), IsUsed)
                : scheduleChain(View, std::move(Problem), IsUsed);
  for (const Term &Node : Network.terms().drop_front(Terms.size())) {
    const auto [LowG, LowP] = Terms[Node.lowInput()];
    const auto [HighG, HighP] = Terms[Node.highInput()];
    const Signal G = C.createGate(Merge, HighG, C.createAnd(HighP, LowG));
    Terms.emplace_back(G, C.createAnd(HighP, LowP));
  }
  Bits Results;
  for (unsigned Bit : IsUsed.set_bits())
    Results.push_back(Terms[Network.carries()[Bit]].first);
  return Results;
}

void ChainRebuilder::rebuild(ArrayRef<uint32_t> Chain) {
  const std::vector<Run> Runs = runsOf(Chain);
  if (Runs.size() < MinRuns)
    return;
  const Signal Start = Links[Chain.front()].Before;
  Bits Old, Leaves = {Start};
  uint64_t OldSize = 0;
  for (const Run &R : Runs) {
    if (R.IsRead)
      Old.push_back(R.Result);
    append_range(Leaves, R.Sides);
    if (R.Select)
      Leaves.push_back(*R.Select);
    OldSize +=
        R.Sides.size() * sizeOf(R.Select ? Gate::And : R.Op, View.model());
  }
  const Time Begin = View.latest(Leaves), End = View.latest(Old);
  if (End - Begin < View.model().And * 3)
    return;

  Sketch Trial(View);
  Circuit &C = Trial.Stage;
  auto Rate = [&](Bits Results) -> Attempt {
    const Cost Rating{std::max(C.latest(Results) - Begin, Time(0)),
                      sizeOf(measure(C, Results), C.model())};
    return {std::move(Results), Rating};
  };
  Attempt Best = Rate(asNetwork(Trial, Start, Runs));
  if (Old.size() == 1 && Runs.size() <= MaxPathRuns &&
      none_of(Runs, [](const Run &R) { return R.Op == Gate::Xor; })) {
    std::vector<PathStage> Stages;
    for (const Run &R : reverse(Runs))
      for (Signal S : R.Sides)
        Stages.push_back({Trial.standIn(S), R.Op == Gate::Or});
    for (Time Due = Begin + Best.Rating.Span - C.model().And;
         const std::optional<Signal> Path =
             buildAndOrPath(C, Stages, Trial.standIn(Start), Due);
         Due = Due - C.model().And)
      if (Attempt Other = Rate({*Path});
          View.Goal.prefers(Other.Rating, Best.Rating))
        Best = std::move(Other);
  }
  if (!View.Goal.prefers(Best.Rating, {End - Begin, OldSize}) ||
      !View.pays(Old, End - Begin - Best.Rating.Span,
                 int64_t(Best.Rating.Size - OldSize)))
    return;
  const uint32_t Origin = View[Old.back()].Origin;
  View.D.Gates.setOrigin(Origin);
  Found.push_back({{std::move(Old), Trial.commit(Best.Results),
                    ByLogic{std::move(Leaves)}, Origin},
                   Proposal::Sure});
}

Proposals ChainRebuilder::run() {
  std::vector<uint32_t> Ends;
  BitVector IsFree(View.numGates());
  // Unless XORs are cheap, they would slow down the merges of an AND-OR chain.
  auto Continues = [&](uint32_t Id) {
    const Link &L = Links[Id];
    return IsFree[L.Before.gate()] && (View.model().Xor <= View.model().And ||
                                       (View[L.Before].Op == Gate::Xor) ==
                                           (View[{Id, false}].Op == Gate::Xor));
  };
  for (uint32_t Id = 1; Id < View.numGates(); ++Id) {
    const Gate &G = View[{Id, false}];
    if (!View.isLive(Signal(Id, false)) || !G.isLogic() || G.isWire())
      continue;
    IsFree.set(Id);
    Link &L = Links[Id] = linkOf(Id);
    L.Length = 1 + (Continues(Id) ? Links[L.Before.gate()].Length : 0);
    if (L.Length >= MinRuns)
      Ends.push_back(Id);
  }
  stable_sort(Ends, [&](uint32_t A, uint32_t B) {
    return Links[A].Length > Links[B].Length;
  });

  for (uint32_t Id : Ends) {
    std::vector<uint32_t> Chain;
    for (bool GoesOn = IsFree[Id]; GoesOn; Id = Links[Id].Before.gate()) {
      Chain.push_back(Id);
      IsFree.reset(Id);
      GoesOn = Continues(Id);
    }
    std::reverse(Chain.begin(), Chain.end());
    if (Chain.size() >= MinRuns)
      rebuild(Chain);
  }
  return std::move(Found);
}

Proposals buildPrefixes(WordView &View) {
  if (View.Goal.goal() == Objective::Size)
    return {};
  return ChainRebuilder(View).run();
}

} // namespace igef
