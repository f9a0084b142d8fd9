//===- Improve.cpp - Search from the best of some networks ----------------===//

#include "Annealer.h"
#include "igef/Network/Algorithms.h"
#include "llvm/ADT/STLExtras.h"

#include <optional>

using namespace llvm;

namespace igef {

/// Adds a tree over the bits from \p Low to below \p End, and returns its root.
/// A subtree is its lowest bit and two halves, whose root goes in \p FirstHalf.
static TermId joinRun(PrefixNetwork &Network, unsigned Low, unsigned End,
                      std::vector<TermId> &FirstHalf) {
  const unsigned Middle = (Low + End + 1) / 2 + (End - Low == 2);
  if (End - Low == 1)
    return Low;
  FirstHalf[Low] = joinRun(Network, Low + 1, Middle, FirstHalf);
  TermId Root = Network.addNode({Low, FirstHalf[Low]});
  return Middle == End ? Root
                       : Network.addNode(
                             {Root, joinRun(Network, Middle, End, FirstHalf)});
}

/// Depth O(log n) with a fan-out of 2. The carry into a subtree meets its
/// lowest bit; only the result goes on, into and around the first half.
static PrefixNetwork buildNarrowTree(unsigned Width) {
  PrefixNetwork Network(Width);
  std::vector<TermId> FirstHalf(Width), Carries(Width);
  joinRun(Network, 0, Width, FirstHalf);
  for (unsigned Bit = 0; Bit < Width; ++Bit) {
    if (Bit > 0 && !Carries[Bit])
      Carries[Bit] = Network.addNode({Carries[Bit - 1], Bit});
    if (TermId Half = FirstHalf[Bit]; Half && !Carries[Network[Half].High])
      Carries[Network[Half].High] = Network.addNode({Carries[Bit], Half});
  }
  for (auto [Bit, Id] : enumerate(Carries))
    Network.setCarry(Bit, Id);
  return Network;
}

PrefixNetwork improve(ArrayRef<PrefixNetwork> Starts,
                      const CarryProblem &Problem, ArrayRef<Time> Due) {
  BitVector Used;
  for (Time At : Due)
    Used.push_back(!At.isNever());
  std::optional<std::pair<Score, PrefixNetwork>> Best, Fastest;
  auto Offer = [&](const PrefixNetwork &Whole) {
    PrefixNetwork Network = Whole.pruned(Used);
    Score S = Score::of(Network, Problem, Due);
    if (!Best || S < Best->first)
      Best = {S, Network};
    // The search can lighten a load, but it cannot work with blocks.
    S.Overload = 0;
    if (Network.hasBlocks())
      return;
    if (!Fastest || S < Fastest->first)
      Fastest = {S, std::move(Network)};
  };
  for (const PrefixNetwork &Start : Starts) {
    Offer(Start);
    if (Start.hasBlocks())
      Offer(splitBlocks(Start, Problem));
  }
  if (Problem.MaxFanout) {
    Offer(buildRipple(Problem));
    Offer(buildNarrowTree(Problem.width()));
  }

  if (Problem.MaxFanout != 1) {
    Offer(anneal(Fastest->second, Problem, Due));
    // A second search, if the first did not get within the limit.
    if (Score::of(Fastest->second, Problem, Due).Overload &&
        !Best->second.hasBlocks())
      Offer(anneal(Best->second, Problem, Due));
  }
  return std::move(Best->second);
}

} // namespace igef
