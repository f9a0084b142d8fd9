//===- AndOrPath.cpp - a | b & (c | d & ...) in few levels ----------------===//
//
// A path can be cut after any stage in two ways. With P for the stages before
// the cut, and R for those after it:
//
//   path = P(0) | (the AND sides of P) & R  =  P(1) & ((the OR sides of P) | R)
//
// A prefix network uses only the first. Using both, and letting the sides in
// front of R sink into its own cuts, saves levels (Grinchuk). For each number
// of levels, we find how far down the path a circuit can reach.
//
//===----------------------------------------------------------------------===//

#include "Trees.h"

using namespace llvm;

namespace igef {
namespace {

/// The sides of one kind from \c First up to \c Start, joined by that kind to
/// the path from \c Start on.
struct Part {
  unsigned First;
  unsigned Start;
  bool IsOr;
  int Levels;
};

class PathBuilder {
public:
  PathBuilder(Circuit &C, ArrayRef<PathStage> Path, Signal End, Time Due);

  std::optional<Signal> run();

private:
  enum Cut : uint8_t { None, Sides, SameKind, OtherKind, FewerSides };
  struct Reach {
    /// The stage before which it ends.
    unsigned End;
    Cut How;
  };

  /// Stages of its own kind at the start of the path are sides like the others.
  Part settled(Part P) const;
  bool sidesFit(const Part &P) const;
  /// What is left of \p P if as many sides as fit take a subtree of their own.
  Part withFewerSides(Part P) const;
  Reach reach(Part P);
  Signal build(Part P, unsigned End, bool Rest);

  Circuit &C;
  /// The end is a last OR stage, before a rest of 0.
  SmallVector<PathStage, 32> Stages;
  /// For each kind, the sum of 2^level over its sides before each stage.
  SmallVector<uint64_t, 32> Weights[2];
  int Levels;
  SmallDenseMap<uint64_t, Reach, 64> Known;
};

} // namespace

PathBuilder::PathBuilder(Circuit &C, ArrayRef<PathStage> Path, Signal End,
                         Time Due)
    : C(C), Stages(Path) {
  Stages.push_back({End, true});
  // What is earlier than this counts as if it were not.
  Levels = 2 * Log2_32_Ceil(Stages.size()) + 4;
  const Time Step = std::max(C.model().And, C.model().Or);
  Weights[0] = Weights[1] = {0};
  for (const PathStage &Stage : Stages) {
    const Time Left =
        std::max(Due - std::max(C.timeOf(Stage.Side), Time(0)), Time(0));
    const int64_t Level =
        std::max<int64_t>(Levels - Left.ticks() / Step.ticks(), 0);
    for (bool IsOr : {false, true})
      Weights[IsOr].push_back(Weights[IsOr].back() +
                              (uint64_t(IsOr == Stage.IsOr) << Level));
  }
}

Part PathBuilder::settled(Part P) const {
  while (P.First < P.Start && Stages[P.First].IsOr != P.IsOr)
    ++P.First;
  if (P.First == P.Start && P.Start < Stages.size())
    P.IsOr = Stages[P.Start].IsOr;
  return P;
}

bool PathBuilder::sidesFit(const Part &P) const {
  return P.Levels >= 0 && Weights[P.IsOr][P.Start] - Weights[P.IsOr][P.First] <=
                              uint64_t(1) << P.Levels;
}

Part PathBuilder::withFewerSides(Part P) const {
  Part Left{P.First, P.First, P.IsOr, P.Levels - 1};
  while (Left.Start < P.Start &&
         sidesFit({Left.First, Left.Start + 1, P.IsOr, Left.Levels}))
    ++Left.Start;
  return {Left.Start, P.Start, P.IsOr, Left.Levels};
}

PathBuilder::Reach PathBuilder::reach(Part P) {
  P = settled(P);
  if (!sidesFit(P))
    return {P.Start, None};
  if (P.Start == Stages.size())
    return {P.Start, Sides};
  // One more side of the same kind needs no cut.
  if (Stages[P.Start].IsOr == P.IsOr) {
    const Reach Longer = reach({P.First, P.Start + 1, P.IsOr, P.Levels});
    return Longer.How == None ? Reach{P.Start, Sides} : Longer;
  }
  const uint64_t Key =
      uint64_t(P.First) << 36 | uint64_t(P.Start) << 8 | P.Levels;
  if (auto Found = Known.find(Key); Found != Known.end())
    return Found->second;

  Reach Best{P.Start, Sides};
  // As the last stage, a side of the other kind is one of ours.
  const uint64_t Last =
      Weights[!P.IsOr][P.Start + 1] - Weights[!P.IsOr][P.Start];
  if (Weights[P.IsOr][P.Start] - Weights[P.IsOr][P.First] + Last <=
      uint64_t(1) << P.Levels)
    Best.End = P.Start + 1;
  const int Less = P.Levels - 1;
  if (const Reach Front = reach({P.First, P.Start, P.IsOr, Less});
      Front.How != None) {
    const Reach Same = reach({P.First, Front.End, P.IsOr, Less}),
                Other = reach({P.Start, Front.End, !P.IsOr, Less});
    if (Other.How != None && Other.End > Best.End)
      Best = {Other.End, OtherKind};
    if (Same.How != None && Same.End > Best.End)
      Best = {Same.End, SameKind};
  }
  if (const Part Rest = withFewerSides(P); Rest.First != P.First)
    if (const Reach Own = reach(Rest); Own.How != None && Own.End > Best.End)
      Best = {Own.End, FewerSides};
  return Known[Key] = Best;
}

/// The part up to \p End, with the constant \p Rest in place of what follows.
Signal PathBuilder::build(Part P, unsigned End, bool Rest) {
  P = settled(P);
  // A stage that the rest decides has no gate.
  while (End > P.Start && Stages[End - 1].IsOr == Rest)
    --End;
  while (P.Start < End && Stages[P.Start].IsOr == P.IsOr)
    ++P.Start;
  if (End <= P.Start + 1) {
    SmallVector<Signal, 16> Leaves = {End > P.Start ? Stages[P.Start].Side
                                                    : Signal::constant(Rest)};
    for (unsigned Index = P.First; Index < P.Start; ++Index)
      if (Stages[Index].IsOr == P.IsOr)
        Leaves.push_back(Stages[Index].Side);
    return joinEarliestFirst(C, P.IsOr ? Gate::Or : Gate::And, Leaves);
  }
  const Part Front{P.First, P.Start, P.IsOr, P.Levels - 1};
  const unsigned Middle = reach(Front).End;
  if (Middle >= End)
    return build(Front, End, Rest);
  if (reach(P).How == FewerSides) {
    const Part Others = withFewerSides(P);
    const Signal Sides = build({P.First, Others.First, P.IsOr, Front.Levels},
                               Others.First, !P.IsOr);
    return C.createGate(P.IsOr ? Gate::Or : Gate::And, Sides,
                        build(Others, End, Rest));
  }
  // The cut that repeats no side is the smaller.
  const Part Other{P.Start, Middle, !P.IsOr, Front.Levels};
  const bool TakesOther = reach(Other).How != None && reach(Other).End >= End;
  const bool JoinsByOr = TakesOther == P.IsOr;
  const Signal Near = build(Front, Middle, !JoinsByOr),
               Far = build(TakesOther
                               ? Other
                               : Part{P.First, Middle, P.IsOr, Front.Levels},
                           End, Rest);
  return JoinsByOr ? C.createOr(Near, Far) : C.createAnd(Near, Far);
}

std::optional<Signal> PathBuilder::run() {
  const Part Whole{0, 0, true, Levels};
  if (Weights[0].back() + Weights[1].back() > uint64_t(1) << Levels ||
      reach(Whole).End < Stages.size())
    return std::nullopt;
  return build(Whole, Stages.size(), false);
}

std::optional<Signal> buildAndOrPath(Circuit &C, ArrayRef<PathStage> Stages,
                                     Signal End, Time Due) {
  return PathBuilder(C, Stages, End, Due).run();
}

} // namespace igef
