//===- LongFalls.cpp - Keep networks from quadratic size ------------------===//

#include "LongFalls.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace igef {

CarryProblem flattenLongFalls(CarryProblem Problem, int64_t NodeLimit) {
  const Time Step = Problem.Delays.step();
  const int64_t Window = Log2_32_Ceil(Problem.width() + 1) + 8;
  std::vector<TermTime> Flattened = Problem.Bits;
  int64_t Nodes = 0;
  Time Peak = Time::constant();
  for (auto [Bit, T] : enumerate(Flattened)) {
    Peak = std::max(Peak, T.latest());
    if (T.latest().isConstant())
      continue;
    Nodes += std::min<int64_t>(Bit, (Peak - T.latest()).ticks() / Step.ticks());
    for (Time *Signal : {&T.G, &T.R})
      if (!Signal->isConstant())
        *Signal = std::max(*Signal, Peak - Step * Window);
  }
  if (Nodes > NodeLimit)
    Problem.Bits = std::move(Flattened);
  return Problem;
}

} // namespace igef
