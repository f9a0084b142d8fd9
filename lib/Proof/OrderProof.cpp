//===- OrderProof.cpp - Two tournaments with the same winner --------------===//
//
// Each match is shown to give the first of its best players. The winner of a
// tournament is then the first of the best in the line of all its entries,
// however they were grouped. Without payload, even their order is nothing to
// it.
//
//===----------------------------------------------------------------------===//

#include "Check/Reference.h"
#include "WordProof.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace igef {

/// Whether the key \p A is better than \p B, if \p Margin is proved to tell.
static std::optional<Lit> beats(SumAlgebra &Algebra, bool SeeksLeast,
                                const Lits &A, const Lits &B,
                                ArrayRef<Signal> Margin) {
  const unsigned Width = Margin.size();
  if (A.empty() || B.empty() || Width <= std::max(A.size(), B.size()))
    return std::nullopt;
  Polynomial Difference = polynomialOf(SeeksLeast ? A : B, Width, true);
  Difference.add(polynomialOf(SeeksLeast ? B : A, Width, true),
                 APInt::getAllOnes(Width));
  if (!Algebra.isValueOf(Algebra[Margin], Difference))
    return std::nullopt;
  return Algebra[Margin.back()];
}

/// Whether \p Winner is the one of \p Words whose bit in \p Wins is set. In a
/// total order there is exactly one.
static bool isPicked(SumAlgebra &Algebra, const Lits &Wins,
                     ArrayRef<Lits> Words, const Lits &Winner) {
  Formula &F = Algebra.F;
  size_t Width = Winner.size();
  for (const Lits &Word : Words)
    Width = std::max(Width, Word.size());
  Lits Wanted(Width, False);
  for (auto [Won, Word] : zip_equal(Wins, Words))
    for (auto [Bit, Value] : zip_equal(Wanted, resized(Word, Width, true)))
      Bit = F.either(Bit, F.both(Won, Value));
  return Algebra.Logic.areEqual(resized(Winner, Width, true), Wanted, {},
                                F.any(Wins));
}

static bool proveMatch(SumAlgebra &Algebra, const ByOrder &Reason,
                       const ByOrder::Match &Match,
                       const ByOrder::Entry &Winner) {
  Formula &F = Algebra.F;
  const size_t Count = Match.Players.size();
  if (Count < 2 || Match.Margins.size() != Count * (Count - 1) / 2)
    return false;
  std::vector<Lits> Keys, Payloads;
  Lits Wins(Count, True);
  const Bits *Margin = Match.Margins.data();
  for (auto [Later, Player] : enumerate(Match.Players)) {
    Keys.push_back(Algebra[Reason.Entries[Player].Key]);
    Payloads.push_back(Algebra[Reason.Entries[Player].Payload]);
    for (size_t Earlier = 0; Earlier < Later; ++Earlier) {
      const std::optional<Lit> Beats = beats(
          Algebra, Reason.SeeksLeast, Keys[Later], Keys[Earlier], *Margin++);
      if (!Beats)
        return false;
      Wins[Later] = F.both(Wins[Later], *Beats);
      Wins[Earlier] = F.both(Wins[Earlier], negate(*Beats));
    }
  }
  if (!Winner.Payload.empty() &&
      !isPicked(Algebra, Wins, Payloads, Algebra[Winner.Payload]))
    return false;
  // In a tie, either key will do.
  if (!Match.KeyMargin.empty()) {
    const std::optional<Lit> Beats =
        beats(Algebra, Reason.SeeksLeast, Keys[0], Keys[1], Match.KeyMargin);
    if (!Beats || Count != 2)
      return false;
    Wins = {*Beats, negate(*Beats)};
  }
  return Winner.Key.empty() ||
         isPicked(Algebra, Wins, Keys, Algebra[Winner.Key]);
}

bool proveByOrder(SumAlgebra &Algebra, const ByOrder &Reason, const Lits &Old,
                  const Lits &New) {
  ArrayRef<ByOrder::Entry> Entries = Reason.Entries;
  if (Entries.size() <= Reason.Matches.size() ||
      any_of(Entries, [&](const ByOrder::Entry &E) {
        return E.Payload.size() != Entries.front().Payload.size();
      }))
    return false;
  // For each entry, the given ones that it has won among.
  std::vector<std::vector<unsigned>> Lines;
  while (Lines.size() + Reason.Matches.size() < Entries.size())
    Lines.push_back({unsigned(Lines.size())});
  for (const ByOrder::Match &Match : Reason.Matches) {
    std::vector<unsigned> Line;
    for (unsigned Player : Match.Players) {
      if (Player >= Lines.size())
        return false;
      append_range(Line, Lines[Player]);
    }
    if (!proveMatch(Algebra, Reason, Match, Entries[Lines.size()]))
      return false;
    if (Entries.front().Payload.empty())
      sort(Line);
    Lines.push_back(std::move(Line));
  }

  DenseSet<std::pair<Lit, Lit>> Equal;
  for (auto [A, B] : Reason.Equal) {
    if (std::max(A, B) >= Lines.size() || Lines[A] != Lines[B] ||
        Entries[B].Key.empty())
      return false;
    const Lits Key = Algebra[Entries[A].Key];
    for (auto [X, Y] :
         zip_equal(Key, resized(Algebra[Entries[B].Key], Key.size(), true)))
      Equal.insert({X, Y});
    for (auto [X, Y] : zip_equal(Entries[A].Payload, Entries[B].Payload))
      Equal.insert({Algebra[X], Algebra[Y]});
  }
  return all_of_zip(Old, New,
                    [&](Lit X, Lit Y) { return Equal.contains({X, Y}); });
}

} // namespace igef
