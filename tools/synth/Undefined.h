//===- Undefined.h - Refuse a result that has no value ----------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_UNDEFINED_H
#define IGEF_TOOLS_SYNTH_UNDEFINED_H

#include "Program.h"
#include "igef/Check/Equivalence.h"

namespace igef {

/// Exits if no input gives some part of the result a value. Returns a verdict
/// if none was found to, and the proof has failed as well.
std::optional<Verdict> refuseUndefinedResult(const Program &Given,
                                             const Program &Started);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_UNDEFINED_H
