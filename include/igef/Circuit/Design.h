//===- Design.h - The unit of work on gates ---------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_DESIGN_H
#define IGEF_CIRCUIT_DESIGN_H

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/TimingView.h"

namespace igef {

/// A sum of a datapath, as it was built.
struct BuiltSum {
  /// Its index in the datapath, and those of the sums that were merged into it.
  unsigned Index;
  std::vector<unsigned> Parts;
  /// The adder behind its compressor tree.
  Adder Final;
  /// The gates that were made for that adder.
  uint32_t FirstGate;
  uint32_t EndGate;
};

/// A circuit, what is asked of it, and how it relates to its datapath. Each
/// gate step takes one and gives one. The source line of a gate is its origin.
struct Design {
  Circuit Gates;
  /// For each gate of the datapath, the same signal here. A gate that was not
  /// built has the constant 0.
  Bits Copies = {};
  /// In the order of their gates.
  std::vector<BuiltSum> Sums = {};
  Bits Outputs = {};
  /// When each output is required. Empty: when the latest is ready.
  std::vector<Time> Required = {};

  /// The signal here that stands for one of the datapath.
  Signal operator[](Signal S) const {
    return Copies[S.gate()].invertedIf(S.isInverted());
  }
  Bits operator[](llvm::ArrayRef<Signal> Word) const;

  TimingView timing(TimingView::Loads Loading = TimingView::WithLoads) const {
    return {Gates, Outputs, Loading};
  }
  /// When each gate is required, loads aside. An output that cannot be in time
  /// is required when it is ready.
  std::vector<Time> requiredTimes() const;

  /// The first invariant that does not hold; empty if all do.
  llvm::StringRef findFault() const;
};

} // namespace igef

#endif // IGEF_CIRCUIT_DESIGN_H
