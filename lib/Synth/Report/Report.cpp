//===- Report.cpp - Where the depth is ------------------------------------===//

#include "Sections.h"
#include "igef/Network/Drawing.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral StyleSheet = R"(
body{font:15px/1.45 system-ui,sans-serif;color:#1c2128;max-width:1150px;margin:2em auto;padding:0 1em}
table{border-collapse:collapse;margin:.6em 0}
th,td{padding:.2em .8em;border-bottom:1px solid #e2e5e9;text-align:right;white-space:nowrap}
th:first-child,td:first-child,.text{text-align:left}
code{font-size:13px;white-space:pre-wrap;overflow-wrap:anywhere}
tr.own{font-weight:600;background:#eef4fb}
meter{width:130px}
summary{cursor:pointer;padding:.15em 0}
details{border-bottom:1px solid #e2e5e9}
.critical{color:#c0262d;font-weight:600}
.picture{overflow-x:auto}
)";
/// Beyond these the page would be slow to open. What is left out is counted.
constexpr size_t MaxPathRows = 2000, MaxListedAdders = 2000,
                 MaxDrawnNodes = 200'000;

namespace {

class Reporter {
public:
  Reporter(raw_ostream &OS, Extraction &Source, const Design &Built,
           const SynthesisOptions &Opts, TimingView::Loads Loading)
      : OS(OS), Source(Source), Built(Built), Opts(Opts),
        Outputs(Built[Source.Outputs]), Timing(Built.Gates, Outputs, Loading),
        Stats(Timing.stats()), Lines(Source.Origins) {}

  void write(StringRef Name, const ModuleFacts &Facts);

private:
  std::string placeOf(uint32_t Origin) const { return Lines.placeOf(Origin); }
  std::string textOf(uint32_t Origin) {
    return "<code>" + Lines.textOf(Origin) + "</code>";
  }
  void writePath();
  void writeComparison(function_ref<CircuitStats(const AdderStyle &)> Rebuild,
                       CircuitStats Own);
  void writeAdder(const BuiltSum &S, bool IsCritical, bool Draws);
  void writeAdders();

  raw_ostream &OS;
  Extraction &Source;
  const Design &Built;
  const SynthesisOptions &Opts;
  const Bits Outputs;
  const TimingView Timing;
  const CircuitStats Stats;
  NetworkCache Cache;
  DenseSet<uint32_t> OnPath, OriginsOnPath;
  LineCells Lines;
};

} // namespace

void Reporter::writePath() {
  const std::vector<Stretch> Path =
      tracePath(Built.Gates, Outputs, Timing, Lines);
  std::map<uint32_t, Time> Totals;
  for (const Stretch &S : Path) {
    Totals[S.Origin] = Totals[S.Origin] + S.To - S.From;
    OnPath.insert(S.Gates.begin(), S.Gates.end());
    OriginsOnPath.insert(S.Origin);
  }
  auto Ranked = to_vector_of<std::pair<uint32_t, Time>>(Totals);
  stable_sort(Ranked,
              [](const auto &A, const auto &B) { return A.second > B.second; });

  OS << "<h2>Where the depth is</h2><p>One critical path of all the logic, by "
        "source line. Sums "
        "that were merged count for the line of the last.</p>\n"
        "<table><tr><th>Line<th>Depth<th class=text>Share<th "
        "class=text>Source\n";
  for (auto [Origin, Depth] : Ranked)
    OS << "<tr><td>" << placeOf(Origin) << "<td>" << Depth
       << "<td><meter max=" << Stats.Depth << " value=" << Depth
       << "></meter><td class=text>" << textOf(Origin) << '\n';
  OS << "</table><details><summary>The path in "
        "order</summary><table><tr><th>Line<th>From<th>To<th "
        "class=text>Source\n";
  for (const Stretch &S : ArrayRef(Path).take_front(MaxPathRows))
    OS << "<tr><td>" << placeOf(S.Origin) << "<td>" << S.From << "<td>" << S.To
       << "<td class=text>" << textOf(S.Origin) << '\n';
  if (Path.size() > MaxPathRows)
    OS << "<tr><td>and " << Path.size() - MaxPathRows << " more\n";
  OS << "</table></details>\n";
}

void Reporter::writeComparison(
    function_ref<CircuitStats(const AdderStyle &)> Rebuild, CircuitStats Own) {
  auto Row = [&](const Algorithm &Method, CircuitStats S) {
    OS << (&Method == Opts.Style.Method ? "<tr class=own><td>" : "<tr><td>")
       << Method.Name << "<td>" << S.Depth << "<td>" << S.Ands << "<td>"
       << S.Xors << '\n';
  };
  OS << "<table><tr><th>Adder<th>Depth<th>AND, OR<th>XOR\n";
  Row(*Opts.Style.Method, Own);
  for (auto *Build :
       {buildSklansky, buildKoggeStone, buildBrentKung, buildRipple})
    for (const Algorithm &Fixed : algorithms())
      if (Fixed.Build == Build && &Fixed != Opts.Style.Method)
        Row(Fixed, Rebuild({&Fixed, Opts.Style.Kind}));
  OS << "</table>\n";
}

void Reporter::writeAdder(const BuiltSum &S, bool IsCritical, bool Draws) {
  ScratchCircuit Trial(Built.Gates);
  AdderRequest Request{S.Final.Request.A, S.Final.Request.B,
                       S.Final.Request.CarryIn};
  Request.Carry = Trial.standIn(S.Final.Request.Carry);
  std::vector<Time> Profile;
  for (auto [A, B] : zip_equal(Request.A, Request.B)) {
    A = Trial.standIn(A);
    B = Trial.standIn(B);
    Profile.push_back(std::max(Trial.Stage.timeOf(A), Trial.Stage.timeOf(B)));
  }
  // Only the outputs that the circuit reads count.
  auto Measure = [&](Bits Word) {
    for (auto [Bit, By] : zip(Word, S.Final.Request.Required))
      Bit = By.isNever() ? Signal() : Bit;
    return measure(Trial.Stage, Word);
  };
  AdderBuilder Builder(Trial.Stage, Opts.Style, Cache);
  const CircuitStats Own =
      Measure(Builder.buildTimed(Request, S.Final.Network).Outputs);
  const uint32_t Origin = Source.Logic.sums()[S.Index].Origin;
  OS << "<details><summary>"
     << (IsCritical ? "<span class=critical>critical</span> " : "")
     << placeOf(Origin) << ": " << Request.width() << " bits, ready at "
     << Own.Depth << " &nbsp; " << textOf(Origin) << "</summary>\n";
  if (Draws) {
    writeSvg(OS << "<div class=picture>", S.Final.Network,
             Builder.poseProblem(Request), Profile,
             utostr(S.Final.Network.size()) + " nodes");
    OS << "</div>";
  }
  writeComparison(
      [&](const AdderStyle &Style) {
        return Measure(
            AdderBuilder(Trial.Stage, Style, Cache).build(Request).Outputs);
      },
      Own);
  OS << "</details>\n";
}

void Reporter::writeAdders() {
  const BitVector Live = Built.Gates.cone(Outputs);
  std::vector<const BuiltSum *> Adders;
  for (const BuiltSum &S : Built.Sums)
    if (!all_of(S.Final.Outputs, [](Signal Bit) { return Bit.isConstant(); }))
      Adders.push_back(&S);
  // Where the steps on gates have rebuilt an adder, only its line is left of
  // it.
  auto IsCritical = [&](const BuiltSum *S) {
    const Bits &Word = S->Final.Outputs;
    return any_of(Word,
                  [&](Signal Bit) { return OnPath.contains(Bit.gate()); }) ||
           (!Live[max_element(Word)->gate()] &&
            OriginsOnPath.contains(
                Lines.lineOf(Source.Logic.sums()[S->Index].Origin)));
  };
  std::stable_partition(Adders.begin(), Adders.end(), IsCritical);

  OS << "<h2>Adders: " << Adders.size()
     << "</h2><p>Those on that path come first. Open one for its arrival "
        "profile, its network, "
        "and fixed adders on the same arrivals. One with time to spare is slow "
        "on purpose, to be small. Each is shown as it was first built; later "
        "steps may have rebuilt its gates.</p>\n";
  size_t Nodes = 0;
  for (const BuiltSum *S : ArrayRef(Adders).take_front(MaxListedAdders))
    writeAdder(*S, IsCritical(S),
               (Nodes += S->Final.Network.terms().size()) <= MaxDrawnNodes);
  if (Adders.size() > MaxListedAdders || Nodes > MaxDrawnNodes)
    OS << "<p>To keep the page light, it lists " << MaxListedAdders
       << " adders and draws " << MaxDrawnNodes << " nodes at most.</p>\n";
}

void Reporter::write(StringRef Name, const ModuleFacts &Facts) {
  OS << "<!doctype html>\n<html lang=en><meta charset=utf-8><meta "
        "name=viewport content='width=device-width'><title>"
     << escaped(Name) << ": depth report</title><style>" << StyleSheet
     << "</style>\n<h1>" << escaped(Name) << "</h1><p>Depth <b>" << Stats.Depth
     << "</b> in the " << escaped(Built.Gates.model().Name) << " model, with "
     << Stats.Ands << " AND and OR gates and " << Stats.Xors << " XOR gates.";
  const Time Delay = *max_element(Facts.Arrivals);
  if (Facts.Module.Stages > 1)
    OS << " It is cut into <b>" << Facts.Module.Stages << "</b> stages.";
  if (Facts.Area)
    OS << " Its cells take <b>" << Delay << " ps</b>, and have the area <b>"
       << format("%.8g", *Facts.Area) << "</b>.";
  OS << "</p>\n";
  writeCriticalPath(OS, Facts, Lines);
  writeSlacks(OS, Facts);
  writeStages(OS, Facts, Lines);
  drawCurve(OS, Facts);
  writePath();
  writeAreaByLine(OS, Facts.Module, Lines);
  OS << "<h2>The whole circuit with fixed adders</h2>\n";
  writeComparison(
      [&](const AdderStyle &Style) {
        SynthesisOptions Fixed = Opts;
        Fixed.Style = Style;
        Fixed.AfterStep = nullptr;
        Fixed.MergedAddends = nullptr;
        Fixed.Hints = nullptr;
        const Design Other =
            synthesize(Source.Logic, Source.Outputs, Fixed, Cache);
        return Other.timing(Facts.Loading).stats();
      },
      Stats);
  writeAdders();
  OS << "</html>\n";
}

void writeModuleReport(raw_ostream &OS, StringRef Name, Extraction &Source,
                       const Design &Built, const SynthesisOptions &Opts,
                       const ModuleFacts &Facts) {
  Reporter(OS, Source, Built, Opts, Facts.Loading).write(Name, Facts);
}

void writeReport(raw_ostream &OS, StringRef Name, Extraction &Source,
                 const Design &Built, const SynthesisOptions &Opts) {
  const ClockedNetlist Module{{},
                              {Name, Built.Gates, Built[Source.Inputs],
                               Built[Source.Outputs], Source.InputPorts,
                               Source.OutputPorts}};
  ModuleFacts Facts{Module, {}};
  const TimingView Times = Module.timing();
  for (Signal S : Module.Logic.Outputs)
    Facts.Arrivals.push_back(std::max(Times.arrival(S), Time(0)));
  writeModuleReport(OS, Name, Source, Built, Opts, Facts);
}

} // namespace igef
