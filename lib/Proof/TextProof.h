//===- TextProof.h - A file against its netlist -----------------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_TEXTPROOF_H
#define IGEF_LIB_PROOF_TEXTPROOF_H

#include "Check/Formula.h"
#include "igef/Circuit/Netlist.h"

namespace igef {

/// The nodes of the outputs. Without \p HasXor, an XOR is three ANDs. A gate
/// that is a key of \p Known is taken for its value there.
Lits encodeNetlist(Formula &F, const Netlist &Whole, llvm::ArrayRef<Lit> Inputs,
                   bool HasXor = true,
                   const llvm::DenseMap<uint32_t, Lit> *Known = nullptr);

} // namespace igef

#endif // IGEF_LIB_PROOF_TEXTPROOF_H
