//===- Comparer.h - Equal nodes, by the cheapest means ----------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_COMPARER_H
#define IGEF_LIB_PROOF_COMPARER_H

#include "Check/Engines.h"
#include <functional>

namespace igef {

class Comparer {
public:
  /// The time limit is for each question. Once one has come to it, those that
  /// follow get less.
  Comparer(Formula &F, Deadline::Seconds TimeLimit)
      : F(F), TimeLimit(TimeLimit) {}

  Deadline deadline() const { return Deadline(TimeLimit / Impatience); }

  /// Whether \p A and \p B are proved equal wherever \p Care holds. BDDs are
  /// tried with the bits of \p Words as their variables, unless there are none.
  bool areEqual(llvm::ArrayRef<Lit> A, llvm::ArrayRef<Lit> B,
                llvm::ArrayRef<Lits> Words, Lit Care = True);
  /// Whether BDDs alone prove them equal, as functions of \p Words.
  bool areSameFunction(llvm::ArrayRef<Lit> A, llvm::ArrayRef<Lit> B,
                       llvm::ArrayRef<Lits> Words);
  /// Whether it is proved that none of \p Faults can be true.
  bool isNever(llvm::ArrayRef<Lit> Faults);
  /// The same, but it looks only at so many nodes nearby, and not for long.
  bool isPlainlyNever(llvm::ArrayRef<Lit> Faults, size_t MaxWindow);

  /// Gets the values of the variables for which a fault is true.
  std::function<void(llvm::function_ref<bool(Lit)>)> OnFault;

private:
  Formula &F;
  const Deadline::Seconds TimeLimit;
  unsigned Impatience = 1;
};

} // namespace igef

#endif // IGEF_LIB_PROOF_COMPARER_H
