//===- TimingFlags.cpp - The flags about time and cells -------------------===//

#include "TimingFlags.h"
#include "../common/Tool.h"
#include "PortTimes.h"
#include "igef/Support/Error.h"

#include "llvm/Support/GlobPattern.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxStages = 1000;

template <typename T>
static T orExitFor(const cl::Option &Flag, Expected<T> Value) {
  if (!Value)
    orExit(inContext("--" + Flag.ArgStr, Value.takeError()));
  return std::move(*Value);
}

bool TimingFlags::wantsClock() const {
  return Clock.getNumOccurrences() || Stages.getNumOccurrences() || Valid ||
         Enable || Reset || RegistersOutputs;
}

std::optional<Time> TimingFlags::period(const DelayModel &Model) const {
  if (!Clock.getNumOccurrences())
    return std::nullopt;
  const Time Period = orExitFor(Clock, parseTimeFor(Model, Clock));
  if (Period == 0)
    exitWithError("--clock must be above 0");
  return Period;
}

std::optional<Link> TimingFlags::link(const DelayModel &Model) const {
  if (!Latency.getNumOccurrences() && !Bandwidth.getNumOccurrences() &&
      !BitsPerAnd.getNumOccurrences())
    return std::nullopt;
  if (!Latency.getNumOccurrences() || !Bandwidth.getNumOccurrences())
    exitWithError("a link needs both --latency and --bandwidth");
  if (!Model.hasFreeXor() || Model.IsInPicoseconds)
    exitWithError("the time under GMW counts layers of ANDs; add "
                  "--model=and-depth");
  const double Seconds = orExitFor(Latency, parseLatency(Latency));
  return Link{Seconds, orExitFor(Bandwidth, parseBandwidth(Bandwidth)),
              BitsPerAnd};
}

void TimingFlags::validate(const Options &Opts, const NetlistFormat &Format,
                           bool IsWordLevel) const {
  period(Opts.Model);
  link(Opts.Model);
  if (Stages.getNumOccurrences() && (Stages < 1 || Stages > MaxStages))
    exitWithError("--stages takes a count from 1 to " + Twine(MaxStages));
  if (Latency.getNumOccurrences() && wantsClock())
    exitWithError("the time under GMW is for a circuit without a clock; leave "
                  "out --latency and --bandwidth, or the pipeline");
  const bool Searches = !Required.empty() || sweeps(),
             Maps = !Opts.Liberty.empty();
  if (Searches && (Clock.getNumOccurrences() || Stages.getNumOccurrences()))
    exitWithError("in a pipeline all outputs are due at the clock; leave out "
                  "--required and --sweep, or --clock and --stages");
  if (IsWordLevel && (Searches || Maps || wantsClock() || !Arrival.empty()))
    exitWithError("--word-level has no gates to time; leave it out to meet a "
                  "time, a clock or a library");
  if (wantsClock() && Format.isBristol())
    exitWithError("a .bristol file has no registers; write a pipeline to a .v "
                  "or .aig file");
  if (Maps && Format.Extension != ".v")
    exitWithError("--liberty writes Verilog; for a " + Format.Extension +
                  " file with the library's delays, give --model=FILE.lib");
  if (Maps && !Opts.Model.IsInPicoseconds)
    exitWithError("--liberty needs a model in ps, but the " + Opts.Model.Name +
                  " model has no unit; leave out --model");
  if (!Maps && (!Barred.empty() || !Abc.empty()))
    exitWithError(
        "--dont-use and --abc are about mapping to cells; add --liberty");
}

Mapper TimingFlags::createMapper(const Options &Opts) const {
  std::vector<GlobPattern> Patterns;
  for (const std::string &Pattern : Barred)
    Patterns.push_back(orExitFor(Barred, GlobPattern::create(Pattern)));
  BitVector HasMatched(Patterns.size());
  CellLibrary Library =
      orExit(loadCellLibrary(Opts.Liberty, [&](StringRef Name) {
        bool IsBarred = false;
        for (auto [Index, Pattern] : enumerate(Patterns))
          if (Pattern.match(Name))
            HasMatched[Index] = IsBarred = true;
        return IsBarred;
      }));
  if (!HasMatched.all())
    warn("--dont-use: '" + Barred[HasMatched.find_first_unset()] +
         "' matches no cell that could be used");
  return orExit(Mapper::create(std::move(Library), Abc));
}

void TimingFlags::complete(Task &Job) const {
  const PortMap &Ports = Job.Program.Ports;
  Job.Parties = link(Job.Opts.Model);
  if (!Arrival.empty()) {
    Circuit &Gates = Job.Program.Result.Logic.Gates;
    const PortTimes Late = orExitFor(
        Arrival, PortTimes::parse(Arrival, Ports.InputPorts, Job.Opts.Model));
    for (size_t Bit = 0; Bit < Late.ByBit.size(); ++Bit)
      if (const std::optional<Time> At = Late[Bit])
        Gates.overrideTime(Job.Program.Result.Inputs[Ports.Inputs[Bit]], *At);
    Gates.updateTimes();
  }
  if (!Job.Opts.Liberty.empty())
    Job.Cells = createMapper(Job.Opts);
  if (const std::string Name = plainName(Job.Program.Code.Symbol);
      Job.Cells && Job.Cells->library().Names.contains(Name))
    exitWithError("the library has a cell '" + Name +
                  "' too; rename the function");
  if (!wantsClock() && Ports.State.empty())
    return;
  if (Job.Cells && !Job.Cells->library().Register)
    exitWithError(Job.Opts.Liberty +
                  ": there is no D flip-flop for the rising edge that has a "
                  "setup time and may be used; if the library has more files, "
                  "give them all, as in a.lib,b.lib");
  // A flip-flop of a library starts with any value.
  const bool NeedsReset = Job.Cells && (Valid || !Ports.State.empty());
  Job.Clocked =
      PipelineOptions{{Valid, Enable, Reset || NeedsReset}, RegistersOutputs};
  if (NeedsReset && !Reset)
    note("flip-flops have no first value, so the module gets the port rst");
}

std::vector<Time> TimingFlags::requiredOfMachine(const Task &Job) const {
  if (Required.empty())
    return {};
  const PortMap &Ports = Job.Program.Ports;
  const PortTimes Given = orExitFor(
      Required, PortTimes::parse(Required, Ports.OutputPorts, Job.Opts.Model));
  std::vector<Time> Times;
  for (size_t Bit = 0; Bit < Ports.Outputs.size(); ++Bit)
    Times.push_back(Given[Bit].value_or(Time::never()));
  return Times;
}

Choice TimingFlags::choose(const Task &Job) const {
  if (Clock.getNumOccurrences() || Stages.getNumOccurrences())
    return meetClock(Job, period(Job.Opts.Model),
                     Stages.getNumOccurrences()
                         ? std::optional<unsigned>(Stages)
                         : std::nullopt);
  if (!Required.empty() || sweeps())
    return meetRequiredTimes(Job, requiredOfMachine(Job));
  return followGoal(Job);
}

std::vector<Time> TimingFlags::requiredOf(const Task &Job,
                                          const ClockedNetlist &Module) const {
  if (const std::optional<Time> Period = period(Job.Opts.Model))
    return std::vector(Module.Logic.Outputs.size(), *Period);
  return Required.empty()
             ? std::vector<Time>()
             : requiredOfModule(Job, Module, requiredOfMachine(Job));
}

} // namespace igef
