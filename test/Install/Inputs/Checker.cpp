//===- Checker.cpp - A program on IGEF::Check -----------------------------===//

#include "igef/Analysis/Pipeline.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Transform/Plan.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

using namespace igef;

int main() {
  llvm::LLVMContext Context;
  llvm::SMDiagnostic Error;
  const std::unique_ptr<llvm::Module> M = llvm::parseAssemblyString(
      "define i32 @f(i32 %a, i32 %b) {\n%s = add i32 %a, %b\nret i32 %s\n}",
      Error, Context);
  Options Opts;
  llvm::cantFail(
      Opts.parse("algorithm=gef;scope=datapath;min-skew=0;form=bits"));

  Pipeline Passes;
  const Plan Planned = llvm::cantFail(
      Planner(Opts).plan(*M->getFunction("f"), Passes.Functions, false));
  const BitwiseCode &Code = Planned.Rewrites.front().Code;
  llvm::outs() << Opts.str() << ": " << Code.results().size() << " result, "
               << llvm::cantFail(checkRewrites(*M, Opts)).front().Outcome.name()
               << '\n';
}
