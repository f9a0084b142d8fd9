//===- igef-synth.cpp - From a function to a netlist ----------------------===//

#include "common/Compile.h"
#include "common/ReadModule.h"
#include "common/Tool.h"
#include "igef/Check/Equivalence.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Synth/Report.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/InitLLVM.h"

using namespace llvm;
using namespace igef;

static constexpr StringLiteral Overview =
    R"(turn a C, C++ or LLVM function into a shallow circuit

  igef-synth mac.c --top=mac -o mac.v --report=mac.html
  igef-synth sha256.c --model=and-depth -o sha256.bristol
  igef-synth sha256.c --model=and-depth --algorithm=ripple -o small.bristol

Exit status: 0 fine, 1 the netlist failed its check, 2 bad input.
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

static std::unique_ptr<Module> readInput(LLVMContext &Context) {
  if (!isSourceFile(InputPath))
    return orExit(readModule(InputPath, Context));
  std::vector<std::string> Flags;
  for (const std::string &Folder : Includes)
    Flags.push_back("-I" + Folder);
  for (const std::string &Macro : Defines)
    Flags.push_back("-D" + Macro);
  if (!Standard.empty())
    Flags.push_back("-std=" + Standard);
  std::unique_ptr<Module> M = orExit(compile(InputPath, Flags, Context));
  if (!errorToBool(findTop(*M, TopName).takeError()) ||
      (TopName.empty() && !M->empty()))
    return M;
  // clang leaves out a static or inline function that nothing calls.
  Flags.insert(Flags.end(), {"-femit-all-decls", "-w"});
  return orExit(compile(InputPath, Flags, Context));
}

static void writeWords(Function &Top) {
  if (isSourceFile(InputPath))
    prepareForWords(Top);
  std::string Text;
  raw_string_ostream Buffer(Text);
  orExit(writeWordLevelVerilog(Buffer, Top));
  orExit(writeFile(OutputPath, [&](raw_ostream &OS) { OS << Text; }));
}

static void printSummary(raw_ostream &OS, const Netlist &Whole,
                         const Verdict &Checked) {
  const CircuitStats Stats = measure(Whole.Gates, Whole.Outputs);
  const Netlist Aig = Whole.asAig();
  const CircuitStats AigStats = measure(Aig.Gates, Aig.Outputs);
  OS << Whole.Name << ": " << Whole.Gates.inputs().size() << " input bits, "
     << Whole.Outputs.size() << " output bits\n"
     << "depth:   " << Stats.Depth << " (" << Whole.Gates.model().Name
     << " model)\n"
     << "gates:   " << Stats.Ands << " AND and OR, " << Stats.Xors << " XOR\n"
     << "as AIG:  " << AigStats.Depth << " levels, " << AigStats.Ands
     << " nodes\n";
  if (Checked.Result == Verdict::Tested)
    OS << "checked: by simulation against the IR, on " << Checked.Vectors
       << " vectors\n";
  else
    OS << "checked: no, since " << Checked.Reason << '\n';
}

static void printStep(const StepReport &Step) {
  showProgress("");
  errs() << Step.Name << ": " << Step.Count << ' ' << Step.Counted;
  if (Step.Stats)
    errs() << "; depth " << Step.Stats->Depth << ", " << Step.Stats->gates()
           << " gates";
  errs() << '\n';
}

static void writeGates(Function &Top, const NetlistFormat &Format) {
  const Options &Opts = SynthFlags.values();
  prepareForGates(Top);
  Extraction Source = orExit(extract(Top, Opts.Model, MaxGates, showProgress));
  if (Format.NeedsInput && Source.Inputs.empty())
    exitWithError("a " + Format.Extension +
                  " file needs an input; give the function an argument");

  SynthesisOptions Plan{Opts.adderStyle(),
                        {},
                        Opts.Scope == Scope::Datapath ? Merging::WhereItPays
                                                      : Merging::Never,
                        false,
                        showProgress};
  if (ShowsSteps)
    Plan.AfterStep = printStep;
  NetworkCache Cache;
  const Design Built = synthesize(Source.Logic, Source.Outputs, Plan, Cache);
  const Netlist Whole(plainName(Top.getName()), Built.Gates,
                      Built[Source.Inputs], Built[Source.Outputs],
                      Source.InputPorts, Source.OutputPorts);

  showProgress("simulating");
  const Verdict Checked = checkNetlist(Top, Whole, Source.ArgumentBits);
  if (Checked.Result == Verdict::Different)
    exitWithError(
        "the netlist is not what the function computes: " + Checked.Reason +
            ". Nothing is written. This is a fault of igef-synth; please "
            "report it with the input",
        Unmet);
  if (!OutputPath.empty())
    orExit(writeFile(OutputPath,
                     [&](raw_ostream &OS) { Format.Write(OS, Whole); }));
  if (!ReportPath.empty())
    orExit(writeFile(ReportPath, [&](raw_ostream &OS) {
      writeReport(OS, plainName(Top.getName(), true), Source, Built, Plan);
    }));
  showProgress("");
  printSummary(OutputPath == "-" || ReportPath == "-" ? errs() : outs(), Whole,
               Checked);
}

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  startTool(Argc, Argv, Category, Overview);
  if (InputPath.empty())
    exitWithError("give a .c, .cpp, .ll or .bc file; see --help");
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
  std::unique_ptr<Module> M = readInput(Context);
  Function &Top = *orExit(findTop(*M, TopName));
  inlineNetworks(Top);
  if (WordLevel)
    writeWords(Top);
  else
    writeGates(Top, *Format);
  return Fine;
}
