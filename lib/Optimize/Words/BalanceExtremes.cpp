//===- BalanceExtremes.cpp - Tournaments, earliest first ------------------===//
//
// Taking the better of two neighbours is associative. So a running minimum can
// be a tree, or a prefix network if its steps are read (balance-extremes). A
// few players can also meet all at once, at a compare for each pair
// (compare-at-once).
//
//===----------------------------------------------------------------------===//

#include "Tournaments.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// The bits of the one of \p Words whose signal in \p Wins is 1.
static Bits pickOne(Datapath &D, WordRef Wins, ArrayRef<Bits> Words) {
  if (Words.size() == 2)
    return select(D, Wins[1], Words[1], Words[0]);
  const Gate::Kind Join = D.Gates.model().hasFreeXor() ? Gate::Xor : Gate::Or;
  Bits Result(Words.front().size());
  for (auto [Bit, S] : enumerate(Result)) {
    if (all_of(Words, [&, Bit = Bit](const Bits &Word) {
          return Word[Bit] == Words[0][Bit];
        })) {
      S = Words[0][Bit];
      continue;
    }
    for (auto [Won, Word] : zip_equal(Wins, Words))
      S = D.Gates.createGate(Join, S, D.Gates.createAnd(Won, Word[Bit]));
  }
  return Result;
}

/// Adds a match of neighbours to \p T, and returns the entry of its winner.
static unsigned play(Datapath &D, Tournament &T,
                     SmallVector<unsigned, 2> Players) {
  if (T.FavoursLater)
    std::reverse(Players.begin(), Players.end());
  ByOrder::Match Match{Players, {}};
  size_t Width = 0;
  for (unsigned Player : Players)
    Width = std::max(Width, T.Given.Entries[Player].Key.size());
  std::vector<Bits> Keys, Payloads;
  Bits Wins(Players.size(), Signal::constant(true));
  for (auto [Later, Player] : enumerate(Players)) {
    Keys.push_back(resize(T.Given.Entries[Player].Key, Width, true));
    Payloads.push_back(T.Given.Entries[Player].Payload);
    for (size_t Earlier = 0; Earlier < Later; ++Earlier) {
      const Bits &Left = Keys[T.Given.SeeksLeast ? Later : Earlier],
                 &Right = Keys[T.Given.SeeksLeast ? Earlier : Later];
      const Signal Beats = D.less({Left, true}, {Right, true});
      Match.Margins.push_back(marginOf(D, Left, Right));
      Wins[Later] = D.Gates.createAnd(Wins[Later], Beats);
      Wins[Earlier] = D.Gates.createAnd(Wins[Earlier], ~Beats);
    }
  }
  T.Given.Matches.push_back(std::move(Match));
  T.Given.Entries.push_back(
      {pickOne(D, Wins, Keys), pickOne(D, Wins, Payloads)});
  return T.Given.Entries.size() - 1;
}

/// \p Winners has the new entry for each result of \p T.
static Proposal propose(Tournament &T, ArrayRef<unsigned> Winners,
                        Proposal::Outlook Chance) {
  Bits Old, New;
  for (auto [Result, Winner] : zip_equal(T.Results, Winners)) {
    const ByOrder::Entry &Was = T.Given.Entries[Result.Entry],
                         &Is = T.Given.Entries[Winner];
    const Bits Key = resize(Is.Key, Was.Key.size(), true);
    for (unsigned Bit : Result.IsOwn.set_bits()) {
      Old.push_back(Bit < Key.size() ? Was.Key[Bit]
                                     : Was.Payload[Bit - Key.size()]);
      New.push_back(Bit < Key.size() ? Key[Bit] : Is.Payload[Bit - Key.size()]);
    }
    T.Given.Equal.emplace_back(Result.Entry, Winner);
  }
  return {{std::move(Old), std::move(New), std::move(T.Given), T.Origin},
          Chance};
}

/// The players and their times. If their order means nothing, the earliest come
/// first.
static std::vector<std::pair<Time, unsigned>> lineUp(WordView &View,
                                                     const Tournament &T) {
  std::vector<std::pair<Time, unsigned>> Line;
  for (unsigned Player = 0; Player < T.NumPlayers; ++Player)
    Line.emplace_back(View.latest(T.Given.Entries[Player].Key), Player);
  if (T.Results.size() == 1 && T.Given.Entries.front().Payload.empty())
    sort(Line);
  return Line;
}

Proposals balanceExtremes(WordView &View) {
  Proposals Found;
  for (Tournament &T : findTournaments(View)) {
    const std::vector<std::pair<Time, unsigned>> Line = lineUp(View, T);
    auto Arrivals = to_vector(make_first_range(Line));
    BitVector IsUsed(T.NumPlayers);
    for (const Tournament::Result &R : T.Results)
      IsUsed.set(R.NumPlayers - 1);
    const PrefixNetwork Network =
        scheduleChain(View, Arrivals, T.MatchDelay, IsUsed);
    const ArrayRef<Term> Nodes = Network.terms().drop_front(T.NumPlayers);
    for (const Term &Node : Nodes)
      Arrivals.push_back(
          std::max(Arrivals[Node.lowInput()], Arrivals[Node.highInput()]) +
          T.MatchDelay);
    const ByOrder::Entry &Last = T.Given.Entries[T.Results.back().Entry];
    if (Arrivals[Network.carries().back()] + T.MatchDelay / 2 >
        std::max(View.latest(Last.Key), View.latest(Last.Payload)))
      continue;

    View.D.Gates.setOrigin(T.Origin);
    auto Entries = to_vector(make_second_range(Line));
    for (const Term &Node : Nodes)
      Entries.push_back(play(
          View.D, T, {Entries[Node.lowInput()], Entries[Node.highInput()]}));
    std::vector<unsigned> Winners;
    for (const Tournament::Result &R : T.Results)
      Winners.push_back(Entries[Network.carries()[R.NumPlayers - 1]]);
    Found.push_back(propose(
        T, Winners, Winners.size() == 1 ? Proposal::Sure : Proposal::Likely));
  }
  return Found;
}

Proposals compareAtOnce(WordView &View) {
  Proposals Found;
  if (View.Goal.goal() == Objective::Size)
    return Found;
  const size_t MaxAtOnce = View.Goal.goal() == Objective::Depth ? 8 : 4;
  for (Tournament &T : findTournaments(View)) {
    if (T.Results.size() > 1)
      continue;
    // The least number of players in a match that needs no more rounds.
    auto RoundsOf = [&](size_t AtOnce) {
      unsigned Rounds = 0;
      for (size_t Left = T.NumPlayers; Left > 1;
           Left = divideCeil(Left, AtOnce))
        ++Rounds;
      return Rounds;
    };
    size_t AtOnce = 3;
    while (RoundsOf(AtOnce) > RoundsOf(MaxAtOnce))
      ++AtOnce;

    View.D.Gates.setOrigin(T.Origin);
    std::vector<std::pair<Time, unsigned>> Line = lineUp(View, T);
    while (Line.size() > 1) {
      // The odd match comes first, so that the last, which counts most, is
      // full.
      const size_t Count = (Line.size() - 2) % (AtOnce - 1) + 2;
      auto ReadyAt = [&](size_t First) {
        return max_element(ArrayRef(Line).slice(First, Count))->first;
      };
      size_t First = 0;
      for (size_t Other = 1; Other + Count <= Line.size(); ++Other)
        if (ReadyAt(Other) < ReadyAt(First))
          First = Other;
      Line[First] = {ReadyAt(First) + T.MatchDelay,
                     play(View.D, T,
                          to_vector<2>(make_second_range(
                              ArrayRef(Line).slice(First, Count))))};
      Line.erase(Line.begin() + First + 1, Line.begin() + First + Count);
    }
    Found.push_back(propose(T, Line.front().second, Proposal::Likely));
  }
  return Found;
}

} // namespace igef
