//===- Link.h - The time that a circuit takes under GMW ---------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_LINK_H
#define IGEF_TOOLS_SYNTH_LINK_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace igef {

/// The connection between two parties, in each direction.
struct Link {
  /// In seconds, one way.
  double Latency;
  /// In bits per second.
  double Bandwidth;
  /// What each party sends for one AND.
  unsigned BitsPerAnd;

  /// Each layer waits for one message, and the parties' own work is left out.
  double secondsFor(double Layers, double Ands) const {
    return Layers * Latency + Ands * BitsPerAnd / Bandwidth;
  }
};

/// As "20ms".
llvm::Expected<double> parseLatency(llvm::StringRef Text);
/// As "100Mbit".
llvm::Expected<double> parseBandwidth(llvm::StringRef Text);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_LINK_H
