//===- CellProof.h - One operation of RTL against its sums ------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_CELLPROOF_H
#define IGEF_LIB_PROOF_CELLPROOF_H

#include "SumAlgebra.h"
#include "igef/Rtl/RtlModule.h"

namespace igef {

/// Whether \p Op has its result wherever that is defined, if the nets have
/// \p Values. \p Calls are the sums that were asked for on its way.
bool proveOperation(SumAlgebra &Algebra, const RtlOperation &Op,
                    llvm::ArrayRef<Lit> Values, llvm::ArrayRef<SumCall> Calls);

/// What \p Op, an AND, an OR or an XOR, gives before any inversion.
Lits encodeLogic(Formula &F, const RtlOperation &Op,
                 llvm::ArrayRef<Lit> Values);

} // namespace igef

#endif // IGEF_LIB_PROOF_CELLPROOF_H
