//===- Pipeline.h - LLVM's passes inside a tool -----------------*- C++ -*-===//

#ifndef IGEF_ANALYSIS_PIPELINE_H
#define IGEF_ANALYSIS_PIPELINE_H

#include "llvm/Passes/PassBuilder.h"

namespace igef {

/// The analyses that opt would set up.
struct Pipeline {
  Pipeline() {
    Builder.registerLoopAnalyses(Loops);
    Builder.registerFunctionAnalyses(Functions);
    Builder.registerCGSCCAnalyses(Components);
    Builder.registerModuleAnalyses(Modules);
    Builder.crossRegisterProxies(Loops, Functions, Components, Modules);
  }

  /// \p Passes is a valid pipeline, as for opt -passes.
  void run(llvm::Module &M, llvm::StringRef Passes) {
    llvm::ModulePassManager Manager;
    llvm::cantFail(Builder.parsePassPipeline(Manager, Passes));
    Manager.run(M, Modules);
  }

  llvm::PassBuilder Builder;
  llvm::LoopAnalysisManager Loops;
  llvm::FunctionAnalysisManager Functions;
  llvm::CGSCCAnalysisManager Components;
  llvm::ModuleAnalysisManager Modules;
};

} // namespace igef

#endif // IGEF_ANALYSIS_PIPELINE_H
