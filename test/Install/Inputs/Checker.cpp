//===- Checker.cpp - A program on IGEF::Check -----------------------------===//
//
// It has the paths and names of release 0.1, and must never need a change.
//
//===----------------------------------------------------------------------===//

#include "igef/Check/Check.h"
#include "igef/Transform/Limbs.h"
#include "igef/Transform/Listing.h"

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
  const Options Defaults;
  Options Opts = Defaults;
  Opts.Method = findAlgorithm("gef");
  Opts.Shape = Form::Bits;
  Opts.Extent = Scope::Datapath;
  Opts.Goal = Target::Circuit;
  Opts.MinSkew = 0;

  NetworkCache Cache;
  const Plan Planned =
      llvm::cantFail(planFunction(*M->getFunction("f"), Opts, Cache, false));
  const Listing &Code = Planned.Rewrites.front().Code;
  llvm::outs() << Opts.str() << ": " << Code.results().size() << " result, "
               << llvm::cantFail(checkRewrites(*M, Opts)).front().Outcome.name()
               << '\n';
}
