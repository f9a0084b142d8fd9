//===- IGEFPass.h - Timing-driven adder lowering --------------------------===//
//
//   opt -load-pass-plugin=IGEF.so -passes='igef<min-width=64>' -S in.ll
//   clang -O2 -fpass-plugin=IGEF.so -Rpass=igef prog.c
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_TRANSFORM_IGEFPASS_H
#define IGEF_TRANSFORM_IGEFPASS_H

#include "igef/Options/Options.h"
#include "llvm/IR/PassManager.h"

namespace igef {

class Outliner;
class Planner;

class IGEFPass : public llvm::PassInfoMixin<IGEFPass> {
public:
  /// With \p Networks it heeds the option `outline`, and an OutlinePass on them
  /// must follow.
  explicit IGEFPass(Options Opts = {},
                    std::shared_ptr<Outliner> Networks = nullptr);

  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &Analyses);
  void printPipeline(
      llvm::raw_ostream &OS,
      llvm::function_ref<llvm::StringRef(llvm::StringRef)> PassNameOf);

  /// Only a required pass sees an optnone function, and can say why it leaves
  /// it. So the pass asks -opt-bisect-limit itself, once for each rewrite.
  static bool isRequired() { return true; }

private:
  std::shared_ptr<Planner> Plans;
  std::shared_ptr<Outliner> Networks;
};

} // namespace igef

#endif // IGEF_TRANSFORM_IGEFPASS_H
