//===- Annealer.h - Local search over prefix networks -----------*- C++ -*-===//

#ifndef IGEF_LIB_NETWORK_ANNEALER_H
#define IGEF_LIB_NETWORK_ANNEALER_H

#include "igef/Network/Timing.h"

#include <tuple>

namespace igef {

/// How well a network answers a problem. Less is better, field by field.
struct Score {
  /// Readers above the limit on fan-out, over all terms.
  unsigned Overload = 0;
  /// How far the worst carry is behind its time.
  Time Lateness = 0;
  unsigned Size = 0;

  static Score of(const PrefixNetwork &Network, const CarryProblem &Problem,
                  llvm::ArrayRef<Time> Due);

  friend bool operator<(const Score &A, const Score &B) {
    return std::tie(A.Overload, A.Lateness, A.Size) <
           std::tie(B.Overload, B.Lateness, B.Size);
  }
};

/// The network of the best score that a search from \p Start meets. Nodes have
/// two inputs. The work is counted and the dice are seeded, so the result
/// depends on the arguments alone.
PrefixNetwork anneal(const PrefixNetwork &Start, const CarryProblem &Problem,
                     llvm::ArrayRef<Time> Due);

/// Searches from the most promising of \p Starts. The result is within the
/// limit on fan-out, and scores no worse than any start.
PrefixNetwork improve(llvm::ArrayRef<PrefixNetwork> Starts,
                      const CarryProblem &Problem, llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_LIB_NETWORK_ANNEALER_H
