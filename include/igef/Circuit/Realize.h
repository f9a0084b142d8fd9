//===- Realize.h - From a datapath to timed gates ---------------*- C++ -*-===//
//
// A draft makes every sum as early as it can be, which gives the least depth.
// Required times then flow backward through its gates, and whatever has slack
// is built again, smaller.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_CIRCUIT_REALIZE_H
#define IGEF_CIRCUIT_REALIZE_H

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/Datapath.h"

namespace igef {

/// A sum as it was built.
struct RealizedSum {
  /// Its index in the datapath, and those of the sums that it took in.
  unsigned Index;
  std::vector<unsigned> Parts;
  /// The adder behind its compressor tree, and the gates that only that has.
  Adder Final;
  uint32_t FirstGate;
  uint32_t EndGate;
};

struct Realization {
  Circuit Gates;
  /// For each gate of the datapath that is still there, the same signal here.
  Bits Copies = {};
  std::vector<RealizedSum> Sums = {};

  Signal operator[](Signal S) const {
    return Copies[S.gate()].invertedIf(S.isInverted());
  }
  Bits operator[](llvm::ArrayRef<Signal> Word) const;
};

/// Whether a sum takes in the addends of a sum that it reads.
enum class Merging : uint8_t {
  Never,
  WhereItPays, ///< Where that is free, or shortens the critical path.
  Eagerly,     ///< Also where a constant factor copies the rows.
};

struct RealizeOptions {
  AdderStyle Style;
  /// When each output is required. Empty: when the latest can be ready.
  std::vector<Time> Required = {};
  Merging Merges = Merging::WhereItPays;
  /// Stops at the draft.
  bool IsDraft = false;
  std::function<void(const llvm::Twine &)> Progress = nullptr;
};

/// It may add gates to \p D.
Realization realize(Datapath &D, llvm::ArrayRef<Signal> Outputs,
                    const RealizeOptions &Opts, NetworkCache &Cache);

/// When each gate is required, if the \p Outputs are at \p Due.
std::vector<Time> requiredTimes(const Circuit &C,
                                llvm::ArrayRef<Signal> Outputs,
                                llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_CIRCUIT_REALIZE_H
