//===- OperandFacts.h - What a rewrite may assume ---------------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_OPERANDFACTS_H
#define IGEF_LIB_PASSCHECK_OPERANDFACTS_H

#include "Check/ConstantBits.h"
#include "igef/Transform/Plan.h"

#include "llvm/Analysis/ValueTracking.h"

namespace igef {

/// It is found before any code is emitted, since LLVM looks only a few
/// instructions ahead to see whether a value may be undef.
struct OperandFacts {
  OperandFacts(const llvm::Function &F, const Plan &Planned)
      : Layout(F.getDataLayout()), Constants(findConstantBits(F)) {
    for (const Rewrite &R : Planned.Rewrites)
      for (const llvm::Value *Operand : R.Operands)
        if (llvm::isGuaranteedNotToBeUndefOrPoison(Operand))
          Defined.insert(Operand);
  }

  /// The bits of each lane that are confirmed to be constant.
  llvm::SmallVector<llvm::KnownBits, 1> bitsOf(const llvm::Value *V) const {
    return lookUpConstantBits(Constants, V, Layout);
  }
  /// Whether it is neither undef nor poison, and so needs no freeze.
  bool isDefined(const llvm::Value *V) const { return Defined.contains(V); }

private:
  const llvm::DataLayout &Layout;
  ConstantBits Constants;
  llvm::SmallPtrSet<const llvm::Value *, 16> Defined;
};

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_OPERANDFACTS_H
