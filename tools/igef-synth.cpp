//===- igef-synth.cpp - From a function to a netlist ----------------------===//

#include "common/Compile.h"
#include "common/Tool.h"
#include "igef/Check/CircuitSource.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Proof/NetlistProof.h"
#include "igef/Synth/Report.h"
#include "synth/Program.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/WithColor.h"

#include <set>

using namespace llvm;
using namespace igef;

static constexpr StringLiteral Overview =
    R"(turn a C, C++ or LLVM function into a shallow circuit

  igef-synth mac.c --top=mac -o mac.v --report=mac.html
  igef-synth sha256.c --model=and-depth --prove -o sha256.bristol
  igef-synth sha256.c --model=and-depth --goal=size -o small.bristol

Exit status: 0 fine, 1 the netlist failed its check, 2 bad input,
3 --prove found no proof.
)";

static Options synthDefaults() {
  Options Defaults;
  Defaults.Algorithm = findAlgorithm("optimal");
  Defaults.Scope = Scope::Datapath;
  return Defaults;
}

static cl::OptionCategory Category("Options");
static OptionFlags SynthFlags("", Category, OptionInfo::Synth, synthDefaults());
static cl::opt<std::string> InputPath(cl::Positional,
                                      cl::desc("FILE.c|.cpp|.ll|.bc"),
                                      cl::cat(Category));
static cl::opt<std::string>
    TopName("top", cl::value_desc("name"),
            cl::desc("The function; needed if there are several"),
            cl::cat(Category));
static cl::opt<std::string> OutputPath(
    "o", cl::value_desc("file"),
    cl::desc("The netlist: .v, .aig, .aag or .bristol; - prints Verilog"),
    cl::cat(Category));
static cl::opt<std::string>
    ReportPath("report", cl::value_desc("file"),
               cl::desc("Write an HTML page on where the depth is"),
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

static ProgramSource programSource() {
  ProgramSource Source{InputPath, TopName, {}};
  for (const std::string &Folder : Includes)
    Source.ClangFlags.push_back("-I" + Folder);
  for (const std::string &Macro : Defines)
    Source.ClangFlags.push_back("-D" + Macro);
  if (!Standard.empty())
    Source.ClangFlags.push_back("-std=" + Standard);
  return Source;
}

static void refuseUndefinedResult(const Function &Top) {
  const std::optional<UndefinedResult> Found = findUndefinedResult(Top);
  if (!Found)
    return;
  const std::string Start =
      (Found->Read ? SourceLine::of(*Found->Read) : SourceLine::ofReturn(Top))
          .str() +
      ": the result is undefined for every input";
  if (!Found->Read)
    exitWithError(Start +
                  (Found->Cause.empty() ? "" : ", since " + Found->Cause) +
                  "; compute it from the arguments");
  // clang keeps the result in a local of this name.
  if (Found->Cause == "retval")
    exitWithError(Start + ", since nothing is returned; add a 'return'");
  exitWithError(
      Start + ", since the variable '" + Found->Cause +
      "' is read but has not been set; give it a value, or make it an "
      "argument");
}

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

static void printVerdict(raw_ostream &OS, const NetlistVerdict &Checked) {
  const Verdict &V = Checked.Outcome;
  if (V.Result == Verdict::Proved)
    OS << "checked: proved\n";
  else if (V.Result == Verdict::Tested)
    OS << "checked: by simulation against the IR, on " << V.Vectors
       << " vectors\n";
  else
    OS << "checked: no, since " << V.Reason << '\n';
  std::set<std::string> Divisions;
  for (const Instruction *Division : Checked.ByErrorBound)
    if (const std::string Line = SourceLine::of(*Division).str();
        V.Result == Verdict::Proved && Divisions.insert(Line).second)
      OS << "rests on: " << Line
         << ": the error bound of division by multiplication\n";
  // One reason for each line, in the order of the source.
  std::map<std::tuple<std::string, unsigned, std::string>, StringRef> Lines;
  for (const ProofGap &Gap : Checked.Gaps) {
    const SourceLine Line = SourceLine::of(*Gap.At);
    Lines.try_emplace({Line.File, Line.Line, Line.str()}, Gap.Reason);
  }
  for (const auto &[Line, Reason] : Lines)
    OS << "only tested: " << std::get<2>(Line) << ": " << Reason << '\n';
}

/// Prints \p Figures and the verdict, where they do not mix with a netlist.
static Verdict::Kind summarize(StringRef Figures,
                               const NetlistVerdict &Checked) {
  showProgress("");
  auto Print = [&](raw_ostream &OS) { printVerdict(OS << Figures, Checked); };
  if (OutputPath == "-" || ReportPath == "-")
    Print(errs());
  else
    orExit(writeFile("-", Print));
  if (Checked.Outcome.Result == Verdict::Undecided)
    WithColor::warning(errs(), "igef-synth")
        << "nothing has checked this netlist"
        << (MustProve ? "\n" : "; try --prove\n");
  return Checked.Outcome.Result;
}

static Verdict::Kind writeWords(const Program &Input) {
  // The check is against the function as the gates have it.
  const Program Copy = Input.clone();
  Function &Top = *Input.Top, &Plain = *Copy.Top;
  prepareForGates(Plain);
  if (isSourceFile(InputPath))
    prepareForWords(Top);
  std::string Text;
  raw_string_ostream Buffer(Text);
  orExit(writeWordLevelVerilog(Buffer, Top));

  showProgress("simulating");
  NetlistVerdict Checked{checkWordLevelVerilog(Plain, Text, checkOptions())};
  refuseIfWrong(Checked.Outcome);
  if (MustProve && Checked.Outcome.Result != Verdict::Proved)
    Checked.Gaps.push_back({&Plain.back().back(), "the whole function, since " +
                                                      Checked.Outcome.Reason});
  orExit(writeFile(OutputPath, [&](raw_ostream &OS) { OS << Text; }));
  return summarize("", Checked);
}

static std::string describe(const Netlist &Whole) {
  const CircuitStats Stats = measure(Whole.Gates, Whole.Outputs);
  const Netlist Aig = Whole.asAig();
  const CircuitStats AigStats = measure(Aig.Gates, Aig.Outputs);
  std::string Text;
  raw_string_ostream OS(Text);
  OS << Whole.Name << ": " << Whole.Gates.inputs().size() << " input bits, "
     << Whole.Outputs.size() << " output bits\n"
     << "depth:   " << Stats.Depth << " (" << Whole.Gates.model().Name
     << " model)\n"
     << "gates:   " << Stats.Ands << " AND and OR, " << Stats.Xors << " XOR\n"
     << "as AIG:  " << AigStats.Depth << " levels, " << AigStats.Ands
     << " nodes\n";
  return Text;
}

static void printStep(const StepReport &Step) {
  showProgress("");
  errs() << Step.Name << ": " << Step.Count << ' ' << Step.Counted;
  if (Step.Stats)
    errs() << "; depth " << Step.Stats->Depth << ", " << Step.Stats->gates()
           << " gates";
  errs() << '\n';
}

static Verdict::Kind writeGates(Program Input, const NetlistFormat &Format) {
  const Options &Opts = SynthFlags.values();
  ExtractedProgram Extracted = orExit(
      extractProgram(std::move(Input), programSource(),
                     [&](const Function &F, RunRecord &Run) {
                       return extract(F, Opts.Model, MaxGates, showProgress,
                                      MustProve ? &Run : nullptr);
                     }));
  const Function &Top = *Extracted.Code.Top;
  Extraction &Source = Extracted.Result;
  if (Format.NeedsInput && Source.Inputs.empty())
    exitWithError("a " + Format.Extension +
                  " file needs an input; give the function an argument");

  SynthesisOptions Plan{Opts.adderStyle(),
                        {},
                        Opts.Scope == Scope::Datapath ? Merging::WhereItPays
                                                      : Merging::Never,
                        false,
                        showProgress};
  Plan.Goal = Opts.Objective;
  if (ShowsSteps)
    Plan.AfterStep = printStep;
  std::vector<std::vector<Addend>> MergedAddends;
  StepHints Steps;
  if (MustProve) {
    Plan.MergedAddends = &MergedAddends;
    Plan.Hints = &Steps;
  }
  NetworkCache Cache;
  const Design Built = synthesize(Source.Logic, Source.Outputs, Plan, Cache);
  const Netlist Whole(plainName(Top.getName()), Built.Gates,
                      Built[Source.Inputs], Built[Source.Outputs],
                      Source.InputPorts, Source.OutputPorts);

  showProgress("simulating");
  const NetlistVerdict Checked =
      MustProve ? proveNetlist(Top, Whole, Source.ArgumentBits,
                               {Extracted.Run, Source.Logic, Source.Inputs,
                                Source.Outputs, Built, MergedAddends, Steps},
                               checkOptions())
                : NetlistVerdict{checkNetlist(Top, Whole, Source.ArgumentBits)};
  refuseIfWrong(Checked.Outcome);
  if (!OutputPath.empty()) {
    std::string Text;
    raw_string_ostream Buffer(Text);
    Format.Write(Buffer, Whole);
    if (MustProve && !isTextOf(Whole, Format, Text))
      refuseIfWrong({Verdict::Different, 0, false, "its text has other gates"});
    orExit(writeFile(OutputPath, [&](raw_ostream &OS) { OS << Text; }));
  }
  if (!ReportPath.empty())
    orExit(writeFile(ReportPath, [&](raw_ostream &OS) {
      writeReport(OS, plainName(Top.getName(), true), Source, Built, Plan);
    }));
  return summarize(describe(Whole), Checked);
}

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  startTool(Argc, Argv, Category, Overview);
  if (InputPath.empty())
    exitWithError("give a .c, .cpp, .ll or .bc file; see --help");
  if (!(TimeLimit > 0))
    exitWithError("--time-limit must be above 0");
  const NetlistFormat *Format = orExit(findNetlistFormat(
      OutputPath.empty() || OutputPath == "-" ? ".v" : StringRef(OutputPath)));
  if (WordLevel && (OutputPath.empty() || Format->Write != writeVerilog ||
                    !ReportPath.empty()))
    exitWithError("--word-level needs -o with a .v file, and has no --report");
  if (sys::fs::equivalent(InputPath, ReportPath) ||
      (!ReportPath.empty() && ReportPath == OutputPath))
    exitWithError("--report would overwrite '" + ReportPath +
                  "'; give it a file of its own");

  LLVMContext Context;
  Program Input = orExit(readProgram(programSource(), Context));
  refuseUndefinedResult(*Input.Top);
  const Verdict::Kind Checked =
      WordLevel ? writeWords(Input) : writeGates(std::move(Input), *Format);
  return MustProve && Checked != Verdict::Proved ? NoVerdict : Fine;
}
