//===- IGEFPass.cpp - Timing-driven adder lowering ------------------------===//

#include "igef/Transform/IGEFPass.h"
#include "igef/Transform/Apply.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/IR/OptBisect.h"

using namespace llvm;

namespace igef {

constexpr const char *PassName = "igef";

static bool bisectAllows(const Rewrite &R) {
  OptPassGate &Gate = R.Root->getContext().getOptPassGate();
  if (!Gate.isEnabled())
    return true;
  std::string Where =
      (R.Root->getFunction()->getName() + " (" + describe(*R.Root)).str();
  if (const DebugLoc &Location = R.Root->getDebugLoc())
    Where += ", line " + std::to_string(Location.getLine());
  return Gate.shouldRunPass(PassName, Where + ")");
}

static OptimizationRemark remarkOn(const Rewrite &R, const Options &Opts) {
  using ore::NV;
  return OptimizationRemark(PassName, "Rewritten", R.Root)
         << "rewrote " << NV("Operation", describe(*R.Root)) << " with skew "
         << NV("Skew", R.Skew.str()) << " as "
         << NV("Algorithm", Opts.Method->Name) << ": depth "
         << NV("Depth", R.Stats.Depth.str()) << ", "
         << NV("Gates", R.Stats.gates()) << " gates (Sklansky: depth "
         << NV("SklanskyDepth", R.Baseline.Depth.str()) << ", "
         << NV("SklanskyGates", R.Baseline.gates()) << " gates); "
         << NV("Instructions", R.Code.numInstructions()) << " instructions on "
         << NV("Form", R.Shape == Form::Words ? "words" : "bits");
}

static OptimizationRemarkMissed remarkOn(const Refusal &R) {
  return OptimizationRemarkMissed(PassName, R.Kind, R.Root)
         << "left " << ore::NV("Operation", describe(*R.Root))
         << " alone: " << ore::NV("Reason", R.Reason);
}

PreservedAnalyses IGEFPass::run(Function &F,
                                FunctionAnalysisManager &Analyses) {
  auto &Remarks = Analyses.getResult<OptimizationRemarkEmitterAnalysis>(F);
  Expected<Plan> Planned =
      planFunction(F, Opts, Cache, Remarks.allowExtraAnalysis(PassName));
  if (!Planned) {
    F.getContext().emitError("igef: " + toString(Planned.takeError()));
    return PreservedAnalyses::all();
  }
  for (const Refusal &R : Planned->Refusals)
    Remarks.emit([&] { return remarkOn(R); });

  std::vector<Rewrite> Rewrites;
  for (Rewrite &R : Planned->Rewrites) {
    if (!bisectAllows(R))
      continue;
    Remarks.emit([&] { return remarkOn(R, Opts); });
    Rewrites.push_back(std::move(R));
  }
  if (Rewrites.empty())
    return PreservedAnalyses::all();
  applyRewrites(Rewrites);
  return PreservedAnalyses::allInSet<CFGAnalyses>();
}

void IGEFPass::printPipeline(raw_ostream &OS,
                             function_ref<StringRef(StringRef)>) {
  OS << PassName;
  if (std::string Parameters = Opts.str(); !Parameters.empty())
    OS << '<' << Parameters << '>';
}

} // namespace igef
