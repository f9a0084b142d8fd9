//===- Trees.cpp - Many inputs, earliest first ----------------------------===//

#include "Trees.h"
#include "llvm/ADT/STLExtras.h"

#include <queue>

using namespace llvm;

namespace igef {

Signal joinEarliestFirst(Circuit &C, Gate::Kind Op, ArrayRef<Signal> Leaves) {
  using Timed = std::pair<Time, Signal>;
  std::priority_queue<Timed, SmallVector<Timed, 8>, std::greater<>> Waiting;
  for (Signal S : Leaves)
    Waiting.emplace(C.timeOf(S), S);
  if (Waiting.empty())
    return Signal::constant(Op == Gate::And);
  while (Waiting.size() > 1) {
    const Signal A = Waiting.top().second;
    Waiting.pop();
    const Signal Joined = C.createGate(Op, A, Waiting.top().second);
    Waiting.pop();
    Waiting.emplace(C.timeOf(Joined), Joined);
  }
  return Waiting.top().second;
}

} // namespace igef
