//===- Cut.cpp - A gate as a function of a few others ---------------------===//

#include "Cut.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

/// The leaves of both, unless they are too many.
static bool unite(const Cut &A, const Cut &B, unsigned MaxLeaves, Cut &Both) {
  Both.Hash = A.Hash | B.Hash;
  if (popcount(Both.Hash) > int(MaxLeaves))
    return false;
  std::array<uint32_t, 2 * truth::NumInputs> All;
  Both.Size =
      std::set_union(A.leaves().begin(), A.leaves().end(), B.leaves().begin(),
                     B.leaves().end(), All.begin()) -
      All.begin();
  std::copy_n(All.begin(), std::min(Both.Size, truth::NumInputs),
              Both.Leaves.begin());
  return Both.Size <= MaxLeaves;
}

/// The function of \p Part on the leaves of \p Whole.
static truth::Table widen(const Cut &Part, const Cut &Whole) {
  truth::Table F = Part.Function;
  for (unsigned From = Part.Size, To = Whole.Size; From-- > 0;) {
    while (Whole.Leaves[--To] != Part.Leaves[From])
      ;
    if (From != To)
      F = truth::swapped(F, From, To);
  }
  return F;
}

SmallVector<Cut, 64> joinCuts(const Gate &G, ArrayRef<Cut> As, ArrayRef<Cut> Bs,
                              unsigned MaxLeaves) {
  SmallVector<Cut, 64> Found;
  for (const Cut &A : As)
    for (const Cut &B : Bs) {
      Cut Both{};
      if (!unite(A, B, MaxLeaves, Both) || any_of(Found, [&](const Cut &Old) {
            return Old.Hash == Both.Hash && Old.leaves() == Both.leaves();
          }))
        continue;
      const truth::Table X = truth::invertedIf(widen(A, Both),
                                               G.A.isInverted()),
                         Y = truth::invertedIf(widen(B, Both),
                                               G.B.isInverted());
      Both.Function = G.Op == Gate::And  ? X & Y
                      : G.Op == Gate::Or ? X | Y
                                         : X ^ Y;
      Found.push_back(Both);
    }
  return Found;
}

} // namespace igef
