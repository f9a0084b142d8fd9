//===- SumPlan.cpp - The sums that will be built --------------------------===//

#include "SumPlan.h"

#include <numeric>
#include <set>

using namespace llvm;

namespace igef {

bool MergedSum::merge(const Addend &Reader, const MergedSum &Part,
                      const Datapath &D, unsigned Index) {
  const Sum &Source = D.sums()[Index];
  const unsigned Read = Reader.First.Word.size(),
                 Shift = Reader.Scale.countr_zero();
  // The reader sees the part modulo 2^Read. Its addends stand for the whole
  // value, which is the same if it fits, or if we end below the difference.
  const bool Fits =
      Part.IsExact && Source.Values.fits(Read, Reader.First.IsSigned);
  if (!Fits && Shift + Read < Width) {
    if (Shift + Read + 1 < Width || Read >= Part.Width)
      return false;
    // The difference reaches only our top bit, and is there the part's first
    // bit that is not read. Adding it once more cancels it. A signed reader
    // also extends its sign into that place.
    const APInt Top = APInt::getOneBitSet(Width + 1, Width - 1);
    Addends.push_back({Top, {{Source.bit(Read)}}});
    if (Reader.First.IsSigned)
      Addends.push_back({Top, {{Source.bit(Read - 1)}}});
  }
  IsExact &= Fits;
  for (Addend A : Part.Addends) {
    // Scales would grow with each merge, so bits far above ours are cut off.
    A.Scale = multiplyExactly(A.Scale, Reader.Scale);
    if (A.Scale.getBitWidth() > Width + 2) {
      A.Scale = A.Scale.trunc(Width + 2);
      IsExact = false;
    }
    Addends.push_back(std::move(A));
  }
  Parts.push_back(Index);
  append_range(Parts, Part.Parts);
  return true;
}

SumPlan::SumPlan(const Datapath &D, ArrayRef<Signal> Outputs)
    : Outputs(Outputs) {
  for (const Sum &S : D.sums())
    Sums.push_back({S.Addends, S.Width});
  update(D);
}

unsigned SumPlan::countWideAdderBits() const {
  constexpr unsigned MinWidth = 49;
  std::set<unsigned> Widths = {0};
  for (const MergedSum &S : Sums)
    if (S.Width >= MinWidth)
      Widths.insert(S.Width);
  return std::accumulate(Widths.begin(), std::prev(Widths.end()), 0U);
}

void SumPlan::update(const Datapath &D, function_ref<void(unsigned)> Revise) {
  Readers.assign(D.Gates.gates().size(), 0);
  auto Read = [&](ArrayRef<Signal> Word) {
    SmallVector<uint32_t> Stack =
        to_vector(map_range(Word, [](Signal S) { return S.gate(); }));
    while (!Stack.empty()) {
      const uint32_t Id = Stack.pop_back_val();
      if (const Gate &G = D.Gates.gates()[Id];
          Readers[Id]++ == 0 && G.isLogic())
        Stack.append({G.A.gate(), G.B.gate()});
    }
  };
  Read(Outputs);
  for (size_t Index = Sums.size(); Index-- > 0;) {
    const Sum &S = D.sums()[Index];
    if (!*max_element(ArrayRef(Readers).slice(S.FirstGate, S.Width + 1))) {
      Sums[Index] = {};
      continue;
    }
    assert(Sums[Index].Width && "a sum that was dropped has a reader again");
    if (Revise)
      Revise(Index);
    Readers.resize(D.Gates.gates().size());
    for (const Addend &A : Sums[Index].Addends) {
      Read(A.First.Word);
      if (A.Second)
        Read(A.Second->Word);
    }
  }
}

} // namespace igef
