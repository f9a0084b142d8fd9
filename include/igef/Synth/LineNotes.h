//===- LineNotes.h - What each source line says and sets --------*- C++ -*-===//

#ifndef IGEF_SYNTH_LINENOTES_H
#define IGEF_SYNTH_LINENOTES_H

#include "igef/Circuit/Clocked.h"
#include "igef/Synth/Source.h"

#include <map>

namespace igef {

/// By SourceLine::str(), the variable that the code on a line computes, or the
/// function that returns it. The module should have its local variables still.
std::map<std::string, std::string>
findAssignedVariables(const llvm::Function &Top);

/// Reads each file once.
class SourceTexts {
public:
  /// Trimmed and cut short; empty if its file cannot be read.
  llvm::StringRef textOf(const SourceLine &Line);

private:
  std::map<std::string, std::vector<std::string>> Files;
};

/// As "mac.c:12", without the folder.
std::string shortPlace(SourceLine Line);

/// The place and \p Text, as they can stand in a comment in Verilog.
std::string asComment(const SourceLine &Line, llvm::StringRef Text);

std::vector<OriginNote>
describeOrigins(llvm::ArrayRef<SourceLine> Origins,
                const std::map<std::string, std::string> &Variables);

} // namespace igef

#endif // IGEF_SYNTH_LINENOTES_H
