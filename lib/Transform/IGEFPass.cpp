//===- IGEFPass.cpp - Timing-driven adder lowering ------------------------===//

#include "igef/Transform/IGEFPass.h"
#include "Remarks.h"
#include "igef/Transform/Apply.h"
#include "igef/Transform/ExposeChains.h"
#include "llvm/IR/OptBisect.h"

using namespace llvm;

namespace igef {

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

/// Returns whether \p F has changed.
static Expected<bool> rewriteAsGates(Function &F,
                                     FunctionAnalysisManager &Analyses,
                                     Planner &Plans, Outliner *Networks,
                                     Reporter &Remarks) {
  // A sum can be left out of a finished plan, but a datapath is planned anew.
  const Options &Opts = Plans.options();
  const bool IsOneCircuit = Opts.scope() == Scope::Datapath;
  Expected<Plan> Planned =
      Plans.plan(F, Analyses, Remarks.isEnabled(),
                 IsOneCircuit ? OperationFilter(bisectAllows) : nullptr);
  if (!Planned)
    return Planned.takeError();
  Remarks.report(Planned->Refusals);

  std::vector<Rewrite> Rewrites;
  Rewrites.reserve(Planned->Rewrites.size());
  for (Rewrite &R : Planned->Rewrites)
    if (IsOneCircuit || bisectAllows(*R.Root)) {
      Remarks.report(R);
      Rewrites.push_back(std::move(R));
    }
  replaceRewritten(Rewrites, emitRewrites(Rewrites, Networks, Opts.Outline));
  return !Rewrites.empty();
}

static PreservedAnalyses fail(Function &F, Error Cause) {
  F.getContext().emitError("igef: " + toString(std::move(Cause)));
  return PreservedAnalyses::none();
}

IGEFPass::IGEFPass(Options Opts, std::shared_ptr<Outliner> Networks)
    : Plans(std::make_shared<Planner>(std::move(Opts))),
      Networks(std::move(Networks)) {}

PreservedAnalyses IGEFPass::run(Function &F,
                                FunctionAnalysisManager &Analyses) {
  const Options &Opts = Plans->options();
  Reporter Remarks(F, Opts);
  auto OnRefusal = [&](const Refusal &Why) { Remarks.report(Why); };
  if (Remarks.isEnabled())
    Remarks.report(explainLoops(F, Opts, Analyses));
  if (Opts.Target == Target::Cpu) {
    auto Approve = [&](const CpuRewrite &R) {
      if (!bisectAllows(*R.Root))
        return false;
      Remarks.report(R);
      return true;
    };
    Expected<bool> HasChanged =
        rewriteForCpu(F, Opts, Analyses, {OnRefusal, Approve});
    if (!HasChanged)
      return fail(F, HasChanged.takeError());
    return *HasChanged ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }

  bool HasNewBlocks = exposeChains(F, Opts, Analyses, OnRefusal);
  HasNewBlocks |=
      flattenBranches(F, Analyses, *Plans,
                      {[](const BranchRegion &Region) {
                         return bisectAllows(*Region.Fork->getTerminator());
                       },
                       [&](const BranchRegion &Region, const StraightCode &) {
                         Remarks.report(Region);
                       },
                       OnRefusal});
  Expected<bool> HasChanged =
      rewriteAsGates(F, Analyses, *Plans, Networks.get(), Remarks);
  if (!HasChanged)
    return fail(F, HasChanged.takeError());
  if (HasNewBlocks)
    return PreservedAnalyses::none();
  return *HasChanged ? PreservedAnalyses::allInSet<CFGAnalyses>()
                     : PreservedAnalyses::all();
}

void IGEFPass::printPipeline(raw_ostream &OS,
                             function_ref<StringRef(StringRef)>) {
  OS << PassName;
  if (std::string Parameters = Plans->options().str(); !Parameters.empty())
    OS << '<' << Parameters << '>';
}

} // namespace igef
