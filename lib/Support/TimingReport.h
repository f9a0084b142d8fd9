//===- TimingReport.h - Times from a report of OpenSTA ----------*- C++ -*-===//

#ifndef IGEF_LIB_SUPPORT_TIMINGREPORT_H
#define IGEF_LIB_SUPPORT_TIMINGREPORT_H

#include "igef/Support/ProfileFile.h"

namespace igef {

/// Whether \p Text is from report_checks, in the format "end" or "full".
bool isTimingReport(llvm::StringRef Text);

/// The time of each bit of the buses that are endpoints, times \p Scale.
llvm::Expected<std::vector<Time>>
readTimingReport(llvm::StringRef Text, ProfileKind Kind, long double Scale);

} // namespace igef

#endif // IGEF_LIB_SUPPORT_TIMINGREPORT_H
