//===- Closure.h - The cheapest closed set, by a minimum cut ----*- C++ -*-===//

#ifndef IGEF_LIB_CLOCK_CLOSURE_H
#define IGEF_LIB_CLOCK_CLOSURE_H

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <deque>
#include <vector>

namespace igef {

/// Items have costs, which may be negative, and one may bring another with it.
/// More such rules can be added after solve(), which then keeps its flow.
class Closure {
public:
  uint32_t addItem() {
    Items.emplace_back();
    return Items.size() - 1;
  }
  void addCost(uint32_t Item, int64_t Cost) { Items[Item].Cost += Cost; }
  void addRule(uint32_t IfTaken, uint32_t Then);

  /// The least set among those that cost least.
  llvm::BitVector solve();
  /// How many edges it has looked at so far.
  uint64_t work() const { return Work; }

private:
  static constexpr uint32_t NoEdge = UINT32_MAX, Unreached = UINT32_MAX;
  struct Item {
    /// What the flow has left of it.
    int64_t Cost = 0;
    uint32_t FirstEdge = NoEdge;
    /// At most that to an item with a cost left.
    uint32_t Distance = 0;
  };
  /// A rule is an even edge, which takes any flow. The next one leads back, and
  /// takes as much as has gone forward.
  struct Edge {
    uint32_t To;
    uint32_t Next;
  };

  bool isOpen(uint32_t Id) const { return Id % 2 == 0 || Flows[Id / 2] > 0; }
  /// From the items that \p IsStart, along the open edges or against them.
  void measureDistances(llvm::function_ref<bool(const Item &)> IsStart,
                        bool Backward);
  void discharge(uint32_t Own, std::deque<uint32_t> &Active);

  std::vector<Item> Items;
  std::vector<Edge> Edges;
  /// By rule.
  std::vector<uint32_t> Flows;
  uint64_t Work = 0;
};

} // namespace igef

#endif // IGEF_LIB_CLOCK_CLOSURE_H
