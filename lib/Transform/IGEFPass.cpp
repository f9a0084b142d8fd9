//===- IGEFPass.cpp - Timing-driven adder lowering ------------------------===//

#include "igef/Transform/IGEFPass.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Limbs/CpuCode.h"
#include "igef/Transform/Apply.h"
#include "igef/Transform/ExposeChains.h"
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
  if (Op.JoinedWidth)
    Remark << "; joined limbs into one sum of "
           << NV("JoinedWidth", Op.JoinedWidth) << " bits";
  if (Type *Ty = Op.Root->getOperand(0)->getType(); Ty->isVectorTy())
    Remark << "; " << NV("Lanes", countLanes(Ty)) << " lanes together";
  if (Op.Substitute)
    Remark << "; gave way to " << NV("GaveWayTo", Op.Substitute->Name)
           << ", which is better here";
  if (Op.HeldBack != Restraint::None)
    Remark << "; slow on purpose: " << NV("SlowBecause", explain(Op.HeldBack));
  return Remark;
}

static OptimizationRemark remarkOn(const CpuRewrite &R) {
  using ore::NV;
  OptimizationRemark Remark(PassName, R.Vectors ? "Vectorized" : "CarryChain",
                            R.Root);
  Remark << "rewrote " << NV("Operation", R.Operation) << " as ";
  if (R.Vectors)
    Remark << NV("Vectors", R.Vectors) << " x " << NV("Lanes", R.Lanes)
           << " limbs in vectors";
  else
    Remark << "one carry chain";
  if (R.BlockWidth)
    Remark << ", in a loop of " << NV("BlockWidth", R.BlockWidth)
           << " bits a round";
  return Remark;
}

static void emitRefusal(const Refusal &R) {
  const bool IsBreak = R.Kind == "Chain";
  OptimizationRemarkEmitter(R.Root->getFunction()).emit([&] {
    return OptimizationRemarkMissed(PassName, R.Kind, R.Root)
           << (IsBreak ? "did not join " : "left ")
           << ore::NV("Operation", describe(*R.Root))
           << (IsBreak ? " to a chain of limbs: " : " alone: ")
           << ore::NV("Reason", R.Reason);
  });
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
  for_each(Planned->Refusals, emitRefusal);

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

static bool approve(const CpuRewrite &R) {
  if (!bisectAllows(*R.Root))
    return false;
  OptimizationRemarkEmitter Remarks(R.Root->getFunction());
  Remarks.emit([&] { return remarkOn(R); });
  for (Instruction *Add : R.Others)
    Remarks.emit([&] {
      return remarkOn(CpuRewrite{Add, describe(*Add), R.Vectors, R.Lanes});
    });
  return true;
}

static PreservedAnalyses fail(Function &F, Error Cause) {
  F.getContext().emitError("igef: " + toString(std::move(Cause)));
  return PreservedAnalyses::none();
}

PreservedAnalyses IGEFPass::run(Function &F,
                                FunctionAnalysisManager &Analyses) {
  if (OptimizationRemarkEmitter::allowExtraAnalysis(F, PassName))
    for_each(explainLoops(F, Opts, Analyses), emitRefusal);
  if (Opts.Target == Target::Cpu) {
    Expected<bool> HasChanged =
        rewriteForCpu(F, Opts, Analyses, {emitRefusal, approve});
    if (!HasChanged)
      return fail(F, HasChanged.takeError());
    return *HasChanged ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
  const bool IsExposed = exposeChains(F, Opts, Analyses, emitRefusal);
  Expected<bool> HasChanged =
      rewriteAsGates(F, Opts, Cache, Networks.get(),
                     Analyses.getResult<OptimizationRemarkEmitterAnalysis>(F));
  if (!HasChanged)
    return fail(F, HasChanged.takeError());
  if (IsExposed)
    return PreservedAnalyses::none();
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
