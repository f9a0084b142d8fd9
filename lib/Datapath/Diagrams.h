//===- Diagrams.h - Small binary decision diagrams --------------*- C++ -*-===//
//
// Equal functions get equal nodes. The plugin links no solver, and the checker
// must not share its own, so this is the little that the search for carries
// needs.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_DATAPATH_DIAGRAMS_H
#define IGEF_LIB_DATAPATH_DIAGRAMS_H

#include "igef/Circuit/Circuit.h"

namespace igef {

class Diagrams {
public:
  /// A node or its complement. Node 0 is the constant 0.
  using Function = Signal;

  explicit Diagrams(size_t MaxSteps) : MaxSteps(MaxSteps) {}

  /// It is tested before all earlier variables.
  Function variable() { return node(++Variables, {}, ~Function()); }
  Function apply(Gate::Kind Op, Function A, Function B);
  /// The sum of two words of one size and a carry, in that size.
  Bits add(llvm::ArrayRef<Function> A, llvm::ArrayRef<Function> B,
           Function Carry);

  /// If so, the last result and all later ones mean nothing.
  bool isExhausted() const { return Steps > MaxSteps; }

private:
  struct Node {
    uint32_t Variable;
    Function IfZero;
    Function IfOne;
  };
  using Key = std::tuple<uint32_t, uint32_t, uint32_t>;

  Function node(uint32_t Variable, Function IfZero, Function IfOne);
  Function given(Function F, uint32_t Variable, bool Value) const;

  const size_t MaxSteps;
  size_t Steps = 0;
  uint32_t Variables = 0;
  std::vector<Node> Nodes = {Node{}};
  llvm::DenseMap<Key, uint32_t> Unique;
  llvm::DenseMap<Key, Function> Applied;
};

} // namespace igef

#endif // IGEF_LIB_DATAPATH_DIAGRAMS_H
