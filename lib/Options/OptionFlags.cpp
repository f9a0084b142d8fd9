//===- OptionFlags.cpp - The options as command-line flags ----------------===//

#include "igef/Options/OptionFlags.h"

using namespace llvm;

namespace igef {
struct SettingParser : cl::parser<std::string> {
  using cl::parser<std::string>::parser;

  // cl::opt finds this by name, not through the base class.
  bool parse(cl::Option &Flag, StringRef, StringRef Text, std::string &) const {
    Error E = Info->Set(*Target, Text);
    return E && Flag.error(toString(std::move(E)));
  }

  const OptionInfo *Info = nullptr;
  Options *Target = nullptr;
};

class OptionFlags::Flag : public cl::opt<std::string, false, SettingParser> {
  using opt::opt;
};

OptionFlags::OptionFlags(StringRef Prefix, cl::OptionCategory &Category,
                         OptionInfo::Audience UpTo, Options Defaults)
    : Values(std::move(Defaults)) {
  for (const OptionInfo &Info : optionTable()) {
    if (Info.UsedBy > UpTo)
      continue;
    std::string Default = Info.Get(Values);
    StringRef Name = Texts.emplace_back((Prefix + Info.Name).str());
    StringRef Help = Texts.emplace_back(
        Info.Help + (Default.empty() ? "" : " [" + Default + "]"));
    Flags.push_back(std::make_unique<Flag>(Name, cl::desc(Help),
                                           cl::value_desc(Info.ValueName),
                                           cl::cat(Category)));
    Flags.back()->getParser().Info = &Info;
    Flags.back()->getParser().Target = &Values;
  }
}

OptionFlags::~OptionFlags() = default;

} // namespace igef
