//===- Sweeper.cpp - Merge the points that are equal on both sides --------===//

#include "Sweeper.h"
#include "Reference.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxAnchorsPerClass = 4;
constexpr size_t MaxSessions = 8;
constexpr unsigned MaxSatFailures = 300;
constexpr int ConflictsPerMerge = 20000;

/// The polarity of \p L that is false on the first sample.
static Lit normalize(const Formula &F, Lit L) {
  return L ^ (F.samples(L)[0] & 1);
}

void Sweeper::addAnchors(ArrayRef<Lit> Value, std::vector<Lits> Sources) {
  bool IsUsed = false;
  for (Lit Bit : Value) {
    Bit = normalize(F, Bit);
    if (!Merged.try_emplace(Bit, Bit).second ||
        F.samples(Bit) == Formula::Samples{})
      continue;
    if (auto &Class = Anchors[F.samples(Bit)];
        Class.size() < MaxAnchorsPerClass) {
      Class.push_back({Bit, SourceWords.size()});
      IsUsed = true;
    }
  }
  if (IsUsed)
    SourceWords.push_back(std::move(Sources));
}

bool Sweeper::proveEqual(Anchor Old, Lit New) {
  auto Session = find_if(
      Sessions, [&](const auto &Entry) { return Entry.first == Old.Sources; });
  if (Session == Sessions.end()) {
    if (Sessions.size() == MaxSessions)
      Sessions.erase(Sessions.begin());
    Session = Sessions.emplace(
        Sessions.end(), Old.Sources,
        std::make_unique<BddEngine>(F, SourceWords[Old.Sources], Limit));
  }
  Answer Differs = Session->second->canDiffer(Old.Bit, New);
  if (Differs == Answer::Never)
    return true;
  // The sources may be related in ways that the BDD did not see.
  auto IsFree = [&](const Lits &Word) {
    return all_of(Word, [&](Lit L) {
      return F[nodeOf(L)].Op == Formula::Node::Variable;
    });
  };
  if (SatFailures >= MaxSatFailures ||
      (Differs == Answer::Possible && all_of(SourceWords[Old.Sources], IsFree)))
    return false;
  Differs = Abstract.solve(F.differ(Old.Bit, New), ConflictsPerMerge);
  SatFailures += Differs == Answer::Never      ? 0
                 : Differs == Answer::Possible ? 1
                                               : MaxSatFailures / 3;
  return Differs == Answer::Never;
}

Lits Sweeper::mergeHardOperand(const Lits &Word, Lit Reached) {
  if (Reached == True || is_contained(HardOperands, Word))
    return Word;
  for (const Lits &Old : HardOperands) {
    if (Old.size() != Word.size() || SatFailures >= MaxSatFailures)
      continue;
    Lit Differs = F.both(Reached, Reference(F).differ(Old, Word));
    if (F.samples(Differs) != Formula::Samples{})
      continue;
    if (Abstract.solve(Differs, 5 * ConflictsPerMerge) == Answer::Never)
      return Old;
    SatFailures += MaxSatFailures / 10;
  }
  return Word;
}

Lit Sweeper::merge(Lit Bit) {
  if (Bit <= True)
    return Bit;
  const Lit Normal = normalize(F, Bit), Sign = Normal ^ Bit;
  auto Class = Anchors.find(F.samples(Normal));
  if (Class == Anchors.end())
    return Bit;
  auto [Known, IsNew] = Merged.try_emplace(Normal, Normal);
  if (IsNew)
    for (Anchor Old : Class->second)
      if (!Limit.hasPassed() && proveEqual(Old, Normal)) {
        Known->second = Old.Bit;
        break;
      }
  return Known->second ^ Sign;
}

} // namespace igef
