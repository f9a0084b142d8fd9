//===- Closure.cpp - The cheapest closed set, by a minimum cut ------------===//
//
// Flow goes from the items that gain to those that cost (Picard, 1976), by
// push and relabel. What a gain that is left over can still reach is the set.
//
//===----------------------------------------------------------------------===//

#include "Closure.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

void Closure::addRule(uint32_t IfTaken, uint32_t Then) {
  for (auto [From, To] : {std::pair(IfTaken, Then), {Then, IfTaken}}) {
    Edges.push_back({To, Items[From].FirstEdge});
    Items[From].FirstEdge = Edges.size() - 1;
  }
  Flows.push_back(0);
}

void Closure::measureDistances(function_ref<bool(const Item &)> IsStart,
                               bool Backward) {
  std::vector<uint32_t> Reached;
  for (auto [Id, I] : enumerate(Items)) {
    I.Distance = IsStart(I) ? 0 : Unreached;
    if (I.Distance == 0)
      Reached.push_back(Id);
  }
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    const Item &From = Items[Reached[Next]];
    for (uint32_t Id = From.FirstEdge; Id != NoEdge; Id = Edges[Id].Next)
      if (Item &To = Items[Edges[Id].To];
          To.Distance == Unreached && isOpen(Id ^ Backward)) {
        To.Distance = From.Distance + 1;
        Reached.push_back(Edges[Id].To);
      }
  }
  Work += Items.size() + Edges.size();
}

/// Hands a gain on to nearer items. If some is left, the item was farther than
/// it seemed.
void Closure::discharge(uint32_t Own, std::deque<uint32_t> &Active) {
  Item &From = Items[Own];
  uint32_t Nearest = Unreached;
  for (uint32_t Id = From.FirstEdge; Id != NoEdge && From.Cost < 0;
       Id = Edges[Id].Next) {
    ++Work;
    Item &To = Items[Edges[Id].To];
    if (isOpen(Id) && To.Distance < From.Distance) {
      const int64_t Amount =
          Id % 2 ? std::min<int64_t>(-From.Cost, Flows[Id / 2]) : -From.Cost;
      Flows[Id / 2] += Id % 2 ? -Amount : Amount;
      From.Cost += Amount;
      if (To.Cost >= 0 && To.Cost < Amount)
        Active.push_back(Edges[Id].To);
      To.Cost -= Amount;
    }
    if (isOpen(Id))
      Nearest = std::min(Nearest, To.Distance);
  }
  if (From.Cost >= 0)
    return;
  From.Distance = Nearest == Unreached ? Unreached : Nearest + 1;
  if (From.Distance != Unreached)
    Active.push_back(Own);
}

BitVector Closure::solve() {
  for (;;) {
    measureDistances([](const Item &I) { return I.Cost > 0; },
                     /*Backward=*/true);
    std::deque<uint32_t> Active;
    for (auto [Id, I] : enumerate(Items))
      if (I.Cost < 0 && I.Distance != Unreached)
        Active.push_back(Id);
    if (Active.empty())
      break;
    // Distances that have gone stale lead the flow in circles.
    for (const uint64_t End = Work + Items.size() + Edges.size();
         !Active.empty() && Work < End; Active.pop_front())
      discharge(Active.front(), Active);
  }
  measureDistances([](const Item &I) { return I.Cost < 0; },
                   /*Backward=*/false);
  BitVector IsTaken;
  for (const Item &I : Items)
    IsTaken.push_back(I.Distance != Unreached);
  return IsTaken;
}

} // namespace igef
