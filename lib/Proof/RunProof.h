//===- RunProof.h - A function against its datapath -------------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_RUNPROOF_H
#define IGEF_LIB_PROOF_RUNPROOF_H

#include "Check/NetlistTester.h"
#include "SumAlgebra.h"
#include "igef/Proof/NetlistProof.h"

namespace igef {

struct RunProof {
  std::vector<ProofGap> Gaps;
  /// Whether an input was seen on which an output is defined. Without one there
  /// may be nothing to prove.
  bool IsEverDefined = false;
};

/// Runs \p F with the checker's own encoder. Each value is proved equal to the
/// signals that the hints give it, and those then take its place. So each
/// question is about one instruction. The inputs of \p Hints must be free.
RunProof proveRun(const llvm::Function &F, PortWidths Widths,
                  const NetlistHints &Hints, SumAlgebra &Algebra,
                  const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PROOF_RUNPROOF_H
