//===- Equivalence.h - Is the new code a refinement of the old? -----------===//
//
// Where the old code is poison or undefined, the new may do anything. Elsewhere
// it must give the same results. docs/checking.md says what is trusted.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_CHECK_EQUIVALENCE_H
#define IGEF_CHECK_EQUIVALENCE_H

#include "igef/Circuit/Netlist.h"
#include <chrono>

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace igef {

struct CheckOptions {
  using Seconds = std::chrono::duration<double>;
  using Moment = std::chrono::time_point<std::chrono::steady_clock, Seconds>;

  uint64_t Seed = 1;
  /// For the proof of one function or one rewrite, and again for its tests.
  Seconds TimeLimit{60};
  /// False to only run the code.
  bool TriesProof = true;
  /// Told what is checked next.
  std::function<void(const llvm::Twine &)> Progress = nullptr;
  /// Asked before the prover is. True must mean that the second function is
  /// proved to refine the first.
  std::function<bool(const llvm::Function &, const llvm::Function &,
                     const CheckOptions &)>
      ProveOtherwise = nullptr;
  /// False to leave undecided what is not proved.
  bool TriesTests = true;
  /// No step of a proof goes on beyond this.
  Moment End = Moment::max();

  /// How long a step of a proof may take that starts now.
  Seconds timeLeft() const {
    return std::min<Seconds>(TimeLimit, End - std::chrono::steady_clock::now());
  }
  /// Makes the steps that follow share one time limit.
  void startProof() {
    End = std::min<Moment>(End, std::chrono::steady_clock::now() + TimeLimit);
  }
};

/// Inputs on which the two sides were run and gave different results.
struct Counterexample {
  std::vector<std::pair<std::string, std::string>> Inputs;
  std::string Before;
  std::string After;
};

struct Verdict {
  /// From best to worst.
  enum Kind : uint8_t { Proved, Tested, Undecided, Different };

  Kind Result = Undecided;
  /// How many vectors were compared, and whether those were all there are.
  uint64_t Vectors = 0;
  bool IsExhaustive = false;
  /// Why it was not proved, or where it differs.
  std::string Reason = {};
  Counterexample Witness = {};

  llvm::StringRef name() const;
};

struct FunctionVerdict {
  std::string Name;
  Verdict Outcome;
  /// From checkRewrites(): how many there were, and how many were proved.
  unsigned Rewrites = 0;
  unsigned ProvedRewrites = 0;
};

/// Proves the functions equivalent if it can, and else runs them.
Verdict checkFunction(const llvm::Function &Before, const llvm::Function &After,
                      const CheckOptions &Opts = {});

/// Compares the functions of two modules by name. If it has to pass over all of
/// them, they are undecided.
std::vector<FunctionVerdict> checkModules(const llvm::Module &Before,
                                          const llvm::Module &After,
                                          const CheckOptions &Opts = {});

/// Runs \p F and simulates \p Built on the same vectors. \p ArgumentBits has
/// the number of input bits and of output bits of each argument.
Verdict checkNetlist(const llvm::Function &F, const Netlist &Built,
                     llvm::ArrayRef<std::pair<unsigned, unsigned>> ArgumentBits,
                     uint64_t Seed = 1);

} // namespace igef

#endif // IGEF_CHECK_EQUIVALENCE_H
