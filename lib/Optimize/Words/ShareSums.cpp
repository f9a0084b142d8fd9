//===- ShareSums.cpp - A select of sums as a sum of selects ---------------===//
//
//   c ? n + x : n      becomes  n + (x & c)            (mask-sums)
//   c ? a * b : a * d  becomes  a * (c ? b : d)        (share-sums)
//
// One operator then serves both arms, and a sum that reads it can merge it.
//
//===----------------------------------------------------------------------===//

#include "Arms.h"
#include "ChooseAddends.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// What one arm adds up: a sum of its own, or a word that the other arm adds
/// to.
struct Total {
  std::vector<Addend> Addends;
  Number Value;
  /// Whether the value is the whole total, and not only its low bits.
  bool IsExact;
  bool IsSum;

  Bits bits(unsigned Width) const {
    return IsExact ? resize(Value.Word, Width, Value.IsSigned) : Value.Word;
  }
};

} // namespace

/// Pairing takes cubic time in these.
constexpr size_t MaxSharedAddends = 32;

static Total totalOf(WordView &View, unsigned Index) {
  const Sum &S = View.D.sums()[Index];
  const MergedSum &Merged = View.mergedSums()[Index];
  const bool IsSigned = S.Values.Least.isNegative();
  return {Merged.Addends,
          {wordOf(S), IsSigned},
          Merged.IsExact && S.Values.fits(S.Width, IsSigned),
          true};
}

/// The condition now comes before the sum, which has to wait for it.
static Proposal::Outlook outlookOf(WordView &View, const SelectNote &Choice,
                                   const std::array<Total, 2> &Totals,
                                   WordRef Old) {
  Time Operands = 0;
  for (const Total &T : Totals)
    forEachBit(T.Addends,
               [&](Signal S) { Operands = std::max(Operands, View.at(S)); });
  return View.at(Choice.Condition) <= Operands + View.slack(Old)
             ? Proposal::Likely
             : Proposal::Doubtful;
}

static Proposal share(WordView &View, const SelectNote &Choice,
                      const std::array<Arm, 2> &Arms,
                      const std::array<Total, 2> &Totals, uint32_t Origin) {
  Datapath &D = View.D;
  D.Gates.setOrigin(Origin);
  unsigned Width = 0;
  const bool HasSign = Totals[0].IsExact && Totals[1].IsExact &&
                       (Totals[0].Value.IsSigned || Totals[1].Value.IsSigned);
  for (const Total &T : Totals)
    Width = std::max<unsigned>(Width, T.Value.Word.size() +
                                          (HasSign && !T.Value.IsSigned));
  ByCases Reason = chooseAddends(D, Choice.Condition, Totals[0].Addends,
                                 Totals[1].Addends, Width);
  const Bits &Shared = Reason.Shared.Result;

  std::array<Bits, 2> Values;
  for (auto [Value, Side, T, Case] :
       zip_equal(Values, Arms, Totals, Reason.Cases)) {
    Case.Total = T.bits(Width);
    Value =
        Side.rebuild(D, T.IsSum ? WordRef(T.Value.Word) : WordRef(), Shared);
  }
  // Where both arms are the same bit of their totals, nothing is left to
  // choose.
  DenseMap<std::pair<uint32_t, uint32_t>, Signal> Same;
  for (auto [One, Zero, Bit] :
       zip(Reason.Cases[0].Total, Reason.Cases[1].Total, Shared))
    Same.try_emplace({One.code(), Zero.code()}, Bit);
  for (size_t Bit = 0; Bit < Choice.Result.size(); ++Bit)
    if (auto Found =
            Same.find({Choice.IfOne[Bit].code(), Choice.IfZero[Bit].code()});
        Found != Same.end())
      Values[0][Bit] = Values[1][Bit] = Found->second;

  auto [Old, New] = chooseAgain(D, Choice, Values[0], Values[1]);
  const Proposal::Outlook Chance = outlookOf(View, Choice, Totals, Old);
  return {{std::move(Old), std::move(New), std::move(Reason), Origin}, Chance};
}

/// The addend of \p S that stands in \p Other wherever \p S stands in \p Own.
static std::optional<Total> findUpdated(const Sum &S, const Total &Whole,
                                        WordRef Own, WordRef Other) {
  for (const Addend &A : Whole.Addends) {
    if (A.Second || !A.Scale.isPowerOf2() || A.Scale.isNegative())
      continue;
    Number Value = A.First;
    Value.Word.insert(Value.Word.begin(), A.Scale.countr_zero(), Signal());
    Value.Word = resize(Value.Word, S.Width, Value.IsSigned);
    unsigned Matches = 0, Misses = 0;
    for (auto [Mine, Theirs] : zip_equal(Own, Other))
      if (const uint32_t Bit = Mine.gate() - S.FirstGate; Bit < S.Width)
        ++(!Mine.isInverted() && Theirs == Value.Word[Bit] ? Matches : Misses);
    // A copy of the sign may face a zero.
    if (Matches > Misses && Misses < 2 && !constantValue(Value.Word))
      return Total{{A},
                   Value,
                   A.Scale.countr_zero() + A.First.Word.size() <= S.Width,
                   false};
  }
  return std::nullopt;
}

Proposals maskSums(WordView &View) {
  Proposals Found;
  for (const SelectNote &Choice : View.choices()) {
    if (none_of(concat<const Signal>(Choice.IfOne, Choice.IfZero),
                [&](Signal S) { return View.D.sumOf(S).has_value(); }))
      continue;
    const std::array<Arm, 2> Arms = armsOf(View, Choice);
    for (unsigned Side : {0, 1})
      for (unsigned Index : Arms[Side].Sums) {
        std::array<Total, 2> Totals;
        Totals[Side] = totalOf(View, Index);
        if (std::optional<Total> Kept =
                findUpdated(View.D.sums()[Index], Totals[Side],
                            Arms[Side].Value, Arms[1 - Side].Value)) {
          Totals[1 - Side] = std::move(*Kept);
          Found.push_back(
              share(View, Choice, Arms, Totals, View.D.sums()[Index].Origin));
        }
      }
  }
  return Found;
}

/// Pairs of a sum of each arm: first those that meet in a multiplexer, and then
/// products with products and other sums with their like.
static std::vector<std::pair<unsigned, unsigned>>
findPairs(WordView &View, const std::array<Arm, 2> &Arms) {
  const Datapath &D = View.D;
  auto HasProduct = [&](unsigned Index) {
    return any_of(View.mergedSums()[Index].Addends,
                  [](const Addend &A) { return A.Second.has_value(); });
  };
  DenseSet<unsigned> Free;
  for (unsigned Index : concat<const unsigned>(Arms[0].Sums, Arms[1].Sums))
    if (View.mergedSums()[Index].Addends.size() <= MaxSharedAddends)
      Free.insert(Index);
  std::vector<std::pair<unsigned, unsigned>> Pairs;
  auto Pair = [&](unsigned One, unsigned Zero) {
    if (One == Zero || !Free.contains(One) || !Free.contains(Zero))
      return;
    Free.erase(One);
    Free.erase(Zero);
    Pairs.emplace_back(One, Zero);
  };
  for (bool MustBeAlike : {true, false}) {
    for (auto [One, Zero] : zip_equal(Arms[0].Value, Arms[1].Value))
      if (const auto A = D.sumOf(One), B = D.sumOf(Zero);
          A && B && Free.contains(*A) && Free.contains(*B) &&
          (!MustBeAlike || HasProduct(*A) == HasProduct(*B)))
        Pair(*A, *B);
    for (unsigned One : Arms[0].Sums)
      for (unsigned Zero : Arms[1].Sums)
        if (MustBeAlike && Free.contains(One) &&
            HasProduct(One) == HasProduct(Zero))
          Pair(One, Zero);
  }
  return Pairs;
}

Proposals shareSums(WordView &View) {
  Proposals Found;
  DenseSet<unsigned> Taken;
  for (const SelectNote &Choice : View.choices()) {
    if (View.D.sums().size() < 2)
      break;
    const std::array<Arm, 2> Arms = armsOf(View, Choice);
    // An inner select goes first, and this one in the next round.
    if (Arms[0].Sums.empty() || Arms[1].Sums.empty() ||
        any_of(concat<const unsigned>(Arms[0].Sums, Arms[1].Sums),
               [&](unsigned Index) { return Taken.contains(Index); }))
      continue;
    for (auto [One, Zero] : findPairs(View, Arms)) {
      Taken.insert(One);
      Taken.insert(Zero);
      Found.push_back(share(View, Choice, Arms,
                            {totalOf(View, One), totalOf(View, Zero)},
                            View.D.sums()[std::max(One, Zero)].Origin));
    }
  }
  return Found;
}

} // namespace igef
