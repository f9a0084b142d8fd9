//===- SharePairs.h - Wide gates that share their pairs ---------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_SHAREPAIRS_H
#define IGEF_LIB_OPTIMIZE_WORDS_SHAREPAIRS_H

#include "igef/Circuit/Circuit.h"

namespace igef {

/// Builds for each of \p Rows the AND or the XOR of its signals, with few gates
/// in all. Each is ready at its time in \p Due, if it can be.
Bits sharePairs(Circuit &C, Gate::Kind Op, llvm::ArrayRef<Bits> Rows,
                llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_SHAREPAIRS_H
