//===- Patchwork.h - A circuit, and local changes to it ---------*- C++ -*-===//
//
// A step on gates changes a circuit only by patches, each small enough to prove
// by itself.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_PATCHWORK_H
#define IGEF_LIB_OPTIMIZE_GATES_PATCHWORK_H

#include "igef/Circuit/TimingView.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// What the steps on gates work on.
struct GateGraph {
  Circuit Gates;
  Bits Outputs;
  /// The gates of adders that keep their shape.
  llvm::BitVector IsFixed;
  /// Whether each XOR is written as three ANDs, which take no longer.
  bool HasSplitXors = false;

  bool mayChange(uint32_t Id) const {
    return Gates.isPlainLogic(Gates.gates()[Id]) && !IsFixed[Id];
  }
  TimingView timing() const {
    return {Gates, Outputs, TimingView::WithBuffers};
  }
};

class Patchwork {
public:
  explicit Patchwork(const GateGraph &Base);

  size_t size() const { return Round.Gates.size(); }
  size_t numPatches() const { return Round.Patches.size(); }
  /// Its inputs may have given way; see current().
  const Gate &operator[](uint32_t Id) const { return Round.Gates[Id]; }
  /// What stands in the place of \p S now.
  Signal current(Signal S) const;

  /// An AND or an XOR, for a patch of \p Root. It is neither folded nor shared.
  Signal add(Gate::Kind Op, Signal A, Signal B, uint32_t Root);
  /// \p New may read only gates before \p Root, and those that were added.
  void replace(uint32_t Root, Signal New, llvm::ArrayRef<uint32_t> Leaves);

  /// The gates that the outputs now need.
  GateGraph apply() const;
  GateRound takeRound() { return std::move(Round); }

private:
  const GateGraph &Base;
  GateRound Round;
  Bits Places;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_PATCHWORK_H
