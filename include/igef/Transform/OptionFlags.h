//===- OptionFlags.h - The options as command-line flags ------------------===//

#ifndef IGEF_TRANSFORM_OPTIONFLAGS_H
#define IGEF_TRANSFORM_OPTIONFLAGS_H

#include "igef/Transform/Options.h"
#include "llvm/Support/CommandLine.h"
#include <deque>

namespace igef {

/// Registers a flag for each option up to \p Reach. A bad value fails the
/// parsing of the command line.
class OptionFlags {
public:
  OptionFlags(llvm::StringRef Prefix, llvm::cl::OptionCategory &Category,
              OptionInfo::Reach Reach, Options Defaults = {});
  ~OptionFlags();

  const Options &values() const { return Values; }

private:
  class Flag;
  Options Values;
  std::deque<std::string> Texts; // A flag keeps pointers to its name and help.
  std::vector<std::unique_ptr<Flag>> Flags;
};

} // namespace igef

#endif // IGEF_TRANSFORM_OPTIONFLAGS_H
