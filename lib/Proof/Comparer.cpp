//===- Comparer.cpp - Equal nodes, by the cheapest means ------------------===//

#include "Comparer.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

constexpr size_t FirstWindow = 256, LastWindow = 131072;
/// How far below a bit it is looked for whether other bits determine it.
constexpr size_t MaxDerivation = 2000;
constexpr int64_t PlainNodesPerBit = 1000;
constexpr int ConflictsPerWindow = 5000;
constexpr unsigned MaxImpatience = 256;

/// As a tree, so that a window reaches equally far below each term.
static Lit anyOf(Formula &F, ArrayRef<Lit> Terms) {
  if (Terms.size() < 3)
    return F.any(Terms);
  const Lit Low = anyOf(F, Terms.take_front(Terms.size() / 2));
  return F.either(Low, anyOf(F, Terms.drop_front(Terms.size() / 2)));
}

// What lies far below a fault is mostly the same on both sides, and would only
// slow the solver down. So would arithmetic, which seldom matters here.
bool Comparer::isPlainlyNever(ArrayRef<Lit> Faults, size_t MaxWindow) {
  const Lit Fault = anyOf(F, Faults);
  if (Fault == False || F.findSample(Fault))
    return Fault == False;
  const Deadline Limit = deadline();
  bool IsAbstractDone = false;
  for (size_t Window = FirstWindow; Window <= MaxWindow; Window *= 8)
    for (bool IgnoresHard : {true, false}) {
      if (IgnoresHard && IsAbstractDone)
        continue;
      SatEngine Nearby(F, IgnoresHard, Limit);
      const Answer Found =
          Nearby.solveNearby(Fault, Window, ConflictsPerWindow);
      if (Found == Answer::Never)
        return true;
      const bool IsDone = Found == Answer::Unknown || Nearby.isWhole();
      if (IsDone && !Nearby.hasIgnored())
        return false;
      IsAbstractDone |= IsDone;
      if (!Nearby.hasIgnored())
        break;
    }
  return false;
}

bool Comparer::isNever(ArrayRef<Lit> Faults) {
  if (const std::optional<unsigned> Hit = F.findSample(anyOf(F, Faults))) {
    if (OnFault)
      OnFault([&](Lit L) { return F.valueInSample(L, *Hit); });
    return false;
  }
  if (isPlainlyNever(Faults, LastWindow))
    return true;

  const Deadline Limit = deadline();
  SatEngine Abstract(F, /*IgnoresHard=*/true, Limit),
      Exact(F, /*IgnoresHard=*/false, Limit);
  for (Lit Fault : Faults) {
    if (Faults.size() > 1 && isPlainlyNever(Fault, LastWindow))
      continue;
    const Answer Found = Abstract.solve(Fault, -1) == Answer::Never
                             ? Answer::Never
                             : Exact.solve(Fault, -1);
    if (Found == Answer::Possible && OnFault)
      OnFault([&](Lit L) { return Exact.valueOf(L); });
    if (Found == Answer::Unknown)
      Impatience = std::min(4 * Impatience, MaxImpatience);
    if (Found != Answer::Never)
      return false;
  }
  return true;
}

/// \p Words without the bits that are functions of their other bits. A gate
/// above the words may be the very node of such a bit.
static std::vector<Lits> independentBits(const Formula &F,
                                         ArrayRef<Lits> Words) {
  DenseSet<uint32_t> All;
  for (const Lits &Word : Words)
    for (Lit Bit : Word)
      All.insert(nodeOf(Bit));
  std::vector<Lits> Kept = Words;
  for (Lits &Word : Kept)
    for (Lit &Bit : Word) {
      const Formula::Node &Own = F[nodeOf(Bit)];
      size_t Count = 0;
      bool IsFree = !Own.isGate();
      F.cone({Own.A, Own.B}, [&](uint32_t Node) {
        const bool IsBit = All.contains(Node);
        IsFree |= !IsBit && (!F[Node].isGate() || ++Count > MaxDerivation);
        return IsBit || IsFree;
      });
      if (!IsFree)
        Bit = False;
    }
  return Kept;
}

bool Comparer::areSameFunction(ArrayRef<Lit> A, ArrayRef<Lit> B,
                               ArrayRef<Lits> Words) {
  const Deadline Limit = deadline();
  BddEngine Diagrams(F, Words, Limit);
  return all_of_zip(A, B, [&](Lit X, Lit Y) {
    return X == Y || Diagrams.canDiffer(X, Y) == Answer::Never;
  });
}

bool Comparer::arePlainlySame(Lit A, Lit B, ArrayRef<Lits> Words) {
  int64_t Effort = 0;
  for (const Lits &Word : Words)
    Effort += PlainNodesPerBit * Word.size();
  const Deadline Limit = deadline();
  const Answer Found = BddEngine(F, Words, Limit, Effort).canDiffer(A, B);
  return Found == Answer::Never ||
         (Found == Answer::Possible &&
          BddEngine(F, independentBits(F, Words), Limit, Effort)
                  .canDiffer(A, B) == Answer::Never);
}

bool Comparer::areEqual(ArrayRef<Lit> A, ArrayRef<Lit> B, ArrayRef<Lits> Words,
                        Lit Care) {
  if (A.size() != B.size())
    return false;
  Lits Faults;
  for (auto [X, Y] : zip_equal(A, B))
    if (X != Y)
      Faults.push_back(F.both(Care, F.differ(X, Y)));
  const Deadline Limit = deadline();
  auto DropByDiagrams = [&](ArrayRef<Lits> Variables) {
    BddEngine Diagrams(F, Variables, Limit);
    erase_if(Faults, [&](Lit Fault) {
      return Diagrams.canDiffer(Fault, False) == Answer::Never;
    });
  };
  if (!Faults.empty() && !Words.empty())
    DropByDiagrams(Words);
  if (!Faults.empty() && !Words.empty())
    if (const std::vector<Lits> Fewer = independentBits(F, Words);
        ArrayRef(Fewer) != Words)
      DropByDiagrams(Fewer);
  return isNever(Faults);
}

} // namespace igef
