//===- Arms.h - What only one arm of a select needs -------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_ARMS_H
#define IGEF_LIB_OPTIMIZE_WORDS_ARMS_H

#include "WordView.h"
#include "llvm/ADT/DenseSet.h"

namespace igef {

/// Finds what loses its last reader if some gates go.
class Release {
public:
  explicit Release(const WordView &View) : View(View) {}

  /// Takes away the gates of \p Word, whoever reads them, and what only they
  /// need. It stops at the gates for which \p Stays holds.
  void drop(WordRef Word, llvm::function_ref<bool(Signal)> Stays);
  bool isGone(Signal S) const { return Gone.contains(S.gate()); }
  bool isRead(Signal S) const {
    return View.readers(S) > Lost.lookup(S.gate());
  }
  size_t size() const { return Gone.size(); }

private:
  const WordView &View;
  llvm::DenseMap<uint32_t, unsigned> Lost;
  llvm::DenseSet<uint32_t> Gone;
};

/// One side of a choice.
struct Arm {
  /// 1 if it is taken.
  Signal When;
  Bits Value;
  /// The logic and the bits of sums that nothing else needs, in rising order.
  std::vector<uint32_t> Gates = {};
  /// The sums whose bits are all among them.
  std::vector<unsigned> Sums = {};

  bool has(Signal S) const { return llvm::binary_search(Gates, S.gate()); }
  /// The value with \p New in place of those bits of \p Old that the arm has.
  Bits rebuild(Datapath &D, WordRef Old, WordRef New) const;
};

std::array<Arm, 2> armsOf(const WordView &View, const SelectNote &Choice);

/// Makes \p Choice on other arms. Returns the bits that differ, as they were
/// and as they are.
std::pair<Bits, Bits> chooseAgain(Datapath &D, const SelectNote &Choice,
                                  WordRef IfOne, WordRef IfZero);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_ARMS_H
