//===- NetworkFunction.h - A function that is quick to compile --*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_NETWORKFUNCTION_H
#define IGEF_LIB_TRANSFORM_NETWORKFUNCTION_H

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/NoFolder.h"

namespace igef {

/// The attributes of \p Caller that say how machine code has to be generated.
llvm::AttributeSet codeAttributesOf(const llvm::Function &Caller);

/// Declares a function without effects that the optimizer and the backend leave
/// as it is. It returns the one result, or a struct of them. It has the section
/// and the code attributes of \p Caller.
llvm::Function *declareNetwork(llvm::Function &Caller,
                               llvm::ArrayRef<llvm::Type *> Parameters,
                               llvm::ArrayRef<llvm::Type *> Results);

/// Gives such a function a body of short blocks.
class NetworkBuilder {
public:
  explicit NetworkBuilder(llvm::Function &Network);

  /// The place for one more instruction.
  llvm::IRBuilderBase &next();
  void finish(llvm::ArrayRef<llvm::Value *> Results);

private:
  void startBlock();

  llvm::IRBuilder<llvm::NoFolder> Builder;
  unsigned Length = 0;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_NETWORKFUNCTION_H
