//===- Comparer.h - Equal nodes, by the cheapest means ----------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_COMPARER_H
#define IGEF_LIB_PROOF_COMPARER_H

#include "Check/Engines.h"
#include "igef/Check/Equivalence.h"
#include <functional>

namespace igef {

class Comparer {
public:
  /// The time limit is for each question. Once one has come to it, those that
  /// follow get less.
  Comparer(Formula &F, CheckOptions Opts) : F(F), Opts(std::move(Opts)) {}

  Deadline deadline() const { return Deadline(Opts.timeLeft() / Impatience); }

  /// Whether \p A and \p B are proved equal wherever \p Care holds. BDDs are
  /// tried with the bits of \p Words as their variables, unless there are none.
  bool areEqual(llvm::ArrayRef<Lit> A, llvm::ArrayRef<Lit> B,
                llvm::ArrayRef<Lits> Words, Lit Care = True);
  /// Whether BDDs alone prove them equal, as functions of \p Words.
  bool areSameFunction(llvm::ArrayRef<Lit> A, llvm::ArrayRef<Lit> B,
                       llvm::ArrayRef<Lits> Words);
  /// The same, but it gives up unless the diagrams are small.
  bool arePlainlySame(Lit A, Lit B, llvm::ArrayRef<Lits> Words);
  /// Whether it is proved that none of \p Faults can be true.
  bool isNever(llvm::ArrayRef<Lit> Faults);
  /// The same, but it looks only at so many nodes nearby, and not for long.
  bool isPlainlyNever(llvm::ArrayRef<Lit> Faults, size_t MaxWindow);

  /// Gets the values of the variables for which a fault is true.
  std::function<void(llvm::function_ref<bool(Lit)>)> OnFault;

private:
  Formula &F;
  const CheckOptions Opts;
  unsigned Impatience = 1;
};

} // namespace igef

#endif // IGEF_LIB_PROOF_COMPARER_H
