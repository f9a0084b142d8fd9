//===- TimingView.h - The times of a circuit --------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_TIMINGVIEW_H
#define IGEF_CIRCUIT_TIMINGVIEW_H

#include "igef/Circuit/Circuit.h"

namespace igef {

/// When each gate of a circuit is ready and required, and how many gates read
/// it. Only what the outputs depend on counts. It does not follow later changes
/// to the circuit.
class TimingView {
public:
  /// A step that will still change who reads what cannot know the loads.
  /// One that weighs circuits allows for the buffers that many readers will
  /// get.
  enum Loads : uint8_t { WithLoads, WithoutLoads, WithBuffers };

  TimingView(const Circuit &C, llvm::ArrayRef<Signal> Outputs,
             Loads Loading = WithLoads);

  Time arrival(Signal S) const { return Arrivals[S.gate()]; }
  llvm::ArrayRef<Time> arrivals() const { return Arrivals; }
  /// The time of the latest output; 0 if all are constant.
  Time depth() const { return Stats.Depth; }
  const CircuitStats &stats() const { return Stats; }
  /// What the readers of a gate add to its delay.
  Time load(uint32_t Id) const;

  /// When each gate is required if each output is at its time in \p Due.
  /// Time::never() marks a gate that no output needs.
  std::vector<Time> required(llvm::ArrayRef<Time> Due) const;

private:
  const Circuit &C;
  Bits Outputs;
  /// Empty if loads do not count.
  std::vector<unsigned> Readers;
  std::vector<Time> Arrivals;
  CircuitStats Stats;
};

} // namespace igef

#endif // IGEF_CIRCUIT_TIMINGVIEW_H
