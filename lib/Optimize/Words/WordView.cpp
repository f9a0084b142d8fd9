//===- WordView.cpp - What a step on words reads --------------------------===//

#include "WordView.h"
#include "../Steps.h"

using namespace llvm;

namespace igef {

WordView::WordView(Datapath &D, WordRef Outputs, Judge Goal,
                   NetworkCache &Cache, DraftBuilder BuildDraft)
    : D(D), Outputs(Outputs), Goal(Goal), Cache(Cache), BuildDraft(BuildDraft),
      Plan(D, Outputs), FirstSelect(numGates()) {
  findChoices();
}

bool WordView::isLive(WordRef Word) const {
  return any_of(Word, [&](Signal S) { return isLive(S); });
}

ArrayRef<MergedSum> WordView::mergedSums() {
  if (!Merged)
    mergeSums(D, Merged.emplace(D, Outputs), Merging::WhereItPays);
  return Merged->Sums;
}

void WordView::findChoices() {
  DenseMap<uint32_t, size_t> Places;
  for (auto [Index, Note] : enumerate(D.Notes.Selects)) {
    const Signal Condition(Note.Condition.gate(), false);
    for (auto [One, Zero, Result] :
         zip_equal(Note.IfOne, Note.IfZero, Note.Result)) {
      if (Result.isConstant() ||
          is_contained({Condition.gate(), One.gate(), Zero.gate()},
                       Result.gate()))
        continue;
      std::array<Signal, 2> Values = {Zero, One};
      if (Note.Condition.isInverted())
        std::swap(Values[0], Values[1]);
      const bool Invert = Result.isInverted();
      if (!Arms.insert({{Result.gate(), Condition.gate()},
                        {Values[0].invertedIf(Invert),
                         Values[1].invertedIf(Invert)}})
               .second ||
          !isLive(Result))
        continue;
      if (!FirstSelect[Result.gate()])
        FirstSelect[Result.gate()] = Index + 1;
      auto [Place, IsNew] =
          Places.try_emplace(Condition.gate(), Choices.size());
      if (IsNew)
        Choices.push_back({Condition, {}, {}, {}, Note.Origin});
      SelectNote &Choice = Choices[Place->second];
      Choice.IfZero.push_back(Values[0]);
      Choice.IfOne.push_back(Values[1]);
      Choice.Result.push_back(Result);
    }
  }
}

Bits WordView::given(Signal Condition, WordRef Word) const {
  Bits Result = Word;
  for (Signal &S : Result)
    if (S.gate() == Condition.gate())
      S = Signal::constant(S == Condition);
    else if (auto Found = Arms.find({S.gate(), Condition.gate()});
             Found != Arms.end())
      S = Found->second[!Condition.isInverted()].invertedIf(S.isInverted());
  return Result;
}

std::optional<Signal> WordView::conditionOf(WordRef Word) const {
  uint32_t Last = 0;
  for (Signal S : Word)
    if (isLive(S))
      Last = std::max(Last, FirstSelect[S.gate()]);
  if (!Last)
    return std::nullopt;
  return D.Notes.Selects[Last - 1].Condition;
}

const WordView::Draft &WordView::draft() {
  if (Times)
    return *Times;
  const Design Built = BuildDraft(Outputs);
  const std::vector<Time> Required = Built.requiredTimes();
  Times = {Goal.costOf(Built.Gates, Built.Outputs),
           std::vector<Time>(numGates(), Time::constant()),
           std::vector<Time>(numGates(), Time::never())};
  // The draft has no gate for what was merged into a tree or into a sum.
  auto ForEachInput = [&](uint32_t Id, auto Visit) {
    if (const Gate &G = D.Gates.gates()[Id]; G.isLogic())
      for (Signal Input : {G.A, G.B})
        Visit(Input.gate(), G.isWire() ? 0 : G.Delay);
    else if (const std::optional<unsigned> Index = D.sumOf({Id, false});
             Index && Id == D.sums()[*Index].FirstGate)
      forEachBit(D.sums()[*Index].Addends,
                 [&](Signal S) { Visit(S.gate(), model().mux()); });
  };
  std::vector<Time> &At = Times->At, &Due = Times->Due;
  for (uint32_t Id = 1; Id < numGates(); ++Id) {
    if (const Signal Copy = Built.Copies[Id]; !Copy.isConstant()) {
      At[Id] = Built.Gates.timeOf(Copy);
      Due[Id] = Required[Copy.gate()];
      continue;
    }
    At[Id] = D.Gates.gates()[Id].isLogic() ? 0 : std::max(At[Id - 1], Time(0));
    ForEachInput(Id, [&](uint32_t Input, Time Delay) {
      At[Id] = std::max(At[Id], At[Input] + Delay);
    });
  }
  for (uint32_t Id = numGates(); Id-- > 1;)
    if (!Due[Id].isNever() && Plan.Readers[Id])
      ForEachInput(Id, [&](uint32_t Input, Time Delay) {
        if (Built.Copies[Input].isConstant())
          Due[Input] =
              std::min(Due[Input], std::max(Due[Id] - Delay, At[Input]));
      });
  return *Times;
}

Time WordView::latest(WordRef Word) {
  Time Latest = 0;
  for (Signal S : Word)
    Latest = std::max(Latest, at(S));
  return Latest;
}

Time WordView::slack(WordRef Word) {
  Time Least = cost().Span;
  for (Signal S : Word)
    if (isLive(S))
      Least = std::min(Least, due(S) - at(S));
  return Least;
}

bool WordView::pays(WordRef Word, Time Gain, int64_t Growth) {
  // Longer paths may get shorter too, so only half of the slack is believed.
  const Time Slack = slack(Word);
  Gain = Gain > 0 ? std::max(Gain - Slack / 2, Time(0))
                  : std::min(Gain + Slack, Time(0));
  const Cost Now = cost();
  return Goal.prefers(
      {std::max(Now.Span - Gain, Time(0)),
       uint64_t(std::max<int64_t>(int64_t(Now.Size) + Growth, 0)), 0, Now.Ands},
      Now);
}

Signal Sketch::standIn(Signal S) {
  if (S.isConstant())
    return S;
  auto [It, IsNew] = StandIns.try_emplace(S.gate());
  if (IsNew)
    It->second = Stage.createInput(View.at(S));
  return It->second.invertedIf(S.isInverted());
}

Bits Sketch::commit(WordRef Word) {
  Bits Copies(Stage.gates().size());
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (auto [Id, Input] : StandIns)
    Copies[Input.gate()] = {Id, false};
  const BitVector Live = Stage.cone(Word);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Stage.gates()[Id]; G.isLogic())
      Copies[Id] = View.D.Gates.createLike(G, Copy(G.A), Copy(G.B));
  Bits Result;
  transform(Word, std::back_inserter(Result), Copy);
  return Result;
}

} // namespace igef
