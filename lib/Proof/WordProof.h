//===- WordProof.h - The steps on words, against the datapath ---*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_WORDPROOF_H
#define IGEF_LIB_PROOF_WORDPROOF_H

#include "SumAlgebra.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// Follows \p Outputs through the steps on words, and returns signals of the
/// same values. It calls \p OnGap with the origin of each change that is not
/// proved, and goes on as if it were.
Bits followWords(SumAlgebra &Algebra, llvm::ArrayRef<WordRound> Rounds,
                 Bits Outputs, llvm::function_ref<void(uint32_t)> OnGap);

// Each says whether its reason shows the two words to be equal.
bool proveByMonomials(SumAlgebra &Algebra, const ByMonomials &Reason,
                      const Lits &Old, const Lits &New);
bool proveByOrder(SumAlgebra &Algebra, const ByOrder &Reason, const Lits &Old,
                  const Lits &New);
bool proveByReciprocal(SumAlgebra &Algebra, const ByReciprocal &Reason,
                       const Lits &Old, const Lits &New);

} // namespace igef

#endif // IGEF_LIB_PROOF_WORDPROOF_H
