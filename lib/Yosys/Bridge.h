//===- Bridge.h - Between Yosys's modules and ours --------------*- C++ -*-===//
//
// The one place that includes Yosys, and that knows where its versions differ.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_YOSYS_BRIDGE_H
#define IGEF_LIB_YOSYS_BRIDGE_H

#include "igef/Rtl/Rebuild.h"
#include "llvm/ADT/SetVector.h"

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
  /// Why cells stay that the user would expect to go.
  std::vector<std::string> Warnings = {};
};

using NetFinder = llvm::function_ref<Nets(const RTLIL::SigSpec &)>;

using CellSet = llvm::SetVector<RTLIL::Cell *>;

/// The operations that make up \p Cell; none if it is of another type. It fails
/// if the ports or parameters are not those of the type.
llvm::Expected<std::vector<RtlOperation>> readCell(RTLIL::Cell &Cell,
                                                   NetFinder NetsOf);

/// Fails unless \p Cell has just the ports in \p Ports, which ends with the
/// result. "A=" is as wide as that, "A1" has one bit, and "A+" has a parameter
/// for its sign.
llvm::Error checkPorts(const RTLIL::Cell &Cell, llvm::StringRef Ports);

/// A product, or an addend if \c B is empty.
struct MaccTerm {
  RTLIL::SigSpec A, B;
  bool IsSigned = false, IsSubtracted = false;
};

/// The terms of a $macc or a $macc_v2.
llvm::Expected<std::vector<MaccTerm>> termsOf(const RTLIL::Cell &Cell);

/// Whether it is === or !==.
bool isExactCompare(const RTLIL::Cell &Cell);

/// The exact compares that an x or a z can reach, and the cells that bring it.
CellSet cellsForExactCompares(RTLIL::Module &Source, NetFinder NetsOf);

/// Not an instance of a module.
bool isBuiltIn(const RTLIL::Cell &Cell);

bool hasParent(RTLIL::Module &Source);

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

} // namespace igef

#endif // IGEF_LIB_YOSYS_BRIDGE_H
