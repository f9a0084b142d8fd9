//===- ScheduleChain.cpp - The carry schedulers, for any chain ------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

PrefixNetwork scheduleChain(WordView &View, CarryProblem Problem,
                            const BitVector &IsUsed) {
  // Beyond this the search of `optimal` takes long.
  constexpr unsigned MaxWidthForSearch = 64;
  Problem.Delays.Load = 0;
  Problem.Delays.HasBlocks = false;
  if (Problem.width() > MaxWidthForSearch && IsUsed.count() > 1)
    return View.Cache.get(*algorithms().front().InCircuits, Problem)
        .pruned(IsUsed);

  const std::vector<Time> Earliest = earliestCarries(Problem);
  Time Due = 0;
  for (unsigned Bit : IsUsed.set_bits())
    Due = std::max(Due, Earliest[Bit]);
  Problem.Required.assign(Problem.width(), Time::never());
  for (unsigned Bit : IsUsed.set_bits())
    Problem.Required[Bit] = Due;
  // One tree has the same size, whatever its shape.
  Problem.IsDraft = IsUsed.count() == 1;
  return View.Cache.get(*findAlgorithm("optimal"), Problem).pruned(IsUsed);
}

PrefixNetwork scheduleChain(WordView &View, ArrayRef<Time> Arrivals, Time Delay,
                            const BitVector &IsUsed) {
  CarryProblem Problem{{}, OperatorDelays(DelayModel::unit(), AdderCell::Cla2)};
  Problem.Delays.Product = std::max(Delay, Time::fromTicks(1));
  for (Time At : Arrivals)
    Problem.Bits.push_back({std::max(At, Time(0)), std::max(At, Time(0))});
  return scheduleChain(View, std::move(Problem), IsUsed);
}

} // namespace igef
