//===- Closure.cpp - The cheapest closed set, by a minimum cut ------------===//
//
// Flow goes from the items that gain to those that cost (Picard, 1976). What a
// gain that is left over can still reach is the set.
//
//===----------------------------------------------------------------------===//

#include "Closure.h"

using namespace llvm;

namespace igef {

void Closure::addRule(uint32_t IfTaken, uint32_t Then) {
  for (auto [From, To] : {std::pair(IfTaken, Then), {Then, IfTaken}}) {
    Edges.push_back({To, Items[From].FirstEdge});
    Items[From].FirstEdge = Edges.size() - 1;
  }
  Flows.push_back(0);
}

/// Sends one unit from \p Start to an item that has a cost left.
bool Closure::augment(uint32_t Start) {
  Path.clear();
  IsSeen.set(Start);
  uint32_t Here = Start;
  while (Items[Here].Cost <= 0) {
    uint32_t &Cursor = Cursors[Here];
    for (; Cursor != NoEdge &&
           (IsSeen[Edges[Cursor].To] || (Cursor % 2 && !Flows[Cursor / 2]));
         Cursor = Edges[Cursor].Next)
      ++Work;
    ++Work;
    if (Cursor != NoEdge) {
      Path.push_back(Cursor);
      IsSeen.set(Here = Edges[Cursor].To);
    } else if (Path.empty()) {
      return false;
    } else {
      Here = Edges[Path.back() ^ 1].To;
      Path.pop_back();
    }
  }
  ++Items[Start].Cost;
  --Items[Here].Cost;
  // The path may serve the next unit too.
  IsSeen.reset(Start);
  for (uint32_t Step : Path) {
    Step % 2 ? --Flows[Step / 2] : ++Flows[Step / 2];
    IsSeen.reset(Edges[Step].To);
  }
  return true;
}

const BitVector &Closure::solve() {
  // Within a round, no search goes where another has failed.
  for (bool HasGained = true; std::exchange(HasGained, false);) {
    IsSeen = BitVector(Items.size());
    Cursors.clear();
    for (const Item &I : Items)
      Cursors.push_back(I.FirstEdge);
    Work += Items.size();
    for (uint32_t Start = 0; Start < Items.size(); ++Start)
      while (Items[Start].Cost < 0 && !IsSeen[Start] && augment(Start))
        HasGained = true;
  }
  return IsSeen;
}

} // namespace igef
