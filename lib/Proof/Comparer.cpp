//===- Comparer.cpp - Equal nodes, by the cheapest means ------------------===//

#include "Comparer.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

constexpr size_t Windows[] = {256, 2048, 16384, 131072};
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
// slow the solver down.
bool Comparer::isPlainlyNever(ArrayRef<Lit> Faults) {
  const Lit Fault = anyOf(F, Faults);
  if (Fault == False || F.findSample(Fault))
    return Fault == False;
  const Deadline Limit = deadline();
  for (size_t Window : Windows) {
    SatEngine Nearby(F, /*IgnoresHard=*/false, Limit);
    const Answer Found = Nearby.solveNearby(Fault, Window, ConflictsPerWindow);
    if (Found != Answer::Possible || Nearby.isWhole())
      return Found == Answer::Never;
  }
  return false;
}

bool Comparer::isNever(ArrayRef<Lit> Faults) {
  if (const std::optional<unsigned> Hit = F.findSample(anyOf(F, Faults))) {
    if (OnFault)
      OnFault([&](Lit L) { return F.valueInSample(L, *Hit); });
    return false;
  }
  if (isPlainlyNever(Faults))
    return true;

  const Deadline Limit = deadline();
  SatEngine Abstract(F, /*IgnoresHard=*/true, Limit),
      Exact(F, /*IgnoresHard=*/false, Limit);
  for (Lit Fault : Faults) {
    if (Faults.size() > 1 && isPlainlyNever(Fault))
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

bool Comparer::areEqual(ArrayRef<Lit> A, ArrayRef<Lit> B, ArrayRef<Lits> Words,
                        Lit Care) {
  if (A.size() != B.size())
    return false;
  const Deadline Limit = deadline();
  std::optional<BddEngine> Diagrams;
  Lits Faults;
  for (auto [X, Y] : zip_equal(A, B)) {
    if (X == Y)
      continue;
    const Lit Fault = F.both(Care, F.differ(X, Y));
    if (!Words.empty() && !Diagrams)
      Diagrams.emplace(F, Words, Limit);
    if (!Diagrams || Diagrams->canDiffer(Fault, False) != Answer::Never)
      Faults.push_back(Fault);
  }
  return isNever(Faults);
}

} // namespace igef
