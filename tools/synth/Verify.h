//===- Verify.h - Check each step to the module -----------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_VERIFY_H
#define IGEF_TOOLS_SYNTH_VERIFY_H

#include "Candidate.h"
#include "igef/Proof/NetlistProof.h"

namespace igef {

/// Simulates each step, and proves it too if the options say so. The program
/// must have the datapath of the candidate.
NetlistVerdict verify(const Task &Job, const Solution &Chosen,
                      const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_VERIFY_H
