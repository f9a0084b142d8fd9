//===- CircuitSource.h - Checks around a netlist ----------------*- C++ -*-===//

#ifndef IGEF_CHECK_CIRCUITSOURCE_H
#define IGEF_CHECK_CIRCUITSOURCE_H

#include "igef/Check/Equivalence.h"
#include "llvm/IR/Instruction.h"

namespace igef {

/// A part of a result that no input gives a value.
struct UndefinedResult {
  /// The instruction that is to blame, if one is known.
  const llvm::Instruction *At = nullptr;
  /// The name of the variable that it reads, or else the reason, if any is
  /// known.
  std::string Cause;
  /// False if no input was found to give it one, though there may be such.
  bool IsProved = true;
};

/// One that comes from a local which is never set. \p F should have its local
/// variables still.
std::optional<UndefinedResult> findUnsetVariable(const llvm::Function &F);
/// Which of \p Bits, each by argument and offset, \p F always leaves as a copy
/// of a local that was never set. It finds only what it can prove.
std::optional<size_t>
findUnsetBit(const llvm::Function &F,
             llvm::ArrayRef<std::pair<unsigned, uint64_t>> Bits);
/// One that comes from anything else, such as a shift that is too wide.
std::optional<UndefinedResult> findUndefinedResult(const llvm::Function &F);

/// Holds the loops of \p F, whose arguments have \p Widths input and output
/// bits, to the bounds that the user gave them. If one runs longer, the verdict
/// is Different, its reason names the loop, and its witness has the inputs.
Verdict checkLoopBounds(const llvm::Function &F,
                        llvm::ArrayRef<std::pair<unsigned, unsigned>> Widths,
                        const CheckOptions &Opts);

/// Reads word-level Verilog as a new function in \p M. It has an argument for
/// each input port, and returns the output port, or a struct of them.
llvm::Expected<llvm::Function *> readWordLevelVerilog(llvm::StringRef Text,
                                                      llvm::Module &M);

/// Reads \p Text, as writeWordLevelVerilog() writes it, by the rules of
/// Verilog, and holds it against \p F. It takes the module of \p F for its own.
Verdict checkWordLevelVerilog(llvm::Function &F, llvm::StringRef Text,
                              const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_CHECK_CIRCUITSOURCE_H
