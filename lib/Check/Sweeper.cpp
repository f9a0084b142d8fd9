//===- Sweeper.cpp - Merge the points that are equal on both sides --------===//

#include "Sweeper.h"
#include "Reference.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxAnchorsPerClass = 4;
constexpr size_t MaxSessions = 8;
/// From here on, SAT is slow on a chain of carries.
constexpr size_t MinWideWord = 256;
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
  if (IsUsed && Value.size() >= MinWideWord)
    SourcesOfWord.try_emplace(Value.vec(), SourceWords.size());
  if (IsUsed)
    SourceWords.push_back(std::move(Sources));
}

Answer Sweeper::compareOver(size_t Sources, Lit Old, Lit New) {
  auto Session = find_if(
      Sessions, [&](const auto &Entry) { return Entry.first == Sources; });
  if (Session == Sessions.end()) {
    if (Sessions.size() == MaxSessions)
      Sessions.erase(Sessions.begin());
    Session = Sessions.emplace(
        Sessions.end(), Sources,
        std::make_unique<BddEngine>(F, SourceWords[Sources], Limit));
  }
  return Session->second->canDiffer(Old, New);
}

/// With its own sources in place of each wide value; nothing if there is none.
std::optional<size_t> Sweeper::sourcesBelow(size_t Sources) {
  auto [Known, IsNew] = Below.try_emplace(Sources);
  if (!IsNew)
    return Known->second;
  std::vector<Lits> Words;
  for (const Lits &Word : SourceWords[Sources])
    if (const auto Found = SourcesOfWord.find(Word);
        Found != SourcesOfWord.end())
      append_range(Words, SourceWords[Found->second]);
    else
      Words.push_back(Word);
  if (Words != SourceWords[Sources]) {
    Known->second = SourceWords.size();
    SourceWords.push_back(std::move(Words));
  }
  return Known->second;
}

bool Sweeper::proveEqual(Anchor Old, Lit New) {
  Answer Differs = compareOver(Old.Sources, Old.Bit, New);
  if (Differs == Answer::Never)
    return true;
  // The new code may do two steps at once, as in a + carry + b.
  if (const std::optional<size_t> Deeper = sourcesBelow(Old.Sources);
      Deeper && compareOver(*Deeper, Old.Bit, New) == Answer::Never)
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
