//===- Files.cpp - What is written for a module ---------------------------===//

#include "Files.h"
#include "../common/Compile.h"
#include "../common/Tool.h"
#include "igef/Clock/Trace.h"
#include "igef/Support/ChildProcess.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace igef {

std::vector<OutputFile> OutputPaths::files() const {
  std::vector<OutputFile> Files = {{"-o", Netlist},
                                   {ConstraintsFlag, Constraints},
                                   {"--testbench", Testbench},
                                   {"--report", Report}};
  erase_if(Files, [](const OutputFile &File) { return File.Path.empty(); });
  return Files;
}

bool OutputPaths::usesStandardOutput() const {
  return any_of(files(), [](const OutputFile &File) {
    return isStandardOutput(File.Path);
  });
}

Program readProgramFor(const OutputPaths &Paths, ProgramSource Source,
                       LLVMContext &Context) {
  for (StringRef Path : Source.Paths)
    protectFile(Path);
  for_each(Source.ClangFlags, protectResponseFile);
  for_each(Source.RustFlags, protectResponseFile);
  const std::vector<OutputFile> Files = Paths.files();
  orExit(checkOutputs(Files));
  // Only a file that is there already can be included.
  if (none_of(Files, [](const OutputFile &File) {
        return sys::fs::exists(File.Path);
      }))
    return orExit(readProgram(Source, Context));

  // clang adds a line to this list for each file that it includes.
  const ScratchFile Included = orExit(ScratchFile::create());
  append_values(Source.ClangFlags, "-Xclang", "-sys-header-deps", "-Xclang",
                "-header-include-file", "-Xclang", Included.path());
  // rustc writes a rule for make, with a line "FILE:" for each module.
  const ScratchFile Rule = orExit(ScratchFile::create());
  Source.RustFlags.push_back("--emit=dep-info=" + Rule.path());
  Program Read = orExit(readProgram(Source, Context));
  const std::string List = Included.text();
  for (StringRef Path : split(List, '\n'))
    protectFile(Path, "included by a source");
  const std::string Modules = Rule.text();
  for (StringRef Line : split(Modules, '\n'))
    if (Line.consume_back(":"))
      protectFile(join(split(Line, "\\ "), " "), "included by a source");
  orExit(checkOutputs(Files));
  return Read;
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

std::vector<OutputFile> moduleFiles(const Task &Job, const Choice &Found,
                                    const OutputPaths &Paths, StringRef Text,
                                    ArrayRef<Time> Required) {
  const Solution &Chosen = Found.Best;
  const ClockedNetlist &Module = *Chosen.Module;
  std::vector<OutputFile> Files = Paths.files();
  auto Write = [&](StringRef Path, function_ref<void(raw_ostream &)> Fill) {
    for (OutputFile &File : Files)
      if (File.Path == Path)
        File.Text = printed(Fill);
  };
  Write(Paths.Netlist, [&](raw_ostream &OS) { OS << Text; });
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
  return Files;
}

} // namespace igef
