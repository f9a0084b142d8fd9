//===- QuadraticForms.h - Networks of XORs over ANDs ------------*- C++ -*-===//
//
// A network of XORs adds up ANDs, whose operands are XORs of a few atoms. So
// each result of the network is an XOR of products of two atoms, and of other
// signals.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_QUADRATICFORMS_H
#define IGEF_LIB_OPTIMIZE_WORDS_QUADRATICFORMS_H

#include "WordView.h"

namespace igef {

/// Gates in rising order.
using GateSet = llvm::SmallVector<uint32_t, 2>;

struct QuadraticForms {
  explicit QuadraticForms(const WordView &View);

  struct Operand {
    /// It is their XOR. Empty if the gate is no XOR of atoms.
    GateSet Atoms;
    bool IsInverted = false;
  };
  struct Monomial {
    /// The results that have it as a term.
    GateSet Results;
    /// The gates that bring it.
    GateSet Ands;
  };

  bool isResult(uint32_t Id) const {
    return Results[Id].size() == 1 && Results[Id].front() == Id;
  }

  /// By gate.
  std::vector<Operand> Operands;
  /// By gate: the results that it is a term of. A result hides what is below it
  /// from those above.
  std::vector<GateSet> Results;
  /// By two atoms, the lower first.
  std::map<std::pair<uint32_t, uint32_t>, Monomial> Monomials;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_QUADRATICFORMS_H
