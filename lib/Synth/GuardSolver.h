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

  /// Whether all \p Conditions can be 1 together.
  bool isPossible(WordRef Conditions);
  /// The most that \p Word, of up to 64 bits, can be under \p Conditions.
  uint64_t most(WordRef Word, Bits Conditions);

private:
  void restart();
  int literalOf(Signal S);
  void define(uint32_t Id);
  void defineSum(const Sum &S);
  int both(int A, int B);
  int differ(int A, int B);
  void addClause(std::initializer_list<int> Literals);

  const Datapath &D;
  std::unique_ptr<CaDiCaL::Solver> Solver;
  llvm::DenseMap<uint32_t, int> Literals;
  /// Gates whose literal is still free.
  std::vector<uint32_t> Undefined;
  int NumVariables = 1; // The first is true.
  int64_t WorkLeft;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_GUARDSOLVER_H
