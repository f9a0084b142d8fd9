//===- Algorithms.cpp - The table of algorithms ---------------------------===//

#include "igef/Network/Algorithms.h"
#include "Annealer.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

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

/// The fastest network for a long falling profile has quadratic size. Where
/// that could pass a million nodes, bits that are far earlier than a lower bit
/// count as only somewhat earlier. This costs one step at most.
static CarryProblem flattenLongFalls(CarryProblem Problem) {
  constexpr int64_t NodeLimit = 1 << 20;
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

PrefixNetwork buildNetwork(const Algorithm &Method,
                           const CarryProblem &Problem) {
  if (Problem.width() < 2)
    return PrefixNetwork(Problem.width());
  PrefixNetwork Network = Method.Build(flattenLongFalls(Problem));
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
  std::vector<int64_t> Key = {Problem.width(),      Problem.MaxFanout,
                              Problem.IsDraft,      Delays.Product.ticks(),
                              Delays.Merge.ticks(), Delays.Load.ticks(),
                              Delays.AllPinsAlike,  Delays.HasBlocks};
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
