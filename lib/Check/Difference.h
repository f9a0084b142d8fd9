//===- Difference.h - Where two runs differ, in words ---------------------===//

#ifndef IGEF_LIB_CHECK_DIFFERENCE_H
#define IGEF_LIB_CHECK_DIFFERENCE_H

#include "Interpreter.h"
#include "igef/Check/Equivalence.h"

namespace igef {

/// What the old and the new side show where the new is no refinement.
using Difference = std::optional<std::pair<std::string, std::string>>;

Difference findDifference(const Effect &Old, const Effect &New);
Difference findDifference(const Outcome &Old, const Outcome &New);

std::string show(const Scalar &Lane);
/// The inputs, and what outside code has done.
Counterexample describe(const Signature &Parameters, const InputVector &Inputs,
                        const OutsideWorld &World);

} // namespace igef

#endif // IGEF_LIB_CHECK_DIFFERENCE_H
