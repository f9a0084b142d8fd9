//===- Files.cpp - What is written for a module ---------------------------===//

#include "Files.h"
#include "../common/Tool.h"
#include "igef/Clock/Trace.h"

#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace igef {

void OutputPaths::validate(ArrayRef<std::string> Sources) const {
  std::vector<std::string> Taken = Sources;
  // Standard input is no file that could be lost.
  erase(Taken, "-");
  for (auto [Flag, Path] : {std::pair<StringRef, StringRef>("-o", Netlist),
                            {"--sdc", Constraints},
                            {"--testbench", Testbench},
                            {"--report", Report}}) {
    for (StringRef Other : Taken)
      if (!Path.empty() && (Path == Other || sys::fs::equivalent(Path, Other)))
        exitWithError(Flag + " would overwrite '" + Path +
                      "'; give it a file of its own");
    Taken.emplace_back(Path);
  }
}

bool OutputPaths::usesStandardOutput() const {
  return is_contained({Netlist, Constraints, Testbench, Report}, "-");
}

std::string netlistText(const Task &Job, const Solution &Chosen,
                        const NetlistFormat &Format,
                        ArrayRef<OriginNote> Notes) {
  const ClockedNetlist &Module = *Chosen.Module;
  std::string Text;
  raw_string_ostream OS(Text);
  if (Chosen.Cells)
    writeCellVerilog(OS, *Chosen.Cells, Module, Job.Cells->library(), Notes);
  else if (Format.Write == writeVerilog)
    writeClockedVerilog(OS, Module.Logic, Module, Notes);
  else if (Job.Clocked)
    writeClockedAiger(OS, Module.Logic, Module,
                      Format.Write == writeBinaryAiger);
  else
    Format.Write(OS, Module.Logic);
  return Text;
}

void writeCompanions(const Task &Job, const Choice &Found,
                     const OutputPaths &Paths, ArrayRef<Time> Required) {
  const Solution &Chosen = Found.Best;
  const ClockedNetlist &Module = *Chosen.Module;
  auto Write = [](StringRef Path, function_ref<void(raw_ostream &)> Fill) {
    if (!Path.empty())
      orExit(writeFile(Path, Fill));
  };
  Write(Paths.Constraints, [&](raw_ostream &OS) {
    Time Period = std::max(Chosen.delay(), Time(1));
    for (Time By : Required)
      Period = By.isNever() ? Period : std::max(Period, By);
    writeSdc(OS, Module, Job.Cells->library(), Period, Required);
  });
  Write(Paths.Testbench, [&](raw_ostream &OS) {
    writeTestbench(OS, Module,
                   traceMachine(*Chosen.From->Machine, Module,
                                /*ResetsFirst=*/Job.Cells.has_value()));
  });
  Write(Paths.Report, [&](raw_ostream &OS) {
    ModuleFacts Facts{Module, Chosen.Arrivals, Required};
    if (Chosen.Mapped) {
      for (const CellTiming::Step &Step : Chosen.Mapped->Path)
        Facts.CellPath.push_back({Step.Label, Step.At});
      Facts.Area = Chosen.Mapped->Area;
    }
    Facts.Curve = Found.Curve;
    Facts.SizeName = Found.SizeName;
    writeModuleReport(OS, plainName(Job.Program.Code.Symbol, true),
                      Job.Program.Result, Chosen.From->Built, Chosen.From->Plan,
                      Facts);
  });
}

} // namespace igef
