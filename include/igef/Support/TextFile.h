//===- TextFile.h - Read a file that a person saved -----------------------===//

#ifndef IGEF_SUPPORT_TEXTFILE_H
#define IGEF_SUPPORT_TEXTFILE_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>

namespace igef {

/// Reads a file, or standard input for "-", as UTF-8 with "\n" line ends.
/// A byte order mark, UTF-16, CRLF and CR are all accepted.
llvm::Expected<std::string> readTextFile(llvm::StringRef Path);

/// Writes a file whole or not at all; "-" is standard output.
llvm::Error writeFile(llvm::StringRef Path,
                      llvm::function_ref<void(llvm::raw_ostream &)> Write);

/// Mends a name, which may be any bytes, for JSON or HTML.
std::string asUTF8(llvm::StringRef Text);

} // namespace igef

#endif // IGEF_SUPPORT_TEXTFILE_H
