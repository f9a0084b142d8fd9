//===- Synthesize.cpp - The list of steps ---------------------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

Design synthesize(Datapath &D, ArrayRef<Signal> Outputs,
                  const SynthesisOptions &Opts, NetworkCache &Cache) {
  auto Report = [&](StringRef Name, unsigned Count, StringRef Counted,
                    const Design *After = nullptr) {
    assert((!After || After->findFault().empty()) && "a step broke the design");
    if (Opts.AfterStep)
      Opts.AfterStep(
          {Name, Count, Counted,
           After ? std::optional(After->timing().stats()) : std::nullopt});
  };

  SumPlan Plan(D, Outputs);
  Report("merge-sums", mergeSums(D, Plan, Opts.Merges), "sums merged");
  Report("join-rows", joinExclusiveRows(D, Plan), "rows joined");

  const StepContext Context{D, Plan, Opts, Cache};
  FirstGates First = buildGates(Context);
  Design &Built = First.Built;
  Report("build-gates", Built.Sums.size(), "sums built", &Built);
  Report("relax-sums", relaxSums(Context, First), "sums relaxed", &Built);
  Report("shrink-adders", shrinkAdders(Context, Built), "adders shaped",
         &Built);
  if (Opts.MergedAddends)
    *Opts.MergedAddends = std::move(First.MergedAddends);
  return std::move(Built);
}

} // namespace igef
