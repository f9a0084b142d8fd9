//===- Rebuild.h - From the logic of a module to gates ----------*- C++ -*-===//
//
//   operations ─▶ Datapath ─▶ synthesize() ─▶ Design ─▶ operations on one bit
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_RTL_REBUILD_H
#define IGEF_RTL_REBUILD_H

#include "igef/Datapath/StepHints.h"
#include "igef/Optimize/Synthesize.h"
#include "igef/Options/Options.h"
#include "igef/Rtl/RtlModule.h"

namespace igef {

struct LoweredRtl {
  Datapath Words;
  /// The signal of each net; 0 if no operation has it.
  Bits Values = {};
  /// The nets that are read, but are the result of no operation.
  Nets Inputs = {};
  /// For each operation, where its share of Datapath::Calls ends.
  std::vector<uint32_t> CallEnds = {};

  Bits operator[](llvm::ArrayRef<Net> Word) const;
};

struct RtlOptions {
  Options Opts = Options::forCircuits();
  /// For each endpoint without a deadline of its own.
  std::optional<Time> Required;
  bool KeepsHints = false;
};

/// A module as it was rebuilt, and the hints for its proof.
struct RebuiltRtl {
  LoweredRtl Lowered;
  /// Those that read what is replaced. Any other bit of them is NetZero.
  std::vector<RtlEndpoint> Endpoints = {};
  /// For each bit of those.
  Bits Outputs = {};
  /// When each of those is due; empty if no time was asked for.
  std::vector<Time> Required = {};
  SynthesisOptions Plan = {};
  Design Built = {Circuit()};
  std::vector<std::vector<Addend>> MergedAddends = {};
  StepHints Steps = {};
  std::vector<StepReport> Reports = {};

  /// In order: ANDs, ORs and XORs of two bits, and of one bit for an inverter
  /// or a connection. Their inner nets follow those of the module.
  std::vector<RtlOperation> Gates = {};
  uint32_t NumNets = 0;
  /// Of all operations, also the kept ones. Before, each is built alone, with a
  /// Brent-Kung adder.
  CircuitStats Before = {}, After = {};
};

/// Builds gates for the cells that are not kept, after orderOperations(). Gives
/// nothing if the module is too large, and an error if a time cannot be met.
llvm::Expected<std::optional<RebuiltRtl>> rebuild(const RtlModule &Module,
                                                  const RtlOptions &Asked);

/// As "12" or "2500 ps".
inline std::string showTime(Time T, const DelayModel &Model) {
  return T.str() + (Model.IsInPicoseconds ? " ps" : "");
}

/// The most gates that rebuild() takes on.
constexpr uint64_t MaxRtlGates = 4'000'000;

} // namespace igef

#endif // IGEF_RTL_REBUILD_H
