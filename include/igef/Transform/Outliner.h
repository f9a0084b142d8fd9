//===- Outliner.h - Networks in functions of their own ----------*- C++ -*-===//
//
// A CPU backend takes time that is quadratic in the length of a block, and much
// of it to optimize code that must keep its shape. So in clang's pipeline a
// network can go into an optnone function of short blocks, which equal networks
// share.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_TRANSFORM_OUTLINER_H
#define IGEF_TRANSFORM_OUTLINER_H

#include "igef/Transform/BitwiseCode.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/PassManager.h"

namespace igef {

class Outliner {
public:
  /// A function for \p Caller that computes the results of \p Code: the one
  /// result, or a struct of them. A function pass may only declare it, so its
  /// body has to wait.
  llvm::Function *declare(llvm::Function &Caller, BitwiseCode Code);
  /// Gives the functions their bodies. Returns whether there were any.
  bool defineAll();

private:
  llvm::StringMap<llvm::Function *> ByCode;
  std::vector<std::pair<llvm::Function *, BitwiseCode>> Undefined;
};

/// Defines the functions that the IGEFPass before it has declared.
class OutlinePass : public llvm::PassInfoMixin<OutlinePass> {
public:
  explicit OutlinePass(std::shared_ptr<Outliner> Networks)
      : Networks(std::move(Networks)) {}

  llvm::PreservedAnalyses run(llvm::Module &, llvm::ModuleAnalysisManager &) {
    return Networks->defineAll() ? llvm::PreservedAnalyses::none()
                                 : llvm::PreservedAnalyses::all();
  }
  static bool isRequired() { return true; }

private:
  std::shared_ptr<Outliner> Networks;
};

} // namespace igef

#endif // IGEF_TRANSFORM_OUTLINER_H
