//===- Timing.cpp - When each term of a network is ready ------------------===//

#include "igef/Network/Timing.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

OperatorDelays::OperatorDelays(const DelayModel &Model, AdderCell Kind)
    : Load(Model.Load), AllPinsAlike(!Model.countsGates() || selects(Kind)),
      HasBlocks(Model.Counts == DelayModel::Step::Block) {
  Product = AllPinsAlike ? Model.mux() : Model.And;
  if (!AllPinsAlike)
    Merge = Kind == AdderCell::Xor ? Model.Xor : Model.Or;
}

CarryProblem CarryProblem::fromProfile(ArrayRef<Time> Profile,
                                       const DelayModel &Model,
                                       AdderCell Kind) {
  CarryProblem Problem{{}, OperatorDelays(Model, Kind)};
  TermTime Setup;
  if (Model.countsGates())
    Setup = {Model.And, propagatesWithOr(Kind) ? Model.Or : Model.Xor};
  for (Time T : Profile) {
    Problem.Bits.push_back({T + Setup.G, T + Setup.R});
    // There only the lowest bit needs its generate.
    if (Kind == AdderCell::Xor && Model.hasFreeXor())
      Setup.G = 0;
  }
  return Problem;
}

std::vector<TermTime> timeTerms(const PrefixNetwork &Network,
                                const CarryProblem &Problem) {
  const OperatorDelays &Delays = Problem.Delays;
  std::vector<unsigned> Fanouts = Network.fanouts();
  std::vector<TermTime> Times;
  Times.reserve(Fanouts.size());
  for (auto [Id, Node] : enumerate(Network.terms())) {
    TermTime T;
    if (Node.NumInputs == 0) {
      T = Problem.Bits[Id];
    } else {
      TermTime High = Times[Node.highInput()];
      if (Node.NumInputs == 3)
        High.G = std::max(High.G, Times[Node.Inputs[1]].latest());
      T = Delays.join(Times[Node.lowInput()], High);
    }
    Time Load = Delays.loadDelay(Fanouts[Id]);
    Times.push_back({T.G + Load, T.R + Load});
  }
  return Times;
}

std::vector<Time> timeCarries(const PrefixNetwork &Network,
                              const CarryProblem &Problem) {
  std::vector<TermTime> Times = timeTerms(Network, Problem);
  std::vector<Time> Carries;
  for (TermId Id : Network.carries())
    Carries.push_back(Times[Id].G);
  return Carries;
}

Time carryDelay(const PrefixNetwork &Network, const CarryProblem &Problem) {
  std::vector<Time> Carries = timeCarries(Network, Problem);
  return Carries.empty() ? 0 : *max_element(Carries);
}

PrefixNetwork splitBlocks(const PrefixNetwork &Network,
                          const CarryProblem &Problem) {
  const OperatorDelays Gates(DelayModel::gate(), AdderCell::Cla2);
  PrefixNetwork Result(Network.width());
  std::vector<TermTime> Times = Problem.Bits;
  DenseMap<std::pair<TermId, TermId>, TermId> Built;
  auto Join = [&](TermId Low, TermId High) {
    auto [It, IsNew] = Built.try_emplace({Low, High});
    if (IsNew) {
      It->second = Result.addNode({Low, High});
      Times.push_back(Gates.join(Times[Low], Times[High]));
    }
    return It->second;
  };

  std::vector<TermId> NewIds = Result.carries().vec();
  for (const Term &Node : Network.terms().drop_front(Network.width())) {
    TermId Low = NewIds[Node.lowInput()], High = NewIds[Node.highInput()];
    if (Node.NumInputs == 3) {
      TermId Middle = NewIds[Node.Inputs[1]];
      if (Gates.joinsHighPairFirst(Times[Low], Times[Middle], Times[High]))
        High = Join(Middle, High);
      else
        Low = Join(Low, Middle);
    }
    NewIds.push_back(Join(Low, High));
  }
  for (auto [Bit, Id] : enumerate(Network.carries()))
    Result.setCarry(Bit, NewIds[Id]);
  return Result;
}

} // namespace igef
