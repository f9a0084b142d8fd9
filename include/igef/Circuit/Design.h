//===- Design.h - The unit of work on gates ---------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_DESIGN_H
#define IGEF_CIRCUIT_DESIGN_H

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/TimingView.h"

namespace igef {

/// One adder of a compressor tree. A half adder has 0 for its last input.
struct FullAdder {
  unsigned Column;
  std::array<Signal, 3> Inputs;
  Signal Sum;
  Signal Carry;
};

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
  /// Whether the adder was made slower than it could be, since it has slack.
  bool IsRelaxed = false;
  /// Its compressor tree; empty unless hints for a proof were asked for.
  std::vector<FullAdder> Tree = {};
};

/// A circuit, what is asked of it, and how it relates to its datapath. Each
/// gate step takes one and gives one. The source line of a gate is its origin.
struct Design {
  Circuit Gates;
  /// For each gate of the datapath, the same signal here. A gate that was not
  /// built has the constant 0.
  Bits Copies = {};
  /// In the order of their gates, which a later step may have left unread.
  std::vector<BuiltSum> Sums = {};
  Bits Outputs = {};
  /// When each output is required. Time::never() stands for the time at which
  /// the latest is ready, and so does an empty list.
  std::vector<Time> Required = {};

  /// The signal here that stands for one of the datapath.
  Signal operator[](Signal S) const {
    return Copies[S.gate()].invertedIf(S.isInverted());
  }
  Bits operator[](llvm::ArrayRef<Signal> Word) const;

  TimingView timing(TimingView::Loads Loading = TimingView::WithLoads) const {
    return {Gates, Outputs, Loading};
  }
  /// When each output is due, loads aside. One that cannot be in time is due
  /// when it is ready.
  std::vector<Time> deadlines() const;
  /// When each gate is required to meet those.
  std::vector<Time> requiredTimes() const;

  /// The first invariant that does not hold; empty if all do.
  llvm::StringRef findFault() const;
};

} // namespace igef

#endif // IGEF_CIRCUIT_DESIGN_H
