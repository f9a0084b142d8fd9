//===- SumAlgebra.h - What follows from the sums of a datapath --*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_SUMALGEBRA_H
#define IGEF_LIB_PASSCHECK_SUMALGEBRA_H

#include "Check/Engines.h"
#include "Check/Polynomial.h"
#include "igef/Check/Equivalence.h"
#include "igef/Datapath/Datapath.h"

namespace igef {

Lit encodeGate(Formula &F, Gate::Kind Op, Lit A, Lit B);

/// The integer that \p Word stands for, modulo 2^Width.
Polynomial polynomialOf(llvm::ArrayRef<Lit> Word, unsigned Width,
                        bool IsSigned = false);
/// The total of \p Addends, with \p LitOf for their bits.
Polynomial polynomialOf(llvm::ArrayRef<Addend> Addends, unsigned Width,
                        llvm::function_ref<Lit(Signal)> LitOf);

/// Compares nodes of one formula by the cheapest means that works. The time
/// limit is for each question.
class Comparer {
public:
  Comparer(Formula &F, const CheckOptions &Opts) : F(F), Opts(Opts) {}

  /// Whether \p A and \p B are proved equal wherever \p Care holds. BDDs are
  /// tried with the bits of \p Words as their variables, unless there are none.
  bool areEqual(llvm::ArrayRef<Lit> A, llvm::ArrayRef<Lit> B,
                llvm::ArrayRef<Lits> Words, Lit Care = True);

private:
  Formula &F;
  const CheckOptions &Opts;
};

/// A datapath as a formula in which the bits of its sums are variables. It
/// reads only the datapath's data, and finds the ranges of the sums on its own.
class SumAlgebra {
public:
  SumAlgebra(const Datapath &D, const CheckOptions &Opts);

  /// Whether each gate and each sum reads only what stands before it. Nothing
  /// else may be asked otherwise.
  bool isWellFormed() const { return IsWellFormed; }
  /// Whether \p S is an input that is no bit of a sum.
  bool isFreeInput(Signal S) const;

  Lit operator[](Signal S) const { return Nodes[S.gate()] ^ S.isInverted(); }
  Lits operator[](llvm::ArrayRef<Signal> Word) const;
  Polynomial totalOf(llvm::ArrayRef<Addend> Addends, unsigned Width) const;

  /// Whether \p A and \p B are proved equal, given what each sum adds up.
  bool areEqual(Polynomial A, const Polynomial &B) const;
  /// Whether \p Word is proved to be the low bits of \p Total.
  bool isValueOf(llvm::ArrayRef<Lit> Word, const Polynomial &Total) const {
    return Word.size() == Total.width() &&
           areEqual(polynomialOf(Word, Word.size()), Total);
  }

  Formula F;
  Comparer Logic;

private:
  /// Signed, and of one width.
  struct Interval {
    llvm::APInt Least;
    llvm::APInt Most;
  };

  void encodeSum(const Sum &S);
  Interval intervalOf(const Number &N, unsigned Width) const;
  bool substituteSum(Polynomial &P, unsigned Index) const;

  const Datapath &D;
  const CheckOptions &Opts;
  bool IsWellFormed = true;
  Lits Nodes;
  std::vector<Interval> Totals;
  /// The index of the sum that a node is a bit of.
  llvm::DenseMap<uint32_t, unsigned> SumOfNode;
};

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_SUMALGEBRA_H
