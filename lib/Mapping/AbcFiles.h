//===- AbcFiles.h - What ABC reads and writes -------------------*- C++ -*-===//
//
// ABC's reader of Liberty is slow on a large library, and stops at much that it
// does not need. So it is never given the user's own files.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_MAPPING_ABCFILES_H
#define IGEF_LIB_MAPPING_ABCFILES_H

#include "igef/Mapping/CellNetlist.h"

namespace igef {

/// Only the gates that may be used, in ps and fF. Gate k is "gk", with the
/// inputs a to f and the output y. The wires' load is added to each pin.
std::string writePlainLibrary(const CellLibrary &Library);

/// Reads the BLIF of a network of those gates.
llvm::Expected<CellNetlist> readMappedBlif(llvm::StringRef Text,
                                           const CellLibrary &Library);

} // namespace igef

#endif // IGEF_LIB_MAPPING_ABCFILES_H
