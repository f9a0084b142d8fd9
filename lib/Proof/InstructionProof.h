//===- InstructionProof.h - One instruction against its sums ----*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_INSTRUCTIONPROOF_H
#define IGEF_LIB_PROOF_INSTRUCTIONPROOF_H

#include "Check/Semantics.h"
#include "SumAlgebra.h"

namespace igef {

/// Whether \p I is a sum, a product or a division, whose proof builds no gates
/// for it.
bool isProvedByAlgebra(const llvm::Instruction &I);

/// Whether \p I, on \p Operands that are no poison, has the lanes \p Result
/// wherever it is defined. \p Calls are the sums that were asked for on its
/// way.
bool proveInstruction(SumAlgebra &Algebra, const llvm::Instruction &I,
                      llvm::ArrayRef<Symbols> Operands,
                      llvm::ArrayRef<Lits> Result,
                      llvm::ArrayRef<SumCall> Calls);

/// At least one bit stays.
llvm::ArrayRef<Lit> withoutLeadingZeros(llvm::ArrayRef<Lit> Word);

/// Whether \p Result is what the division \p Opcode makes of \p A and \p B. It
/// uses up its sums from the front of \p Calls.
bool proveDivision(SumAlgebra &Algebra, unsigned Opcode, const Lits &A,
                   const Lits &B, const Lits &Result,
                   llvm::ArrayRef<SumCall> &Calls);

} // namespace igef

#endif // IGEF_LIB_PROOF_INSTRUCTIONPROOF_H
