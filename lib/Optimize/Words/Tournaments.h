//===- Tournaments.h - Minima and maxima that feed each other ---*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_TOURNAMENTS_H
#define IGEF_LIB_OPTIMIZE_WORDS_TOURNAMENTS_H

#include "WordView.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// A chain or a tree of minima, or of maxima, as the source has it.
struct Tournament {
  /// Its entries and matches.
  ByOrder Given;
  /// Its first entries are these. Each result is the winner of the first few.
  unsigned NumPlayers;
  /// Whether the later of two players wins a tie.
  bool FavoursLater;
  struct Result {
    unsigned NumPlayers;
    unsigned Entry;
    /// Which of its bits, key and then payload, are its own gates.
    llvm::BitVector IsOwn;
  };
  /// The last is the winner of all.
  std::vector<Result> Results;
  /// What a match takes in the draft.
  Time MatchDelay;
  uint32_t Origin;
};

/// Those with three players or more.
std::vector<Tournament> findTournaments(WordView &View);

/// \p A - \p B, of signed words, wide enough to be exact.
Bits marginOf(Datapath &D, WordRef A, WordRef B);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_TOURNAMENTS_H
