//===- MergeSums.cpp - Sums that read sums --------------------------------===//
//
// In (a + b) + c the carries of the inner sum need not be resolved: one
// compressor tree over a, b and c, and one adder, give the same result sooner.
//
//===----------------------------------------------------------------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

unsigned mergeSums(const Datapath &D, SumPlan &Plan, Merging Merges,
                   function_ref<bool(const Sum &)> MayMerge) {
  const std::vector<unsigned> Readers = Plan.Readers;
  auto IsOnlyReader = [&](const Addend &A, const Sum &Part) {
    for (unsigned Bit = 0; Bit < Part.Width; ++Bit)
      if (Readers[Part.FirstGate + Bit] != (Bit < A.First.Word.size()))
        return false;
    return true;
  };
  // A scale of several digits would make several rows of each row of the part.
  auto IsWanted = [&](const Addend &A) {
    return Merges != Merging::Never && !A.Second &&
           (Merges == Merging::Eagerly || A.Scale.abs().isPowerOf2());
  };

  unsigned Count = 0;
  Plan.update(D, [&](unsigned Index) {
    // The addends that a merge brings in are looked at in their turn.
    MergedSum &Whole = Plan.Sums[Index];
    std::vector<Addend> Kept;
    while (!Whole.Addends.empty()) {
      Addend A = std::move(Whole.Addends.back());
      Whole.Addends.pop_back();
      std::optional<unsigned> Part = D.sourceOf(A.First.Word);
      if (!Part || !IsWanted(A) || !IsOnlyReader(A, D.sums()[*Part]) ||
          (MayMerge && !MayMerge(D.sums()[*Part])) ||
          !Whole.merge(A, Plan.Sums[*Part], D, *Part))
        Kept.push_back(std::move(A));
    }
    Whole.Addends = std::move(Kept);
    Count += Whole.Parts.size();
    // With one more bit, a compare can later merge a sum that wraps. That bit
    // is right only if no merge above has relied on the narrower width.
    if (D.sums()[Index].HasExtraBit && Whole.IsExact)
      ++Whole.Width;
  });
  return Count;
}

} // namespace igef
