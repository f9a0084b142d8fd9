//===- Explorer.h - Ask a solver for inputs ---------------------*- C++ -*-===//
//
// Random inputs miss what a guard such as `if (key == 0x5eed)` protects. The
// effort here is counted and not timed, so the same function always gets the
// same inputs.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_EXPLORER_H
#define IGEF_LIB_CHECK_EXPLORER_H

#include "Deadline.h"
#include "Engines.h"
#include "Interpreter.h"

namespace igef {

/// Calls \p Visit, until it returns false, with inputs on which \p F returns
/// and takes a way that is not yet in \p Taken. If \p IsStarved, any input on
/// which it returns is of use.
void forEachRareVector(const llvm::Function &F, const Signature &Parameters,
                       const llvm::DenseSet<Way> &Taken, bool IsStarved,
                       uint64_t Seed,
                       llvm::function_ref<bool(const InputVector &)> Visit);

struct TrapSearch {
  /// Whether it is proved that there is no such input.
  bool IsNever = false;
  std::optional<InputVector> Suspect = std::nullopt;
};

/// Looks for an input on which a circuit's \p F calls a failed check whose name
/// has \p Name in it. Without a \p Limit the effort is counted.
TrapSearch findTrap(const llvm::Function &F, const Signature &Parameters,
                    llvm::StringRef Name, std::optional<Deadline> Limit);

/// A lane of the result, or a byte of a parameter.
struct OutputPart {
  std::optional<unsigned> Parameter;
  size_t Index;
};

/// Whether some input gives one of \p Parts a value. With
/// \p MindsLocals, all that is computed from an unset local has none.
Answer canBeDefined(const llvm::Function &F, const Signature &Parameters,
                    llvm::ArrayRef<OutputPart> Parts, bool MindsLocals);

} // namespace igef

#endif // IGEF_LIB_CHECK_EXPLORER_H
