//===- GuardSolver.h - What a path can reach --------------------*- C++ -*-===//
//
// A guard such as `if (i < 10)` bounds a loop or an index without making any
// bit constant. A SAT solver sees that. Its effort is counted, and when that
// runs out the answer is the safe one: it may happen.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_SYNTH_GUARDSOLVER_H
#define IGEF_LIB_SYNTH_GUARDSOLVER_H

#include "igef/Datapath/Arithmetic.h"

#include <memory>

namespace CaDiCaL {
class Solver;
} // namespace CaDiCaL

namespace igef {

class GuardSolver {
public:
  explicit GuardSolver(const Datapath &D);
  ~GuardSolver();

  /// For what is too hard to find out, as that a remainder is below its
  /// divisor.
  void knowAtMost(WordRef Word, uint64_t Limit);

  /// Whether all \p Conditions can be 1 together.
  bool isPossible(WordRef Conditions);
  /// Whether \p Word, of up to 64 bits, can be above \p Limit under \p
  /// Conditions.
  bool mayExceed(WordRef Word, uint64_t Limit, WordRef Conditions);
  /// The most that \p Word, of up to 64 bits, can be under \p Conditions.
  uint64_t most(WordRef Word, Bits Conditions);

private:
  void restart();
  bool solve(WordRef Conditions, llvm::function_ref<int()> Question);
  int isAbove(WordRef Word, uint64_t Limit);
  int literalOf(Signal S);
  void define(uint32_t Id);
  void defineSum(const Sum &S);
  int both(int A, int B);
  int differ(int A, int B);
  void addClause(std::initializer_list<int> Literals);

  const Datapath &D;
  /// By its lowest gate, each word whose limit has been given.
  llvm::DenseMap<uint32_t, std::pair<Bits, uint64_t>> Limits;
  std::unique_ptr<CaDiCaL::Solver> Solver;
  llvm::DenseMap<uint32_t, int> Literals;
  /// Gates whose literal is still free.
  std::vector<uint32_t> Undefined;
  int NumVariables = 1; // The first is true.
  int64_t WorkLeft;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_GUARDSOLVER_H
