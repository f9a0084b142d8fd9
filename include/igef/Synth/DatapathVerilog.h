//===- DatapathVerilog.h - Any datapath, with operators ---------*- C++ -*-===//

#ifndef IGEF_SYNTH_DATAPATHVERILOG_H
#define IGEF_SYNTH_DATAPATHVERILOG_H

#include "igef/Synth/Entry.h"

namespace igef {

/// Writes word-level Verilog for the \p Ports of \p Source: its sums, choices,
/// shifts, compares and divisions as operators, and other gates in rows.
void writeDatapathVerilog(llvm::raw_ostream &OS, llvm::StringRef Name,
                          const Extraction &Source, const PortMap &Ports);

} // namespace igef

#endif // IGEF_SYNTH_DATAPATHVERILOG_H
