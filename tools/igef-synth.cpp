//===- igef-synth.cpp - From a function to a netlist ----------------------===//

#include "common/Compile.h"
#include "common/Tool.h"
#include "igef/Check/CircuitSource.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Proof/ClockProof.h"
#include "igef/Synth/LineNotes.h"
#include "synth/Files.h"
#include "synth/PortOrder.h"
#include "synth/ProgramCheck.h"
#include "synth/Summary.h"
#include "synth/TimingFlags.h"
#include "synth/Undefined.h"
#include "synth/Verify.h"
#include "synth/Words.h"

#include "llvm/Support/InitLLVM.h"

using namespace llvm;
using namespace igef;

static constexpr StringLiteral Overview =
    R"(turn a C, C++, Rust or LLVM function into a shallow circuit

  igef-synth mac.c --top=mac --ports=declared -o mac.v --report=mac.html
  igef-synth add.c round.c --top=add -o add.v -- -include platform.h
  igef-synth sha256.c --model=and-depth --prove -o sha256.bristol
  igef-synth sha256.c --model=and-depth --required=800 -o small.txt
  igef-synth dct.c --liberty=cells.lib --clock=2ns --valid -o dct.v

Flags after -- go to clang, or to rustc if all sources are Rust.

Exit status: 0 fine, 1 a time cannot be met, or the netlist or a --loop-bound
failed its check, 2 bad input, 3 the netlist is not checked, a --loop-bound
is not proved, or --prove found no proof.
)";

static cl::OptionCategory Category("Options");
static OptionFlags SynthFlags("", Category, OptionInfo::Synth,
                              Options::forCircuits());
static TimingFlags Timing(Category);
static PortOrderFlags PortOrder(Category);
static cl::list<std::string> InputPaths(cl::Positional,
                                        cl::desc("FILE.c|.cpp|.rs|.ll|.bc ..."),
                                        cl::cat(Category));
static cl::opt<std::string>
    TopName("top", cl::value_desc("name"),
            cl::desc("The function; needed if there are several"),
            cl::cat(Category));
static cl::opt<std::string> OutputPath(
    "o", cl::value_desc("file"),
    cl::desc("The netlist: .v, .aig, .aag, or .bristol or .txt; - prints it"),
    cl::cat(Category));
static cl::opt<std::string> FormatName(
    "format", cl::value_desc("name"),
    cl::desc("verilog, aig, aag, bristol or bristol-old [by the name of -o]"),
    cl::cat(Category));
static cl::opt<PortStyle>
    Ports("ports", cl::init(PortStyle::Convention),
          cl::desc("What the ports follow [abi]"),
          cl::values(clEnumValN(PortStyle::Convention, "abi",
                                "The calling convention"),
                     clEnumValN(PortStyle::Declared, "declared",
                                "The types in the source")),
          cl::cat(Category));
static cl::list<std::string>
    PortGlobals("port", cl::CommaSeparated, cl::value_desc("global"),
                cl::desc("Make a global variable a port"), cl::cat(Category));
static cl::list<std::string> LoopBounds(
    "loop-bound", cl::CommaSeparated, cl::value_desc("[[file:]line=]rounds"),
    cl::desc("Bound the loop on a line, or each for which no bound is found"),
    cl::cat(Category));
static cl::opt<std::string>
    ReportPath("report", cl::value_desc("file"),
               cl::desc("Write an HTML page on where the depth is"),
               cl::cat(Category));
static cl::opt<std::string>
    TestbenchPath("testbench", cl::value_desc("file"),
                  cl::desc("Write Verilog that runs the module and checks it"),
                  cl::cat(Category));
static cl::opt<std::string> SdcPath(
    "sdc", cl::value_desc("file"),
    cl::desc("Where --liberty writes the constraints [beside the netlist]"),
    cl::cat(Category));
static cl::opt<bool>
    WordLevel("word-level",
              cl::desc("Write Verilog with the operators left as they are"),
              cl::cat(Category));
static cl::opt<bool> MustProve("prove",
                               cl::desc("Prove the netlist, or exit with 3"),
                               cl::cat(Category));
static cl::opt<double> TimeLimit("time-limit", cl::init(60),
                                 cl::value_desc("seconds"),
                                 cl::desc("For each step of the proof [60]"),
                                 cl::cat(Category));
static cl::opt<bool>
    ShowsSteps("steps", cl::desc("Print what each step of synthesis does"),
               cl::cat(Category));
static cl::opt<uint64_t> MaxGates(
    "max-gates", cl::init(5'000'000), cl::value_desc("count"),
    cl::desc("Refuse a circuit that is estimated to be larger [5000000]"),
    cl::cat(Category));
static cl::list<std::string> Includes("I", cl::Prefix, cl::value_desc("folder"),
                                      cl::desc("For clang"), cl::cat(Category));
static cl::list<std::string> Defines("D", cl::Prefix,
                                     cl::value_desc("macro[=value]"),
                                     cl::desc("For clang"), cl::cat(Category));
static cl::opt<std::string> Standard("std", cl::value_desc("standard"),
                                     cl::desc("For clang"), cl::cat(Category));

/// \p Rest is what follows "--".
static ProgramSource programSource(ArrayRef<char *> Rest) {
  ProgramSource Source{{InputPaths.begin(), InputPaths.end()}, TopName};
  Source.Ports = Ports;
  Source.WantsHint = Ports.getNumOccurrences() == 0;
  Source.PortGlobals = PortGlobals;
  for (const std::string &Folder : Includes)
    Source.ClangFlags.push_back("-I" + Folder);
  for (const std::string &Macro : Defines)
    Source.ClangFlags.push_back("-D" + Macro);
  if (!Standard.empty())
    Source.ClangFlags.push_back("-std=" + Standard);
  // With no file before it, "--" only ends the options.
  if (Source.Paths.empty())
    append_range(Source.Paths, Rest);
  else if (any_of(Source.Paths, isSourceFile))
    append_range(Source.ClangFlags, Rest);
  else if (any_of(Source.Paths, isRustFile))
    append_range(Source.RustFlags, Rest);
  else if (!Rest.empty())
    exitWithError("the flags after -- are for a compiler, but all files are "
                  "IR; leave them out");
  if (Source.Paths.empty())
    exitWithError("give a .c, .cpp, .rs, .ll or .bc file; see --help");
  return Source;
}

static const NetlistFormat *netlistFormat() {
  if (FormatName.getNumOccurrences())
    return orExit(netlistFormatNamed(FormatName));
  Expected<const NetlistFormat *> Format = findNetlistFormat(
      OutputPath.empty() || OutputPath == "-" ? ".v" : StringRef(OutputPath));
  if (!Format)
    exitWithError(toString(Format.takeError()) + ", or give --format");
  return *Format;
}

static OutputPaths outputPaths() {
  OutputPaths Paths{OutputPath, SdcPath, TestbenchPath, ReportPath};
  const bool Maps = !SynthFlags.values().Liberty.empty();
  if (!Maps && !SdcPath.empty())
    exitWithError("--sdc is for a netlist of cells; add --liberty");
  if (Maps && SdcPath.empty() &&
      StringRef(OutputPath).ends_with_insensitive(".v")) {
    Paths.Constraints = (StringRef(OutputPath).drop_back() + "sdc").str();
    Paths.ConstraintsFlag = "the default of --sdc";
  }
  return Paths;
}

namespace {
struct Programs {
  /// As it was read, and once its start-up has run.
  Program Given;
  Program Started;
  /// Set if a part of the result may have no value, which no check would
  /// notice.
  std::optional<Verdict> Doubt;
};
} // namespace

static CheckOptions checkOptions() {
  return {1, std::chrono::duration<double>(TimeLimit), MustProve, showProgress};
}

static void refuseIfWrong(const Verdict &Checked) {
  if (Checked.Result == Verdict::Different)
    exitWithError(
        "the netlist is not what the function computes: " + Checked.Reason +
            ". Nothing is written. This is a fault of igef-synth; please "
            "report it with the input",
        Unmet);
}

/// Writes \p Files, and prints \p Figures and the verdict where they do not mix
/// with one of them. If any of that fails, no file is written.
static ExitCode finish(std::vector<OutputFile> Files, StringRef Figures,
                       NetlistVerdict Checked, const Programs &Input,
                       const std::optional<Verdict> &Loops) {
  if (Input.Doubt)
    Checked.Outcome = *Input.Doubt;
  const bool IsBoundOpen = Loops && Loops->Result != Verdict::Proved;
  if (IsBoundOpen && MustProve) {
    Checked.Outcome.Result = std::max(Checked.Outcome.Result, Verdict::Tested);
    Checked.Gaps.push_back(
        {&Input.Given.Top->back().back(), "that the loops keep their bounds"});
  }
  showProgress("");
  auto Print = [&](raw_ostream &OS) { printVerdict(OS << Figures, Checked); };
  const bool IsOutputTaken = outputPaths().usesStandardOutput();
  if (!IsOutputTaken)
    Files.push_back({"the summary", "-", printed(Print)});
  orExit(writeOutputs(Files));
  if (IsOutputTaken)
    Print(errs());
  if (Checked.Outcome.Result == Verdict::Undecided)
    warn(Twine("this netlist is not checked") +
         (MustProve ? "" : "; try --prove"));
  else if (IsBoundOpen)
    warn(Twine("a --loop-bound is not proved") +
         (MustProve ? "" : "; try --prove"));
  return IsBoundOpen || Checked.Outcome.Result >
                            (MustProve ? Verdict::Proved : Verdict::Tested)
             ? NoVerdict
             : Fine;
}

static ExtractedProgram extractOrExit(const Program &Input,
                                      const ProgramSource &Source,
                                      const DelayModel &Model) {
  UserBounds Bounds = orExit(UserBounds::parse(LoopBounds));
  ExtractedProgram Extracted = orExit(extractProgram(
      Input, Source, Bounds, MaxGates, [&](const Function &F, RunRecord &Run) {
        return extract(F, Model, MaxGates, showProgress,
                       MustProve ? &Run : nullptr);
      }));
  Bounds.warnOfUnused();
  return Extracted;
}

/// Nothing if no loop has a bound of the user's. What is not proved is assumed.
static std::optional<Verdict> holdLoops(ExtractedProgram &Extracted) {
  const std::vector<Assumption> Bounds = findLoopBounds(*Extracted.Code.Top);
  if (Bounds.empty())
    return std::nullopt;
  showProgress("checking the loop bounds");
  Verdict Held = checkLoopBounds(*Extracted.Code.Top,
                                 Extracted.Result.ArgumentBits, checkOptions());
  if (Held.Result == Verdict::Different)
    exitWithError(Held.Reason + describeInputs(Held.Witness) +
                      "; raise --loop-bound",
                  Unmet);
  if (Held.Result != Verdict::Proved)
    Extracted.Result.Assumptions.insert(Bounds.begin(), Bounds.end());
  return Held;
}

static ExitCode writeWords(const Programs &Input, const ProgramSource &Source) {
  std::optional<WordLevelModule> Words;
  std::optional<Verdict> Loops;
  std::string Figures;
  if (Source.Ports == PortStyle::Convention && Input.Given.PortGlobals.empty())
    Words = writeInstructions(Input.Started, Source, checkOptions());
  if (!Words) {
    // Other models have multiplexers that are harder to read.
    ExtractedProgram Extracted =
        extractOrExit(Input.Started, Source, DelayModel());
    Loops = holdLoops(Extracted);
    Figures = describeProgram(Extracted, Loops);
    Words = writeDatapath(Input.Given, Extracted, MaxGates);
  }
  NetlistVerdict Checked{Words->Checked};
  refuseIfWrong(Checked.Outcome);
  if (MustProve && Checked.Outcome.Result != Verdict::Proved)
    Checked.Gaps.push_back(
        {&Input.Given.Top->back().back(),
         "the whole function, since " + Checked.Outcome.Reason});
  return finish({{"-o", OutputPath, Words->Text}}, Figures, Checked, Input,
                Loops);
}

static void printStep(const StepReport &Step) {
  showProgress("");
  errs() << Step.Name << ": " << Step.Count << ' ' << Step.Counted;
  if (Step.Stats)
    errs() << "; depth " << Step.Stats->Depth << ", " << Step.Stats->gates()
           << " gates";
  errs() << '\n';
}

static ExitCode writeGates(const Programs &Input, const ProgramSource &Source,
                           const NetlistFormat &Format) {
  const Options &Opts = SynthFlags.values();
  ExtractedProgram Extracted = extractOrExit(Input.Started, Source, Opts.Model);
  if (Format.NeedsInput && Extracted.Ports.Inputs.empty())
    exitWithError("a " + Format.Extension +
                  " file needs an input; give the function an argument");
  PortOrder.rearrange(Extracted.Ports);
  if (const size_t Count = unnamedWidths(Extracted.Ports.InputPorts).size();
      Format.Write == writeOldBristol && Count > 2)
    exitWithError("the old Bristol format has two inputs, and the function " +
                  Twine(Count) + "; join them, as with --inputs=a+b,c");
  const std::optional<Verdict> Loops = holdLoops(Extracted);

  Task Job{Extracted, Opts, MustProve, ShowsSteps,
           Timing.sweeps() || !ReportPath.empty()};
  Timing.complete(Job);
  const Choice Found = Timing.choose(Job);
  const Solution &Chosen = Found.Best;
  Extracted.Result.Logic = std::move(Chosen.From->Words);
  for_each(Chosen.From->Reports, printStep);

  NetlistVerdict Checked = verify(Job, Chosen, checkOptions());
  checkAgainstProgram(Input.Given, Extracted, Chosen.From->Machine->Logic,
                      Checked.Outcome);
  refuseIfWrong(Checked.Outcome);
  std::string Text;
  if (!OutputPath.empty()) {
    Text = netlistText(
        Job, Chosen, Format,
        Format.Write == writeVerilog
            ? describeOrigins(Extracted.Result.Origins,
                              findAssignedVariables(*Input.Given.Top))
            : std::vector<OriginNote>());
    if (Format.Write == writeVerilog)
      Text.insert(0, commentOnAssumptions(Extracted));
    if (MustProve && !(Chosen.Cells ? isTextOf(*Chosen.Cells, *Chosen.Module,
                                               Job.Cells->library(), Text)
                                    : isTextOf(*Chosen.Module, Format, Text)))
      refuseIfWrong({Verdict::Different, 0, false, "its text has other gates"});
  }
  return finish(moduleFiles(Job, Found, outputPaths(), Text,
                            Timing.requiredOf(Job, *Chosen.Module)),
                (Timing.sweeps() ? describeCurve(Job, Found) : "") +
                    describeModule(Job, Chosen) +
                    describeProgram(Extracted, Loops),
                Checked, Input, Loops);
}

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  const int Own = std::find(Argv, Argv + Argc, StringRef("--")) - Argv;
  startTool(Own, Argv, Category, Overview);
  ProgramSource Source =
      programSource(ArrayRef(Argv, Argc).drop_front(std::min(Own + 1, Argc)));
  if (!(TimeLimit > 0))
    exitWithError("--time-limit must be above 0");
  const NetlistFormat *Format = netlistFormat();
  if (WordLevel && (OutputPath.empty() || Format->Write != writeVerilog ||
                    !ReportPath.empty() || !TestbenchPath.empty()))
    exitWithError("--word-level needs -o with a .v file, and has no --report "
                  "or --testbench");
  Timing.validate(SynthFlags.values(), *Format, WordLevel);
  PortOrder.validate(WordLevel);
  if (WordLevel || Format->isBristol())
    Source.Stateless = WordLevel ? "word-level Verilog" : "a .bristol file";

  LLVMContext Context;
  Programs Input{readProgramFor(outputPaths(), Source, Context), {}, {}};
  Input.Started = Input.Given.started(MaxGates);
  Input.Doubt = refuseUndefinedResult(Input.Given, Input.Started);
  if (PortOrder.turnsArrays() && Source.Ports != PortStyle::Declared &&
      !Input.Given.Top->arg_empty())
    exitWithError("--byte-order=big needs the types of the arguments; add "
                  "--ports=declared");
  return WordLevel ? writeWords(Input, Source)
                   : writeGates(Input, Source, *Format);
}
