//===- Extracted.h - From a program to a datapath with ports ----*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_EXTRACTED_H
#define IGEF_TOOLS_SYNTH_EXTRACTED_H

#include "Bounds.h"
#include "Program.h"
#include "igef/Datapath/RunRecord.h"
#include "igef/Synth/Entry.h"

namespace igef {

/// A datapath, with the very IR that it was made from.
struct ExtractedProgram {
  Program Code;
  Extraction Result;
  RunRecord Run;
  Entry Door = {};
  PortMap Ports = {};
};

using Extractor = llvm::function_ref<llvm::Expected<Extraction>(
    const llvm::Function &, RunRecord &)>;

/// Prepares a copy of \p Code, which was read from \p Source and started, and
/// runs \p Extract on it.
llvm::Expected<ExtractedProgram>
extractProgram(const Program &Code, ProgramSource Source, UserBounds &Bounds,
               uint64_t MaxGates, Extractor Extract);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_EXTRACTED_H
