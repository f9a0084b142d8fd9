//===- PortTimes.h - Times for ports, from the command line -----*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PORTTIMES_H
#define IGEF_TOOLS_SYNTH_PORTTIMES_H

#include "igef/Circuit/Netlist.h"

#include <optional>

namespace igef {

/// The values of --arrival or --required.
struct PortTimes {
  /// For the ports that are not named.
  std::optional<Time> Others;
  /// For each bit of the ports, where it is named.
  std::vector<std::optional<Time>> ByBit;

  /// Each of \p Items is TIME, PORT=TIME, PORT[BIT]=TIME or
  /// PORT[HIGH:LOW]=TIME. Of two that name a bit, the narrower holds, and else
  /// the later.
  static llvm::Expected<PortTimes> parse(llvm::ArrayRef<std::string> Items,
                                         llvm::ArrayRef<Port> Ports,
                                         const DelayModel &Model);

  std::optional<Time> operator[](size_t Bit) const {
    return Bit < ByBit.size() && ByBit[Bit] ? ByBit[Bit] : Others;
  }
};

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PORTTIMES_H
