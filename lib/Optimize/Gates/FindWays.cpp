//===- FindWays.cpp - Other ways to build each gate -----------------------===//
//
// A cut of a gate is up to six gates that stand between it and the inputs. As a
// function of those it can be built anew, for the times at which they arrive.
// Each gate keeps its best few cuts, and its readers join those.
//
//===----------------------------------------------------------------------===//

#include "../Trees.h"
#include "Cut.h"
#include "GateSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// A shorter path is a cut.
constexpr unsigned MinPathStages = 6, MaxPathStages = 24;

struct RatedCut {
  Cut Plain;
  /// Its leaves, the earliest first.
  std::array<uint32_t, truth::NumInputs> Inputs;
  CutForms::Found Forms;
  Time At;
  uint64_t Share;
};

class WayFinder {
public:
  WayFinder(const GateGraph &Graph, const SearchEffort &Effort, CutForms &Forms,
            Cover &Ways, std::deque<Recipe> &Paths)
      : Graph(Graph), Effort(Effort), Gates(Graph.Gates.gates()), Forms(Forms),
        Ways(Ways), Paths(Paths), Cuts(Gates.size()) {}

  uint64_t run();

private:
  RatedCut rate(const Cut &Plain);
  void offerCuts(uint32_t Id);
  void offerPath(uint32_t Id);

  const GateGraph &Graph;
  const SearchEffort &Effort;
  ArrayRef<Gate> Gates;
  CutForms &Forms;
  Cover &Ways;
  std::deque<Recipe> &Paths;
  std::vector<std::vector<Cut>> Cuts;
  uint64_t NumRated = 0;
};

} // namespace

RatedCut WayFinder::rate(const Cut &Plain) {
  RatedCut Result{Plain, Plain.Leaves, {}, 0, 0};
  auto TimeOf = [&](unsigned Pin) { return Ways.earliest(Result.Inputs[Pin]); };
  truth::Table F = Plain.Function;
  for (unsigned Next = 1; Next < Plain.Size; ++Next)
    for (unsigned Pin = Next; Pin > 0 && TimeOf(Pin) < TimeOf(Pin - 1); --Pin) {
      std::swap(Result.Inputs[Pin], Result.Inputs[Pin - 1]);
      F = truth::swapped(F, Pin - 1, Pin);
    }
  const Time Step = Graph.Gates.model().And, Latest = TimeOf(Plain.Size - 1);
  CutForms::Levels At = 0;
  for (unsigned Pin = 0; Pin < Plain.Size; ++Pin) {
    const int64_t Lead =
        (Latest - TimeOf(Pin) + Step / 2).ticks() / Step.ticks();
    At |= std::max<int64_t>(Effort.Levels - Lead, 0) << 4 * Pin;
  }
  Result.Forms = Forms.find(F, At);
  const Recipe &Fast = *Result.Forms.front();
  Result.Share = Fast.Size * Cover::ShareUnit;
  for (unsigned Pin = 0; Pin < Plain.Size; ++Pin)
    if (!Fast.Delays[Pin].isConstant()) {
      Result.At = std::max(Result.At, TimeOf(Pin) + Fast.Delays[Pin]);
      Result.Share += Ways.share(Result.Inputs[Pin]);
    }
  return Result;
}

void WayFinder::offerCuts(uint32_t Id) {
  const Gate &G = Gates[Id];
  SmallVector<RatedCut, 64> Found;
  for (const Cut &Plain :
       joinCuts(G, Cuts[G.A.gate()], Cuts[G.B.gate()], Effort.Leaves))
    Found.push_back(rate(Plain));
  NumRated += Found.size();
  // The first is the gate itself, which is kept in any case.
  SmallVector<const RatedCut *, 64> Ranked(
      make_pointer_range(drop_begin(Found)));
  sort(Ranked, [](const RatedCut *A, const RatedCut *B) {
    return std::tie(A->At, A->Plain.Size, A->Share, A) <
           std::tie(B->At, B->Plain.Size, B->Share, B);
  });
  Cuts[Id].push_back(Found.front().Plain);
  for (const RatedCut *Kept : ArrayRef(Ranked).take_front(Effort.Cuts)) {
    Cuts[Id].push_back(Kept->Plain);
    for (const Recipe *How : Kept->Forms)
      if (How)
        Ways.offer(*How, ArrayRef(Kept->Inputs).take_front(Kept->Plain.Size));
  }
}

/// Follows the later input of each gate, for as long as the other is earlier.
void WayFinder::offerPath(uint32_t Id) {
  SmallVector<PathStage, MaxPathStages> Stages;
  Signal End(Id, false);
  while (Stages.size() < MaxPathStages && Graph.mayChange(End.gate())) {
    const Gate &G = Gates[End.gate()];
    Signal Late = G.A.invertedIf(End.isInverted()),
           Side = G.B.invertedIf(End.isInverted());
    if (Ways.earliest(Late.gate()) < Ways.earliest(Side.gate()))
      std::swap(Late, Side);
    if (G.Op == Gate::Xor ||
        Ways.earliest(Side.gate()) + G.Delay * 3 > Ways.earliest(Id))
      break;
    Stages.push_back({Side, (G.Op == Gate::Or) != End.isInverted()});
    End = Late;
  }
  if (Stages.size() < MinPathStages)
    return;

  Circuit C(Graph.Gates.model());
  SmallVector<uint32_t, MaxPathStages + 1> Leaves;
  auto MakeInput = [&](Signal &S) {
    const size_t Pin = find(Leaves, S.gate()) - Leaves.begin();
    if (Pin == Leaves.size()) {
      Leaves.push_back(S.gate());
      C.createInput(Ways.earliest(S.gate()));
    }
    S = C.inputs()[Pin].invertedIf(S.isInverted());
  };
  for (PathStage &Stage : Stages)
    MakeInput(Stage.Side);
  MakeInput(End);
  if (const std::optional<Signal> Result =
          buildAndOrPath(C, Stages, End, Ways.earliest(Id) - C.model().And))
    Ways.offer(Paths.emplace_back(C, *Result), Leaves);
}

uint64_t WayFinder::run() {
  const TimingView Times = Graph.timing();
  const std::vector<Time> Required =
      Times.required(std::vector<Time>(Graph.Outputs.size(), Times.depth()));
  std::vector<uint32_t> LastReader(Gates.size());
  for (auto [Id, G] : enumerate(Gates))
    if (G.isLogic())
      LastReader[G.A.gate()] = LastReader[G.B.gate()] = Id;
  for (uint32_t Id = 0; Id < Gates.size(); ++Id) {
    Ways.begin(Id);
    if (Ways.isLive(Id))
      Cuts[Id].push_back(Cut::of(Id));
    if (Ways.isLive(Id) && Graph.mayChange(Id) &&
        Required[Id] - Times.arrival({Id, false}) <= Effort.Slack) {
      offerCuts(Id);
      offerPath(Id);
    }
    for (Signal Input : {Gates[Id].A, Gates[Id].B})
      if (LastReader[Input.gate()] == Id)
        Cuts[Input.gate()] = std::vector<Cut>();
  }
  return NumRated;
}

uint64_t findWays(const GateGraph &Graph, const SearchEffort &Effort,
                  CutForms &Forms, Cover &Ways, std::deque<Recipe> &Paths) {
  const uint64_t Before = Forms.effort();
  const uint64_t Rated = WayFinder(Graph, Effort, Forms, Ways, Paths).run();
  return Rated + Forms.effort() - Before;
}

} // namespace igef
