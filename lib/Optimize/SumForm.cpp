//===- SumForm.cpp - The ways to build one sum ----------------------------===//

#include "SumForm.h"

using namespace llvm;

namespace igef {
namespace {

/// How a form turns out. Less is better, field by field.
struct Rating {
  Time Lateness = 0;
  unsigned Size = 0;

  bool operator<(const Rating &Other) const {
    return std::tie(Lateness, Size) < std::tie(Other.Lateness, Other.Size);
  }
};

} // namespace

AdderRequest SumForm::compress(Circuit &C, const AdderStyle &Style,
                               function_ref<Signal(Signal)> Copy,
                               std::vector<FullAdder> *Tree) const {
  BitHeap Heap(C, Terms.Width);
  for (Addend A : Terms.Addends) {
    transform(A.First.Word, A.First.Word.begin(), Copy);
    if (A.Second)
      transform(A.Second->Word, A.Second->Word.begin(), Copy);
    Heap.add(A, Products);
  }
  return Heap.compress(Style.Method->PrefersSize ? Thrift::Smallest : Saving,
                       Tree);
}

static Rating rate(const StepContext &Context, const Design &Built,
                   const SumForm &Form, const Sum &S, ArrayRef<Time> Due) {
  const AdderStyle &Style = Context.Opts.Style;
  ScratchCircuit Trial(Built.Gates);
  AdderRequest Request = Form.compress(
      Trial.Stage, Style, [&](Signal X) { return Trial.standIn(Built[X]); });
  // Only the tree counts, since a draft says little about an adder's size.
  Bits Rows = Request.A;
  append_range(Rows, Request.B);
  Rows.push_back(Request.Carry);
  const CircuitStats Tree = measure(Trial.Stage, Rows);
  Rating Result{0, Tree.Ands +
                       (Trial.Stage.model().hasFreeXor() ? 0 : Tree.Xors * 2)};
  if (Style.Method->PrefersSize)
    return Result;

  Request.askForDraft();
  const Bits Outputs = AdderBuilder(Trial.Stage, Style, Context.Cache)
                           .build(std::move(Request))
                           .Outputs;
  for (unsigned Bit = 0; Bit < S.Width; ++Bit)
    if (const Time By = Due.empty() ? 0 : Due[S.FirstGate + Bit];
        Context.Plan.Readers[S.FirstGate + Bit] && !By.isNever())
      Result.Lateness = std::max(
          Result.Lateness, std::max(Trial.Stage.timeOf(Outputs[Bit]), By) - By);
  return Result;
}

/// \p Terms with those sums merged in whose results are among its latest
/// addends. Others read these sums too, so their rows are copied.
static std::optional<MergedSum> mergeLatest(const StepContext &Context,
                                            const Design &Built,
                                            const MergedSum &Terms) {
  const Datapath &D = Context.Words;
  auto ReadyAt = [&](const Addend &A) {
    return Built.Gates.latest(Built[A.First.Word]);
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
        !Wider.merge(A, Context.Plan.Sums[*Part], D, *Part))
      Wider.Addends.push_back(A);
  }
  if (Wider.Parts.size() == Terms.Parts.size())
    return std::nullopt;
  return Wider;
}

SumForm chooseForm(const StepContext &Context, const Design &Built,
                   unsigned Index, ArrayRef<Time> Due) {
  const Sum &S = Context.Words.sums()[Index];
  const MergedSum &Planned = Context.Plan.Sums[Index];
  SumForm Best{Planned};
  // A sum with only one form is never rated.
  std::optional<Rating> OfBest;
  unsigned LeastSize = UINT_MAX;
  auto Try = [&](SumForm Other) {
    if (!OfBest)
      OfBest = rate(Context, Built, Best, S, Due);
    const Rating OfOther = rate(Context, Built, Other, S, Due);
    LeastSize = std::min({LeastSize, OfBest->Size, OfOther.Size});
    // A merge that copies rows has to gain time.
    if (Other.Terms.Parts != Best.Terms.Parts
            ? OfOther.Lateness < OfBest->Lateness
            : OfOther < *OfBest) {
      Best = std::move(Other);
      OfBest = OfOther;
    }
  };

  constexpr unsigned MaxRounds = 3, MaxAddends = 64;
  const bool MayCopyRows = Context.Opts.Merges != Merging::Never &&
                           !Context.Opts.Style.Method->PrefersSize;
  std::optional<MergedSum> Wider = Planned;
  for (unsigned Round = 0; MayCopyRows && Round < MaxRounds; ++Round) {
    Wider = mergeLatest(Context, Built, *Wider);
    if (!Wider || Wider->Addends.size() > MaxAddends)
      break;
    Try({*Wider});
  }
  if (any_of(Best.Terms.Addends,
             [](const Addend &A) { return A.Second.has_value(); }))
    for (Recoding Products : {Recoding::BoothSecond, Recoding::BoothFirst})
      Try({Best.Terms, Products});
  if (Context.Opts.SpendsSlack && !Due.empty())
    for (Recoding Products : {Best.Products, Recoding::None})
      Try({Best.Terms, Products, false, Thrift::LeanCarries});
  Best.IsHastened = OfBest && (OfBest->Size > LeastSize ||
                               Best.Terms.Parts.size() > Planned.Parts.size());
  return Best;
}

} // namespace igef
