//===- Merge.cpp - Sums that read sums ------------------------------------===//

#include "Merge.h"

using namespace llvm;

namespace igef {

bool MergedSum::takeIn(const Addend &Reader, const MergedSum &Part,
                       const Datapath &D, unsigned Index) {
  const Sum &Source = D.sums()[Index];
  const unsigned Read = Reader.First.Word.size(),
                 Shift = Reader.Scale.countr_zero();
  const bool Fits =
      Part.IsExact && Source.Values.fits(Read, Reader.First.IsSigned);
  if (!Fits && Shift + Read < Width) {
    // If only our top bit sees the part wrap, the part's next bit undoes that.
    if (Shift + Read + 1 < Width || Read >= Part.Width)
      return false;
    const APInt Top = APInt::getOneBitSet(Width + 1, Width - 1);
    Addends.push_back({Top, {{Source.bit(Read)}}});
    if (Reader.First.IsSigned)
      Addends.push_back({Top, {{Source.bit(Read - 1)}}});
  }
  IsExact &= Fits;
  for (Addend A : Part.Addends) {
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

static void forEachWord(ArrayRef<Addend> Addends,
                        function_ref<void(ArrayRef<Signal>)> Visit) {
  for (const Addend &A : Addends) {
    Visit(A.First.Word);
    if (A.Second)
      Visit(A.Second->Word);
  }
}

/// Counts readers from the outputs down. \p AddendsOf is asked once for each
/// sum that is needed, after all its readers.
static std::vector<unsigned>
countReaders(const Datapath &D, ArrayRef<Signal> Outputs,
             function_ref<ArrayRef<Addend>(unsigned)> AddendsOf) {
  std::vector<unsigned> Readers(D.Gates.gates().size());
  auto Read = [&](ArrayRef<Signal> Word) {
    SmallVector<uint32_t> Stack =
        to_vector(map_range(Word, [](Signal S) { return S.gate(); }));
    while (!Stack.empty()) {
      const uint32_t Id = Stack.pop_back_val();
      Readers.resize(D.Gates.gates().size());
      if (const Gate &G = D.Gates.gates()[Id];
          Readers[Id]++ == 0 && G.isLogic())
        Stack.append({G.A.gate(), G.B.gate()});
    }
  };
  Read(Outputs);
  for (size_t Index = D.sums().size(); Index-- > 0;)
    if (const Sum &S = D.sums()[Index];
        *max_element(ArrayRef(Readers).slice(S.FirstGate, S.Width + 1)))
      forEachWord(AddendsOf(Index), Read);
  Readers.resize(D.Gates.gates().size());
  return Readers;
}

/// Whether the two are never 1 together, since one needs x and the other ~x.
static bool excludes(const Circuit &C, Signal A, Signal B) {
  auto Factors = [&](Signal S) -> SmallVector<Signal, 2> {
    const Gate &G = C.gates()[S.gate()];
    if (G.Op != (S.isInverted() ? Gate::Or : Gate::And))
      return {};
    return {G.A.invertedIf(S.isInverted()), G.B.invertedIf(S.isInverted())};
  };
  return any_of(Factors(A),
                [&](Signal X) { return is_contained(Factors(B), ~X); });
}

/// LLVM turns the choice e & f | ~e & g into two addends. This makes it one.
static void joinExclusiveRows(Datapath &D, std::vector<Addend> &Addends) {
  constexpr size_t Window = 16;
  auto IsPlain = [](const Addend &A) {
    return !A.Second && !A.First.IsSigned && A.First.Word.size() > 1;
  };
  for (size_t I = 0; I < Addends.size(); ++I)
    for (size_t J = I + 1; J < std::min(Addends.size(), I + Window); ++J) {
      Addend &A = Addends[I], &B = Addends[J];
      if (!IsPlain(A) || !IsPlain(B) ||
          !APInt::isSameValue(A.Scale.abs(), B.Scale.abs()) ||
          A.Scale.isNegative() != B.Scale.isNegative() ||
          !all_of_zip(A.First.Word, B.First.Word, [&](Signal X, Signal Y) {
            return excludes(D.Gates, X, Y);
          }))
        continue;
      for (auto [X, Y] : zip_equal(A.First.Word, B.First.Word))
        X = D.logic(Gate::Or, X, Y);
      Addends.erase(Addends.begin() + J--);
    }
}

Skeleton::Skeleton(Datapath &D, ArrayRef<Signal> Outputs, Merging Merges)
    : Outputs(Outputs), Sums(D.sums().size()) {
  const std::vector<unsigned> Before =
      countReaders(D, Outputs, [&](unsigned Index) {
        return ArrayRef(D.sums()[Index].Addends);
      });
  auto Alone = [&](unsigned Index) {
    const Sum &S = D.sums()[Index];
    return MergedSum{S.Addends, S.Width};
  };
  // With a scale of several digits, each of the part's rows would be several.
  auto IsOnlyReader = [&](const Addend &A, const Sum &Part) {
    for (unsigned Bit = 0; Bit < Part.Width; ++Bit)
      if (Before[Part.FirstGate + Bit] != (Bit < A.First.Word.size()))
        return false;
    return Merges != Merging::Never && !A.Second &&
           (Merges == Merging::Eagerly || A.Scale.abs().isPowerOf2());
  };
  auto Merge = [&](unsigned Index) {
    MergedSum Whole = Alone(Index);
    std::vector<Addend> Kept;
    while (!Whole.Addends.empty()) {
      Addend A = std::move(Whole.Addends.back());
      Whole.Addends.pop_back();
      std::optional<unsigned> Part = D.sourceOf(A.First.Word);
      if (!Part || !IsOnlyReader(A, D.sums()[*Part]) ||
          !Whole.takeIn(A, Alone(*Part), D, *Part))
        Kept.push_back(std::move(A));
    }
    Whole.Addends = std::move(Kept);
    return Whole;
  };
  Readers = countReaders(D, Outputs, [&](unsigned Index) {
    const Sum &S = D.sums()[Index];
    MergedSum &Whole = Sums[Index] = Merge(Index);
    // A compare may have the extra bit only where that costs no merge.
    if (S.HasExtraBit && Whole.IsExact)
      ++Whole.Width;
    D.Gates.setOrigin(S.Origin);
    joinExclusiveRows(D, Whole.Addends);
    return ArrayRef(Whole.Addends);
  });
}

} // namespace igef
