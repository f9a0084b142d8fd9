//===- SharedNodes.h - Where the logic of two gates meets -----------------===//

#ifndef IGEF_LIB_PROOF_SHAREDNODES_H
#define IGEF_LIB_PROOF_SHAREDNODES_H

#include "Check/Formula.h"

namespace igef {

/// The nodes at which the logic of \p A meets that of \p B, so that both are
/// functions of them. They are in the order of their first readers. An adder is
/// built column by column, so that interleaves its operands, as a BDD needs.
/// Empty if they lie too far down.
Lits findSharedNodes(const Formula &F, Lit A, Lit B);

} // namespace igef

#endif // IGEF_LIB_PROOF_SHAREDNODES_H
