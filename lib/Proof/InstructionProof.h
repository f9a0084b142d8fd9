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

/// Whether algebra shows that each of \p Calls returns its total.
bool areTotals(const SumAlgebra &Algebra, llvm::ArrayRef<SumCall> Calls);

/// Whether \p Result is \p Wanted wherever \p Care holds, given that \p Calls
/// return their totals. BDDs are tried over \p Operands, unless there are none.
bool proveAroundSums(SumAlgebra &Algebra, llvm::ArrayRef<Lit> Wanted,
                     llvm::ArrayRef<Lit> Result, std::vector<Lits> Operands,
                     Lit Care, llvm::ArrayRef<SumCall> Calls);

/// At least one bit stays.
llvm::ArrayRef<Lit> withoutLeadingZeros(llvm::ArrayRef<Lit> Word);

struct DivisionBits {
  Lits Quotient;
  Lits Remainder;
};

/// Divides with the sums at the front of \p Calls, and uses them up. Nothing if
/// they are not those of a division; anything if \p B is zero.
std::optional<DivisionBits> followDivision(SumAlgebra &Algebra, const Lits &A,
                                           const Lits &B, bool IsSigned,
                                           llvm::ArrayRef<SumCall> &Calls);

/// Whether \p Result is what the division \p Opcode makes of \p A and \p B. It
/// uses up its sums from the front of \p Calls.
bool proveDivision(SumAlgebra &Algebra, unsigned Opcode, const Lits &A,
                   const Lits &B, const Lits &Result,
                   llvm::ArrayRef<SumCall> &Calls);

} // namespace igef

#endif // IGEF_LIB_PROOF_INSTRUCTIONPROOF_H
