//===- Summary.cpp - What igef-synth says at the end ----------------------===//

#include "Summary.h"
#include "igef/Support/ShortList.h"
#include "igef/Synth/LineNotes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

static void describeRegisters(raw_ostream &OS, const Entry &Door,
                              const Solution &Chosen) {
  const ClockedNetlist &Module = *Chosen.Module;
  OS << "stages:  " << Module.Stages << "\nlatency: " << Module.Latency
     << "\nregisters: " << Module.Registers.size() << '\n';
  SetVector<StringRef> State, CarrySaves;
  for (const Entry::Value &V : Door.Values)
    if (!V.StateName.empty())
      State.insert(V.StateName);
  for (const auto &Step : Chosen.CarrySaves)
    CarrySaves.insert(Step->After.Registers[Step->First].Name);
  if (!State.empty())
    OS << "state:   "
       << count_if(Module.Registers,
                   [](const Register &R) { return R.Kind == Register::State; })
       << " of them, for " << shortList(State) << '\n';
  if (!CarrySaves.empty())
    OS << "in carry-save form, to meet the clock: " << shortList(CarrySaves)
       << '\n';
}

std::string describeModule(const Task &Job, const Solution &Chosen) {
  const ClockedNetlist &Module = *Chosen.Module;
  const CircuitStats Stats = Module.timing().stats();
  const Netlist Aig = Module.Logic.asAig();
  const CircuitStats AigStats = measure(Aig.Gates, Aig.Outputs);
  std::string Text;
  raw_string_ostream OS(Text);
  OS << Module.Logic.Name << ": " << Module.numInputBits() << " input bits, "
     << Module.numOutputBits() << " output bits\n"
     << "depth:   " << Stats.Depth << " (" << Module.Logic.Gates.model().Name
     << " model)" << (Module.Stages > 1 ? ", in the deepest stage\n" : "\n")
     << "gates:   " << Stats.Ands << " AND and OR, " << Stats.Xors << " XOR\n"
     << "as AIG:  " << AigStats.Depth << " levels, " << AigStats.Ands
     << " nodes\n";
  if (!Module.Clock.empty())
    describeRegisters(OS, Job.Program.Door, Chosen);
  if (const DelayModel &Model = Job.Opts.Model; Chosen.Mapped)
    OS << "model:   AND " << Model.And << ", OR " << Model.Or << ", XOR "
       << Model.Xor << ", load " << Model.Load << " (ps)\n";
  if (Chosen.Mapped)
    OS << "mapped: " << Chosen.Mapped->Delay << " ps, area "
       << format("%.8g", Chosen.Mapped->Area) << '\n';
  return Text;
}

std::string describeCurve(const Task &Job, const Choice &Found) {
  constexpr const char *Row = "{0,10} {1,10}{2}{3}\n";
  std::string Text = formatv(Row, "required", Found.SizeName,
                             Job.Parties ? "    GMW, ms" : "", "");
  for (const TradeOff &Point : Found.Curve)
    Text += formatv(
        Row, Point.Delay.str(), format("%.8g", Point.Size),
        Job.Parties ? formatv(" {0,10:F2}",
                              1000 * Job.secondsFor(Point.Delay, Point.Size))
                          .str()
                    : "",
        Point.IsChosen ? "  chosen" : "");
  return Text + "\n";
}

std::string describeProgram(const ExtractedProgram &Extracted,
                            const std::optional<Verdict> &Loops) {
  std::string Text;
  if (const auto &Names = Extracted.Code.Constants; !Names.empty())
    Text += "constant, since nothing changes it: " + join(Names, ", ") + "\n";
  if (const auto &Names = Extracted.Door.Dropped; !Names.empty())
    Text += "dropped, since what is left in it reaches no result: " +
            join(Names, ", ") + "\n";
  if (Loops)
    Text += "loops:   within their bounds, " +
            (Loops->Result == Verdict::Proved
                 ? "proved\n"
                 : "on " + utostr(Loops->Vectors) + " vectors\n");
  for (const Assumption &Given : Extracted.Result.Assumptions)
    Text += "assumes: " + Given.Line.str() + ": " + Given.Claim + "\n";
  return Text;
}

std::string commentOnAssumptions(const ExtractedProgram &Extracted) {
  std::string Text;
  for (const Assumption &Given : Extracted.Result.Assumptions)
    Text += "// assumes: " + asComment(Given.Line, Given.Claim) + "\n";
  return Text;
}

std::string describeInputs(const Counterexample &Witness) {
  std::vector<std::string> Settings;
  for (const auto &[Name, Value] : Witness.Inputs)
    Settings.push_back((Twine(Name) + " = " + Value).str());
  return Settings.empty() ? "" : " for " + shortList(Settings);
}

static SourceLine ownLineOf(const ProofGap &Gap) {
  const auto Own = find_if(Gap.Calls, [](const Instruction *Call) {
    return SourceLine::isKnownFor(*Call);
  });
  return SourceLine::of(
      Own == Gap.Calls.end() || SourceLine::isKnownFor(*Gap.At) ? *Gap.At
                                                                : **Own);
}

void printVerdict(raw_ostream &OS, const NetlistVerdict &Checked) {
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
  if (V.Result == Verdict::Tested && !Checked.Gaps.empty() &&
      all_of(Checked.Gaps, std::mem_fn(&ProofGap::IsFloat)))
    OS << "proved:  all but the floating-point operations below\n";
  // One reason for each line and each operation on floats, in the order of the
  // source.
  std::map<std::tuple<std::string, unsigned, std::string, StringRef>, StringRef>
      Lines;
  for (const ProofGap &Gap : Checked.Gaps) {
    const SourceLine Line = ownLineOf(Gap);
    Lines.try_emplace({Line.File, Line.Line, Line.str(),
                       Gap.IsFloat ? StringRef(Gap.Reason) : ""},
                      Gap.Reason);
  }
  for (const auto &[Line, Reason] : Lines)
    OS << "only tested: " << std::get<2>(Line) << ": " << Reason << '\n';
}

} // namespace igef
