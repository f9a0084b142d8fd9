//===- TimedIGEF.cpp - IGEF order, by the times of each pin ---------------===//
//
// The paper gives a term one time, and every carry the depth of the last. In
// gates the high G passes one level and the other pins two, and most carries
// have time to spare. This keeps the paper's order, and uses both facts.
//
//===----------------------------------------------------------------------===//

#include "LongFalls.h"
#include "OnDemand.h"
#include "TermForest.h"

#include <optional>

using namespace llvm;

namespace igef {

/// Takes the bits from the most significant down, as IGEF does for intermediate
/// terms. A term waits for as long as its upper neighbour leaves it time to
/// grow, so the earliest terms join first.
static PrefixNetwork joinEarliestFirst(const CarryProblem &Problem) {
  const OperatorDelays &Delays = Problem.Delays;
  TermForest Forest(Problem);
  SmallVector<TermId> Waiting; // The lowest last.
  auto JoinLowest = [&] {
    const TermId Low = Waiting.pop_back_val();
    Waiting.back() = Forest.join(Low, Waiting.back());
  };
  for (TermId Bit = Problem.width(); Bit-- > 0; Waiting.push_back(Bit))
    while (Waiting.size() > 1) {
      const TermTime Grown =
          Delays.join(Forest.timeOf(Bit), Forest.timeOf(Waiting.back()));
      if (Grown.G + Delays.step() <=
          Delays.afterHighInput(Forest.timeOf(Waiting.end()[-2])))
        break;
      JoinLowest();
    }
  while (Waiting.size() > 1)
    JoinLowest();
  return Forest.take();
}

/// The gates of an adder of `cla2` cells, which ranks other cells well enough.
static uint64_t countGates(const PrefixNetwork &Network) {
  uint64_t Gates = 0;
  for (const Term &T : Network.terms())
    Gates += !T.NumInputs ? 4 : T.Low ? 3 : 2;
  return Gates;
}

/// The smallest way found to have all carries by \p Deadline, which at least
/// one of \p Trees meets.
static PrefixNetwork smallestBy(Time Deadline, ArrayRef<PrefixNetwork> Trees,
                                const CarryProblem &Problem) {
  std::optional<PrefixNetwork> Best;
  for (const PrefixNetwork &Tree : Trees) {
    std::vector<Time> Due = timeCarries(Tree, Problem);
    if (*max_element(Due) > Deadline)
      continue;
    // What reads the sum gains from early bits, so no carry spends all its
    // slack.
    for (Time &By : Due)
      By = std::min(Deadline, By + Problem.Delays.step() * 2);
    for (Sharing Extent : {Sharing::BetweenSubtrees, Sharing::DownToBits})
      if (PrefixNetwork Shared = shareSlack(Tree, Problem, Due, Extent);
          !Best || countGates(Shared) < countGates(*Best))
        Best = std::move(Shared);
  }
  return std::move(*Best);
}

/// The most gates for an adder that is \p Levels ahead of one with \p Fixed
/// gates. Being ahead at all is worth an eighth more. On nearly flat profiles,
/// which are common, a second level would cost much, so only those after it are
/// paid for.
static uint64_t gatesWorth(uint64_t Levels, uint64_t Fixed) {
  return Fixed + (Levels == 1 ? Fixed / 8 : Fixed * (Levels - 2) / 8);
}

PrefixNetwork buildTimedIGEF(const CarryProblem &Given) {
  // Each tree is cut anew several times, so it has to be small.
  constexpr int64_t MaxNodesPerBit = 32;
  CarryProblem Problem =
      flattenLongFalls(Given, MaxNodesPerBit * Given.width());
  // The caller sees the loads when it compares this with other networks.
  Problem.Delays.Load = 0;
  Problem.Delays.HasBlocks = false;
  const PrefixNetwork Trees[] = {joinEarliestFirst(Problem),
                                 buildIGEF(Problem, nullptr)},
                      Fixed = buildSklansky(Problem);

  const Time Level = std::max(Problem.Delays.Product, Problem.Delays.Merge),
             ToBeat = carryDelay(Fixed, Problem);
  for (Time Deadline = std::min(carryDelay(Trees[0], Problem),
                                carryDelay(Trees[1], Problem));
       ; Deadline = std::min(Deadline + Level, ToBeat)) {
    PrefixNetwork Network = smallestBy(Deadline, Trees, Problem);
    if (Deadline >= ToBeat ||
        countGates(Network) <=
            gatesWorth(divideCeil((ToBeat - Deadline).ticks(), Level.ticks()),
                       countGates(Fixed)))
      return Network;
  }
}

} // namespace igef
