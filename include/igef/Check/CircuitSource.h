//===- CircuitSource.h - Checks around a netlist ----------------*- C++ -*-===//

#ifndef IGEF_CHECK_CIRCUITSOURCE_H
#define IGEF_CHECK_CIRCUITSOURCE_H

#include "igef/Check/Equivalence.h"
#include "llvm/IR/Instruction.h"

namespace igef {

/// A result that no input gives a value.
struct UndefinedResult {
  /// The read of a variable that was never set, if that is the cause.
  const llvm::Instruction *Read = nullptr;
  /// The name of that variable, or else what a run has met, if anything.
  std::string Cause;
};

/// \p F should have its local variables still. It finds only what it can prove.
std::optional<UndefinedResult> findUndefinedResult(const llvm::Function &F);

/// Reads \p Text, as writeWordLevelVerilog() writes it, by the rules of
/// Verilog, and holds it against \p F. It takes the module of \p F for its own.
Verdict checkWordLevelVerilog(llvm::Function &F, llvm::StringRef Text,
                              const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_CHECK_CIRCUITSOURCE_H
