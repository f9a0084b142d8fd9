//===- IGEFPass.cpp - Timing-driven adder lowering ------------------------===//

#include "igef/Transform/IGEFPass.h"
#include "Regions.h"
#include "igef/Limbs/Limbs.h"
#include "igef/Transform/Apply.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/IR/OptBisect.h"

using namespace llvm;

namespace igef {

constexpr const char *PassName = "igef";

static bool bisectAllows(const Instruction &Root) {
  OptPassGate &Gate = Root.getContext().getOptPassGate();
  if (!Gate.isEnabled())
    return true;
  std::string Where =
      (Root.getFunction()->getName() + " (" + describe(Root)).str();
  if (const DebugLoc &Location = Root.getDebugLoc())
    Where += ", line " + std::to_string(Location.getLine());
  return Gate.shouldRunPass(PassName, Where + ")");
}

static OptimizationRemark remarkOn(const Rewrite &R, const Options &Opts) {
  using ore::NV;
  OptimizationRemark Remark(PassName, "Rewritten", R.Root);
  Remark << "rewrote " << NV("Operation", describe(*R.Root)) << " with skew "
         << NV("Skew", R.Skew.str()) << " as "
         << NV("Algorithm", Opts.Algorithm->Name) << ": depth "
         << NV("Depth", R.Stats.Depth.str()) << ", "
         << NV("Gates", R.Stats.gates()) << " gates (Sklansky: depth "
         << NV("SklanskyDepth", R.Baseline.Depth.str()) << ", "
         << NV("SklanskyGates", R.Baseline.gates()) << " gates); "
         << NV("Instructions", R.Code.numInstructions()) << " instructions on "
         << NV("Form", R.Shape == Form::Words ? "words" : "bits");
  if (unsigned Count = count_if(
          R.Inner, [](const Instruction *I) { return isArithmetic(*I); }))
    Remark << "; merged " << NV("Merged", Count)
           << (Count == 1 ? " operation" : " operations") << " into it";
  return Remark;
}

static OptimizationRemarkMissed remarkOn(const Refusal &R) {
  return OptimizationRemarkMissed(PassName, R.Kind, R.Root)
         << "left " << ore::NV("Operation", describe(*R.Root))
         << " alone: " << ore::NV("Reason", R.Reason);
}

/// Returns whether \p F has changed.
static Expected<bool> rewriteAsGates(Function &F, const Options &Opts,
                                     NetworkCache &Cache,
                                     OptimizationRemarkEmitter &Remarks) {
  Expected<Plan> Planned =
      planFunction(F, Opts, Cache, Remarks.allowExtraAnalysis(PassName));
  if (!Planned)
    return Planned.takeError();
  for (const Refusal &R : Planned->Refusals)
    Remarks.emit([&] { return remarkOn(R); });

  std::vector<Rewrite> Rewrites;
  for (Rewrite &R : Planned->Rewrites) {
    if (!bisectAllows(*R.Root))
      continue;
    Remarks.emit([&] { return remarkOn(R, Opts); });
    Rewrites.push_back(std::move(R));
  }
  applyRewrites(Rewrites);
  return !Rewrites.empty();
}

static Expected<bool> rewriteAsLimbs(Function &F, const Options &Opts,
                                     FunctionAnalysisManager &Analyses,
                                     OptimizationRemarkEmitter &Remarks) {
  Expected<LimbPlan> Planned = planLimbs(F, Opts, Analyses);
  if (!Planned)
    return Planned.takeError();
  for (const Refusal &R : Planned->Refusals)
    Remarks.emit([&] { return remarkOn(R); });

  bool HasChanged = false;
  for (const LimbWeb &Web : Planned->Webs) {
    if (!bisectAllows(*Web.Adds.front()))
      continue;
    for (const Instruction *Add : Web.Adds)
      Remarks.emit([&] {
        return OptimizationRemark(PassName, "Vectorized", Add)
               << "rewrote " << ore::NV("Operation", describe(*Add)) << " as "
               << ore::NV("Vectors", Web.Vectors) << " x "
               << ore::NV("Lanes", Web.Layout.Lanes) << " limbs in vectors";
      });
    emitLimbs(Web, Analyses.getResult<AAManager>(F));
    HasChanged = true;
  }
  return HasChanged;
}

PreservedAnalyses IGEFPass::run(Function &F,
                                FunctionAnalysisManager &Analyses) {
  auto &Remarks = Analyses.getResult<OptimizationRemarkEmitterAnalysis>(F);
  Expected<bool> HasChanged = Opts.Target == Target::Cpu
                                  ? rewriteAsLimbs(F, Opts, Analyses, Remarks)
                                  : rewriteAsGates(F, Opts, Cache, Remarks);
  if (!HasChanged) {
    F.getContext().emitError("igef: " + toString(HasChanged.takeError()));
    return PreservedAnalyses::all();
  }
  return *HasChanged ? PreservedAnalyses::allInSet<CFGAnalyses>()
                     : PreservedAnalyses::all();
}

void IGEFPass::printPipeline(raw_ostream &OS,
                             function_ref<StringRef(StringRef)>) {
  OS << PassName;
  if (std::string Parameters = Opts.str(); !Parameters.empty())
    OS << '<' << Parameters << '>';
}

} // namespace igef
