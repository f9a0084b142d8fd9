//===- RelaxSums.cpp - Smaller forms for sums with slack ------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

unsigned relaxSums(const StepContext &Context, FirstGates &Fastest) {
  if ((!Fastest.HastenedSums && !Context.Opts.SpendsSlack) ||
      !Context.knowsSlack())
    return 0;
  const Design &Fast = Fastest.Built;
  const std::vector<Time> Due = Fast.requiredTimes();
  std::vector<Time> DueInDatapath;
  for (Signal S : Fast.Copies)
    DueInDatapath.push_back(S.isConstant() ? Time::never() : Due[S.gate()]);
  FirstGates Relaxed = buildGates(Context, DueInDatapath);

  // A compressor tree is greedy, so later inputs can cost more than their
  // slack.
  for (auto [S, By] : zip(Relaxed.Built.Outputs, Fast.deadlines()))
    if (Relaxed.Built.Gates.timeOf(S) > By)
      return 0;
  const unsigned Count = Fastest.HastenedSums -
                         std::min(Fastest.HastenedSums, Relaxed.HastenedSums);
  Fastest = std::move(Relaxed);
  return Count;
}

} // namespace igef
