//===- Excerpt.h - A piece of IR as a function of its own -------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_EXCERPT_H
#define IGEF_LIB_PASSCHECK_EXCERPT_H

#include "llvm/IR/IRBuilder.h"
#include "llvm/Support/KnownBits.h"

namespace igef {

class Excerpt {
public:
  struct Operand {
    llvm::Value *V;
    bool IsDefined;
    /// For each lane.
    llvm::SmallVector<llvm::KnownBits, 1> Bits;
  };

  Excerpt(llvm::Module &Scratch, llvm::ArrayRef<Operand> Operands,
          llvm::Type *Result);

  /// Copies all between the operands and \p Results, and returns those. False
  /// if they depend on anything else.
  bool finish(llvm::ArrayRef<llvm::Value *> Results);
  const llvm::Function &function() const { return *Copy; }

private:
  llvm::Value *withConstantBits(llvm::Argument &Arg,
                                llvm::ArrayRef<llvm::KnownBits> Lanes);

  llvm::IRBuilder<> Builder;
  llvm::Function *Copy;
  llvm::DenseMap<llvm::Value *, llvm::Value *> Copies;
};

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_EXCERPT_H
