//===- ProgramCheck.h - Hold a netlist against its program ------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PROGRAMCHECK_H
#define IGEF_TOOLS_SYNTH_PROGRAMCHECK_H

#include "Extracted.h"
#include "igef/Check/Equivalence.h"

namespace igef {

/// Runs \p Built, which has the ports of \p Extracted, against a sequence of
/// calls of
/// \p Given, which has not been started. If that goes worse than the other
/// checks, it replaces their verdict, \p Checked. They cover all of a netlist
/// that has neither declared ports nor globals.
void checkAgainstProgram(const Program &Given,
                         const ExtractedProgram &Extracted,
                         const Netlist &Built, Verdict &Checked);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PROGRAMCHECK_H
