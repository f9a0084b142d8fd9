//===- SumAlgebra.h - What follows from the sums of a datapath --*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_SUMALGEBRA_H
#define IGEF_LIB_PROOF_SUMALGEBRA_H

#include "Check/Polynomial.h"
#include "Comparer.h"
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

/// A datapath as a formula in which the bits of its sums are variables. It
/// reads only the datapath's data, and finds the ranges of the sums on its own.
class SumAlgebra {
public:
  /// With \p DefinesSums they are cuts above textbook adders instead, so that a
  /// solver can reason about a whole function.
  SumAlgebra(const Datapath &D, const CheckOptions &Opts,
             bool DefinesSums = false);

  const Datapath &words() const { return D; }
  /// Whether each gate and each sum reads only what stands before it. Nothing
  /// else may be asked otherwise.
  bool isWellFormed() const { return IsWellFormed; }
  /// Whether \p S is an input that is no bit of a sum.
  bool isFreeInput(Signal S) const;
  /// Whether all are, and are distinct.
  bool areFreeInputs(llvm::ArrayRef<Signal> Inputs) const;

  Lit operator[](Signal S) const { return Nodes[S.gate()] ^ S.isInverted(); }
  Lits operator[](llvm::ArrayRef<Signal> Word) const;
  /// The total of \p Addends in textbook gates.
  Lits addUp(llvm::ArrayRef<Addend> Addends, unsigned Width);
  Lits addUp(llvm::ArrayRef<Addend> Addends, unsigned Width,
             llvm::function_ref<Lit(Signal)> LitOf);
  Polynomial totalOf(llvm::ArrayRef<Addend> Addends, unsigned Width) const;
  bool fitsUnsigned(llvm::ArrayRef<Addend> Addends, unsigned Width) const;
  /// A number that is the total of sum \p Index modulo 2^Width, if its bits
  /// make one.
  std::optional<Number> resultOf(unsigned Index, unsigned Width) const;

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
  Interval intervalOf(llvm::ArrayRef<Addend> Addends) const;
  bool substituteSum(Polynomial &P, unsigned Index) const;

  const Datapath &D;
  const bool DefinesSums;
  /// The last bit of the sums that the source has asked for.
  uint32_t LastGivenGate = 0;
  bool IsWellFormed = true;
  Lits Nodes;
  std::vector<Interval> Totals;
  /// The index of the sum that a node is a bit of.
  llvm::DenseMap<uint32_t, unsigned> SumOfNode;
};

} // namespace igef

#endif // IGEF_LIB_PROOF_SUMALGEBRA_H
