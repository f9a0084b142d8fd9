//===- EstimateTimes.cpp - The times of a whole module --------------------===//

#include "RtlSteps.h"

using namespace llvm;

namespace igef {

/// \p Ends has the net of each output of \p Built.
static RtlTimes timesOf(const RtlModule &Module, const Design &Built,
                        ArrayRef<Net> Ends) {
  const TimingView View = Built.timing(TimingView::WithBuffers);
  RtlTimes Times{View.stats(), std::vector<Time>(Module.NumNets),
                 DenseMap<Net, Time>()};
  for (const RtlOperation &Op : Module.kept())
    for (const RtlOperand &Operand : Op.Operands)
      for (Net N : Operand.Word)
        Times.Tails[N] = 0;
  const std::vector<Time> Due = View.required(std::vector<Time>(Ends.size()));
  for (auto [N, S] : zip_equal(Ends, Built.Outputs)) {
    if (S.isConstant())
      continue;
    Times.Arrivals[N] = View.arrival(S);
    if (auto Tail = Times.Tails.find(N); Tail != Times.Tails.end())
      Tail->second = Time(0) - Due[S.gate()];
  }
  return Times;
}

static Nets netsOf(ArrayRef<RtlEndpoint> Endpoints) {
  Nets All;
  for (const RtlEndpoint &End : Endpoints)
    append_range(All, End.Word);
  return All;
}

std::optional<RtlTimes> estimateTimes(const RtlModule &Module,
                                      const Options &Opts) {
  std::optional<LoweredRtl> Lowered =
      lowerOperations(Module, Module.Arrivals, Opts.Model, /*TakesKept=*/true);
  if (!Lowered)
    return std::nullopt;
  Nets Ends = netsOf(Module.Endpoints);
  for (const RtlOperation &Op : Module.kept())
    append_range(Ends, Op.Result);
  SynthesisOptions Plan{{findAlgorithm("brent-kung"), Opts.cell()}};
  Plan.Merges = Merging::Never;
  NetworkCache Cache;
  return timesOf(
      Module, synthesize(Lowered->Words, (*Lowered)[Ends], Plan, Cache), Ends);
}

RtlTimes timeRebuilt(const RtlModule &Module, const RebuiltRtl &Rebuilt,
                     const Options &Opts) {
  if (!Module.kept().empty()) {
    RtlModule Mixed = Module;
    Mixed.NumNets = Rebuilt.NumNets;
    Mixed.Operations = Rebuilt.Gates;
    for (RtlOperation &Op : Mixed.Operations)
      Op.Cell = Module.IsKept.find_first_unset();
    append_range(Mixed.Operations, Module.kept());
    orderOperations(Mixed);
    if (std::optional<RtlTimes> Times = estimateTimes(Mixed, Opts))
      return std::move(*Times);
  }
  return timesOf(Module, Rebuilt.Built, netsOf(Rebuilt.Endpoints));
}

} // namespace igef
