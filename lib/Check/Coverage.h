//===- Coverage.h - The ways that the tests have taken --------------------===//

#ifndef IGEF_LIB_CHECK_COVERAGE_H
#define IGEF_LIB_CHECK_COVERAGE_H

#include "Interpreter.h"

namespace igef {

/// A compare has no code of its own for either result.
inline bool isCode(Way Choice) {
  return !llvm::isa<llvm::CmpInst>(Choice.first);
}

/// It covers two functions, and the callees that get no verdict of their own.
class Coverage {
public:
  Coverage(const llvm::Function &Before, const llvm::Function &After);

  /// Counts the ways of one test. True if it is the first to take one of them.
  bool add(const llvm::DenseSet<Way> &Taken);
  unsigned count(Way Choice) const { return Counts.lookup(Choice); }
  /// No input on which the old side is defined takes this way.
  void ruleOut(Way Choice) { Impossible.insert(Choice); }
  /// The possible ways that fewer than \p Count tests have taken, the rarest
  /// first.
  std::vector<Way> rareWays(unsigned Count) const;
  /// Whether a test has taken each way that may be possible.
  bool isFull() const;
  /// Names code that no test has run and that only the new side has, if any.
  std::string findUntestedChange() const;

private:
  bool isMissed(Way Choice) const;
  llvm::hash_code hashOf(const llvm::Value &V, unsigned Depth,
                         bool IsRoot = false) const;
  llvm::hash_code hashOfEdge(const llvm::Instruction &Exit,
                             unsigned Index) const;
  llvm::hash_code hashOf(Way Choice) const;

  std::vector<Way> OldWays, NewWays;
  llvm::DenseMap<Way, unsigned> Counts;
  llvm::DenseSet<Way> Impossible;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_COVERAGE_H
