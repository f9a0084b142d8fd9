//===- IntervalTable.cpp - The fastest term over each run -----------------===//

#include "IntervalTable.h"

#include <tuple>

using namespace llvm;

namespace igef {

IntervalTable::IntervalTable(const CarryProblem &Problem, Mode Kind)
    : Width(Problem.width()), Times(size_t(Width) * (Width + 1) / 2),
      Splits(Times.size()) {
  const OperatorDelays &Delays = Problem.Delays;
  for (unsigned Low = Width; Low-- > 0;) {
    Times[index(Low, Low)] = Problem.Bits[Low];
    // A carry is never a high input, and nothing needs its R.
    auto Rank = [&](TermTime T) {
      return std::tuple(Low == 0 ? T.G : Delays.afterHighInput(T), T.G, T.R);
    };

    // As a split moves up, the low part gets later and the high part earlier.
    // The best is where they cross, and that moves up as the term grows.
    unsigned ForG = Low + 1, ForR = Low + 1;
    for (unsigned High = Low + 1; High < Width; ++High) {
      while (ForG < High && time(Low, ForG).G + Delays.step() <=
                                Delays.afterHighInput(time(ForG + 1, High)))
        ++ForG;
      while (ForR < High && time(Low, ForR).R <= time(ForR + 1, High).R)
        ++ForR;

      TermTime Best = {Time::never(), Time::never()};
      for (unsigned Split : {ForG, ForG + 1, ForR, ForR + 1}) {
        if (Split > High)
          continue;
        TermTime T = Delays.join(time(Low, Split - 1), time(Split, High));
        if (Kind == LowerBound) {
          Best = earliest(Best, T);
        } else if (Rank(T) < Rank(Best)) {
          Best = T;
          Splits[index(Low, High)] = Split;
        }
      }
      Times[index(Low, High)] = Best;
    }
  }
}

} // namespace igef
