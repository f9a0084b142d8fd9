//===- Options.cpp - The one table of options -----------------------------===//

#include "igef/Options/Options.h"
#include "igef/Support/Error.h"
#include "igef/Support/RustNames.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/GlobPattern.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace igef {

// In the order of the enumerators.
constexpr StringLiteral CellNames[] = {"cla2", "cla1", "xor",
                                       "cca",  "csma", "elma"};
constexpr StringLiteral FormNames[] = {"auto", "words", "bits"};
constexpr StringLiteral ScopeNames[] = {"sums", "adds", "datapath"};
constexpr StringLiteral TargetNames[] = {"circuit", "cpu"};
constexpr StringLiteral GoalNames[] = {"balanced", "depth", "size"};
constexpr StringLiteral OutlineNames[] = {"auto", "always", "never"};
constexpr StringLiteral FloatNames[] = {"keep", "gates"};

StringRef cellName(AdderCell Kind) {
  return CellNames[static_cast<size_t>(Kind)];
}

template <typename Range> static std::string listNames(const Range &Rows) {
  return join(map_range(Rows, [](const auto &Row) { return Row.Name; }), ", ");
}

template <typename Enum, typename Field>
static Error setChoice(Field &Choice, ArrayRef<StringLiteral> Names,
                       StringRef Text) {
  const auto *Found = find(Names, Text);
  if (Found == Names.end())
    return makeError("'" + Text + "' is not one of " + join(Names, ", "));
  Choice = static_cast<Enum>(Found - Names.begin());
  return Error::success();
}

template <typename Field>
static Error setCount(Field &Count, StringRef Text, unsigned Least) {
  unsigned Value = 0;
  if (Text.getAsInteger(10, Value) || Value < Least)
    return makeError("'" + Text + "' is not a whole number from " +
                     Twine(Least) + " to " + Twine(UINT32_MAX));
  Count = Value;
  return Error::success();
}

static Error setLimit(std::optional<unsigned> &Limit, StringRef Text,
                      unsigned Least) {
  Limit.reset();
  return Text == "none" ? Error::success() : setCount(Limit, Text, Least);
}

static std::string showLimit(std::optional<unsigned> Limit) {
  return Limit ? utostr(*Limit) : "none";
}

/// A comma ends a pass in a pipeline, so '|' separates patterns too.
static SmallVector<StringRef> splitPatterns(StringRef List) {
  SmallVector<StringRef> Patterns;
  SplitString(List, Patterns, ",| ");
  return Patterns;
}

static Error setFunctions(Options &O, StringRef Text) {
  if (splitPatterns(Text).empty())
    return makeError("give names or patterns, such as 'hash*|mix'");
  for (StringRef Pattern : splitPatterns(Text))
    if (Error E = GlobPattern::create(Pattern).takeError())
      return inContext("'" + Pattern + "' is not a pattern such as 'hash*'",
                       std::move(E));
  O.Functions = Text.str();
  return Error::success();
}

static Error setAlgorithm(Options &O, StringRef Text) {
  const Algorithm *Method = findAlgorithm(Text);
  if (!Method)
    return makeError("'" + Text + "' is not one of " + listNames(algorithms()));
  O.Algorithm = Method;
  O.IsAlgorithmGiven = true;
  return Error::success();
}

static Error setModel(Options &O, StringRef NameOrPath) {
  O.IsModelGiven = true;
  const Time OfLibrary = O.Model.ReportUnit;
  Error E = loadDelayModel(NameOrPath).moveInto(O.Model);
  if (!O.Liberty.empty())
    O.Model.ReportUnit = OfLibrary;
  return E;
}

static Error setLiberty(Options &O, StringRef Paths) {
  Expected<DelayModel> Derived = deriveDelayModel(Paths);
  if (!Derived)
    return Derived.takeError();
  O.Liberty = Paths.str();
  Derived->Name = sys::path::stem(Paths.take_front(Paths.find_first_of(",|")));
  // A timing report is in the library's unit, whichever model is given.
  O.Model.ReportUnit = Derived->ReportUnit;
  if (!O.IsModelGiven)
    O.Model = std::move(*Derived);
  return Error::success();
}

/// The row of an option whose values are \p Names, which its help then lists.
template <auto Field, const auto &Names>
static OptionInfo choiceRow(StringRef Name, StringRef ValueName, StringRef Help,
                            OptionInfo::Audience UsedBy) {
  return {Name,
          ValueName,
          (Help + ": " + join(ArrayRef(Names), ", ")).str(),
          UsedBy,
          [](Options &O, StringRef V) {
            using Enum = std::remove_reference_t<decltype(O.*Field)>;
            return setChoice<Enum>(O.*Field, Names, V);
          },
          [](const Options &O) {
            return Names[static_cast<size_t>(O.*Field)].str();
          }};
}

ArrayRef<OptionInfo> optionTable() {
  static const OptionInfo Table[] = {
      {"algorithm", "name", "The carry network: " + listNames(algorithms()),
       OptionInfo::Adder, setAlgorithm,
       [](const Options &O) { return O.Algorithm->Name.str(); }},
      {"cell", "name", "The adder cell: " + join(ArrayRef(CellNames), ", "),
       OptionInfo::Adder,
       [](Options &O, StringRef V) {
         return setChoice<AdderCell>(O.Kind, CellNames, V);
       },
       [](const Options &O) { return O.Kind ? cellName(*O.Kind).str() : ""; }},
      {"model", "name",
       "The delay model: gate, unit, paper, and-depth, osu018, or a JSON file",
       OptionInfo::Adder, setModel,
       [](const Options &O) {
         return O.IsModelGiven || O.Liberty.empty() ? O.Model.Name
                                                    : DelayModel().Name;
       }},
      {"liberty", "file", "A cell library, from which the delay model follows",
       OptionInfo::Adder, setLiberty,
       [](const Options &O) { return O.Liberty; }},
      {"max-fanout", "count",
       "The most nodes of a carry network that may read one term",
       OptionInfo::Adder,
       [](Options &O, StringRef V) { return setLimit(O.MaxFanout, V, 1); },
       [](const Options &O) { return showLimit(O.MaxFanout); }},
      choiceRow<&Options::Objective, GoalNames>(
          "goal", "name", "Weigh depth against size, or put one first",
          OptionInfo::Adder),
      {"scope", "name",
       "Whole sums, each add alone, or all arithmetic as one circuit: " +
           join(ArrayRef(ScopeNames), ", "),
       OptionInfo::Synth,
       [](Options &O, StringRef V) {
         return setChoice<igef::Scope>(O.Scope, ScopeNames, V);
       },
       [](const Options &O) {
         return ScopeNames[static_cast<size_t>(O.scope())].str();
       }},
      choiceRow<&Options::Target, TargetNames>(
          "target", "name",
          "Gate networks, or code that is fast on a processor",
          OptionInfo::Pass),
      {"min-width", "bits", "Leave narrower adds alone", OptionInfo::Pass,
       [](Options &O, StringRef V) { return setCount(O.MinWidth, V, 0); },
       [](const Options &O) { return utostr(O.minWidth()); }},
      {"max-width", "bits",
       "Leave wider adds alone [4096; 262144 with target=cpu]",
       OptionInfo::Pass,
       [](Options &O, StringRef V) { return setCount(O.MaxWidth, V, 1); },
       [](const Options &O) { return O.MaxWidth ? utostr(*O.MaxWidth) : ""; }},
      {"min-skew", "time",
       "Leave an add alone if its bits arrive closer together; 0 takes every "
       "add",
       OptionInfo::Pass,
       [](Options &O, StringRef V) { return parseTime(V).moveInto(O.MinSkew); },
       [](const Options &O) { return O.minSkew().str(); }},
      choiceRow<&Options::Form, FormNames>(
          "form", "name", "Emit masked words, single bits, or the cheaper",
          OptionInfo::Pass),
      {"functions", "patterns",
       "Rewrite only in these functions, as in 'hash*|mix'", OptionInfo::Pass,
       setFunctions, [](const Options &O) { return O.Functions; }},
      {"budget", "count",
       "The most instructions to add to one function, largest gain first",
       OptionInfo::Pass,
       [](Options &O, StringRef V) { return setLimit(O.Budget, V, 0); },
       [](const Options &O) { return showLimit(O.Budget); }},
      choiceRow<&Options::Outline, OutlineNames>(
          "outline", "when",
          "In clang, move networks into functions to keep the build fast",
          OptionInfo::Pass),
      choiceRow<&Options::Floats, FloatNames>(
          "floats", "name",
          "With scope=datapath, leave floating point alone, or build it too",
          OptionInfo::Pass),
  };
  return Table;
}

Options Options::forCircuits() {
  Options Defaults;
  Defaults.Algorithm = findAlgorithm("optimal");
  Defaults.Scope = Scope::Datapath;
  return Defaults;
}

const Algorithm &Options::algorithm() const {
  const bool IsOpen = Algorithm->HeedsRequiredTimes ||
                      (Algorithm == &algorithms().front() && !IsAlgorithmGiven);
  if (!IsOpen || Objective == Objective::Balanced)
    return *Algorithm;
  return *findAlgorithm(Objective == Objective::Depth ? "optimal" : "ripple");
}

Error Options::set(StringRef Name, StringRef Value) {
  for (const OptionInfo &Info : optionTable())
    if (Info.Name == Name) {
      Error E = Info.Set(*this, Value);
      return E ? inContext("bad " + Name, std::move(E)) : Error::success();
    }
  return makeError("unknown option '" + Name + "'; the options are " +
                   listNames(optionTable()));
}

Error Options::parse(StringRef Parameters) {
  for (StringRef Setting : split(Parameters, ';')) {
    if (Setting.trim().empty())
      continue;
    auto [Name, Value] = Setting.split('=');
    if (Error E = set(Name.trim(), Value.trim()))
      return E;
  }
  return validate();
}

Error Options::validate() const {
  if (minWidth() > maxWidth())
    return makeError("min-width=" + Twine(minWidth()) + " is above max-width=" +
                     Twine(maxWidth()) + "; change one of them");
  if (Floats == igef::Floats::Gates &&
      (scope() != igef::Scope::Datapath || Target != igef::Target::Circuit))
    return makeError("floats=gates builds whole circuits; use it with "
                     "scope=datapath and target=circuit");
  return Error::success();
}

std::string Options::str() const {
  const Options Defaults;
  // Some defaults follow from the goal. Those are listed if they were given.
  const StringMap<bool> WasGiven = {{"scope", Scope.has_value()},
                                    {"min-width", MinWidth.has_value()},
                                    {"min-skew", MinSkew.has_value()}};
  SmallVector<std::string> Settings;
  for (const OptionInfo &Info : optionTable())
    if (std::string Value = Info.Get(*this);
        (WasGiven.contains(Info.Name) ? WasGiven.at(Info.Name)
                                      : Value != Info.Get(Defaults)) ||
        (Info.Name == "model" && IsModelGiven && !Liberty.empty()) ||
        (Info.Set == setAlgorithm && IsAlgorithmGiven &&
         Objective != Objective::Balanced))
      Settings.push_back((Info.Name + "=" + Value).str());
  return join(Settings, ";");
}

std::string plainName(StringRef Symbol, bool Qualified) {
  if (std::optional<std::string> Path = demangleRust(Symbol))
    return Qualified ? *Path : lastPartOfRustPath(*Path).str();
  // The demangler points into the text that it was given.
  std::string Mangled = Symbol.str();
  ItaniumPartialDemangler Demangler;
  if (Demangler.partialDemangle(Mangled.c_str()) || !Demangler.isFunction())
    return Mangled;
  std::unique_ptr<char, decltype(&std::free)> Name(
      Qualified ? Demangler.getFunctionName(nullptr, nullptr)
                : Demangler.getFunctionBaseName(nullptr, nullptr),
      std::free);
  return Name ? Name.get() : Mangled;
}

bool Options::selectsFunction(StringRef Symbol) const {
  return any_of(splitPatterns(Functions), [&](StringRef Pattern) {
    std::optional<GlobPattern> Glob =
        expectedToStdOptional(GlobPattern::create(Pattern));
    return Glob && (Glob->match(Symbol) || Glob->match(plainName(Symbol)) ||
                    Glob->match(plainName(Symbol, true)));
  });
}

} // namespace igef
