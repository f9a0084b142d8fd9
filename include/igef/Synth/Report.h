//===- Report.h - Where the depth is ----------------------------*- C++ -*-===//

#ifndef IGEF_SYNTH_REPORT_H
#define IGEF_SYNTH_REPORT_H

#include "igef/Circuit/Realize.h"
#include "igef/Synth/Extract.h"

namespace igef {

/// Writes one HTML page that needs no other file and no script. For comparison
/// it builds \p Source again with the fixed adders.
void writeReport(llvm::raw_ostream &OS, llvm::StringRef Name,
                 Extraction &Source, const Realization &Built,
                 const RealizeOptions &Opts);

} // namespace igef

#endif // IGEF_SYNTH_REPORT_H
