//===- RtlSteps.h - The parts of rebuild() ----------------------*- C++ -*-===//

#ifndef IGEF_LIB_RTL_RTLSTEPS_H
#define IGEF_LIB_RTL_RTLSTEPS_H

#include "igef/Rtl/Rebuild.h"

namespace igef {

/// Lowers the operations of \p Module, but those of kept cells only on request.
/// No net comes before its time in \p Arrivals. Gives nothing beyond
/// MaxRtlGates.
std::optional<LoweredRtl>
lowerOperations(const RtlModule &Module,
                const llvm::DenseMap<Net, Time> &Arrivals,
                const DelayModel &Model, bool TakesKept);

/// The times of a module, for each net that an endpoint or a kept cell has.
struct RtlTimes {
  CircuitStats Stats;
  std::vector<Time> Arrivals;
  /// The longest path on from the input of a kept cell; nothing for other nets.
  llvm::DenseMap<Net, Time> Tails;
};

/// Builds each operation alone, with a Brent-Kung adder as Yosys does.
std::optional<RtlTimes> estimateTimes(const RtlModule &Module,
                                      const Options &Opts);

/// The same with the gates of \p Rebuilt in place.
RtlTimes timeRebuilt(const RtlModule &Module, const RebuiltRtl &Rebuilt,
                     const Options &Opts);

/// Whether the gates of \p Rebuilt have a path that could close a loop, and
/// that the operations did not have. Sharing one adder between two can make
/// one.
bool hasNewPath(const RtlModule &Module, const RebuiltRtl &Rebuilt);

/// Sets the gates of \p Result from its design.
void emitGates(const RtlModule &Module, RebuiltRtl &Result);

} // namespace igef

#endif // IGEF_LIB_RTL_RTLSTEPS_H
