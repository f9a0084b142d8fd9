//===- Orderings.h - Compares that are spelled in parts ---------*- C++ -*-===//
//
// Yosys's alumacc turns a > b into ~(a < b | a == b), and a signed a < b into
// an XOR of an adder's top bits. The steps on words want the one compare back.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_RTL_ORDERINGS_H
#define IGEF_LIB_RTL_ORDERINGS_H

#include "igef/Datapath/Arithmetic.h"

namespace igef {

/// As anyOf(), but the same signal for the same bits in any order.
Signal anyInOrder(Datapath &D, Bits Word);

class Orderings {
public:
  explicit Orderings(Datapath &D) : D(D) {}

  /// Returns A < B, and remembers the two.
  Signal add(const Number &A, const Number &B);
  Signal equal(const Number &A, const Number &B);
  /// One compare, if \p S is logic on the compares of two numbers; else \p S.
  Signal simplify(Signal S);

private:
  /// A bit for each of A < B, A == B and A > B.
  enum Outcome : uint8_t { Less = 1, Equal = 2, Greater = 4, Any = 7 };
  /// The outcomes for which a signal is 1.
  struct Relation {
    size_t Pair;
    unsigned Outcomes;
  };

  void remember(Signal S, Relation Meaning);
  std::optional<Relation> relationOf(Signal S, unsigned Depth) const;
  Signal cancelXors(Signal S) const;

  Datapath &D;
  std::vector<std::pair<Number, Number>> Pairs;
  /// By gate.
  llvm::DenseMap<uint32_t, Relation> Known;
};

} // namespace igef

#endif // IGEF_LIB_RTL_ORDERINGS_H
