//===- SplitWords.cpp - Wide words as limbs of 64 bits --------------------===//

#include "SplitWords.h"

using namespace llvm;

namespace igef {
namespace {

constexpr unsigned LimbWidth = 64;

class WordSplitter {
public:
  BitwiseCode run(const BitwiseCode &Wide);

private:
  using Ref = BitwiseCode::Value;
  /// A word of up to 64 bits is one step of its own width. A wider one has
  /// zeros above its last bit.
  using Limbs = SmallVector<Ref, 2>;

  Ref window(const Limbs &Word, int64_t Low);
  Limbs split(const BitwiseCode::Step &S, const Limbs &A, const Limbs &B);

  BitwiseCode Code;
};

} // namespace

/// The 64 bits of \p Word from bit \p Low on, with zeros outside it.
WordSplitter::Ref WordSplitter::window(const Limbs &Word, int64_t Low) {
  auto Limb = [&](int64_t Index) {
    return Index >= 0 && Index < int64_t(Word.size())
               ? Code.createResize(Word[Index], LimbWidth)
               : Code.createConstant(APInt(LimbWidth, 0));
  };
  const int64_t First = divideFloorSigned(Low, int64_t(LimbWidth)),
                Offset = Low - First * LimbWidth;
  const Ref Lower = Code.createLShr(Limb(First), Offset);
  return Code.createOr(Lower,
                       Code.createShl(Limb(First + 1), LimbWidth - Offset));
}

WordSplitter::Limbs WordSplitter::split(const BitwiseCode::Step &S,
                                        const Limbs &A, const Limbs &B) {
  Limbs Result;
  const int64_t Distance = S.Op == BitwiseCode::Shl ? -S.Number.getSExtValue()
                           : S.Op == BitwiseCode::LShr ? S.Number.getSExtValue()
                                                       : 0;
  for (unsigned Low = 0; Low < S.Width; Low += LimbWidth) {
    const unsigned Index = Low / LimbWidth,
                   Size = std::min(LimbWidth, S.Width - Low);
    if (S.Op == BitwiseCode::Constant)
      Result.push_back(
          Code.createConstant(S.Number.extractBits(Size, Low).zext(LimbWidth)));
    else if (S.isBinary())
      Result.push_back(Code.createBinary(S.Op, A[Index], B[Index]));
    else
      Result.push_back(Code.createMask(S.Op == BitwiseCode::Spread
                                           ? Code.createSpread(A[0], LimbWidth)
                                           : window(A, Low + Distance),
                                       APInt::getLowBitsSet(LimbWidth, Size)));
  }
  return Result;
}

BitwiseCode WordSplitter::run(const BitwiseCode &Wide) {
  std::vector<Limbs> Words(Wide.steps().size());
  for (auto [Word, S] : zip_equal(Words, Wide.steps()))
    if (S.Op == BitwiseCode::Operand) {
      const Ref Whole = Code.createOperand(S.Number.getZExtValue(), S.Width);
      for (unsigned Low = 0; Low < S.Width; Low += LimbWidth)
        Word.push_back(Code.createResize(Code.createLShr(Whole, Low),
                                         std::min(S.Width, LimbWidth)));
    }

  for (auto [Word, S] : zip_equal(Words, Wide.steps())) {
    if (S.Op == BitwiseCode::Operand)
      continue;
    if (S.Width > LimbWidth) {
      Word = split(S, Words[S.A], Words[S.B]);
      continue;
    }
    const Ref A = S.isInstruction() ? Words[S.A].front() : 0;
    Word = {S.Op == BitwiseCode::Constant ? Code.createConstant(S.Number)
            : S.isBinary() ? Code.createBinary(S.Op, A, Words[S.B].front())
            : S.Op == BitwiseCode::Resize ? Code.createResize(A, S.Width)
            : S.Op == BitwiseCode::Spread
                ? Code.createSpread(A, S.Width)
                : Code.createShift(S.Op, A, S.Number.getZExtValue())};
  }

  std::vector<Ref> Results;
  for (Ref Id : Wide.results()) {
    const unsigned Width = Wide.steps()[Id].Width;
    Ref Whole = Code.createConstant(APInt(Width, 0));
    for (auto [Index, Limb] : enumerate(Words[Id]))
      Whole =
          Code.createOr(Whole, Code.createShl(Code.createResize(Limb, Width),
                                              Index * LimbWidth));
    Results.push_back(Whole);
  }
  Code.finish(Results);
  return std::move(Code);
}

BitwiseCode splitWords(const BitwiseCode &Wide) {
  return WordSplitter().run(Wide);
}

} // namespace igef
