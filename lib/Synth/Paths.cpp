//===- Paths.cpp - Ways through a function, and how they join -------------===//

#include "Paths.h"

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

/// A path that is taken if its signal is 1, and that of none before it.
using Choice = std::pair<Signal, Path>;

/// Balanced, so that a loop with an early exit has logarithmic depth.
static Choice takeFirst(Datapath &D, Storage &Memory,
                        MutableArrayRef<Choice> Choices) {
  if (Choices.size() == 1)
    return std::move(Choices.front());
  auto [IsEarly, Early] =
      takeFirst(D, Memory, Choices.take_front(Choices.size() / 2));
  auto [IsLate, Late] =
      takeFirst(D, Memory, Choices.drop_front(Choices.size() / 2));
  Early.Memory = Memory.merge(IsEarly, Early.Memory, Late.Memory);
  for (auto [One, Zero] : zip_equal(Early.Values, Late.Values))
    One = selectLane(D, IsEarly, One, Zero);
  return {D.Gates.createOr(IsEarly, IsLate), std::move(Early)};
}

/// At each place where sorted paths part, the fewer become one choice.
static Path joinSorted(Datapath &D, Storage &Memory,
                       MutableArrayRef<Path> Paths) {
  std::vector<Choice> Choices;
  while (Paths.size() > 1) {
    const size_t Shared =
        sharedLength(Paths.front().Conditions, Paths.back().Conditions);
    auto Branch = [&](const Path &P) {
      return Shared < P.Conditions.size() ? P.Conditions[Shared]
                                          : Signal::constant(true);
    };
    const Signal Low = Branch(Paths.front());
    const size_t Split = std::min(
        Paths.take_while([&](const Path &P) { return Branch(P) == Low; })
            .size(),
        Paths.size() - 1);
    const bool IsOneBranch =
        Branch(Paths[Split]) == ~Low && Branch(Paths.back()) == ~Low;
    const bool TakesLow = 2 * Split <= Paths.size();
    Path Fewer = joinSorted(D, Memory,
                            TakesLow ? Paths.take_front(Split)
                                     : Paths.drop_front(Split));
    Paths = TakesLow ? Paths.drop_front(Split) : Paths.take_front(Split);
    const Signal IsTaken =
        IsOneBranch ? Low.invertedIf(!TakesLow)
                    : allOf(D, WordRef(Fewer.Conditions).drop_front(Shared));
    Choices.emplace_back(IsTaken, std::move(Fewer));
  }

  Bits Conditions = Paths.front().Conditions;
  for (const Choice &Earlier : reverse(Choices))
    Conditions = eitherOf(D, Earlier.second.Conditions, Conditions);
  Choices.emplace_back(Signal::constant(true), std::move(Paths.front()));
  Path Whole = takeFirst(D, Memory, Choices).second;
  Whole.Conditions = std::move(Conditions);
  return Whole;
}

Path joinPaths(Datapath &D, Storage &Memory, std::vector<Path> Paths) {
  if (Paths.size() == 1)
    return std::move(Paths.front());
  stable_sort(Paths, [](const Path &A, const Path &B) {
    return A.Conditions < B.Conditions;
  });
  return joinSorted(D, Memory, Paths);
}

/// Tests together the \p Open bits on which the cases in \p Left agree, and
/// then branches on one of the rest.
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

void splitSwitch(Datapath &D, WordRef Word, ArrayRef<APInt> Cases,
                 function_ref<void(WordRef, size_t)> Take) {
  if (Cases.empty())
    return Take({}, 0);
  splitCases(D, Word, Cases, to_vector(seq<size_t>(0, Cases.size())),
             APInt::getAllOnes(Word.size()), {}, Take);
}

} // namespace igef
