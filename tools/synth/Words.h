//===- Words.h - Word-level Verilog, written and checked --------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_WORDS_H
#define IGEF_TOOLS_SYNTH_WORDS_H

#include "Extracted.h"
#include "igef/Check/Equivalence.h"

namespace igef {

struct WordLevelModule {
  std::string Text;
  Verdict Checked;
};

/// One operator for each instruction, which can be proved. Nothing unless LLVM
/// makes straight-line code on integers of \p Input.
std::optional<WordLevelModule> writeInstructions(const Program &Input,
                                                 const ProgramSource &Source,
                                                 const CheckOptions &Opts);

/// For any other code. The text is read back, and simulated against the IR and
/// the \p Given program.
WordLevelModule writeDatapath(const Program &Given,
                              const ExtractedProgram &Extracted,
                              uint64_t MaxGates);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_WORDS_H
