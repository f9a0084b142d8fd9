//===- RelaxSums.cpp - Smaller forms for sums with slack ------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

unsigned relaxSums(const StepContext &Context, FirstGates &Fastest) {
  if (!Fastest.HastenedSums || !Context.knowsSlack())
    return 0;
  const Design &Fast = Fastest.Built;
  const std::vector<Time> Due = Fast.requiredTimes();
  std::vector<Time> DueInDatapath;
  for (Signal S : Fast.Copies)
    DueInDatapath.push_back(S.isConstant() ? Time::never() : Due[S.gate()]);
  FirstGates Relaxed = buildGates(Context, DueInDatapath);

  // A compressor tree is greedy, so later inputs can cost more than their
  // slack.
  const Time Depth = Fast.Gates.latest(Fast.Outputs);
  for (auto [Was, Is] : zip_equal(Fast.Outputs, Relaxed.Built.Outputs))
    if (!Was.isConstant() &&
        Relaxed.Built.Gates.timeOf(Is) >
            (Fast.Required.empty() ? Depth : Due[Was.gate()]))
      return 0;
  const unsigned Count = Fastest.HastenedSums -
                         std::min(Fastest.HastenedSums, Relaxed.HastenedSums);
  Fastest = std::move(Relaxed);
  return Count;
}

} // namespace igef
