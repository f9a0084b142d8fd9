//===- Bridge.h - Between Yosys's modules and ours --------------*- C++ -*-===//
//
// The one place that includes Yosys, and that knows where its versions differ.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_YOSYS_BRIDGE_H
#define IGEF_LIB_YOSYS_BRIDGE_H

#include "igef/Rtl/Rebuild.h"

#include "kernel/macc.h"
#include "kernel/mem.h"
#include "kernel/sigtools.h"
#include "kernel/yosys.h"

// LLVM's headers have members of this name.
#undef ID

namespace igef {

namespace RTLIL = Yosys::RTLIL;

/// A module of Yosys, and what its parts are in an RtlModule.
struct YosysModule {
  RTLIL::Module *Source;
  RtlModule Logic = RtlModule();
  /// For each net.
  std::vector<RTLIL::SigBit> Bits = {RTLIL::S0, RTLIL::S1, RTLIL::Sx,
                                     RTLIL::Sz};
  /// For each cell of \c Logic; null for a memory.
  std::vector<RTLIL::Cell *> Cells = {};
  /// Those of them that are on a combinational loop.
  std::vector<uint32_t> OnLoops = {};
  /// For each origin, its "src" attribute.
  std::vector<std::string> Origins = {""};
};

using NetFinder = llvm::function_ref<Nets(const RTLIL::SigSpec &)>;

/// The operations that make up \p Cell; none if it is of another type.
std::vector<RtlOperation> readCell(RTLIL::Cell &Cell, NetFinder NetsOf);

/// The error is about an attribute.
llvm::Expected<YosysModule> readModule(RTLIL::Module &Source,
                                       const DelayModel &Model);

/// Puts the gates in place of the cells that are not kept.
void writeGates(const YosysModule &Module, const RebuiltRtl &Rebuilt);

/// The HTML page of writeReport().
std::string reportOn(const YosysModule &Module, const RebuiltRtl &Rebuilt);

/// A name as the user would write it.
inline std::string nameOf(const RTLIL::IdString &Id) {
  return llvm::StringRef(Id.c_str()).ltrim('\\').str();
}

/// The terms of a $macc, and the single bits that older versions keep apart.
template <typename Macc>
auto termsOf(const Macc &Cell) -> decltype(Cell.terms) {
  return Cell.terms;
}
template <typename Macc>
auto termsOf(const Macc &Cell) -> decltype(Cell.ports) {
  auto Terms = Cell.ports;
  for (const RTLIL::SigBit &Bit : Cell.bit_ports.to_sigbit_vector())
    Terms.push_back({Bit, {}, false, false});
  return Terms;
}

} // namespace igef

#endif // IGEF_LIB_YOSYS_BRIDGE_H
