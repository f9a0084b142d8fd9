//===- PlaceRegisters.cpp - The fewest registers for a period -------------===//
//
// This is retiming for area (Leiserson and Saxe, 1991). Its rules bound only
// differences of stages. So from the earliest schedule it is enough to move the
// best set of nodes one stage on, again and again, and that set is a minimum
// cut. A path gets a rule only once a cut has made it too long.
//
//===----------------------------------------------------------------------===//

#include "Closure.h"
#include "StageGraph.h"

using namespace llvm;

namespace igef {

/// In edges, and some seconds. The schedule is valid wherever the search stops.
constexpr uint64_t MaxWorkForSafeMoves = 600'000'000,
                   MaxWorkForAllMoves = 150'000'000;

namespace {

class RegisterPlacer {
public:
  RegisterPlacer(const StageGraph &Graph, Schedule &Stages, Time Limit,
                 unsigned Count)
      : Graph(Graph), Stages(Stages), Limit(Limit),
        Latest(Graph.findLatest(Limit, Count)), Readers(Stages.size()) {
    for (auto [Id, N] : enumerate(Graph.Nodes))
      for (uint32_t Input : N.Inputs)
        Readers[Input].push_back(Id);
  }

  /// Until no set of nodes gains by moving. A safe move needs no room to be
  /// made in the next stage, and so no rules for paths.
  void descend(bool OnlySafeMoves, uint64_t MaxWork);

private:
  /// The item of all nodes that cannot move, which costs too much to take.
  static constexpr uint32_t Fixed = 0;

  BitVector findSafeMoves() const;
  void poseCut(const BitVector &MayMove);
  void bringAlong(uint32_t Mover, uint32_t Other) {
    if (ItemOf[Mover] != Fixed)
      Cut.addRule(ItemOf[Mover], ItemOf[Other]);
  }
  bool addRulesForLongPaths(const Schedule &Trial);
  void addRulesForPathsTo(uint32_t End, const Schedule &Trial,
                          ArrayRef<Time> Times);

  const StageGraph &Graph;
  Schedule &Stages;
  const Time Limit;
  const Schedule Latest;
  std::vector<SmallVector<uint32_t, 2>> Readers;
  /// The ends of paths that are too long for one stage.
  std::vector<std::pair<uint32_t, uint32_t>> Apart;
  Closure Cut;
  std::vector<uint32_t> ItemOf;
  uint64_t Work = 0;
};

} // namespace

BitVector RegisterPlacer::findSafeMoves() const {
  // From the start of a node to the end of its stage, and of the next.
  std::vector<Time> Own(Stages.size()), Next(Stages.size());
  BitVector IsSafe(Stages.size(), true);
  for (size_t Id = Stages.size(); Id-- > 1;) {
    for (uint32_t Reader : Readers[Id])
      if (Stages[Reader] == Stages[Id]) {
        Own[Id] = std::max(Own[Id], Own[Reader]);
        Next[Id] = std::max(Next[Id], Next[Reader]);
        IsSafe[Id] = IsSafe[Id] && IsSafe[Reader];
      } else if (Stages[Reader] == Stages[Id] + 1) {
        Next[Id] = std::max(Next[Id], Own[Reader]);
      }
    const StageGraph::Node &N = Graph.Nodes[Id];
    Own[Id] = Own[Id] + N.Delay;
    Next[Id] = Next[Id] + N.Delay;
    IsSafe[Id] = IsSafe[Id] && N.Start + Next[Id] <= Limit;
  }
  return IsSafe;
}

void RegisterPlacer::poseCut(const BitVector &MayMove) {
  Work += Cut.work() + 8 * Stages.size();
  Cut = {};
  Cut.addCost(Cut.addItem(), INT32_MAX);
  ItemOf.assign(Stages.size(), Fixed);
  for (uint32_t Id = 1; Id < Stages.size(); ++Id)
    if (Stages[Id] < Latest[Id] && MayMove[Id])
      ItemOf[Id] = Cut.addItem();

  // A value has a register for each stage from its own to its last reader's.
  for (uint32_t Id = 1; Id < Stages.size(); ++Id) {
    if (Readers[Id].empty())
      continue;
    Cut.addCost(ItemOf[Id], -1);
    unsigned Last = 0;
    for (uint32_t Reader : Readers[Id]) {
      Last = std::max(Last, Stages[Reader]);
      if (Stages[Reader] == Stages[Id])
        bringAlong(Id, Reader);
    }
    SmallVector<uint32_t> Movers;
    for (uint32_t Reader : Readers[Id])
      if (Stages[Reader] == Last && ItemOf[Reader] != Fixed)
        Movers.push_back(ItemOf[Reader]);
    if (Movers.size() == 1) {
      Cut.addCost(Movers.front(), 1);
    } else if (!Movers.empty()) {
      const uint32_t Longer = Cut.addItem();
      Cut.addCost(Longer, 1);
      for (uint32_t Mover : Movers)
        Cut.addRule(Mover, Longer);
    }
  }
  for (auto [A, B] : Graph.Ties) {
    bringAlong(A, B);
    bringAlong(B, A);
  }
  for (auto [Start, End] : Apart)
    if (Stages[Start] + 1 == Stages[End])
      bringAlong(Start, End);
}

void RegisterPlacer::addRulesForPathsTo(uint32_t End, const Schedule &Trial,
                                        ArrayRef<Time> Times) {
  // The longest way from the start of each node, the last node first.
  std::map<uint32_t, Time, std::greater<>> Open = {
      {End, Graph.Nodes[End].Delay}};
  while (!Open.empty()) {
    const auto [Id, Length] = *Open.begin();
    Open.erase(Open.begin());
    Work += 8;
    if (Graph.Nodes[Id].Start + Length > Limit) {
      Apart.emplace_back(Id, End);
      bringAlong(Id, End);
      continue;
    }
    for (uint32_t Input : Graph.Nodes[Id].Inputs)
      if (Trial[Input] == Trial[End] && Times[Input] + Length > Limit)
        Open[Input] = std::max(Open[Input], Length + Graph.Nodes[Input].Delay);
  }
}

bool RegisterPlacer::addRulesForLongPaths(const Schedule &Trial) {
  const size_t Before = Apart.size();
  std::vector<Time> Times(Trial.size());
  for (uint32_t Id = 1; Id < Trial.size(); ++Id) {
    Times[Id] = Graph.readyAt(Id, Trial, Times);
    // What follows a late node in its stage has to move with it anyway.
    if (Times[Id] > Limit &&
        none_of(Graph.Nodes[Id].Inputs, [&](uint32_t Input) {
          return Trial[Input] == Trial[Id] && Times[Input] > Limit;
        }))
      addRulesForPathsTo(Id, Trial, Times);
  }
  Work += 2 * Trial.size();
  return Apart.size() > Before;
}

void RegisterPlacer::descend(bool OnlySafeMoves, uint64_t MaxWork) {
  const uint64_t End = Work + Cut.work() + MaxWork;
  for (bool HasMoved = true; Work + Cut.work() < End;) {
    if (HasMoved)
      poseCut(OnlySafeMoves ? findSafeMoves() : BitVector(Stages.size(), true));
    const BitVector Moves = Cut.solve();
    if (Moves.none())
      return;
    Schedule Trial = Stages;
    for (auto [Stage, Item] : zip_equal(Trial, ItemOf))
      Stage += Moves[Item];
    HasMoved = !addRulesForLongPaths(Trial);
    if (HasMoved)
      Stages = std::move(Trial);
  }
}

Schedule placeRegisters(const StageGraph &Graph, Schedule Early, Time Limit,
                        unsigned Count) {
  for (uint32_t Id = Graph.numGates(); Graph.isOutputPort(Id); ++Id)
    Early[Id] = Count - 1;
  RegisterPlacer Placer(Graph, Early, Limit, Count);
  // Safe moves never pass the best schedule, and come close to it far sooner.
  Placer.descend(/*OnlySafeMoves=*/true, MaxWorkForSafeMoves);
  Placer.descend(/*OnlySafeMoves=*/false, MaxWorkForAllMoves);
  return Early;
}

} // namespace igef
