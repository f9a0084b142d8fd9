//===- Tester.h - Run two functions side by side --------------------------===//

#ifndef IGEF_LIB_CHECK_TESTER_H
#define IGEF_LIB_CHECK_TESTER_H

#include "Interpreter.h"
#include "igef/Check/Equivalence.h"

namespace igef {

class Tester {
public:
  /// With \p IsCircuit, \p After may do anything where \p Before traps.
  Tester(const llvm::Function &Before, const llvm::Function &After,
         const Signature &Parameters, const CheckOptions &Opts,
         bool IsCircuit = false);

  /// Runs one vector. It is undecided if the old side gives nothing to compare.
  /// If the new side needs more of some memory, it runs again with no more than
  /// the old side needs.
  Verdict compare(const InputVector &Inputs);

  /// Runs the vectors of Vectors.h, within a bound on the work.
  Verdict run();

private:
  /// Whether the old code has promised that \p Inputs do not overlap so.
  bool overlapsWrongly(const InputVector &Inputs) const;
  Counterexample describe(const InputVector &Inputs) const;

  const llvm::Function &Before;
  const llvm::Function &After;
  const Signature &Parameters;
  const CheckOptions &Opts;
  bool IsCircuit;
  std::vector<llvm::StringRef> GlobalNames;
  uint64_t Steps = 0;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_TESTER_H
