//===- OptionFlags.h - The options as command-line flags ------------------===//

#ifndef IGEF_OPTIONS_OPTIONFLAGS_H
#define IGEF_OPTIONS_OPTIONFLAGS_H

#include "igef/Options/Options.h"
#include "llvm/Support/CommandLine.h"
#include <deque>

namespace igef {

/// Registers a flag for each option whose audience is at most \p UpTo. A bad
/// value fails the parsing of the command line.
class OptionFlags {
public:
  OptionFlags(llvm::StringRef Prefix, llvm::cl::OptionCategory &Category,
              OptionInfo::Audience UpTo, Options Defaults = {});
  ~OptionFlags();

  const Options &values() const { return Values; }

private:
  class Flag;
  Options Values;
  std::deque<std::string> Texts; // A flag keeps pointers to its name and help.
  std::vector<std::unique_ptr<Flag>> Flags;
};

} // namespace igef

#endif // IGEF_OPTIONS_OPTIONFLAGS_H
