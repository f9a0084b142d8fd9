//===- igef-adder.cpp - Build and show one adder --------------------------===//

#include "common/Tool.h"
#include "igef/Circuit/AdderDesign.h"
#include "igef/Network/Drawing.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Support/Error.h"
#include "igef/Support/OutputFiles.h"
#include "igef/Support/ProfileFile.h"
#include "igef/Support/TextFile.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace igef;

static constexpr StringLiteral Overview =
    R"(shape a carry network to the times at which the bits arrive

  igef-adder --arrival=0,1,2,2,3,3,4,5,4,3,2,1 --compare
  igef-adder --arrival=0,1,2,2,3,3,4,5,4,3,2,1 --model=paper --format=trace
  igef-adder --arrival=times.csv --algorithm=optimal --format=svg -o adder.svg
  igef-adder --width=64 --algorithm=optimal --required=15 --format=verilog

The delay and --required are about the sum bits; under --model=unit and paper,
about the carries. Exit status: 0 fine, 1 --required is not met, 2 bad input.
)";

enum class Format : uint8_t { Text, Trace, Json, Svg, Dot, Verilog };

static cl::OptionCategory Category("Options");
static OptionFlags AdderFlags("", Category, OptionInfo::Adder);
static cl::opt<std::string> Arrival(
    "arrival", cl::value_desc("times|file"),
    cl::desc("When each bit arrives, low bit first; - is standard input"),
    cl::cat(Category));
static cl::alias ArrivalFile("arrival-file", cl::aliasopt(Arrival),
                             cl::desc("The same as --arrival"),
                             cl::cat(Category));
static cl::opt<unsigned>
    Width("width", cl::value_desc("bits"),
          cl::desc("The width, if one time stands for all bits"),
          cl::cat(Category));
static cl::opt<std::string>
    Required("required", cl::value_desc("times|file"),
             cl::desc("When each result is required, or one time for all"),
             cl::cat(Category));
static cl::opt<std::string> ReportUnit(
    "report-unit", cl::value_desc("unit"),
    cl::desc("Of the times in an OpenSTA report [the library's, or ns]"),
    cl::cat(Category));
static cl::opt<std::string>
    ModuleName("module", cl::init("adder"), cl::value_desc("name"),
               cl::desc("The name of the Verilog module [adder]"),
               cl::cat(Category));
static cl::opt<std::string> CarryIn(
    "carry-in", cl::ValueOptional, cl::value_desc("time"),
    cl::desc("Give the Verilog module the input cin, which arrives then [0]"),
    cl::cat(Category));
static cl::opt<bool> Compare("compare",
                             cl::desc("Put all algorithms in a table"),
                             cl::cat(Category));
static cl::opt<Format> Shown(
    "format", cl::desc("What to print [by the extension of -o, or text]"),
    cl::cat(Category),
    cl::values(clEnumValN(Format::Text, "text",
                          "Delay, lower bound, size and fan-out"),
               clEnumValN(Format::Trace, "trace", "The paper's P and T table"),
               clEnumValN(Format::Json, "json", "The figures and the network"),
               clEnumValN(Format::Svg, "svg", "A picture"),
               clEnumValN(Format::Dot, "dot", "A graph for Graphviz"),
               clEnumValN(Format::Verilog, "verilog",
                          "The module adder(a, b, sum, cout)")));
static cl::opt<std::string>
    OutputPath("o", cl::init("-"), cl::value_desc("file"),
               cl::desc("Where to write [standard output]"), cl::cat(Category));

/// The model, with the unit of reports that the user has given.
static DelayModel modelForFiles() {
  DelayModel Model = AdderFlags.values().Model;
  if (ReportUnit.empty())
    return Model;
  if (!Model.IsInPicoseconds || !picosecondsIn(ReportUnit))
    exitWithError("--report-unit takes fs, ps, ns, us or ms, and needs a model "
                  "with a unit, as from --liberty or --model=osu018");
  Model.ReportUnit = cantFail(makeTime(*picosecondsIn(ReportUnit)));
  return Model;
}

static Expected<std::vector<Time>> parseList(StringRef Text) {
  std::vector<Time> Times;
  for (StringRef Field : split(Text, ','))
    if (Error E = parseTimeFor(AdderFlags.values().Model, Field)
                      .moveInto(Times.emplace_back()))
      return E;
  return Times;
}

/// The value of --arrival or --required, for \p Bits bits if that is not 0.
static std::vector<Time> readTimes(const cl::opt<std::string> &Flag,
                                   size_t Bits) {
  StringRef Value = Flag;
  auto IsList = [](StringRef Text) {
    return Text != "-" &&
           Text.find_first_not_of("0123456789.,;+-eE \t\n") == StringRef::npos;
  };
  const bool IsOneWithUnit = Value.size() > 2 && IsList(Value.drop_back(2)) &&
                             picosecondsIn(Value.take_back(2));
  const bool IsFile =
      !IsList(Value) &&
      (sys::fs::exists(Value) || !(Value.contains(',') || IsOneWithUnit));
  Expected<std::vector<Time>> Times =
      IsFile ? parseProfileFor(modelForFiles(), orExit(readTextFile(Value)),
                               &Flag == &Required ? ProfileKind::Required
                                                  : ProfileKind::Arrival)
      : Value.contains(',') || IsOneWithUnit ? parseList(Value)
                                             : parseProfile(Value);
  if (!Times)
    exitWithError((IsFile ? Value : "--" + Flag.ArgStr) + ": " +
                  toString(Times.takeError()));
  if (Bits && Times->size() == 1)
    Times->resize(Bits, Time(Times->front()));
  if (Bits && Times->size() != Bits)
    exitWithError(formatv("--{0} has {1} times, but there are {2} bits; give "
                          "one for each, or one for all",
                          Flag.ArgStr, Times->size(), Bits));
  return std::move(*Times);
}

static std::vector<Time> readProfile() {
  auto Check = [](size_t Bits) {
    if (Bits == 0 || Bits > MaxNetworkWidth)
      exitWithError(formatv("an adder has 1 to {0} bits, not {1}",
                            MaxNetworkWidth, Bits));
  };
  if (Width.getNumOccurrences())
    Check(Width);
  else if (!Arrival.getNumOccurrences())
    exitWithError(
        "give a profile, as in --arrival=0,1,2,2, or a --width; see --help");
  std::vector<Time> Profile = Arrival.getNumOccurrences()
                                  ? readTimes(Arrival, Width)
                                  : std::vector<Time>(Width);
  Check(Profile.size());
  return Profile;
}

static void printText(raw_ostream &OS, const AdderDesign &Built,
                      const Options &Opts) {
  OS << Built.Profile.size() << " bits, algorithm " << Opts.algorithm().Name
     << ", cell " << cellName(Opts.cell()) << ", model " << Opts.Model.Name
     << "\ndelay:       " << Built.delay()
     << (Opts.Model.countsGates()
             ? " to the last sum bit, " + Built.CarryOut.str() +
                   " to the carry-out"
             : " to the last carry")
     << "\nlower bound: " << *max_element(Built.bounds())
     << "\nsize:        " << Built.Network.size() << " nodes, "
     << measure(Built.Gates, Built.Outputs).gates()
     << " gates\nfan-out:     " << Built.Network.maxFanout() << '\n';
  if (Built.Network.hasBlocks())
    OS << "A block of three terms counts as one step here; this is no gate "
          "delay.\n";
}

static void printTrace(raw_ostream &OS, const AdderDesign &Built,
                       const Options &Opts) {
  Trace Rows;
  Opts.algorithm().BuildTraced(Built.Problem, &Rows);
  OS << "Terms are top bit:time. P waits; T is ready, and combines where "
        "adjacent.\n";
  for (const TraceRow &Row : Rows) {
    OS << "time " << Row.Now << '\n';
    for (auto [Label, Terms] :
         {std::pair("P", &Row.Pending), {"T", &Row.Ready}}) {
      OS << "  " << Label;
      for (auto [Bit, At] : *Terms)
        OS << ' ' << Bit << ':' << At;
      OS << '\n';
    }
  }
  printText(OS, Built, Opts);
}

static void writeJson(json::OStream &Json, const AdderDesign &Built,
                      const Options &Opts, Time Bound) {
  // A double would show 0.1 with 17 digits.
  auto Times = [&](StringRef Key, ArrayRef<Time> Values, bool IsList) {
    std::string Text =
        join(map_range(Values, [](Time T) { return T.str(); }), ",");
    Json.attributeBegin(Key);
    Json.rawValue(IsList ? "[" + Text + "]" : Text);
    Json.attributeEnd();
  };
  const PrefixNetwork &Network = Built.Network;
  Json.object([&] {
    Json.attribute("algorithm", Opts.algorithm().Name);
    Json.attribute("cell", cellName(Opts.cell()));
    Json.attribute("model", asUTF8(Opts.Model.Name));
    Json.attribute("width", Network.width());
    Times("delay", Built.delay(), false);
    Times("lower_bound", Bound, false);
    Times("carry_out", Built.CarryOut, false);
    Json.attribute("size", Network.size());
    Json.attribute("gates", measure(Built.Gates, Built.Outputs).gates());
    Json.attribute("max_fanout", Network.maxFanout());
    Times("arrival", Built.Profile, true);
    Times("times", Built.Results, true);
    Json.attributeArray("nodes", [&] {
      for (const Term &Node : Network.terms().drop_front(Network.width()))
        Json.value(json::Array(Node.inputs()));
    });
    Json.attribute("carries", json::Array(Network.carries()));
  });
}

static void print(raw_ostream &OS, const AdderDesign &Built,
                  const Options &Opts) {
  switch (Shown.getValue()) {
  case Format::Text:
    return printText(OS, Built, Opts);
  case Format::Trace:
    return printTrace(OS, Built, Opts);
  case Format::Json: {
    json::OStream Json(OS);
    writeJson(Json, Built, Opts, *max_element(Built.bounds()));
    OS << '\n';
    return;
  }
  case Format::Svg:
    return writeSvg(OS, Built.Network, Built.Problem, Built.Profile,
                    formatv("{0}, {1} bits: delay {2} ({3} model), {4} nodes",
                            Opts.algorithm().Name, Built.Profile.size(),
                            Built.delay().str(), asUTF8(Opts.Model.Name),
                            Built.Network.size())
                        .str());
  case Format::Dot:
    return writeDot(OS, Built.Network, Built.Problem);
  case Format::Verilog:
    Netlist Module = Built.netlist();
    Module.Name = ModuleName;
    return writeVerilog(OS, Module);
  }
}

/// Why \p Built misses \p Due, or nothing. A hopeless bit comes first.
static std::string whyLate(const AdderDesign &Built, ArrayRef<Time> Due,
                           const Options &Opts) {
  if (Due.empty() || all_of_zip(Built.Results, Due, std::less_equal<>()))
    return "";
  const std::vector<Time> Bounds = Built.bounds();
  auto Rank = [&](size_t Bit) {
    return std::pair(std::max(Bounds[Bit] - Due[Bit], Time(0)),
                     Built.Results[Bit] - Due[Bit]);
  };
  size_t Worst = 0;
  for (size_t Bit = 1; Bit < Due.size(); ++Bit)
    if (Rank(Worst) < Rank(Bit))
      Worst = Bit;
  std::string Text =
      formatv("{0} bit {1} is required at {2}, ",
              Opts.Model.countsGates() ? "sum" : "the carry out of",
              ssize_t(Worst) - Built.HasCarryIn, Due[Worst].str());
  if (Bounds[Worst] > Due[Worst])
    return Text + "but the earliest possible time is " + Bounds[Worst].str();
  return Text + formatv("but {0} has it at {1}; the lower bound is {2}{3}",
                        Opts.algorithm().Name, Built.Results[Worst].str(),
                        Bounds[Worst].str(),
                        Opts.algorithm().HeedsRequiredTimes
                            ? ""
                            : ", so try --algorithm=optimal")
                    .str();
}

/// Returns why no algorithm meets \p Due, or nothing.
static std::string compareAll(raw_ostream &OS, ArrayRef<Time> Profile,
                              ArrayRef<Time> Due, Options Opts) {
  constexpr const char *Row = "{0,-12} {1,8} {2,7} {3,7} {4,8}{5}\n";
  json::OStream Json(Shown == Format::Json ? OS : nulls());
  raw_ostream &Table = Shown == Format::Json ? nulls() : OS;
  Table << formatv(Row, "algorithm", "delay", "nodes", "gates", "fan-out", "");
  std::optional<Time> Bound;
  std::string Failure;
  bool IsMet = false;
  Json.array([&] {
    for (const Algorithm &Method : algorithms()) {
      Opts.Algorithm = &Method;
      Opts.Objective = Objective::Balanced;
      AdderDesign Built(Profile, Due, Opts.Model, Opts.adderStyle());
      if (!Bound)
        Bound = *max_element(Built.bounds());
      std::string Late = whyLate(Built, Due, Opts);
      IsMet |= Late.empty();
      if (Method.HeedsRequiredTimes)
        Failure = Late;
      Table << formatv(Row, Method.Name, Built.delay().str(),
                       Built.Network.size(),
                       measure(Built.Gates, Built.Outputs).gates(),
                       Built.Network.maxFanout(), Late.empty() ? "" : "  late");
      writeJson(Json, Built, Opts, *Bound);
    }
  });
  Table << formatv("{0,-12} {1,8}", "lower bound", Bound->str());
  OS << '\n';
  return IsMet ? "" : Failure;
}

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  startTool(Argc, Argv, Category, Overview);
  const Options &Opts = AdderFlags.values();
  if (!Shown.getNumOccurrences())
    Shown = StringSwitch<Format>(sys::path::extension(OutputPath).lower())
                .Case(".json", Format::Json)
                .Case(".svg", Format::Svg)
                .Case(".dot", Format::Dot)
                .Case(".gv", Format::Dot)
                .Case(".v", Format::Verilog)
                .Case(".sv", Format::Verilog)
                .Default(Format::Text);
  if (Compare && Shown != Format::Text && Shown != Format::Json)
    exitWithError("--compare prints text or json; for other formats pick one "
                  "--algorithm");
  if (Shown == Format::Trace &&
      (!Opts.algorithm().BuildTraced || Opts.MaxFanout))
    exitWithError(
        "only igef and gef have a trace, and only without --max-fanout");
  const bool HasCarryIn = CarryIn.getNumOccurrences();
  if ((HasCarryIn || ModuleName.getNumOccurrences()) &&
      Shown != Format::Verilog)
    exitWithError("--module and --carry-in are for Verilog; add "
                  "--format=verilog");
  if (const std::string Legal = NameTable().claim(ModuleName);
      Legal != ModuleName)
    exitWithError("--module: '" + ModuleName +
                  "' is no name in Verilog; try '" + Legal + "'");
  std::vector<Time> Profile = readProfile();
  std::vector<Time> Due = Required.getNumOccurrences()
                              ? readTimes(Required, Profile.size())
                              : std::vector<Time>();
  if (HasCarryIn) {
    if (Profile.size() == MaxNetworkWidth)
      exitWithError("the carry-in takes the place of one bit; make the adder "
                    "narrower");
    Expected<Time> At = parseTimeFor(
        Opts.Model, CarryIn.empty() ? StringRef("0") : StringRef(CarryIn));
    if (!At)
      exitWithError("--carry-in: " + toString(At.takeError()));
    Profile.insert(Profile.begin(), *At);
    if (!Due.empty())
      Due.insert(Due.begin(), std::max(Due.front(), *At + Opts.Model.And));
  }

  OutputFile Output{"-o", OutputPath};
  orExit(checkOutputs(Output));
  std::string Late;
  raw_string_ostream OS(Output.Text);
  if (Compare) {
    Late = compareAll(OS, Profile, Due, Opts);
  } else {
    AdderDesign Built(Profile, Due, Opts.Model, Opts.adderStyle(), HasCarryIn);
    Late = whyLate(Built, Due, Opts);
    print(OS, Built, Opts);
  }
  if (Compare || Late.empty())
    orExit(writeOutputs(Output));
  if (!Late.empty())
    exitWithError(Late, Unmet);
  return Fine;
}
