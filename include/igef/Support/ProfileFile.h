//===- ProfileFile.h - Times from a table -----------------------*- C++ -*-===//

#ifndef IGEF_SUPPORT_PROFILEFILE_H
#define IGEF_SUPPORT_PROFILEFILE_H

#include "igef/Support/DelayModel.h"

namespace igef {

enum class ProfileKind : uint8_t { Arrival, Required };

/// Reads one time for each bit from a list or from rows of bit and time, as a
/// spreadsheet or a timing report has them; see docs/adders.md. It refuses what
/// could be read in two ways. Of several columns of times it takes the one that
/// is named for \p Kind.
llvm::Expected<std::vector<Time>>
parseProfile(llvm::StringRef Text, ProfileKind Kind = ProfileKind::Arrival);

/// The same, and from a report of OpenSTA too. If \p Model is in ps, units are
/// converted.
llvm::Expected<std::vector<Time>> parseProfileFor(const DelayModel &Model,
                                                  llvm::StringRef Text,
                                                  ProfileKind Kind);

} // namespace igef

#endif // IGEF_SUPPORT_PROFILEFILE_H
