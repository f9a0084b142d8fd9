//===- ShareSlack.cpp - Who gets the time that is left --------------------===//
//
// Left to themselves, the first sums use up all slack and the last get none.
// That suits a chain of adds, where one ripple overlaps the next. With rotates
// between them it does not, and an adder's last few layers cost the most.
//
//===----------------------------------------------------------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

std::vector<Time> shareSlack(const Design &Built) {
  std::vector<Time> Due = Built.requiredTimes();
  const Time End = *max_element(Built.deadlines()),
             Level = Built.Gates.model().And;
  // Each gate stands as far along the time allowed as along its longest path.
  for (auto [By, G] : zip_equal(Due, Built.Gates.gates())) {
    if (By.isNever() || !(G.At > 0))
      continue;
    const double Part = G.At.toDouble() / (G.At + End - By).toDouble();
    By = G.At +
         Level * int64_t(Part * (By - G.At).toDouble() / Level.toDouble());
  }
  return Due;
}

} // namespace igef
