//===- Algorithms.cpp - The table of algorithms ---------------------------===//

#include "igef/Network/Algorithms.h"
#include "Annealer.h"
#include "LongFalls.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

ArrayRef<Algorithm> algorithms() {
  static const Algorithm TimedIGEF = {"timed igef", buildTimedIGEF};
  static const Algorithm Table[] = {
      {"igef", [](const CarryProblem &P) { return buildIGEF(P, nullptr); },
       buildIGEF, false, false, &TimedIGEF},
      {"gef", [](const CarryProblem &P) { return buildGEF(P, nullptr); },
       buildGEF},
      {"optimal", buildOptimal, nullptr, true},
      {"dfp", buildDFP},
      {"ripple", buildRipple, nullptr, false, true},
      {"sklansky", buildSklansky},
      {"brent-kung", buildBrentKung},
      {"kogge-stone", buildKoggeStone},
      {"han-carlson", buildHanCarlson},
  };
  return Table;
}

const Algorithm &sklansky() {
  return *find_if(algorithms(), [](const Algorithm &Method) {
    return Method.Build == buildSklansky;
  });
}

const Algorithm *findAlgorithm(StringRef Name) {
  for (const Algorithm &Method : algorithms())
    if (Method.Name == Name)
      return &Method;
  return nullptr;
}

PrefixNetwork buildNetwork(const Algorithm &Method,
                           const CarryProblem &Problem) {
  if (Problem.width() < 2)
    return PrefixNetwork(Problem.width());
  PrefixNetwork Network =
      Method.Build(flattenLongFalls(Problem, /*NodeLimit=*/1 << 20));
  if (Problem.IsDraft || !Problem.MaxFanout ||
      Network.maxFanout() <= Problem.MaxFanout)
    return Network;
  return improve(
      Network, Problem,
      std::vector<Time>(Problem.width(), carryDelay(Network, Problem)));
}

const PrefixNetwork &NetworkCache::get(const Algorithm &Method,
                                       const CarryProblem &Problem) {
  const OperatorDelays &Delays = Problem.Delays;
  std::vector<int64_t> Key = {
      Problem.width(),        Problem.MaxFanout,    Problem.IsDraft,
      Delays.Product.ticks(), Delays.Merge.ticks(), Delays.Load.ticks(),
      Delays.AllPinsAlike,    Delays.HasBlocks,     Problem.IsHurried};
  std::optional<Time> Origin;
  auto Append = [&](Time T) {
    if (T.isConstant() || T.isNever()) {
      Key.push_back((T.isNever() ? Time::never() : Time::constant()).ticks());
      return;
    }
    Origin = Origin.value_or(T);
    Key.push_back((T - *Origin).ticks());
  };
  for (TermTime Bit : Problem.Bits) {
    Append(Bit.G);
    Append(Bit.R);
  }
  for_each(Problem.Required, Append);

  auto [It, IsNew] = Solved.try_emplace({Method.Name, std::move(Key)});
  if (IsNew)
    It->second = buildNetwork(Method, Problem);
  return It->second;
}

} // namespace igef
