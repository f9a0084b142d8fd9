//===- Sweeper.h - Merge the points that are equal on both sides ----------===//
//
// Each bit of the new code that simulates like a bit of the old is proved equal
// to it, and replaced by it. Whatever follows, a multiplier say, then becomes
// the same nodes on both sides and needs no proof at all.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_SWEEPER_H
#define IGEF_LIB_CHECK_SWEEPER_H

#include "Engines.h"
#include <map>

namespace igef {

class Sweeper {
public:
  Sweeper(Formula &F, const Deadline &Limit)
      : F(F), Limit(Limit), Abstract(F, true, Limit) {}

  /// Notes a value of the old code, and the words that it was computed from.
  void addAnchors(llvm::ArrayRef<Lit> Value, std::vector<Lits> Sources);

  /// An anchor that is proved equal to \p Bit, or else \p Bit.
  Lit merge(Lit Bit);

  /// Notes a word that the old code multiplies or divides.
  void addHardOperand(const Lits &Word) { HardOperands.push_back(Word); }
  /// Such a word that equals \p Word wherever \p Reached holds, or else
  /// \p Word. The optimizer uses what a branch has shown, so bits may differ
  /// elsewhere.
  Lits mergeHardOperand(const Lits &Word, Lit Reached);
  SatEngine &abstractSolver() { return Abstract; }

private:
  struct Anchor {
    Lit Bit;
    size_t Sources;
  };

  Answer compareOver(size_t Sources, Lit Old, Lit New);
  std::optional<size_t> sourcesBelow(size_t Sources);
  bool proveEqual(Anchor Old, Lit New);

  Formula &F;
  const Deadline &Limit;
  SatEngine Abstract;
  std::vector<std::vector<Lits>> SourceWords;
  /// For a wide value, the index of its sources.
  std::map<Lits, size_t> SourcesOfWord;
  std::map<size_t, std::optional<size_t>> Below;
  std::map<Formula::Samples, llvm::SmallVector<Anchor, 1>> Anchors;
  llvm::DenseMap<Lit, Lit> Merged;
  /// The diagrams for the sources that were used last.
  std::vector<std::pair<size_t, std::unique_ptr<BddEngine>>> Sessions;
  std::vector<Lits> HardOperands;
  unsigned SatFailures = 0;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_SWEEPER_H
