//===- FoldCompares.cpp - A test of a choice among constants --------------===//
//
//   (c ? -1 : d ? 1 : 0) == 0  becomes  ~c & ~d
//
// So code that asks memcmp() only about equality does not pay for the order.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

class CompareFolder {
public:
  CompareFolder(WordView &View, WordRef Wanted) : View(View), Wanted(Wanted) {}

  /// Whether \p Word is the constant; nothing unless it is a choice among
  /// constants.
  std::optional<Signal> isWanted(const Bits &Word, unsigned Depth = 0);

  /// The conditions, the innermost first.
  Bits Leaves;

private:
  WordView &View;
  WordRef Wanted;
  std::map<Bits, Signal> Known;
};

} // namespace

std::optional<Signal> CompareFolder::isWanted(const Bits &Word,
                                              unsigned Depth) {
  constexpr unsigned MaxDepth = 512, MaxChoices = 4096;
  // A bit that differs settles it, whatever the others are.
  if (any_of(zip_equal(Word, Wanted),
             [](auto Bit) { return std::get<0>(Bit) == ~std::get<1>(Bit); }))
    return Signal::constant(false);
  if (auto Found = Known.find(Word); Found != Known.end())
    return Found->second;
  const Signal Last = *max_element(Word);
  if (Last.isConstant())
    return Signal::constant(true);
  // A choice between two constants leaves only copies of its condition.
  const bool HasOneSignal = all_of(Word, [&](Signal S) {
    return S.isConstant() || S.gate() == Last.gate();
  });
  const std::optional<Signal> Condition =
      HasOneSignal ? Last : View.conditionOf(Word);
  if (!Condition || Depth == MaxDepth || Known.size() > MaxChoices)
    return std::nullopt;
  const std::optional<Signal> One = isWanted(View.given(*Condition, Word),
                                             Depth + 1),
                              Zero =
                                  One ? isWanted(View.given(~*Condition, Word),
                                                 Depth + 1)
                                      : std::nullopt;
  if (!Zero)
    return std::nullopt;
  Leaves.push_back(*Condition);
  const Signal Same = select(View.D, *Condition, *One, *Zero).front();
  return Known[Word] = Same;
}

Proposals foldCompares(WordView &View) {
  Proposals Found;
  for (const CompareNote &Note : View.D.Notes.Compares) {
    if (!Note.IsEquality || !View.isLive(Note.Result))
      continue;
    const bool IsLeftFixed = constantValue(Note.A.Word).has_value();
    const Bits &Word = IsLeftFixed ? Note.B.Word : Note.A.Word,
               &Wanted = IsLeftFixed ? Note.A.Word : Note.B.Word;
    if (!constantValue(Wanted) || !View.conditionOf(Word))
      continue;
    View.D.Gates.setOrigin(Note.Origin);
    CompareFolder Folder(View, Wanted);
    if (const std::optional<Signal> Same = Folder.isWanted(Word);
        Same && *Same != Note.Result)
      Found.push_back({{{Note.Result},
                        {*Same},
                        ByLogic{std::move(Folder.Leaves)},
                        Note.Origin},
                       Proposal::Likely});
  }
  return Found;
}

} // namespace igef
