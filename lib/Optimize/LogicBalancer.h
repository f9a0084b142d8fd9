//===- LogicBalancer.h - Logic as trees, earliest first ---------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_LOGICBALANCER_H
#define IGEF_LIB_OPTIMIZE_LOGICBALANCER_H

#include "SumPlan.h"
#include "igef/Circuit/Design.h"

namespace igef {

/// Copies the logic of a datapath into a design. Each chain of ANDs, ORs or
/// XORs becomes a tree in the order in which its inputs arrive.
class LogicBalancer {
public:
  LogicBalancer(const Datapath &D, const SumPlan &Plan, Design &Result);

  /// Builds the logic between \p Root and the sums and inputs below it, which
  /// must be in the design already.
  void build(Signal Root);
  /// From now on, tries sinkAnd() on each AND that is late for its time in
  /// \p Due, or on all if that is empty.
  void sinkLateAnds(llvm::ArrayRef<Time> Due) { SinksBy = Due; }
  unsigned numSunk() const { return NumSunk; }

private:
  Bits leavesOf(uint32_t Root) const;
  Signal buildTree(uint32_t Root, llvm::ArrayRef<Signal> Leaves);

  const Datapath &D;
  const SumPlan &Plan;
  Design &Result;
  llvm::BitVector IsBuilt;
  std::optional<llvm::ArrayRef<Time>> SinksBy;
  unsigned NumSunk = 0;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_LOGICBALANCER_H
