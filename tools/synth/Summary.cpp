//===- Summary.cpp - What igef-synth says at the end ----------------------===//

#include "Summary.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

std::string describeNetlist(const Netlist &Whole) {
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

std::string describeProgram(const ExtractedProgram &Extracted,
                            const std::optional<Verdict> &Loops) {
  std::string Text;
  if (const auto &Names = Extracted.Door.Constants; !Names.empty())
    Text += "constant, since nothing changes it: " + join(Names, ", ") + "\n";
  if (const auto &Names = Extracted.Door.Dropped; !Names.empty())
    Text += "dropped, since what is left in it reaches no result: " +
            join(Names, ", ") + "\n";
  if (Loops)
    Text += "loops:   within their bounds, " +
            (Loops->Result == Verdict::Proved
                 ? "proved\n"
                 : "on " + utostr(Loops->Vectors) + " vectors\n");
  return Text;
}

std::string describeInputs(const Counterexample &Witness) {
  constexpr size_t MaxShown = 16;
  std::string Text;
  for (const auto &[Name, Value] :
       ArrayRef(Witness.Inputs).take_front(MaxShown))
    Text.append(Text.empty() ? " for " : ", ")
        .append(Name)
        .append(" = ")
        .append(Value);
  return Witness.Inputs.size() > MaxShown ? Text + ", ..." : Text;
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
