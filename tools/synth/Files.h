//===- Files.h - What is written for a module -------------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_FILES_H
#define IGEF_TOOLS_SYNTH_FILES_H

#include "Search.h"

namespace igef {

/// An empty path is a file that is not wanted.
struct OutputPaths {
  std::string Netlist;
  std::string Constraints;
  std::string Testbench;
  std::string Report;

  /// Exits if two are the same file, or if one of the others is a source.
  void validate(llvm::ArrayRef<std::string> Sources) const;
  bool usesStandardOutput() const;
};

std::string netlistText(const Task &Job, const Solution &Chosen,
                        const NetlistFormat &Format,
                        llvm::ArrayRef<OriginNote> Notes);

/// The constraints, the testbench and the report. \p Required is empty, or has
/// a time for each output of the module's logic.
void writeCompanions(const Task &Job, const Choice &Found,
                     const OutputPaths &Paths, llvm::ArrayRef<Time> Required);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_FILES_H
