//===- Cover.cpp - Choosing among the ways to build each gate -------------===//

#include "Cover.h"
#include "../Cost.h"

using namespace llvm;

namespace igef {

/// Shares stop short of overflow.
constexpr uint64_t MaxShare = uint64_t(1) << 54;

Cover::Cover(const GateGraph &Graph)
    : Graph(Graph), Times(Graph.timing()), FirstWay{0},
      Readers(Graph.Gates.gates().size()) {
  for (Signal S : Graph.Outputs)
    ++Readers[S.gate()];
  for (size_t Id = Readers.size(); Id-- > 0;)
    if (const Gate &G = Graph.Gates.gates()[Id]; Readers[Id] && G.isLogic()) {
      ++Readers[G.A.gate()];
      ++Readers[G.B.gate()];
    }
}

template <typename Visitor>
void Cover::forEachInput(uint32_t Id, uint32_t Index, Visitor Visit) const {
  const Way &W = Ways[Index];
  if (W.How) {
    for (uint32_t Pin = 0; Pin < W.NumLeaves; ++Pin)
      if (const Time Delay = W.How->Delays[Pin]; !Delay.isConstant())
        Visit(Leaves[W.FirstLeaf + Pin], Delay);
  } else if (const Gate &G = Graph.Gates.gates()[Id]; G.isLogic()) {
    Visit(G.A.gate(), G.isWire() ? 0 : G.Delay);
    Visit(G.B.gate(), G.isWire() ? 0 : G.Delay);
  }
}

unsigned Cover::ownSize(uint32_t Id, uint32_t Index) const {
  const Gate &G = Graph.Gates.gates()[Id];
  return Ways[Index].How ? Ways[Index].How->Size
         : G.isLogic()   ? sizeOf(G.Op, Graph.Gates.model())
                         : 0;
}

Cover::Choice Cover::rate(uint32_t Id, uint32_t Index,
                          ArrayRef<Choice> Now) const {
  const Gate &G = Graph.Gates.gates()[Id];
  Choice Result{!G.isLogic() ? G.At
                : G.isWire() ? G.Delay
                             : Time(0),
                ownSize(Id, Index) * ShareUnit, Index};
  forEachInput(Id, Index, [&](uint32_t Input, Time Delay) {
    Result.At = std::max(Result.At, Now[Input].At + Delay);
    Result.Share += Now[Input].Share;
  });
  Result.At = Result.At + Times.load(Id);
  Result.Share = std::min(Result.Share, MaxShare);
  return Result;
}

void Cover::begin(uint32_t Id) {
  Ways.push_back({nullptr, 0, 0});
  FirstWay.push_back(Ways.size());
  Fastest.push_back(rate(Id, Ways.size() - 1, Fastest));
  Fastest.back().Share /= std::max(Readers[Id], 1U);
}

void Cover::offer(const Recipe &How, ArrayRef<uint32_t> Inputs) {
  const uint32_t Id = Fastest.size() - 1;
  Ways.push_back({&How, uint32_t(Leaves.size()), uint32_t(Inputs.size())});
  append_range(Leaves, Inputs);
  FirstWay.back() = Ways.size();
  Choice New = rate(Id, Ways.size() - 1, Fastest);
  New.Share /= Readers[Id];
  if (Choice &Best = Fastest.back();
      std::pair(New.At, New.Share) < std::pair(Best.At, Best.Share))
    Best = New;
}

void Cover::findRequired(ArrayRef<Time> Due) {
  Required.assign(Chosen.size(), Time::never());
  Uses.assign(Chosen.size(), 0);
  auto Require = [&](uint32_t Id, Time By) {
    Required[Id] = std::min(Required[Id], By);
    ++Uses[Id];
  };
  for (auto [S, By] : zip_equal(Graph.Outputs, Due))
    Require(S.gate(), std::max(By, earliest(S.gate())));
  for (size_t Id = Chosen.size(); Id-- > 0;)
    if (Uses[Id])
      forEachInput(Id, Chosen[Id].Way, [&](uint32_t Input, Time Delay) {
        Require(Input, Required[Id] - Times.load(Id) - Delay);
      });
}

void Cover::chooseByShare() {
  for (uint32_t Id = 0; Id < Chosen.size(); ++Id) {
    Choice Best = rate(Id, Chosen[Id].Way, Chosen);
    for (uint32_t Index = FirstWay[Id]; Index < FirstWay[Id + 1]; ++Index)
      if (const Choice New = rate(Id, Index, Chosen);
          New.At <= Required[Id] &&
          std::pair(New.Share, New.At) < std::pair(Best.Share, Best.At))
        Best = New;
    Best.Share = Best.Share * 3 / std::max(Readers[Id] + 2 * Uses[Id], 3U);
    Chosen[Id] = Best;
  }
}

/// Counts the inputs of a way as used once more or once less, and so on down.
/// Returns the size of what comes into use or goes out of it.
uint64_t Cover::addUses(uint32_t Id, uint32_t Index, int Step) {
  uint64_t Size = ownSize(Id, Index);
  forEachInput(Id, Index, [&](uint32_t Input, Time) {
    Uses[Input] += Step;
    if (Uses[Input] == (Step > 0))
      Size += addUses(Input, Chosen[Input].Way, Step);
  });
  return Size;
}

void Cover::chooseBySize() {
  // Some gates count as used for good, which bounds the walks of addUses().
  constexpr unsigned MaxWalk = 24;
  std::vector<uint8_t> Walks(Chosen.size());
  for (uint32_t Id = 0; Id < Chosen.size(); ++Id) {
    Choice Best = rate(Id, Chosen[Id].Way, Chosen);
    if (Uses[Id] && FirstWay[Id + 1] - FirstWay[Id] > 1) {
      uint64_t Least = addUses(Id, Best.Way, -1);
      for (uint32_t Index = FirstWay[Id]; Index < FirstWay[Id + 1]; ++Index) {
        if (Index == Best.Way || ownSize(Id, Index) > Least)
          continue;
        const Choice New = rate(Id, Index, Chosen);
        if (New.At > Required[Id])
          continue;
        const uint64_t Size = addUses(Id, Index, 1);
        addUses(Id, Index, -1);
        if (std::pair(Size, New.At) < std::pair(Least, Best.At)) {
          Least = Size;
          Best = New;
        }
      }
      addUses(Id, Best.Way, 1);
    }
    Best.Share = 0;
    Chosen[Id] = Best;
    forEachInput(Id, Best.Way, [&](uint32_t Input, Time) {
      Walks[Id] = std::max<uint8_t>(Walks[Id], Walks[Input] + 1);
    });
    if (Walks[Id] >= MaxWalk) {
      Walks[Id] = 0;
      if (!Uses[Id]++)
        addUses(Id, Best.Way, 1);
    }
  }
}

Patchwork Cover::choose(ArrayRef<Time> Due) {
  Chosen = Fastest;
  findRequired(Due);
  chooseByShare();
  return finish(Due);
}

Patchwork Cover::shrink(ArrayRef<Time> Due) {
  Chosen.clear();
  for (uint32_t Id = 0; Id < Fastest.size(); ++Id)
    Chosen.push_back(rate(Id, FirstWay[Id], Chosen));
  return finish(Due);
}

Patchwork Cover::finish(ArrayRef<Time> Due) {
  for (unsigned Round = 0; Round < 2; ++Round) {
    findRequired(Due);
    chooseBySize();
  }
  findRequired(Due);
  // From the top, so that each patch sees the gates below it as they were.
  Patchwork Work(Graph);
  for (size_t Id = Chosen.size(); Id-- > 0;)
    if (const Way &W = Ways[Chosen[Id].Way]; Uses[Id] && W.How)
      W.How->replace(Work, Id,
                     ArrayRef(Leaves).slice(W.FirstLeaf, W.NumLeaves));
  return Work;
}

} // namespace igef
