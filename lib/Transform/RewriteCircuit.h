//===- RewriteCircuit.h - The gates of one rewrite ------------------------===//

#ifndef IGEF_LIB_TRANSFORM_REWRITECIRCUIT_H
#define IGEF_LIB_TRANSFORM_REWRITECIRCUIT_H

#include "igef/Optimize/Synthesize.h"
#include "igef/Transform/Plan.h"

namespace igef {

/// A circuit whose inputs are the bits of some IR values, at their arrival
/// times.
class RewriteCircuit {
public:
  RewriteCircuit(const DelayModel &Model, const ArrivalInfo &Arrivals)
      : Gates(Model), Arrivals(Arrivals) {}

  /// The inputs and constants that stand for \p V.
  Bits read(llvm::Value *V);

  /// \p V as a word of \p Code, after read().
  BitwiseCode::Value readWord(BitwiseCode &Code, llvm::Value *V) const;

  /// Fills in what \p R reads.
  void describeOperands(Rewrite &R) const;

  /// Takes over \p Built, which was made from these gates.
  void adopt(Design &&Built);
  /// Gives \p R the gates as i1 operations, with \p Outputs split as its root's
  /// type is, and the places of \p Rows among them.
  void listAsBits(Rewrite &R, llvm::ArrayRef<Signal> Outputs,
                  llvm::ArrayRef<Signal> Rows = {}) const;

  /// Puts the real times of \p Outputs in place of an estimate. The constants
  /// stay those of the analysis, which igef-check can confirm on its own.
  void refine(Profile &Estimate, llvm::ArrayRef<Signal> Outputs) const;

  Circuit Gates;

private:
  const ArrivalInfo &Arrivals;
  llvm::SmallVector<llvm::Value *, 2> Operands;
  llvm::SmallVector<Bits, 2> OperandBits;
};

/// Plans the add-like instruction \p Root as one adder, and refines its
/// \p Estimate. \p Required is empty, or has a time for each bit.
Rewrite planAdder(llvm::Instruction &Root, Profile &Estimate,
                  const ArrivalInfo &Arrivals, llvm::ArrayRef<Time> Required,
                  const Options &Opts, NetworkCache &Cache, bool WithBaseline);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REWRITECIRCUIT_H
