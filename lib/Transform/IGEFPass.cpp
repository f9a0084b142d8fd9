//===- IGEFPass.cpp - Timing-driven adder lowering ------------------------===//

#include "igef/Transform/IGEFPass.h"
#include "igef/Analysis/Lanes.h"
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

static StringRef explain(Restraint Cause) {
  switch (Cause) {
  case Restraint::None:
    break;
  case Restraint::HasSlack:
    return "it has time to spare, which buys fewer gates";
  case Restraint::WantsSize:
    return "this algorithm is for the fewest gates";
  case Restraint::LimitsFanout:
    return "max-fanout limits its network";
  }
  llvm_unreachable("nothing holds it back");
}

static OptimizationRemark remarkOn(const RewrittenOperation &Op,
                                   const Options &Opts) {
  using ore::NV;
  OptimizationRemark Remark(PassName, "Rewritten", Op.Root);
  Remark << "rewrote " << NV("Operation", describe(*Op.Root)) << " with skew "
         << NV("Skew", Op.Skew.str()) << " as "
         << NV("Algorithm", Opts.algorithm().Name) << ": depth "
         << NV("Depth", Op.Stats.Depth.str()) << ", "
         << NV("Gates", Op.Stats.gates()) << " gates (Sklansky: depth "
         << NV("SklanskyDepth", Op.Baseline.Depth.str()) << ", "
         << NV("SklanskyGates", Op.Baseline.gates()) << " gates); "
         << NV("Instructions", Op.Instructions) << " instructions on "
         << NV("Form", Op.Form == Form::Words ? "words" : "bits");
  if (Op.Merged)
    Remark << "; merged " << NV("Merged", Op.Merged)
           << (Op.Merged == 1 ? " operation" : " operations") << " into it";
  if (Type *Ty = Op.Root->getOperand(0)->getType(); Ty->isVectorTy())
    Remark << "; " << NV("Lanes", countLanes(Ty)) << " lanes together";
  if (Op.Substitute)
    Remark << "; gave way to " << NV("GaveWayTo", Op.Substitute->Name)
           << ", which is better here";
  if (Op.HeldBack != Restraint::None)
    Remark << "; slow on purpose: " << NV("SlowBecause", explain(Op.HeldBack));
  return Remark;
}

static OptimizationRemarkMissed remarkOn(const Refusal &R) {
  return OptimizationRemarkMissed(PassName, R.Kind, R.Root)
         << "left " << ore::NV("Operation", describe(*R.Root))
         << " alone: " << ore::NV("Reason", R.Reason);
}

/// Returns whether \p F has changed.
static Expected<bool> rewriteAsGates(Function &F, const Options &Opts,
                                     NetworkCache &Cache, Outliner *Networks,
                                     OptimizationRemarkEmitter &Remarks) {
  // An add can be left out of a finished plan, but a datapath is planned anew.
  const bool IsOneCircuit = Opts.Scope == Scope::Datapath;
  Expected<Plan> Planned =
      planFunction(F, Opts, Cache, Remarks.allowExtraAnalysis(PassName),
                   IsOneCircuit ? OperationFilter(bisectAllows) : nullptr);
  if (!Planned)
    return Planned.takeError();
  for (const Refusal &R : Planned->Refusals)
    Remarks.emit([&] { return remarkOn(R); });

  std::vector<Rewrite> Rewrites;
  Rewrites.reserve(Planned->Rewrites.size());
  for (Rewrite &R : Planned->Rewrites) {
    if (!IsOneCircuit && !bisectAllows(*R.Root))
      continue;
    for (const RewrittenOperation &Op : R.Operations)
      Remarks.emit([&] { return remarkOn(Op, Opts); });
    Rewrites.push_back(std::move(R));
  }
  replaceRewritten(Rewrites, emitRewrites(Rewrites, Networks, Opts.Outline));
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
  Expected<bool> HasChanged =
      Opts.Target == Target::Cpu
          ? rewriteAsLimbs(F, Opts, Analyses, Remarks)
          : rewriteAsGates(F, Opts, Cache, Networks.get(), Remarks);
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
