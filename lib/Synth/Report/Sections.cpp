//===- Sections.cpp - Paths, slacks, stages and area ----------------------===//

#include "Sections.h"
#include "igef/Support/TextFile.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

std::string escaped(StringRef Text) {
  std::string Result;
  raw_string_ostream OS(Result);
  printHTMLEscaped(asUTF8(Text), OS);
  return Result;
}

LineCells::LineCells(ArrayRef<SourceLine> Origins) : Origins(Origins) {
  std::map<std::string, uint32_t> ByLine;
  for (const SourceLine &Line : drop_begin(Origins))
    Firsts.push_back(
        ByLine.try_emplace(Line.str(), Firsts.size()).first->second);
}

std::string LineCells::placeOf(uint32_t Origin) const {
  return Origin ? escaped(shortPlace(Origins[Origin])) : "inputs and controls";
}

std::string LineCells::textOf(uint32_t Origin) {
  return escaped(Texts.textOf(Origins[Origin]));
}

std::vector<Stretch> tracePath(const Circuit &C, ArrayRef<Signal> Outputs,
                               const TimingView &Times,
                               const LineCells &Lines) {
  auto Earlier = [&](Signal A, Signal B) {
    return Times.arrival(A) < Times.arrival(B);
  };
  std::vector<Stretch> Path;
  for (Signal S = *max_element(Outputs, Earlier); !S.isConstant();) {
    const Gate &G = C.gates()[S.gate()];
    const Signal Before = G.isLogic() ? std::max(G.A, G.B, Earlier) : Signal();
    const uint32_t Origin = G.isLogic() ? Lines.lineOf(G.Origin) : 0;
    const Time From = Before.isConstant() ? 0 : Times.arrival(Before);
    if (Path.empty() ||
        (Path.back().Origin != Origin && From < Times.arrival(S)))
      Path.push_back({Origin, From, Times.arrival(S), {}});
    Path.back().From = From;
    Path.back().Gates.push_back(S.gate());
    S = Before;
  }
  std::reverse(Path.begin(), Path.end());
  return Path;
}

void writeCriticalPath(raw_ostream &OS, const ModuleFacts &Facts,
                       LineCells &Lines) {
  const ClockedNetlist &Module = Facts.Module;
  std::vector<PathStep> Steps;
  std::vector<std::string> Notes;
  const Netlist &Logic = Module.Logic;
  const TimingView Times =
      Facts.Loading == TimingView::WithLoads
          ? Module.timing()
          : TimingView(Logic.Gates, Logic.Outputs, Facts.Loading);
  for (const Stretch &S : tracePath(Logic.Gates, Logic.Outputs, Times, Lines)) {
    Steps.push_back({Lines.placeOf(S.Origin), S.To});
    Notes.push_back(Lines.textOf(S.Origin));
  }
  OS << "<h2>The critical path</h2><p>"
     << (Module.Stages > 1 ? "Of the slowest stage, by" : "By")
     << " source line, in the delay model.</p>\n";
  drawPath(OS, Steps, Notes);
  if (Facts.CellPath.empty())
    return;
  Steps = Facts.CellPath;
  for (PathStep &Step : Steps)
    Step.Label = escaped(Step.Label);
  OS << "<p>The slowest path of the cells, in ps.</p>\n";
  drawPath(OS, Steps, {});
}

void writeSlacks(raw_ostream &OS, const ModuleFacts &Facts) {
  std::vector<Time> Required = Facts.Required;
  OS << "<h2>Slack</h2><p>The bit of each output that has the least"
     << (Required.empty() ? ", against the latest of all" : "")
     << ".</p>\n<table><tr><th>Output<th>Ready<th>Required<th>Slack\n";
  Required.resize(Facts.Arrivals.size(), *max_element(Facts.Arrivals));
  size_t First = 0;
  auto WriteRow = [&](StringRef Name, size_t Width, bool NamesBit) {
    size_t Worst = First;
    for (size_t Bit = First; Bit < First + Width; ++Bit)
      if (Required[Bit] - Facts.Arrivals[Bit] <
          Required[Worst] - Facts.Arrivals[Worst])
        Worst = Bit;
    const bool IsFree = Required[Worst].isNever();
    OS << "<tr><td>" << escaped(Name)
       << (NamesBit ? "[" + utostr(Worst - First) + "]" : "") << "<td>"
       << Facts.Arrivals[Worst] << "<td>"
       << (IsFree ? "" : Required[Worst].str()) << "<td>"
       << (IsFree ? "" : (Required[Worst] - Facts.Arrivals[Worst]).str())
       << '\n';
    First += Width;
  };
  for (const Port &P : Facts.Module.Logic.OutputPorts)
    WriteRow(P.Name, P.Width, P.Width > 1);
  if (!Facts.Module.Registers.empty())
    WriteRow("the registers", Facts.Module.Registers.size(), false);
  OS << "</table>\n";
}

void writeStages(raw_ostream &OS, const ModuleFacts &Facts, LineCells &Lines) {
  constexpr size_t MaxLines = 6;
  const ClockedNetlist &Module = Facts.Module;
  if (Module.Clock.empty())
    return;
  struct Row {
    Time Delay;
    size_t Gates = 0, Registers = 0, State = 0;
    SetVector<uint32_t> Origins;
  };
  std::vector<Row> Rows(Module.Latency + 1);
  const std::vector<unsigned> Stages = findStages(Module.Logic, Module);
  for (auto [G, Stage] : zip_equal(Module.Logic.Gates.gates(), Stages))
    if (G.isLogic() && !G.isWire()) {
      ++Rows[Stage].Gates;
      if (G.Origin)
        Rows[Stage].Origins.insert(G.Origin);
    }
  for (auto [Index, At] : enumerate(Facts.Arrivals)) {
    unsigned Stage = Module.Stages - 1;
    if (Index >= Module.numOutputBits()) {
      const Register &R = Module.Registers[Index - Module.numOutputBits()];
      Stage = R.Stage - (R.Kind != Register::State);
      ++(R.Kind == Register::State ? Rows[Stage].State : Rows[Stage].Registers);
    }
    Rows[Stage].Delay = std::max(Rows[Stage].Delay, At);
  }
  OS << "<h2>Stages</h2><p>A result comes " << Module.Latency
     << " cycles after its inputs.</p>\n<table><tr><th>Stage<th>Delay<th>Gates"
        "<th>Registers after it<th>Bits of state<th class=text>Lines\n";
  for (auto [Stage, R] : enumerate(ArrayRef(Rows).take_front(Module.Stages))) {
    std::vector<uint32_t> Origins = R.Origins.getArrayRef();
    sort(Origins);
    OS << "<tr><td>" << Stage + 1 << "<td>" << R.Delay << "<td>" << R.Gates
       << "<td>" << R.Registers << "<td>" << R.State << "<td class=text>";
    interleaveComma(ArrayRef(Origins).take_front(MaxLines), OS,
                    [&](uint32_t Origin) { OS << Lines.placeOf(Origin); });
    OS << (Origins.size() > MaxLines ? ", ...\n" : "\n");
  }
  OS << "</table>\n";
}

void writeAreaByLine(raw_ostream &OS, const ClockedNetlist &Module,
                     LineCells &Lines) {
  constexpr size_t MaxRows = 200;
  struct Row {
    size_t Gates = 0, Registers = 0;
  };
  std::map<uint32_t, Row> ByOrigin;
  const BitVector Live = Module.Logic.Gates.cone(Module.Logic.Outputs);
  size_t Total = 0;
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Module.Logic.Gates.gates()[Id];
        G.isLogic() && !G.isWire()) {
      ++ByOrigin[Lines.lineOf(G.Origin)].Gates;
      ++Total;
    }
  for (const Register &R : Module.Registers)
    ++ByOrigin[Lines.lineOf(R.Origin)].Registers;
  auto Ranked = to_vector_of<std::pair<uint32_t, Row>>(ByOrigin);
  stable_sort(Ranked, [](const auto &A, const auto &B) {
    return A.second.Gates > B.second.Gates;
  });
  OS << "<h2>Where the area is</h2><p>Before any mapping to "
        "cells.</p>\n<table><tr>"
        "<th>Line<th>Gates<th class=text>Share"
     << (Module.Registers.empty() ? "" : "<th>Registers")
     << "<th class=text>Source\n";
  for (const auto &[Origin, Own] : ArrayRef(Ranked).take_front(MaxRows))
    OS << "<tr><td>" << Lines.placeOf(Origin) << "<td>" << Own.Gates
       << "<td><meter max=" << Total << " value=" << Own.Gates << "></meter>"
       << (Module.Registers.empty() ? "" : "<td>" + utostr(Own.Registers))
       << "<td class=text><code>" << Lines.textOf(Origin) << "</code>\n";
  if (Ranked.size() > MaxRows)
    OS << "<tr><td>and " << Ranked.size() - MaxRows << " more\n";
  OS << "</table>\n";
}

} // namespace igef
