//===- Drafter.cpp - The first gates for a datapath -----------------------===//

#include "Drafter.h"

#include <queue>

using namespace llvm;

namespace igef {

/// The inputs of the widest AND or XOR that ends in \p Root, an OR being an AND
/// of complements. A gate with another reader stays a gate.
Bits Drafter::leavesOf(uint32_t Root) const {
  ArrayRef<Gate> Gates = D.Gates.gates();
  Bits Leaves, Stack;
  auto Open = [&](const Gate &G, bool Flip) {
    Stack.push_back(G.B.invertedIf(G.Op == Gate::Or));
    Stack.push_back(G.A.invertedIf(G.Op == Gate::Or || Flip));
  };
  Open(Gates[Root], false);
  while (!Stack.empty()) {
    const Signal S = Stack.back();
    Stack.pop_back();
    const Gate &G = Gates[S.gate()];
    const Gate::Kind Same = Gates[Root].Op == Gate::Xor ? Gate::Xor
                            : S.isInverted()            ? Gate::Or
                                                        : Gate::And;
    if (G.Op == Same && Needed.Readers[S.gate()] == 1)
      Open(G, Same == Gate::Xor && S.isInverted());
    else
      Leaves.push_back(S);
  }
  return Leaves;
}

/// Joins the two earliest signals until one is left.
Signal Drafter::buildTree(uint32_t Root, ArrayRef<Signal> Leaves) {
  const Gate &G = D.Gates.gates()[Root];
  Circuit &C = Result.Gates;
  C.setOrigin(G.Origin);
  using Timed = std::pair<Time, Signal>;
  std::priority_queue<Timed, std::vector<Timed>, std::greater<>> Waiting;
  for (Signal S : Leaves)
    Waiting.emplace(C.timeOf(Result[S]),
                    Result[S].invertedIf(G.Op == Gate::Or));
  while (Waiting.size() > 1) {
    const Signal A = Waiting.top().second;
    Waiting.pop();
    const Signal Joined = C.createGate(G.Op, A, Waiting.top().second);
    Waiting.pop();
    Waiting.emplace(C.timeOf(Joined), Joined);
  }
  return Waiting.top().second;
}

/// Builds the logic between \p Root and the sums and inputs below it.
void Drafter::buildLogic(Signal Root) {
  for (SmallVector<uint32_t> Stack = {Root.gate()}; !Stack.empty();) {
    const uint32_t Id = Stack.back();
    const size_t Height = Stack.size();
    if (!IsBuilt[Id]) {
      const Bits Leaves = leavesOf(Id);
      for (Signal S : Leaves)
        if (!IsBuilt[S.gate()])
          Stack.push_back(S.gate());
      if (Stack.size() > Height)
        continue;
      Result.Copies[Id] = buildTree(Id, Leaves);
      IsBuilt.set(Id);
    }
    Stack.pop_back();
  }
}

AdderRequest Drafter::compress(const Form &F, Circuit &C,
                               function_ref<Signal(Signal)> Copy) const {
  Heap Bits(C, F.Terms.Width);
  for (Addend A : F.Terms.Addends) {
    transform(A.First.Word, A.First.Word.begin(), Copy);
    if (A.Second)
      transform(A.Second->Word, A.Second->Word.begin(), Copy);
    Bits.add(A, F.Products);
  }
  AdderRequest Request = Bits.compress(Opts.Style.Method->PrefersSize);
  Request.IsDraft = true;
  Request.Required.assign(Request.width(), 0);
  return Request;
}

void Drafter::rate(Form &F, const Sum &S) const {
  Rehearsal Trial(Result.Gates);
  AdderRequest Request = compress(
      F, Trial.Stage, [&](Signal X) { return Trial.standIn(Result[X]); });
  // A draft's adder says little about the size of the real one.
  Bits Rows = Request.A;
  append_range(Rows, Request.B);
  const CircuitStats Tree = measure(Trial.Stage, Rows);
  F.Size = Tree.Ands + (Trial.Stage.model().hasFreeXor() ? 0 : Tree.Xors * 2);
  if (Opts.Style.Method->PrefersSize)
    return;
  const Bits Outputs = AdderBuilder(Trial.Stage, Opts.Style, Cache)
                           .build(std::move(Request))
                           .Outputs;
  F.Lateness = 0;
  for (unsigned Bit = 0; Bit < S.Width; ++Bit)
    if (const Time By = Due.empty() ? 0 : Due[S.FirstGate + Bit];
        Needed.Readers[S.FirstGate + Bit] && !By.isNever())
      F.Lateness = std::max(
          F.Lateness, std::max(Trial.Stage.timeOf(Outputs[Bit]), By) - By);
}

/// \p Terms with those sums taken in whose results are among its latest bits.
std::optional<MergedSum> Drafter::takeInLatest(const MergedSum &Terms) const {
  auto ReadyAt = [&](const Addend &A) {
    return Result.Gates.latest(Result[A.First.Word]);
  };
  Time Latest = 0;
  for (const Addend &A : Terms.Addends)
    Latest = std::max(Latest, ReadyAt(A));
  MergedSum Wider = Terms;
  Wider.Addends.clear();
  for (const Addend &A : Terms.Addends) {
    std::optional<unsigned> Part =
        A.Second ? std::nullopt : D.sourceOf(A.First.Word);
    if (!Part || ReadyAt(A) + D.Gates.model().mux() * 2 < Latest ||
        !Wider.takeIn(A, Needed.Sums[*Part], D, *Part))
      Wider.Addends.push_back(A);
  }
  if (Wider.Parts.size() == Terms.Parts.size())
    return std::nullopt;
  return Wider;
}

Drafter::Form Drafter::chooseForm(unsigned Index) {
  const Sum &S = D.sums()[Index];
  Form Best{Needed.Sums[Index]};
  std::optional<unsigned> LeastSize;
  auto Try = [&](Form Other) {
    if (!LeastSize) {
      rate(Best, S);
      LeastSize = Best.Size;
    }
    rate(Other, S);
    LeastSize = std::min(*LeastSize, Other.Size);
    // Taking a sum in copies its rows, so it has to gain time.
    if (Other.Products == Best.Products ? Other.Lateness < Best.Lateness
                                        : Other < Best)
      Best = std::move(Other);
  };

  constexpr unsigned MaxRounds = 3, MaxAddends = 64;
  std::optional<MergedSum> Wider = Best.Terms;
  for (unsigned Round = 0; Round < MaxRounds && Opts.Merges != Merging::Never &&
                           !Opts.Style.Method->PrefersSize;
       ++Round) {
    Wider = takeInLatest(*Wider);
    if (!Wider || Wider->Addends.size() > MaxAddends)
      break;
    Try({*Wider});
  }
  if (any_of(Best.Terms.Addends,
             [](const Addend &A) { return A.Second.has_value(); }))
    for (Recoding Products : {Recoding::BoothSecond, Recoding::BoothFirst})
      Try({Best.Terms, Products});
  HasSpentGates |=
      LeastSize && (Best.Size > *LeastSize ||
                    Best.Terms.Parts.size() > Needed.Sums[Index].Parts.size());
  return Best;
}

void Drafter::buildSum(unsigned Index) {
  const Sum &S = D.sums()[Index];
  for (const Addend &A : Needed.Sums[Index].Addends)
    for (const Number &N : {A.First, A.Second.value_or(Number::one())})
      for (Signal Bit : N.Word)
        buildLogic(Bit);
  Form Chosen = chooseForm(Index);

  Circuit &C = Result.Gates;
  C.setOrigin(S.Origin);
  AdderRequest Request =
      compress(Chosen, C, [&](Signal X) { return Result[X]; });
  if (AddersAreFinal) {
    Request.IsDraft = false;
    Request.Required.clear();
  }
  const uint32_t FirstGate = C.gates().size();
  Adder Final = AdderBuilder(C, Opts.Style, Cache).build(std::move(Request));
  copy(Final.Outputs, Result.Copies.begin() + S.FirstGate);
  Result.Sums.push_back({Index, std::move(Chosen.Terms.Parts), std::move(Final),
                         FirstGate, uint32_t(C.gates().size())});
}

void Drafter::run() {
  ArrayRef<Gate> Gates = D.Gates.gates();
  Result.Copies.resize(Gates.size());
  for (auto [Id, G] : enumerate(Gates)) {
    IsBuilt.push_back(!G.isLogic());
    if (G.Op == Gate::Input && !D.sumOf(Signal(Id, false)))
      Result.Copies[Id] = Result.Gates.createInput(G.At);
  }
  for (auto [Index, Terms] : enumerate(Needed.Sums))
    if (Terms.Width) {
      if (Opts.Progress)
        Opts.Progress("drafting sum " + Twine(Index + 1) + " of " +
                      Twine(Needed.Sums.size()));
      buildSum(Index);
    }
  for (Signal S : Needed.Outputs)
    buildLogic(S);
}

} // namespace igef
