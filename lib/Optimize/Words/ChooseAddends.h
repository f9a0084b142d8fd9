//===- ChooseAddends.h - Two sums as one, with chosen addends ---*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_CHOOSEADDENDS_H
#define IGEF_LIB_OPTIMIZE_WORDS_CHOOSEADDENDS_H

#include "igef/Datapath/StepHints.h"

namespace igef {

bool isSameAddend(const Addend &A, const Addend &B);

/// One sum of \p Width bits that adds up \p IfOne where \p Condition is 1, and
/// else \p IfZero. The two cases still lack their totals.
ByCases chooseAddends(Datapath &D, Signal Condition, std::vector<Addend> IfOne,
                      std::vector<Addend> IfZero, unsigned Width);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_CHOOSEADDENDS_H
