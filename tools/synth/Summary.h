//===- Summary.h - What igef-synth says at the end --------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_SUMMARY_H
#define IGEF_TOOLS_SYNTH_SUMMARY_H

#include "Search.h"
#include "igef/Proof/NetlistProof.h"

namespace igef {

std::string describeModule(const Task &Job, const Solution &Chosen);
std::string describeCurve(const Task &Job, const Choice &Found);

/// What has become of the globals, how well the user's bounds hold, and what is
/// assumed.
std::string describeProgram(const ExtractedProgram &Extracted,
                            const std::optional<Verdict> &Loops);

/// The lines that go before a module in Verilog.
std::string commentOnAssumptions(const ExtractedProgram &Extracted);

/// " for a = 1, b = 2", or nothing if there are no inputs.
std::string describeInputs(const Counterexample &Witness);

void printVerdict(llvm::raw_ostream &OS, const NetlistVerdict &Checked);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_SUMMARY_H
