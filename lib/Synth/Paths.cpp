//===- Paths.cpp - Ways through a function, and how they join -------------===//

#include "Paths.h"

using namespace llvm;

namespace igef {

static size_t sharedConditions(const Path &A, const Path &B) {
  return std::mismatch(A.Conditions.begin(), A.Conditions.end(),
                       B.Conditions.begin(), B.Conditions.end())
             .first -
         A.Conditions.begin();
}

static Path joinTwo(Datapath &D, Storage &Memory, Path A, Path B) {
  const size_t Shared = sharedConditions(A, B);
  auto Own = [&](const Path &P) {
    return WordRef(P.Conditions).drop_front(Shared);
  };
  auto AllOf = [&](WordRef Word) { return ~anyOf(D, invert(Word)); };
  if (Own(A).empty() || (!Own(B).empty() && Own(B).size() < Own(A).size()))
    std::swap(A, B);
  // Where the two have parted at one branch, that alone tells them apart.
  const bool HaveParted = !Own(B).empty() && Own(A).front() == ~Own(B).front();
  const Signal Select = HaveParted ? Own(A).front() : AllOf(Own(A));
  const Signal First = AllOf(Own(A)),
               Either = D.Gates.createOr(First, AllOf(Own(B)));

  A.Conditions.resize(Shared);
  if (!Either.isOne())
    A.Conditions.push_back(Either);
  A.Memory = Memory.merge(Select, A.Memory, B.Memory);
  for (auto [One, Zero] : zip_equal(A.Values, B.Values))
    One = select(D, Select, One, Zero);
  return A;
}

Path joinPaths(Datapath &D, Storage &Memory, std::vector<Path> Paths) {
  stable_sort(Paths, [](const Path &A, const Path &B) {
    return A.Conditions < B.Conditions;
  });
  std::vector<Path> Stack;
  auto JoinTop = [&] {
    Path Top = std::move(Stack.back());
    Stack.pop_back();
    Stack.back() = joinTwo(D, Memory, std::move(Stack.back()), std::move(Top));
  };
  for (Path &P : Paths) {
    while (Stack.size() > 1 &&
           sharedConditions(Stack.end()[-2], Stack.back()) >=
               sharedConditions(Stack.back(), P))
      JoinTop();
    Stack.push_back(std::move(P));
  }
  while (Stack.size() > 1)
    JoinTop();
  return std::move(Stack.front());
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
