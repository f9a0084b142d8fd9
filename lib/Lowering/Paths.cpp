//===- Paths.cpp - Ways through a function, and how they join -------------===//

#include "igef/Lowering/Paths.h"

#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {

static size_t sharedLength(WordRef A, WordRef B) {
  return std::mismatch(A.begin(), A.end(), B.begin(), B.end()).first -
         A.begin();
}

/// The conditions that hold if those of \p A or of \p B do.
static Bits eitherOf(Datapath &D, WordRef A, WordRef B) {
  const size_t Shared = sharedLength(A, B);
  const Signal First = allOf(D, A.drop_front(Shared));
  Bits Result = A.take_front(Shared);
  if (Signal Either = D.Gates.createOr(First, allOf(D, B.drop_front(Shared)));
      !Either.isOne())
    Result.push_back(Either);
  return Result;
}

namespace {
struct IndexedPath {
  Bits Conditions;
  size_t Index;
};
} // namespace

/// A path that is taken if its signal is 1, and that of none before it.
using Choice = std::pair<Signal, IndexedPath>;

/// Balanced, so that a loop with an early exit has logarithmic depth.
static std::pair<Signal, size_t> takeFirst(Datapath &D, PathMerger Merge,
                                           ArrayRef<Choice> Choices) {
  if (Choices.size() == 1)
    return {Choices.front().first, Choices.front().second.Index};
  const auto [IsEarly, Early] =
      takeFirst(D, Merge, Choices.take_front(Choices.size() / 2));
  const auto [IsLate, Late] =
      takeFirst(D, Merge, Choices.drop_front(Choices.size() / 2));
  Merge(IsEarly, Early, Late);
  return {D.Gates.createOr(IsEarly, IsLate), Early};
}

/// At each place where sorted paths part, the fewer become one choice.
static IndexedPath joinSorted(Datapath &D, PathMerger Merge,
                              ArrayRef<IndexedPath> Paths) {
  std::vector<Choice> Choices;
  while (Paths.size() > 1) {
    const size_t Shared =
        sharedLength(Paths.front().Conditions, Paths.back().Conditions);
    auto Branch = [&](const IndexedPath &P) {
      return Shared < P.Conditions.size() ? P.Conditions[Shared]
                                          : Signal::constant(true);
    };
    const Signal Low = Branch(Paths.front());
    const size_t Split = std::min(
        Paths.take_while([&](const IndexedPath &P) { return Branch(P) == Low; })
            .size(),
        Paths.size() - 1);
    const bool IsOneBranch =
        Branch(Paths[Split]) == ~Low && Branch(Paths.back()) == ~Low;
    const bool TakesLow = 2 * Split <= Paths.size();
    IndexedPath Fewer = joinSorted(
        D, Merge, TakesLow ? Paths.take_front(Split) : Paths.drop_front(Split));
    Paths = TakesLow ? Paths.drop_front(Split) : Paths.take_front(Split);
    const Signal IsTaken =
        IsOneBranch ? Low.invertedIf(!TakesLow)
                    : allOf(D, WordRef(Fewer.Conditions).drop_front(Shared));
    Choices.emplace_back(IsTaken, std::move(Fewer));
  }

  Bits Conditions = Paths.front().Conditions;
  for (const Choice &Earlier : reverse(Choices))
    Conditions = eitherOf(D, Earlier.second.Conditions, Conditions);
  Choices.emplace_back(Signal::constant(true), Paths.front());
  return {std::move(Conditions), takeFirst(D, Merge, Choices).second};
}

size_t joinPaths(Datapath &D, ArrayRef<Bits *> Paths, PathMerger Merge) {
  if (Paths.size() == 1)
    return 0;
  std::vector<IndexedPath> Sorted;
  for (auto [Index, Conditions] : enumerate(Paths))
    Sorted.push_back({std::move(*Conditions), Index});
  stable_sort(Sorted, [](const IndexedPath &A, const IndexedPath &B) {
    return A.Conditions < B.Conditions;
  });
  IndexedPath Whole = joinSorted(D, Merge, Sorted);
  *Paths[Whole.Index] = std::move(Whole.Conditions);
  return Whole.Index;
}

/// Tests together the \p Open bits on which the cases in \p Left agree, and
/// then branches on one of the rest. \p Take gets the conditions of each way
/// and the index of its case; the size of \p Cases stands for the default.
static void splitCases(Datapath &D, WordRef Word, ArrayRef<APInt> Cases,
                       ArrayRef<size_t> Left, APInt Open, Bits Conditions,
                       function_ref<void(WordRef, size_t)> Take) {
  APInt Differ = APInt::getZero(Word.size());
  for (size_t Index : Left)
    Differ |= Cases[Index] ^ Cases[Left.front()];
  Bits Misses;
  for (auto [Bit, S] : enumerate(Word))
    if (Open[Bit] && !Differ[Bit])
      Misses.push_back(S.invertedIf(Cases[Left.front()][Bit]));
  Conditions.push_back(anyOf(D, Misses));
  Take(Conditions, Cases.size());
  Conditions.back() = ~Conditions.back();
  if (Conditions.back().isZero())
    return;
  if (Left.size() == 1)
    return Take(Conditions, Left.front());

  const unsigned Bit = Differ.getActiveBits() - 1;
  Open = Differ;
  Open.clearBit(Bit);
  Conditions.emplace_back();
  for (bool IsSet : {false, true}) {
    Conditions.back() = Word[Bit].invertedIf(!IsSet);
    if (!Conditions.back().isZero())
      splitCases(
          D, Word, Cases,
          to_vector(make_filter_range(
              Left, [&](size_t Index) { return Cases[Index][Bit] == IsSet; })),
          Open, Conditions, Take);
  }
}

SmallVector<Way, 2> findWaysOut(Datapath &D, const Instruction &Exit,
                                WordRef Steering, WordRef Conditions) {
  SmallVector<Way, 2> Ways;
  auto Take = [&](WordRef Own, unsigned Successor) {
    if (is_contained(Own, Signal()))
      return;
    Ways.push_back({Exit.getSuccessor(Successor), Conditions});
    copy_if(Own, std::back_inserter(Ways.back().Conditions),
            [](Signal S) { return !S.isOne(); });
  };
  if (Steering.empty() || Exit.getNumSuccessors() == 1) {
    Take({}, 0);
  } else if (const auto *Switch = dyn_cast<SwitchInst>(&Exit)) {
    std::vector<APInt> Cases;
    for (const auto &Case : Switch->cases())
      Cases.push_back(Case.getCaseValue()->getValue());
    splitCases(D, Steering, Cases, to_vector(seq<size_t>(0, Cases.size())),
               APInt::getAllOnes(Steering.size()), {},
               [&](WordRef Own, size_t Index) {
                 Take(Own, Index == Cases.size() ? 0 : Index + 1);
               });
  } else {
    Take(Steering, 0);
    Take(invert(Steering), 1);
  }
  return Ways;
}

} // namespace igef
