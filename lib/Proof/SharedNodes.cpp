//===- SharedNodes.cpp - Where the logic of two gates meets ---------------===//

#include "SharedNodes.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include <map>

using namespace llvm;

namespace igef {

constexpr size_t MaxSharingSearch = 50000;

/// Adds the gates below \p Own that are not below \p Other to \p Region. False
/// if the search is too long.
static bool addOwnGates(const Formula &F, Lit Own, Lit Other,
                        DenseSet<uint32_t> &Region) {
  // The latest node goes first, so it is known by then whether Other reads it.
  std::map<uint32_t, bool> Waiting = {{nodeOf(Other), true},
                                      {nodeOf(Own), false}};
  for (size_t OwnLeft = 1, Count = 0; OwnLeft > 0; ++Count) {
    if (Count > MaxSharingSearch)
      return false;
    const auto [Node, IsShared] = *Waiting.rbegin();
    Waiting.erase(Node);
    OwnLeft -= !IsShared;
    if (!F[Node].isGate())
      continue;
    if (!IsShared)
      Region.insert(Node);
    for (Lit Input : {F[Node].A, F[Node].B}) {
      const auto [Known, IsFirst] =
          Waiting.try_emplace(nodeOf(Input), IsShared);
      OwnLeft += IsFirst && !IsShared;
      OwnLeft -= IsShared && !std::exchange(Known->second, true);
    }
  }
  return true;
}

Lits findSharedNodes(const Formula &F, Lit A, Lit B) {
  DenseSet<uint32_t> Region;
  if (nodeOf(A) == nodeOf(B) || !addOwnGates(F, A, B, Region) ||
      !addOwnGates(F, B, A, Region))
    return {};
  auto IsShared = [&](uint32_t Node) { return !Region.contains(Node); };
  Lits Read;
  for (uint32_t Node : F.cone({A, B}, IsShared))
    Read.insert(Read.end(), {F[Node].A, F[Node].B});
  Read.insert(Read.end(), {A, B});
  SetVector<Lit> Shared;
  for (Lit L : Read)
    if (IsShared(nodeOf(L)))
      Shared.insert(2 * nodeOf(L));
  return {Shared.begin(), Shared.end()};
}

} // namespace igef
