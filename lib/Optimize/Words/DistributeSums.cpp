//===- DistributeSums.cpp - A sum that feeds a product or a shift ---------===//
//
//   (a + b) * c   becomes  a * c + b * c
//   (a + b) << n  becomes  (a << n) + (b << n)
//
// The rows of the sum stay apart, so nothing waits for its carries.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxDistributed = 4, MaxDistributedStages = 7;

/// Addends that have the value of \p N, as far as \p Width bits tell.
static std::optional<std::vector<Addend>>
partsOf(WordView &View, const Number &N, unsigned Width) {
  const std::optional<unsigned> Index = View.D.sourceOf(N.Word);
  if (!Index || *Index >= View.mergedSums().size())
    return std::nullopt;
  const MergedSum &Terms = View.mergedSums()[*Index];
  const bool Fits = Terms.IsExact && View.D.sums()[*Index].Values.fits(
                                         N.Word.size(), N.IsSigned);
  if (!Terms.Width || Terms.Addends.size() > MaxDistributed ||
      (!Fits && N.Word.size() < Width) ||
      any_of(Terms.Addends,
             [](const Addend &A) { return A.Second.has_value(); }))
    return std::nullopt;
  return Terms.Addends;
}

/// Opens the later factor of the latest product of a sum.
static void distributeOverProduct(WordView &View, unsigned Index,
                                  Proposals &Found) {
  const Sum S = View.D.sums()[Index];
  ByDistribution Reason{View.mergedSums()[Index].Addends, {}};
  Addend *Best = nullptr;
  Time Latest = 0;
  for (Addend &A : Reason.Addends)
    for (unsigned Turn = 0; A.Second && Turn < 2; ++Turn) {
      std::swap(A.First, *A.Second);
      if (auto Parts = partsOf(View, A.First, S.Width);
          Parts && View.latest(A.First.Word) >
                       std::max(Latest, View.latest(A.Second->Word))) {
        Latest = View.latest(A.First.Word);
        Best = &A;
        Reason.Parts = std::move(*Parts);
        break;
      }
    }
  if (!Best || View.slack(wordOf(S)) > 0)
    return;
  if (Best != &Reason.Addends.back())
    std::swap(*Best, Reason.Addends.back());
  std::vector<Addend> Addends = Reason.Addends;
  const Addend Product = std::move(Addends.back());
  Addends.pop_back();
  for (const Addend &Part : Reason.Parts)
    Addends.push_back({multiplyExactly(Product.Scale, Part.Scale), Part.First,
                       Product.Second});
  View.D.Gates.setOrigin(S.Origin);
  Found.push_back({{wordOf(S), View.D.sum(std::move(Addends), S.Width),
                    std::move(Reason), S.Origin},
                   Proposal::Likely});
}

static void distributeOverShift(WordView &View, const ShiftNote &Note,
                                Proposals &Found) {
  // Only a shift to the left loses no carry.
  const size_t Width = Note.Result.size(), Zeros = Note.Window.size() - Width;
  if (Note.Amount.size() > MaxDistributedStages ||
      !all_of(WordRef(Note.Window).take_front(Zeros),
              [](Signal S) { return S.isZero(); }))
    return;
  Number Shifted = Number::modular(WordRef(Note.Window).drop_front(Zeros));
  while (Shifted.Word.size() > 1 &&
         Shifted.Word.back() ==
             (Shifted.IsSigned ? Shifted.Word.end()[-2] : Signal()))
    Shifted.Word.pop_back();
  const std::optional<std::vector<Addend>> Parts =
      partsOf(View, Shifted, Width);
  if (!Parts || View.slack(Note.Result) > 0)
    return;

  View.D.Gates.setOrigin(Note.Origin);
  ByCases Reason{{}, std::vector<ByCases::Case>(Zeros + 1)};
  for (const Addend &Part : *Parts) {
    Bits Window(Zeros);
    append_range(Window, resize(Part.First.Word, Width, Part.First.IsSigned));
    Reason.Shared.Addends.push_back(
        {Part.Scale, {shiftWindow(View.D, Window, Note.Amount, Width)}});
    for (auto [Amount, Case] : enumerate(Reason.Cases))
      Case.Addends.push_back(
          {Part.Scale, {WordRef(Window).slice(Amount, Width)}});
  }
  for (auto [Amount, Case] : enumerate(Reason.Cases)) {
    for (auto [Bit, S] : enumerate(Note.Amount))
      Case.When.push_back(S.invertedIf(!(Amount >> Bit & 1)));
    Case.Total = WordRef(Note.Window).slice(Amount, Width);
  }
  const Bits New = Reason.Shared.Result =
      View.D.sum(Reason.Shared.Addends, Width);
  Found.push_back(
      {{Note.Result, New, std::move(Reason), Note.Origin}, Proposal::Likely});
}

Proposals distributeSums(WordView &View) {
  Proposals Found;
  if (View.Goal.goal() == Objective::Size)
    return Found;
  for (auto [Index, Terms] : enumerate(View.mergedSums()))
    if (Terms.Width)
      distributeOverProduct(View, Index, Found);
  for (const ShiftNote &Note : std::vector(View.D.Notes.Shifts))
    if (View.isLive(Note.Result))
      distributeOverShift(View, Note, Found);
  return Found;
}

} // namespace igef
