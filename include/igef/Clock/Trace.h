//===- Trace.h - What a module has to do, cycle by cycle --------*- C++ -*-===//

#ifndef IGEF_CLOCK_TRACE_H
#define IGEF_CLOCK_TRACE_H

#include "igef/Circuit/Clocked.h"

#include <optional>

namespace igef {

/// Each word holds one bit of a port in 64 runs, which share their controls.
struct Cycle {
  std::vector<uint64_t> Inputs;
  std::vector<uint64_t> Outputs;
  /// Whether a result comes out, and whether valid_out can be relied on.
  bool HasResult;
  bool KnowsValid;
};

/// Calls \p Machine with random inputs, and delays its results as a module with
/// \p Clock would. Gaps, stalls and resets are among the cycles. With
/// \p ResetsFirst, nothing is expected of the values that registers start with.
std::vector<Cycle> traceMachine(const ClockedNetlist &Machine,
                                const Clocking &Clock, bool ResetsFirst);

/// Simulates \p Module, and returns the first cycle in which it differs.
std::optional<size_t> findWrongCycle(const ClockedNetlist &Module,
                                     llvm::ArrayRef<Cycle> Trace);

/// A Verilog module that holds \p Module to one run of \p Trace, or to the
/// calls in a file.
void writeTestbench(llvm::raw_ostream &OS, const ClockedNetlist &Module,
                    llvm::ArrayRef<Cycle> Trace);

} // namespace igef

#endif // IGEF_CLOCK_TRACE_H
