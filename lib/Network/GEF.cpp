//===- GEF.cpp - Generalized earliest-first -------------------------------===//
//
// Section 3 of the paper. P_list is kept in order of time and T_list in order
// of position, and terms join in pairs from the top of each ready run.
//
//===----------------------------------------------------------------------===//

#include "TermForest.h"
#include <set>

using namespace llvm;

namespace igef {

PrefixNetwork buildGEF(const CarryProblem &Problem, Trace *Rows) {
  TermForest Forest(Problem);
  auto ByPosition = [&](TermId A, TermId B) {
    return Forest[A].High < Forest[B].High;
  };

  // Step 1.
  std::set<std::pair<Time, TermId>> Pending;
  std::vector<TermId> Ready, Unpaired;
  for (TermId Bit = 0; Bit < Problem.width(); ++Bit)
    Pending.emplace(Forest.readyAt(Bit), Bit);

  while (!Pending.empty()) {
    // Step 2: move the earliest terms over, and sort them by position.
    Time Now = Pending.begin()->first;
    auto Waiting = static_cast<ptrdiff_t>(Ready.size());
    while (!Pending.empty() && Pending.begin()->first == Now)
      Ready.push_back(Pending.extract(Pending.begin()).value().second);
    std::sort(Ready.begin() + Waiting, Ready.end(), ByPosition);
    std::inplace_merge(Ready.begin(), Ready.begin() + Waiting, Ready.end(),
                       ByPosition);
    if (Rows)
      Rows->push_back({Now,
                       Forest.describe(to_vector(make_second_range(Pending))),
                       Forest.describe(Ready)});

    // Step 3: adjacent pairs join. Step 4: repeat.
    Unpaired.clear();
    while (!Ready.empty()) {
      TermId High = Ready.back();
      Ready.pop_back();
      if (Ready.empty() || Forest[Ready.back()].High + 1 != Forest[High].Low) {
        Unpaired.push_back(High);
        continue;
      }
      TermId Joined = Forest.join(Ready.back(), High);
      Ready.pop_back();
      Pending.emplace(Forest.readyAt(Joined), Joined);
    }
    Ready.assign(Unpaired.rbegin(), Unpaired.rend());
  }
  return Forest.take();
}

} // namespace igef
