//===- Bounds.cpp - The least delay of a carry, in closed form ------------===//

#include "igef/Network/Bounds.h"

#include "IntervalTable.h"

namespace igef {

void PrefixBound::append(Time Arrival) {
  if (Arrival.isConstant())
    return;
  // Adds one signal to the lowest digit, and carries.
  auto Increment = [&](Time At) {
    while (!Digits.empty() && Digits.back().At < At + Step) {
      Digit &Lowest = Digits.back();
      Lowest.At = std::max(Lowest.At, At);
      if (++Lowest.Count < Radix)
        return;
      At = Digits.pop_back_val().At + Step;
    }
    Digits.push_back({At, 1});
  };
  // Round up: whatever is a step or more earlier becomes one signal.
  bool HasEarlier = false;
  while (!Digits.empty() && Digits.back().At + Step <= Arrival) {
    Digits.pop_back();
    HasEarlier = true;
  }
  if (HasEarlier)
    Increment(Arrival);
  Increment(Arrival);
}

Time PrefixBound::ready() const {
  if (Digits.empty())
    return Time::constant();
  bool IsOneSignal = Digits.size() == 1 && Digits.front().Count == 1;
  return IsOneSignal ? Digits.front().At : Digits.front().At + Step;
}

std::vector<Time> carryBounds(const CarryProblem &Problem) {
  const OperatorDelays &Delays = Problem.Delays;
  std::vector<Time> Bounds;
  if (!Delays.HasBlocks && Problem.width() <= IntervalTable::MaxWidth) {
    IntervalTable Table(Problem, IntervalTable::LowerBound);
    for (unsigned Bit = 0; Bit < Problem.width(); ++Bit)
      Bounds.push_back(Table.time(0, Bit).G);
    return Bounds;
  }
  // A carry holds at least the product of the first G and every later R.
  PrefixBound Tree(Delays.Product, Delays.HasBlocks ? 3 : 2);
  for (TermTime Bit : Problem.Bits) {
    Tree.append(Bounds.empty() ? Bit.G : Bit.R);
    Bounds.push_back(Tree.ready());
  }
  return Bounds;
}

} // namespace igef
