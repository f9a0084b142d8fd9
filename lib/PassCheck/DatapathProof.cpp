//===- DatapathProof.cpp - Prove a rewrite of scope=datapath --------------===//

#include "DatapathProof.h"

using namespace llvm;

namespace igef {

/// Whether each bit of each operand is an input of its own, or a constant that
/// is confirmed. Otherwise the datapath would assume something of the operands.
static bool readsOperandsFaithfully(const Rewrite &R, const OperandFacts &Facts,
                                    const SumAlgebra &Algebra) {
  const Derivation &How = *R.How;
  DenseSet<uint32_t> Used;
  for (const Value *Operand : R.Operands) {
    const LaneBits Lanes = How.Values.lookup(Operand);
    const SmallVector<KnownBits, 1> Known = Facts.bitsOf(Operand);
    if (Lanes.empty() || Lanes.size() != Known.size())
      return false;
    for (auto [Word, Bits] : zip_equal(Lanes, Known)) {
      if (Word.size() != Bits.getBitWidth())
        return false;
      for (auto [Bit, S] : enumerate(Word))
        if (S.isConstant()
                ? !(S.isOne() ? Bits.One : Bits.Zero)[Bit]
                : !Algebra.isFreeInput(S) || !Used.insert(S.gate()).second)
          return false;
    }
  }
  return true;
}

bool proveDatapath(const Rewrite &R, const EmittedCode &Emitted,
                   const OperandFacts &Facts, const CheckOptions &Opts) {
  SumAlgebra Algebra(R.How->Made->Words, Opts);
  return Algebra.isWellFormed() && readsOperandsFaithfully(R, Facts, Algebra) &&
         proveLowering(R, Algebra) &&
         proveGates(R, Emitted, Facts, Algebra, Opts) && !Algebra.F.isFull();
}

} // namespace igef
