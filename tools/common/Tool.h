//===- Tool.h - What every command-line tool does alike -------------------===//

#ifndef IGEF_TOOLS_COMMON_TOOL_H
#define IGEF_TOOLS_COMMON_TOOL_H

#include "igef/Support/TextFile.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"

namespace igef {

enum ExitCode : uint8_t {
  Fine = 0,
  Unmet = 1, ///< Not equivalent, or a constraint cannot be met.
  BadInput = 2,
  NoVerdict = 3,
};

/// Parses the command line, with only \p Category in --help. Exits on an error,
/// and from then on with \p OutOfMemory if memory runs out.
void startTool(int Argc, char **Argv, llvm::cl::OptionCategory &Category,
               llvm::StringRef Overview, ExitCode OutOfMemory = BadInput);

/// If \p Argument is "@FILE", keeps all outputs off that file and the response
/// files that it names. startTool() does this for the tool's own arguments.
void protectResponseFile(llvm::StringRef Argument);

/// Goes before the message if LLVM gives up.
inline const char *FatalErrorContext = "";

[[noreturn]] void exitWithError(const llvm::Twine &Message,
                                ExitCode Code = BadInput);

void warn(const llvm::Twine &Message);
void note(const llvm::Twine &Message);

inline void orExit(llvm::Error E) {
  if (E)
    exitWithError(llvm::toString(std::move(E)));
}

template <typename T> T orExit(llvm::Expected<T> Value) {
  orExit(Value.takeError());
  return std::move(*Value);
}

/// Shows one line of status on a terminal, in place of the last. An empty
/// \p Status clears it.
void showProgress(const llvm::Twine &Status);

} // namespace igef

#endif // IGEF_TOOLS_COMMON_TOOL_H
