//===- Engines.h - The SAT solver and the BDD package ---------------------===//

#ifndef IGEF_LIB_CHECK_ENGINES_H
#define IGEF_LIB_CHECK_ENGINES_H

#include "Deadline.h"
#include "Formula.h"
#include <memory>

namespace CaDiCaL {
class Solver;
} // namespace CaDiCaL

namespace igef {

enum class Answer : uint8_t { Never, Possible, Unknown };

/// Asks CaDiCaL whether a literal can be true. Clauses are added on demand, and
/// what it learns stays for the next question.
class SatEngine {
public:
  /// With \p IgnoresHard, hard nodes are free: only Never can then be trusted.
  SatEngine(const Formula &F, bool IgnoresHard, const Deadline &Limit);
  ~SatEngine();

  /// A negative \p Conflicts leaves only the deadline.
  Answer solve(Lit Goal, int Conflicts);
  /// The same, but nodes beyond the nearest \p Window are free. So it is for
  /// one question only, and only Never can be trusted.
  Answer solveNearby(Lit Goal, size_t Window, int Conflicts);
  /// Whether the window has held all that the question depends on.
  bool isWhole() const { return !IsCutShort; }
  /// Whether it has left a hard node free.
  bool hasIgnored() const { return HasIgnored; }
  /// Whether \p L has come up in a question.
  bool knows(Lit L) const { return L <= True || Variables.contains(nodeOf(L)); }
  /// The value of \p L after Possible; false unless it has come up.
  bool valueOf(Lit L) const;

private:
  class Timer;
  int toSolver(Lit L) const;

  const Formula &F;
  bool IgnoresHard;
  size_t NodesLeft = SIZE_MAX;
  bool IsCutShort = false;
  bool HasIgnored = false;
  std::unique_ptr<Timer> Stopper;
  std::unique_ptr<CaDiCaL::Solver> Solver;
  llvm::DenseMap<uint32_t, int> Variables;
};

/// Compares functions of a few words with BuDDy. With the words' bits
/// interleaved a carry has a BDD of linear size, where SAT would need minutes.
class BddEngine {
public:
  /// The bits of \p Words are taken as free variables. It gives up once it
  /// has made \p Effort nodes.
  BddEngine(const Formula &F, llvm::ArrayRef<Lits> Words, const Deadline &Limit,
            int64_t Effort = INT64_MAX);
  ~BddEngine();

  /// Whether \p A and \p B can differ. Unknown if they depend on more than the
  /// words, or grow too large.
  Answer canDiffer(Lit A, Lit B);

private:
  struct Diagrams;
  const Formula &F;
  const Deadline &Limit;
  int64_t NodesLeft;
  std::unique_ptr<Diagrams> Built;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_ENGINES_H
