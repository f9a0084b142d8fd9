//===- SplitProducts.cpp - Karatsuba's method for integers ----------------===//
//
// With a = a0 + a1 h and b = b0 + b1 h, for a power of two h,
//
//   a b = (1 - h) a0 b0 + h (a0 + a1) (b0 + b1) + (h^2 - h) a1 b1
//
// has three products of half the width where the schoolbook has four.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// From the first width on the method can win, and from the second it usually
/// does.
constexpr size_t MinSplitBits = 20, LikelySplitBits = 30;

/// The \p Count low bits of \p N, and the rest.
static std::pair<Number, Number> cutNumber(const Number &N, size_t Count) {
  const WordRef Word = N.Word;
  return {{Word.take_front(Count), N.IsSigned && Count >= Word.size()},
          {Word.drop_front(std::min(Count, Word.size())), N.IsSigned}};
}

/// Appends the three products for \p Whole, of which \p Width bits count.
static ByHalves::Split splitInHalves(Datapath &D, const Addend &Whole,
                                     unsigned Half, unsigned Width,
                                     std::vector<Addend> &Addends) {
  const auto [A0, A1] = cutNumber(Whole.First, Half);
  const auto [B0, B1] = cutNumber(*Whole.Second, Half);
  auto Total = [&](std::vector<Addend> Parts, size_t Exact, bool IsSigned) {
    return Number{D.sum(std::move(Parts), Exact), IsSigned};
  };
  const APInt Middle = shiftExactly(Whole.Scale, Half);
  ByHalves::Split Reason{{Middle, {}, Number()},
                         {Addend::plus(A0), Addend::plus(A1)},
                         {Addend::plus(B0), Addend::plus(B1)}};
  Reason.Product.First = Total(Reason.First, A1.Word.size() + 2, A1.IsSigned);
  Reason.Product.Second = Total(Reason.Second, B1.Word.size() + 2, B1.IsSigned);
  const APInt Less = multiplyExactly(Middle, APInt::getAllOnes(2));
  Addends.push_back(
      {addExactly(Whole.Scale, Less),
       Total({Addend::product(A0, B0)}, 2 * size_t(Half), false)});
  Addends.push_back(
      {addExactly(shiftExactly(Middle, Half), Less),
       Total({Addend::product(A1, B1)},
             std::min<size_t>(A1.Word.size() + B1.Word.size(), Width - Half),
             A1.IsSigned || B1.IsSigned)});
  Addends.push_back(Reason.Product);
  return Reason;
}

/// How many low bits of each factor of \p A are split. Of a product that is cut
/// off at \p Width, the parts that lose most bits are better left whole.
static size_t splitBitsOf(const Addend &A, unsigned Width) {
  if (!A.Second || !A.Scale.abs().isPowerOf2())
    return 0;
  return std::min({A.First.Word.size(), A.Second->Word.size(),
                   size_t(Width - A.Scale.countr_zero()) * 2 / 3});
}

Proposals splitProducts(WordView &View) {
  Proposals Found;
  if (View.Goal.goal() != Objective::Size)
    return Found;
  for (const Sum &S : View.D.sums().vec()) {
    if (!View.isLive(wordOf(S)))
      continue;
    View.D.Gates.setOrigin(S.Origin);
    ByHalves Reason{S.Addends, {}};
    std::vector<Addend> Addends;
    size_t Widest = 0;
    for (const Addend &A : S.Addends) {
      const size_t Count = splitBitsOf(A, S.Width);
      if (Count < MinSplitBits) {
        Addends.push_back(A);
        continue;
      }
      Widest = std::max(Widest, Count);
      // A few more bits are not worth a product of their own.
      auto Cut = [&](const Number &N) {
        return cutNumber(N, N.Word.size() > Count + 2 ? Count : Count + 2);
      };
      const auto [LowA, HighA] = Cut(A.First);
      const auto [LowB, HighB] = Cut(*A.Second);
      const APInt Above = shiftExactly(A.Scale, Count);
      if (!HighA.Word.empty())
        Addends.push_back({Above, HighA, A.Second});
      if (!HighB.Word.empty())
        Addends.push_back({Above, LowA, HighB});
      Reason.Splits.push_back(
          splitInHalves(View.D, {A.Scale, LowA, LowB}, Count / 2,
                        S.Width - A.Scale.countr_zero(), Addends));
    }
    if (Widest)
      Found.push_back(
          {{wordOf(S), View.D.sum(std::move(Addends), S.Width),
            std::move(Reason), S.Origin},
           Widest < LikelySplitBits ? Proposal::Doubtful : Proposal::Likely});
  }
  return Found;
}

} // namespace igef
