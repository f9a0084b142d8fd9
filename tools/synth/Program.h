//===- Program.h - From the user's file to a datapath -----------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PROGRAM_H
#define IGEF_TOOLS_SYNTH_PROGRAM_H

#include "igef/Datapath/RunRecord.h"
#include "igef/Synth/Extract.h"

namespace igef {

/// What the command line says about the input.
struct ProgramSource {
  std::string Path;
  std::string TopName;
  std::vector<std::string> ClangFlags;
};

/// A function, and the module that owns it.
struct Program {
  std::unique_ptr<llvm::Module> Whole;
  llvm::Function *Top;

  Program clone() const;
};

/// Reads IR, or compiles C or C++, and gives it the meaning of a circuit.
llvm::Expected<Program> readProgram(ProgramSource Source,
                                    llvm::LLVMContext &Context);

/// A datapath, with the very IR that it was made from.
struct ExtractedProgram {
  Program Code;
  Extraction Result;
  RunRecord Run;
};

using Extractor = llvm::function_ref<llvm::Expected<Extraction>(
    const llvm::Function &, RunRecord &)>;

/// Prepares \p Code, which was read from \p Source, and runs \p Extract on it.
llvm::Expected<ExtractedProgram>
extractProgram(Program Code, ProgramSource Source, Extractor Extract);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PROGRAM_H
