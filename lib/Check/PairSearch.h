//===- PairSearch.h - Ask a solver about two functions --------------------===//
//
// The formulas here know less than the prover's. They only find inputs for the
// interpreter, and never make a proof.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_PAIRSEARCH_H
#define IGEF_LIB_CHECK_PAIRSEARCH_H

#include "Coverage.h"
#include "Engines.h"
#include "Outside.h"

namespace igef {

/// Calls \p Visit, until it returns false, with inputs on which the results may
/// differ, and with inputs for the rare ways of \p Covered. It rules out the
/// ways that it shows to be impossible.
void searchInputs(
    const llvm::Function &Before, const llvm::Function &After,
    const Signature &Parameters, Coverage &Covered, uint64_t Seed,
    const Deadline &Limit,
    llvm::function_ref<bool(const InputVector &, CallResults)> Visit);

/// Whether some choice of its frozen values lets \p F end on \p Inputs as
/// \p Wanted does. \p Sample is one way in which it does end.
Answer canChoose(const llvm::Function &F, const Signature &Parameters,
                 const InputVector &Inputs, const Outcome &Sample,
                 const Outcome &Wanted, const Deadline &Limit);

} // namespace igef

#endif // IGEF_LIB_CHECK_PAIRSEARCH_H
