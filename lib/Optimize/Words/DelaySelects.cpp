//===- DelaySelects.cpp - A late select, behind what waits for it ---------===//
//
//   a + (c ? x : y)  becomes  c ? a + x : a + y
//
// and likewise for a shift, for a + (x & mask), and for a + (x ^ mask) + c,
// which adds or subtracts. It pays if c is late, or if x and y are sums, which
// the new sums can then merge.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// The condition that \p Word has been ANDed with, as a modulus is that is
/// added only after a borrow.
static std::optional<Signal> findMask(const WordView &View, WordRef Word) {
  constexpr unsigned MinBits = 16;
  std::map<Signal, unsigned> Counts;
  for (Signal S : Word)
    if (const Gate &G = View[S]; !S.isConstant())
      for (Signal Mask : {S, G.Op == Gate::And ? G.A : Signal(),
                          G.Op == Gate::And ? G.B : Signal()})
        if (!Mask.isConstant() && ++Counts[{Mask.gate(), false}] == MinBits)
          return Mask;
  return std::nullopt;
}

/// As WordView::given(), and also below a mask.
static Bits wordIf(const WordView &View, Signal When, WordRef Word) {
  Bits Result = View.given(When, Word);
  for (Signal &S : Result)
    if (const Gate &G = View[S]; G.Op == Gate::And && !G.isWire())
      for (auto [Mask, Other] : {std::pair(G.A, G.B), {G.B, G.A}})
        if (Mask.gate() == When.gate())
          S = (Mask == When ? Other : Signal()).invertedIf(S.isInverted());
  return Result;
}

/// \p S where \p When is 1, if it is an XOR with that.
static std::optional<Signal> unflipped(const WordView &View, Signal When,
                                       Signal S) {
  if (const Gate &G = View[S]; G.Op == Gate::Xor)
    for (auto [Flip, Other] : {std::pair(G.A, G.B), {G.B, G.A}})
      if (Flip.gate() == When.gate())
        return Other.invertedIf(S.isInverted() != (Flip == When));
  return std::nullopt;
}

/// The addend of one bit that also inverts an operand, in a critical sum.
static std::optional<Signal> findFlip(WordView &View, ArrayRef<Addend> Addends,
                                      WordRef Operands, WordRef Result) {
  constexpr long MinBits = 4;
  for (const Addend &A : Addends) {
    const Signal Flip = A.First.Word.front();
    if (View.Goal.goal() == Objective::Size || A.Second ||
        A.First.Word.size() > 1 || Flip.isConstant())
      continue;
    if (count_if(Operands,
                 [&](Signal S) {
                   return unflipped(View, Flip, S).has_value();
                 }) >= MinBits &&
        View.slack(Result) <= View.model().mux())
      return Flip;
  }
  return std::nullopt;
}

/// The condition of the select that \p Operands wait for, and what moving it
/// may bring.
static std::optional<std::pair<Signal, Proposal::Outlook>>
findLateSelect(WordView &View, WordRef Operands, WordRef Result) {
  if (View.Goal.goal() == Objective::Size ||
      (!View.conditionOf(Operands) && !findMask(View, Operands)))
    return std::nullopt;
  const Time Latest = View.latest(Operands), Step = View.model().mux();
  const auto Last = to_vector(make_filter_range(
      Operands, [&](Signal S) { return View.at(S) + Step > Latest; }));
  std::optional<Signal> Condition = View.conditionOf(Last);
  const bool IsMask = !Condition;
  if (IsMask)
    Condition = findMask(View, Last);
  if (!Condition || View.slack(Result) > Step)
    return std::nullopt;
  // The new sums must not wait for the condition in another way.
  Time Rest = 0, Early = 0;
  for (Signal When : {*Condition, ~*Condition})
    for (auto [Old, New] : zip_equal(Operands, wordIf(View, When, Operands))) {
      Rest = std::max(Rest, View.at(New));
      if ((Old == New && !IsMask) || !View.D.sumOf(New))
        Early = std::max(Early, View.at(New));
    }
  if (Rest + Step * 2 < Latest)
    return std::pair(*Condition, Proposal::Likely);
  // Or the sums that they read are late, and they can merge those.
  if (std::max(Early, IsMask ? 0 : View.at(*Condition)) + Step * 3 < Latest)
    return std::pair(*Condition, Proposal::Doubtful);
  return std::nullopt;
}

static void delayPastSum(WordView &View, unsigned Index, Proposals &Found) {
  Datapath &D = View.D;
  const Bits Word = wordOf(D.sums()[Index]);
  const uint32_t Origin = D.sums()[Index].Origin;
  ByCases Reason{{View.mergedSums()[Index].Addends, Word, Origin}, {}};
  Bits Operands;
  forEachBit(Reason.Shared.Addends, [&](Signal S) { Operands.push_back(S); });
  auto Late = findLateSelect(View, Operands, Word);
  const std::optional<Signal> Flip =
      Late ? std::nullopt
           : findFlip(View, Reason.Shared.Addends, Operands, Word);
  if (Flip)
    Late = {*Flip, Proposal::Doubtful};
  if (!Late)
    return;
  D.Gates.setOrigin(Origin);
  for (Signal When : {Late->first, ~Late->first}) {
    std::vector<Addend> Addends = Reason.Shared.Addends;
    forEachBit(Addends, [&](Signal &S) {
      const Signal Own = wordIf(View, When, S).front();
      S = Flip ? unflipped(View, When, Own).value_or(Own) : Own;
    });
    Reason.Cases.push_back({{When}, Addends, D.sum(Addends, Word.size())});
  }
  Bits New =
      select(D, Late->first, Reason.Cases[0].Total, Reason.Cases[1].Total);
  Found.push_back(
      {{Word, std::move(New), std::move(Reason), Origin}, Late->second});
}

static void delayPastShift(WordView &View, const ShiftNote &Note,
                           Proposals &Found) {
  Bits Operands = Note.Window;
  append_range(Operands, Note.Amount);
  const auto Late = findLateSelect(View, Operands, Note.Result);
  if (!Late || Late->second != Proposal::Likely)
    return;
  View.D.Gates.setOrigin(Note.Origin);
  ByLogic Reason;
  Bits Amounts;
  SmallVector<Bits, 2> Values;
  for (Signal When : {Late->first, ~Late->first}) {
    const Bits Window = wordIf(View, When, Note.Window),
               Amount = wordIf(View, When, Note.Amount);
    Values.push_back(shiftWindow(View.D, Window, Amount, Note.Result.size()));
    append_range(Reason.Leaves, Window);
    append_range(Amounts, Amount);
  }
  append_range(Reason.Leaves, Amounts);
  Reason.Leaves.push_back(Late->first);
  Found.push_back(
      {{Note.Result, select(View.D, Late->first, Values[0], Values[1]),
        std::move(Reason), Note.Origin},
       Proposal::Likely});
}

Proposals delaySelects(WordView &View) {
  Proposals Found;

  for (auto [Index, Terms] : enumerate(View.mergedSums()))
    if (Terms.Width)
      delayPastSum(View, Index, Found);
  for (const ShiftNote &Note : std::vector(View.D.Notes.Shifts))
    if (View.isLive(Note.Result))
      delayPastShift(View, Note, Found);
  return Found;
}

} // namespace igef
