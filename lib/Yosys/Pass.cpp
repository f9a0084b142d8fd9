//===- Pass.cpp - The Yosys pass "igef" -----------------------------------===//
//
//   yosys -m igef-yosys.so -p 'prep -flatten; igef; stat' design.v
//
//===----------------------------------------------------------------------===//

#include "Bridge.h"
#include "igef/Proof/RtlProof.h"
#include "igef/Support/Error.h"
#include "igef/Support/OutputFiles.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace igef {
namespace {

struct Command {
  RtlOptions Asked;
  std::string ReportPath;
  bool LogsSteps = false;
  /// The index of the first word of the selection.
  size_t End = 1;
};

/// A module, and the gates that are to replace its cells.
struct Change {
  YosysModule Module;
  RebuiltRtl Rebuilt;
};

class YosysPass : public Yosys::Pass {
public:
  YosysPass() : Pass("igef", "rebuild arithmetic and logic for their timing") {}

  void help() override;
  void execute(std::vector<std::string> Words, RTLIL::Design *Whole) override;
};

} // namespace

constexpr char Overview[] = R"(
    igef [options] [selection]

This pass replaces the selected combinational cells by $_AND_, $_OR_, $_XOR_ and
$_NOT_ gates. It follows the arrival time of each bit from the registers and
ports, merges sums and products, and shapes each adder to its operands. Logic
that is off the critical path comes out small. Run it on a flat design, before
'techmap':

    synth -top cpu -flatten -noalumacc -run :fine
    memory_map; opt -full; dffunmap
    igef -liberty cells.lib
    synth -top cpu -run fine:

Without -noalumacc, Yosys gets some sums of a narrow negated value wrong before
this pass runs.

It takes adds, products, $alu, $macc, compares, shifts, division, multiplexers,
bitwise logic, reductions and simple gates. Registers, memories, instances,
other cells, cells with 'keep' and combinational loops stay as they are. So does
a === or !== that an x or a z can reach, with the cells on the way there.

On an FPGA, the carry chains and DSP blocks usually win.

    -required <time>
        Seek the smallest logic that is ready at that time, or fail and say
        which time can be met. With a library, a time may have a unit: 2.5ns.

    -prove
        Prove that the gates compute what the cells did, or fail.

    -report <file>
        Write an HTML page on the depth and size of the deepest module.

    -steps
        Log what each step of the optimizer has done.
)";

constexpr char Attributes[] = R"(
These attributes of a wire give one time, or one for each bit from the least
significant on. Give an inner wire 'keep' too, or earlier passes may remove it.

    (* igef_arrival = 12 *), (* igef_arrival = "0,0,0.4ns,0.5ns" *)
        The wire comes no earlier. Inputs and registers otherwise come at 0.

    (* igef_required = 20 *)
        The wire is due then, in place of -required.

)";

static void print(const Twine &Text) { Yosys::log("%s", Text.str().c_str()); }

static auto yosysOptions() {
  return make_filter_range(optionTable(), [](const OptionInfo &Info) {
    return Info.UsedBy <= OptionInfo::Synth;
  });
}

void YosysPass::help() {
  constexpr size_t Indent = 8, LineWidth = 80;
  print(Overview);
  for (const OptionInfo &Info : yosysOptions()) {
    print("\n    -" + Info.Name + " <" + Info.ValueName + ">\n");
    const std::string Default = Info.Get(Options::forCircuits()),
                      Text = Info.Help + (Default.empty()
                                              ? "."
                                              : ". Default: " + Default + ".");
    for (StringRef Rest = Text; !Rest.empty();) {
      const size_t End = Rest.size() <= LineWidth - Indent
                             ? Rest.size()
                             : Rest.rfind(' ', LineWidth - Indent + 1);
      print(std::string(Indent, ' ') + Rest.take_front(End) + "\n");
      Rest = Rest.substr(End).ltrim();
    }
  }
  print(Attributes);
}

static Expected<Command> parseCommand(ArrayRef<std::string> Words) {
  Command Given;
  std::optional<std::string> Required;
  for (; Given.End < Words.size(); ++Given.End) {
    StringRef Name = Words[Given.End];
    if (!Name.consume_front("-"))
      break;
    if (Name == "prove") {
      Given.Asked.KeepsHints = true;
      continue;
    }
    if (Name == "steps") {
      Given.LogsSteps = true;
      continue;
    }
    if (Name != "required" && Name != "report" &&
        none_of(yosysOptions(),
                [&](const OptionInfo &Info) { return Info.Name == Name; }))
      return makeError(
          "unknown option '-" + Name +
          "'; options are written as -name value, and 'help igef' lists them");
    if (++Given.End == Words.size())
      return makeError("-" + Name + " needs a value");
    std::string Value = Words[Given.End];
    Yosys::rewrite_filename(Value);
    if (Name == "required")
      Required = Value;
    else if (Name == "report")
      Given.ReportPath = Value;
    else if (Error E = Given.Asked.Opts.set(Name, Value))
      return E;
  }
  if (Required)
    if (Error E = parseTimeFor(Given.Asked.Opts.Model, *Required)
                      .moveInto(Given.Asked.Required))
      return inContext("bad required", std::move(E));
  return Given;
}

static void warnOfLoops(const YosysModule &Module) {
  const ArrayRef<uint32_t> Cells = Module.OnLoops;
  const auto *First = find_if(Cells, [&](uint32_t Index) {
    return Module.Cells[Index] &&
           Module.Source->design->selected(Module.Source, Module.Cells[Index]);
  });
  if (First == Cells.end())
    return;
  const RTLIL::Cell &Cell = *Module.Cells[*First];
  Yosys::log_warning(
      "igef: module %s has a combinational loop through %s; the cells on loops "
      "stay as they are (%zu).\n",
      nameOf(Module.Source->name).c_str(), nameOf(Cell.name).c_str(),
      Cells.size());
}

static void logResult(const RebuiltRtl &Rebuilt, const Command &Given) {
  auto LogStats = [&](StringRef When, const CircuitStats &Stats) {
    print("  " + When + ": depth " +
          showTime(Stats.Depth, Given.Asked.Opts.Model) + ", " +
          Twine(Stats.gates()) + " gates\n");
  };
  LogStats("before", Rebuilt.Before);
  for (const StepReport &Step : Rebuilt.Reports)
    if (Given.LogsSteps && Step.Count)
      print("    " + Step.Name + ": " + Twine(Step.Count) + " " + Step.Counted +
            "\n");
  LogStats("after", Rebuilt.After);
}

static Error prove(const YosysModule &Module, const RebuiltRtl &Rebuilt) {
  const std::vector<RtlGap> Gaps = proveRtl(Module.Logic, Rebuilt);
  for (const RtlGap &Gap : Gaps)
    print("  not proved: " +
          (Gap.Origin ? Module.Origins[Gap.Origin] + ": " : "") + Gap.Reason +
          "\n");
  if (!Gaps.empty())
    return makeError("found no proof, and so has changed nothing; select fewer "
                     "cells, or leave out -prove and check with another tool");
  print("  checked: proved\n");
  return Error::success();
}

static bool hasReadableMemories(RTLIL::Module &Source) {
  try {
    Yosys::Mem::get_all_memories(&Source);
    return true;
  } catch (const std::out_of_range &) {
    return false;
  }
}

/// Leaves the module as it is.
static Expected<std::optional<Change>> planChange(RTLIL::Module &Source,
                                                  const Command &Given) {
  const RtlOptions &Asked = Given.Asked;
  const std::string Name = nameOf(Source.name);
  if (StringRef(Source.name.c_str()).starts_with("$abstract")) {
    Yosys::log_warning("igef: module %s is not elaborated, and stays as it is; "
                       "run 'hierarchy -top' first.\n",
                       Name.c_str());
    return std::nullopt;
  }
  if (Source.has_processes()) {
    Yosys::log_warning("igef: module %s has processes, and stays as it is; run "
                       "'proc' first.\n",
                       Name.c_str());
    return std::nullopt;
  }
  if (!hasReadableMemories(Source)) {
    Yosys::log_warning("igef: module %s has a memory that lacks a port or a "
                       "parameter, and stays as it is.\n",
                       Name.c_str());
    return std::nullopt;
  }
  Expected<YosysModule> Module = readModule(Source, Asked.Opts.Model);
  if (!Module)
    return Module.takeError();
  warnOfLoops(*Module);
  if (Asked.Required && hasParent(Source))
    Yosys::log_warning("igef: -required holds only inside module %s, and not "
                       "for paths through its ports; run 'flatten' first.\n",
                       Name.c_str());
  for (const std::string &Warning : Module->Warnings)
    Yosys::log_warning("igef: in module %s, %s.\n", Name.c_str(),
                       Warning.c_str());
  const BitVector &IsKept = Module->Logic.IsKept;
  print("Module " + Name + ": rebuilding " +
        Twine(IsKept.size() - IsKept.count()) + " of " +
        Twine(Source.cells().size()) + " cells.\n");
  if (IsKept.all()) {
    if (Asked.Required && !IsKept.empty())
      Yosys::log_warning("igef: all cells of module %s stay, so -required is "
                         "not checked there.\n",
                         Name.c_str());
    return std::nullopt;
  }

  Expected<std::optional<RebuiltRtl>> Rebuilt = rebuild(Module->Logic, Asked);
  if (!Rebuilt)
    return Rebuilt.takeError();
  if (!*Rebuilt) {
    Yosys::log_warning(
        "igef: module %s has more than %s gates, and stays as it "
        "is; run igef on its parts, before 'flatten'.\n",
        Name.c_str(), std::to_string(MaxRtlGates).c_str());
    return std::nullopt;
  }
  logResult(**Rebuilt, Given);
  if (Asked.KeepsHints)
    if (Error E = prove(*Module, **Rebuilt))
      return E;
  return Change{std::move(*Module), std::move(**Rebuilt)};
}

static Error writeDeepestReport(ArrayRef<Change> Changes, StringRef Path) {
  const Change *Deepest =
      max_element(Changes, [](const Change &A, const Change &B) {
        return A.Rebuilt.After.Depth < B.Rebuilt.After.Depth;
      });
  if (Changes.empty() || Deepest->Rebuilt.Outputs.empty()) {
    Yosys::log_warning("igef: no logic was rebuilt, so there is no report.\n");
    return Error::success();
  }
  print("Writing the report on " + nameOf(Deepest->Module.Source->name) +
        " to " + Path + ".\n");
  return writeOutputs(OutputFile{"-report", Path.str(),
                                 reportOn(Deepest->Module, Deepest->Rebuilt)});
}

static Error checkReportPath(const std::string &Path) {
  for (const std::string &Input : Yosys::yosys_input_files)
    protectFile(Input);
  for (const std::string &Output : Yosys::yosys_output_files)
    protectFile(Output, "written by Yosys");
  // Its versions keep their logs in different ways, but all keep them open.
  std::error_code Failure;
  for (sys::fs::directory_iterator Open("/dev/fd", Failure), End;
       !Failure && Open != End; Open.increment(Failure))
    if (SmallString<128> File; !isStandardOutput(Open->path()) &&
                               !sys::fs::real_path(Open->path(), File))
      protectFile(File, "open in Yosys");
  return checkOutputs(OutputFile{"-report", Path});
}

/// After an error, the design is as it was.
static Error run(RTLIL::Design &Whole, const Command &Given) {
  if (!Given.ReportPath.empty())
    if (Error E = checkReportPath(Given.ReportPath))
      return E;
  std::vector<Change> Changes;
  for (RTLIL::Module *Source : Whole.modules()) {
    if (!Whole.selected(Source) || Source->get_blackbox_attribute())
      continue;
    Expected<std::optional<Change>> Planned = planChange(*Source, Given);
    if (!Planned)
      return inContext("module " + nameOf(Source->name), Planned.takeError());
    if (*Planned)
      Changes.push_back(std::move(**Planned));
  }
  if (!Given.ReportPath.empty())
    if (Error E = writeDeepestReport(Changes, Given.ReportPath))
      return E;
  for (const Change &One : Changes)
    writeGates(One.Module, One.Rebuilt);
  return Error::success();
}

void YosysPass::execute(std::vector<std::string> Words, RTLIL::Design *Whole) {
  Yosys::log_header(Whole, "Executing IGEF pass (timing-driven arithmetic).\n");
  auto Finish = [](Error E) {
    // On an error, be it ours or in its own check of the cells, Yosys 0.23
    // exits without writing what it has buffered for a pipe.
    Yosys::log_flush();
    if (E)
      Yosys::log_cmd_error("igef: %s\n", toString(std::move(E)).c_str());
  };
  Expected<Command> Given = parseCommand(Words);
  if (!Given)
    return Finish(Given.takeError());
  extra_args(Words, Given->End, Whole);
  Finish(run(*Whole, *Given));
}

// Its constructor registers it.
static YosysPass Registered;

} // namespace igef
