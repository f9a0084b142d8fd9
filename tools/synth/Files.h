//===- Files.h - What is written for a module -------------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_FILES_H
#define IGEF_TOOLS_SYNTH_FILES_H

#include "Program.h"
#include "Search.h"
#include "igef/Support/OutputFiles.h"

namespace igef {

/// An empty path is a file that is not wanted.
struct OutputPaths {
  std::string Netlist;
  std::string Constraints;
  std::string Testbench;
  std::string Report;
  llvm::StringRef ConstraintsFlag = "--sdc";

  /// Those that are wanted, without their texts.
  std::vector<OutputFile> files() const;
  bool usesStandardOutput() const;
};

/// Reads the program. Exits if an output cannot be written, or would overwrite
/// another, a source, a file that a source includes, or any other input so far.
Program readProgramFor(const OutputPaths &Paths, ProgramSource Source,
                       llvm::LLVMContext &Context);

std::string netlistText(const Task &Job, const Solution &Chosen,
                        const NetlistFormat &Format,
                        llvm::ArrayRef<OriginNote> Notes);

/// The netlist, whose text is \p Text, the constraints, the testbench and the
/// report. \p Required is empty, or has a time for each output of the module's
/// logic.
std::vector<OutputFile> moduleFiles(const Task &Job, const Choice &Found,
                                    const OutputPaths &Paths,
                                    llvm::StringRef Text,
                                    llvm::ArrayRef<Time> Required);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_FILES_H
