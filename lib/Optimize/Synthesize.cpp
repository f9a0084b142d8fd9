//===- Synthesize.cpp - The list of steps ---------------------------------===//

#include "Steps.h"
#include "igef/Datapath/StepHints.h"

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

  // Without merging, each operator is built as the source has it.
  const bool Restructures = Opts.Merges != Merging::Never;
  if (Opts.Hints)
    *Opts.Hints = {Outputs, {}, {}, {}};
  SumPlan Plan(D, Restructures ? rewriteWords(D, Outputs, Opts, Cache)
                               : Outputs.vec());
  Report("merge-sums", mergeSums(D, Plan, Opts.Merges), "sums merged");
  Report("join-rows", joinExclusiveRows(D, Plan), "rows joined");

  const StepContext Context{D, Plan, Opts, Cache};
  FirstGates First = buildGates(Context);
  Design &Built = First.Built;
  Report("build-gates", Built.Sums.size(), "sums built", &Built);
  Report("relax-sums", relaxSums(Context, First), "sums relaxed", &Built);
  Report("shrink-adders", shrinkAdders(Context, Built), "adders shaped",
         &Built);
  if (Restructures && !Opts.IsDraft && !Opts.KeepsAdders)
    Report("rebuild-paths", restructureGates(Context, Built), "gates replaced",
           &Built);

  if (Opts.Hints)
    Opts.Hints->Copies = Built.Copies;
  for (auto [Asked, Final] : zip_equal(Outputs, Built.Outputs))
    if (!Asked.isConstant())
      Built.Copies[Asked.gate()] = Final.invertedIf(Asked.isInverted());
  if (Opts.MergedAddends)
    *Opts.MergedAddends = std::move(First.MergedAddends);
  return std::move(Built);
}

} // namespace igef
