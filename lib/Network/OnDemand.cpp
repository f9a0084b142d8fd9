//===- OnDemand.cpp - Networks that meet given times ----------------------===//
//
// Each carry asks for its two parts, and they for theirs. The longest run is
// cut first, so a term knows all its readers before it is cut itself.
//
//===----------------------------------------------------------------------===//

#include "OnDemand.h"

#include "igef/Network/Bounds.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"

#include <map>

using namespace llvm;

namespace igef {
namespace {

struct Part {
  unsigned Low;
  unsigned High;
  TermTime Due;
};
using Parts = SmallVector<Part, 3>;

} // namespace

static PrefixNetwork expandDemands(ArrayRef<Time> Due,
                                   function_ref<Parts(const Part &)> Cut) {
  struct Demand {
    TermTime Due = {Time::never(), Time::never()};
    SmallVector<Demand *, 3> Inputs;
    TermId Id = 0;
  };
  // By length, the longest first, and then by lowest bit.
  std::map<std::pair<unsigned, unsigned>, Demand, std::greater<>> Demands;
  auto Ask = [&](const Part &P) {
    Demand &D = Demands[{P.High - P.Low, P.Low}];
    D.Due = earliest(D.Due, P.Due);
    return &D;
  };

  for (auto [Bit, At] : enumerate(Due))
    if (!At.isNever())
      Ask({0, unsigned(Bit), {At, Time::never()}});
  for (auto &[Run, D] : Demands)
    if (auto [Span, Low] = Run; Span > 0)
      for (const Part &P : Cut({Low, Low + Span, D.Due}))
        D.Inputs.push_back(Ask(P));

  PrefixNetwork Network(Due.size());
  for (auto &[Run, D] : reverse(Demands))
    D.Id = D.Inputs.empty()
               ? Run.second
               : Network.addNode(to_vector<3>(map_range(
                     D.Inputs, [](const Demand *Input) { return Input->Id; })));
  return Network;
}

PrefixNetwork buildOnDemand(const CarryProblem &Problem,
                            const IntervalTable &Table, ArrayRef<Time> Due,
                            unsigned Grain) {
  return expandDemands(Due, [&](const Part &Whole) -> Parts {
    auto IsInTime = [&](unsigned Split) {
      if (Split <= Whole.Low || Split > Whole.High)
        return false;
      TermTime T = Problem.Delays.join(Table.time(Whole.Low, Split - 1),
                                       Table.time(Split, Whole.High));
      return T.G <= Whole.Due.G && T.R <= Whole.Due.R;
    };
    // A high split leaves little to build beside the low part, which others
    // share. At a round split, neighbours agree and share more.
    unsigned Highest = Table.split(Whole.Low, Whole.High);
    for (unsigned Leap = llvm::bit_floor(Whole.High - Whole.Low); Leap;
         Leap /= 2)
      if (IsInTime(Highest + Leap))
        Highest += Leap;
    unsigned Unit = Grain;
    while (Unit > 1 && !IsInTime(Highest / Unit * Unit))
      Unit /= 2;
    const unsigned Split = Highest / Unit * Unit;

    auto [LowDue, HighDue] =
        Problem.Delays.split(Whole.Due, Table.time(Whole.Low, Split - 1),
                             Table.time(Split, Whole.High));
    return {{Whole.Low, Split - 1, LowDue}, {Split, Whole.High, HighDue}};
  });
}

PrefixNetwork shareSlack(const PrefixNetwork &Fast, const CarryProblem &Problem,
                         ArrayRef<Time> Due, Sharing Extent) {
  const std::vector<TermTime> Times = timeTerms(Fast, Problem);
  DenseMap<std::pair<unsigned, unsigned>, TermId> ByRun(Times.size());
  for (auto [Id, T] : enumerate(Fast.terms()))
    ByRun[{T.Low, T.High}] = Id;
  // The tree of the last carry is built in any case.
  BitVector InTree(Times.size());
  InTree.set(Fast.carries().back());
  for (TermId Id = Times.size(); Id-- > Fast.width();)
    if (InTree[Id])
      InTree.set(Fast[Id].lowInput()).set(Fast[Id].highInput());
  return expandDemands(Due, [&](const Part &Whole) -> Parts {
    const Term &Node = Fast[ByRun.at({Whole.Low, Whole.High})];
    TermId Low = Node.lowInput(), High = Node.highInput();
    // The shorter the high part, the less there is to build beside the low one.
    for (TermId Shorter = High; Fast[Shorter].NumInputs;) {
      if (Extent == Sharing::BetweenSubtrees && InTree[Shorter])
        break;
      Shorter = Fast[Shorter].highInput();
      const TermId Longer = ByRun.at({Whole.Low, Fast[Shorter].Low - 1});
      const TermTime T = Problem.Delays.join(Times[Longer], Times[Shorter]);
      if (T.G <= Whole.Due.G && T.R <= Whole.Due.R)
        std::tie(Low, High) = std::pair(Longer, Shorter);
    }
    auto [LowDue, HighDue] =
        Problem.Delays.split(Whole.Due, Times[Low], Times[High]);
    return {{Whole.Low, Fast[Low].High, LowDue},
            {Fast[High].Low, Whole.High, HighDue}};
  });
}

PrefixNetwork buildBlocksOnDemand(const CarryProblem &Problem,
                                  ArrayRef<Time> Due) {
  const Time Step = Problem.Delays.step();
  return expandDemands(Due, [&](const Part &Whole) {
    // Each part is as long as one step less allows.
    const Time PartDue = Whole.Due.G - Step;
    Parts Result;
    for (unsigned Low = Whole.Low, High = Low; Low <= Whole.High;
         Low = ++High) {
      const unsigned Last = Whole.High - Result.empty();
      PrefixBound Tree(Step, 3);
      Tree.append(Problem.Bits[Low].latest());
      for (; High < Last; ++High) {
        Tree.append(Problem.Bits[High + 1].latest());
        if (Tree.ready() > PartDue && Result.size() < 2)
          break;
      }
      Result.push_back({Low, High, {PartDue, PartDue}});
    }
    return Result;
  });
}

} // namespace igef
