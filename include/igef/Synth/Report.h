//===- Report.h - Where the depth is ----------------------------*- C++ -*-===//

#ifndef IGEF_SYNTH_REPORT_H
#define IGEF_SYNTH_REPORT_H

#include "igef/Optimize/Synthesize.h"
#include "igef/Synth/Extract.h"

namespace igef {

/// Writes one HTML page that needs no other file and no script. For comparison
/// it builds \p Source again with the fixed adders.
void writeReport(llvm::raw_ostream &OS, llvm::StringRef Name,
                 Extraction &Source, const Design &Built,
                 const SynthesisOptions &Opts);

} // namespace igef

#endif // IGEF_SYNTH_REPORT_H
