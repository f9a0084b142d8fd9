//===- Tournaments.cpp - Minima and maxima that feed each other -----------===//
//
// A duel is a compare of two keys, and a select of the better one. Whatever
// else the compare selects is payload, such as the index in an argmin.
//
//===----------------------------------------------------------------------===//

#include "Tournaments.h"
#include "Arms.h"

using namespace llvm;

namespace igef {
namespace {

struct Duel {
  /// The first wins a tie.
  std::array<Bits, 2> Keys;
  Signal SecondWins;
  /// Empty if nothing selects it.
  Bits Winner;
  /// Set if the opposite compare selects the winner.
  std::optional<Signal> FirstWins;
  Bits Payload;
  uint32_t Origin;
  std::array<Duel *, 2> Below = {};
  unsigned Height = 1;
  bool IsTaken = false;
};

class TournamentFinder {
public:
  TournamentFinder(WordView &View, bool SeeksLeast)
      : View(View), SeeksLeast(SeeksLeast) {}

  void run(std::vector<Tournament> &Found);

private:
  void findDuels();
  Bits chosen(Signal Condition, WordRef IfOne, WordRef IfZero) const;
  unsigned gather(Duel &Own, Bits Payload, bool IsOnEdge, bool IsRead);
  bool complete();

  WordView &View;
  const bool SeeksLeast;
  /// By a condition and the two signals that it chooses from.
  DenseMap<std::tuple<uint32_t, uint32_t, uint32_t>, Signal> Muxes;
  std::vector<Duel> Duels;

  // For the tournament that is being gathered. Winners count from MaxPlayers.
  Tournament Now;
  std::vector<ByOrder::Entry> Winners;
  std::vector<const Duel *> Played;
  std::optional<Release> Freed;
  unsigned NumDuels = 0;
};

} // namespace

constexpr unsigned MaxPlayers = 1024;

/// Signed, and without copies of its sign.
static Bits shortestKey(Number N) {
  if (!N.IsSigned)
    N.Word.emplace_back();
  while (N.Word.size() > 1 && N.Word.back() == N.Word.end()[-2])
    N.Word.pop_back();
  return std::move(N.Word);
}

Bits marginOf(Datapath &D, WordRef A, WordRef B) {
  return D.sum({Addend::plus({A, true}), Addend::minus({B, true})},
               std::max(A.size(), B.size()) + 1);
}

/// The key that selects have made of two others; empty if they have not.
Bits TournamentFinder::chosen(Signal Condition, WordRef IfOne,
                              WordRef IfZero) const {
  const size_t Width = std::max(IfOne.size(), IfZero.size());
  Bits Word;
  for (auto [One, Zero] :
       zip_equal(resize(IfOne, Width, true), resize(IfZero, Width, true))) {
    const auto Found = Muxes.find({Condition.code(), One.code(), Zero.code()});
    if (One != Zero && Found == Muxes.end())
      return {};
    Word.push_back(One == Zero ? One : Found->second);
  }
  return shortestKey({std::move(Word), true});
}

void TournamentFinder::findDuels() {
  std::map<std::array<Bits, 2>, Signal> Beats;
  DenseSet<uint32_t> Conditions;
  for (const CompareNote &Note : View.D.Notes.Compares) {
    if (Note.IsEquality || !View.isLive(Note.Result))
      continue;
    std::array<Bits, 2> Keys = {shortestKey(Note.A), shortestKey(Note.B)};
    if (SeeksLeast)
      std::swap(Keys[0], Keys[1]);
    if (Beats.try_emplace(Keys, Note.Result).second)
      Duels.push_back({std::move(Keys), Note.Result, {}, {}, {}, Note.Origin});
    Conditions.insert(Note.Result.gate());
  }
  for (const SelectNote &Note : View.D.Notes.Selects)
    if (Conditions.contains(Note.Condition.gate()))
      for (auto [One, Zero, Result] :
           zip_equal(Note.IfOne, Note.IfZero, Note.Result)) {
        Muxes.try_emplace({Note.Condition.code(), One.code(), Zero.code()},
                          Result);
        Muxes.try_emplace({(~Note.Condition).code(), Zero.code(), One.code()},
                          Result);
      }
  DenseMap<uint32_t, const SelectNote *> Choices;
  for (const SelectNote &Choice : View.choices())
    Choices[Choice.Condition.gate()] = &Choice;

  std::map<Bits, Duel *> ByWinner;
  for (Duel &Own : Duels) {
    const auto &[First, Second] = Own.Keys;
    Own.Winner = chosen(Own.SecondWins, Second, First);
    if (const SelectNote *Choice = Choices.lookup(Own.SecondWins.gate())) {
      DenseSet<uint32_t> OfKeys;
      for (const Bits &Key :
           {Own.Winner, chosen(Own.SecondWins, First, Second)})
        for (Signal S : Key)
          OfKeys.insert(S.gate());
      copy_if(Choice->Result, std::back_inserter(Own.Payload),
              [&](Signal S) { return !OfKeys.contains(S.gate()); });
      // A choice between 0 and 1 is the outcome itself.
      Release Chosen(View);
      Chosen.drop(Choice->Result,
                  [&](Signal S) { return S.gate() <= Own.SecondWins.gate(); });
      if (Chosen.isRead(Own.SecondWins))
        Own.Payload.push_back(Own.SecondWins);
    }
    if (auto Opposite = Beats.find({Second, First});
        Own.Winner.empty() && Opposite != Beats.end()) {
      Own.Winner = chosen(Opposite->second, First, Second);
      if (!Own.Winner.empty())
        Own.FirstWins = Opposite->second;
    }
    // Of two compares of the same keys, the one that selects the payload
    // counts.
    if (!Own.Winner.empty())
      if (Duel *&Known = ByWinner[Own.Winner]; !Known || Own.FirstWins) {
        if (Known)
          Known->IsTaken = true;
        Known = &Own;
      }
  }
  for (Duel &Own : Duels)
    for (auto [Below, Key] : zip_equal(Own.Below, Own.Keys))
      if (auto Found = ByWinner.find(Key);
          Found != ByWinner.end() && Found->second != &Own) {
        Below = Found->second;
        Own.Height = std::max(Own.Height, Below->Height + 1);
      }
}

/// Adds \p Own and the duels below it to the tournament, and returns the entry
/// of its winner. A winner that others read is taken only on the edge, where it
/// is that of the first players.
unsigned TournamentFinder::gather(Duel &Own, Bits Payload, bool IsOnEdge,
                                  bool IsRead) {
  Own.IsTaken = true;
  ++NumDuels;
  const std::array<Bits, 2> Payloads = {View.given(~Own.SecondWins, Payload),
                                        View.given(Own.SecondWins, Payload)};
  Bits Muxed;
  BitVector IsOwn;
  DenseSet<uint32_t> Inputs;
  for (Signal S :
       concat<const Signal>(Own.Keys[0], Own.Keys[1], Payloads[0], Payloads[1]))
    Inputs.insert(S.gate());
  for (Signal S : concat<Signal>(Own.Winner, Payload)) {
    IsOwn.push_back(!S.isConstant() && !Inputs.contains(S.gate()));
    if (IsOwn.back())
      Muxed.push_back(S);
  }
  Freed->drop(Muxed, [&](Signal S) { return Inputs.contains(S.gate()); });

  auto HeightOf = [&](unsigned Side) {
    return Own.Below[Side] ? Own.Below[Side]->Height : 0;
  };
  const unsigned Edge =
      Payload.empty() ? HeightOf(1) > HeightOf(0) : Now.FavoursLater;
  ByOrder::Match Match{{0, 0}, {}};
  for (unsigned Side : {Edge, 1 - Edge}) {
    Duel *Below = Own.Below[Side];
    const bool IsShared =
        Below && any_of(concat<const Signal>(Below->Winner, Payloads[Side]),
                        [&](Signal S) {
                          return Freed->isRead(S) &&
                                 View.isChosenBy(S, Below->FirstWins.value_or(
                                                        Below->SecondWins));
                        });
    const bool StaysOnEdge = IsOnEdge && Side == Edge;
    if (Below && !Below->IsTaken && (!IsShared || StaysOnEdge) &&
        NumDuels + 1 < MaxPlayers) {
      Match.Players[Side] =
          gather(*Below, Payloads[Side], StaysOnEdge, IsShared);
      continue;
    }
    Match.Players[Side] = Now.Given.Entries.size();
    Now.Given.Entries.push_back({Own.Keys[Side], Payloads[Side]});
  }

  Now.Given.Matches.push_back(std::move(Match));
  Played.push_back(&Own);
  Winners.push_back({Own.Winner, std::move(Payload)});
  const unsigned Entry = MaxPlayers + Winners.size() - 1;
  if (IsRead)
    Now.Results.push_back(
        {unsigned(Now.Given.Entries.size()), Entry, std::move(IsOwn)});
  return Entry;
}

/// Numbers the winners after the players, and adds the margins. Returns whether
/// those are the sums that the compares have.
bool TournamentFinder::complete() {
  Now.NumPlayers = Now.Given.Entries.size();
  append_range(Now.Given.Entries, Winners);
  auto Renumber = [&](unsigned &Entry) {
    if (Entry >= MaxPlayers)
      Entry -= MaxPlayers - Now.NumPlayers;
  };
  for (Tournament::Result &R : Now.Results)
    Renumber(R.Entry);
  for (auto [Match, Own] : zip_equal(Now.Given.Matches, Played)) {
    for_each(Match.Players, Renumber);
    const Bits &Left = Own->Keys[SeeksLeast], &Right = Own->Keys[!SeeksLeast];
    Match.Margins = {marginOf(View.D, Left, Right)};
    if (Own->FirstWins)
      Match.KeyMargin = marginOf(View.D, Right, Left);
    if (Match.Margins[0].back() != Own->SecondWins ||
        (Own->FirstWins && Match.KeyMargin.back() != *Own->FirstWins))
      return false;
  }
  const Duel &First = *Played.front();
  Now.MatchDelay =
      View.model().mux() +
      std::max(View.at(First.SecondWins) - std::max(View.latest(First.Keys[0]),
                                                    View.latest(First.Keys[1])),
               View.model().And);
  return true;
}

void TournamentFinder::run(std::vector<Tournament> &Found) {
  if (View.D.Notes.Compares.size() < 2)
    return;
  findDuels();
  for (Duel &Root : reverse(Duels)) {
    if (Root.IsTaken || Root.Height < 2 ||
        (!View.isLive(Root.Winner) && Root.Payload.empty()))
      continue;
    const bool SecondIsHigher =
        Root.Below[1] && Root.Below[1]->Height + 1 == Root.Height;
    Now = {{SeeksLeast, {}}, 0, SecondIsHigher && !Root.Payload.empty(), {}, 0,
           Root.Origin};
    Winners.clear();
    Played.clear();
    Freed.emplace(View);
    NumDuels = 0;
    gather(Root, Root.Payload, true, true);
    if (NumDuels > 1 && complete())
      Found.push_back(std::move(Now));
  }
}

std::vector<Tournament> findTournaments(WordView &View) {
  std::vector<Tournament> Found;
  for (bool SeeksLeast : {true, false})
    TournamentFinder(View, SeeksLeast).run(Found);
  return Found;
}

} // namespace igef
