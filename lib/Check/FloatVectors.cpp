//===- FloatVectors.cpp - Inputs that are hard on floating point ----------===//

#include "FloatVectors.h"
#include "igef/Analysis/FloatOperation.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

APInt hardFraction(unsigned Width, std::mt19937_64 &Random) {
  const uint64_t Style = Random() % 5;
  APInt Word(Width, 0);
  for (unsigned Bit = 0; Style < 2 && Bit < Width; ++Bit)
    Word.setBitVal(Bit, Random() % 2);
  if (Style == 1)
    Word <<= Random() % Width;
  for (uint64_t Edges = Style < 2 ? 0 : Random() % 4; Edges > 0; --Edges)
    Word ^= APInt::getLowBitsSet(Width, 1 + Random() % Width);
  return Word;
}

APInt hardFloat(const fltSemantics &Format, ArrayRef<APInt> Earlier,
                std::mt19937_64 &Random) {
  const unsigned Width = APFloat::getSizeInBits(Format),
                 FractionBits = APFloat::semanticsPrecision(Format) - 1,
                 ExponentBits = Width - 1 - FractionBits;
  const int64_t Most = (int64_t(1) << ExponentBits) - 1;
  auto Within = [&](int64_t Distance) {
    return static_cast<int64_t>(Random() % (2 * Distance + 1)) - Distance;
  };
  APInt Near = APFloat(Format, 1).bitcastToAPInt();
  if (!Earlier.empty())
    Near = Earlier.back();
  if (Earlier.size() > 1 && Random() % 2)
    Near = (APFloat(Format, Near) * APFloat(Format, Earlier.end()[-2]))
               .bitcastToAPInt();
  const auto Last = static_cast<int64_t>(
      Near.extractBitsAsZExtValue(ExponentBits, FractionBits));

  // Those from the fifth on bring a product or a quotient to an end.
  const int64_t Centres[] = {0,
                             Most,
                             Most / 2,
                             Last,
                             Most / 2 - Last,
                             Most / 2 + Last,
                             Most + Most / 2 - Last,
                             Within(Most / 2) + Most / 2};
  const uint64_t Choice = Random() % (std::size(Centres) + 4);
  APInt Word = Near + Within(2);
  if (Choice != std::size(Centres)) {
    const int64_t Centre =
        Choice < std::size(Centres) ? Centres[Choice] : Centres[2 + Choice % 2];
    const int64_t Offset = Within(Random() % 2 ? 2 : 2 * FractionBits + 6);
    Word = hardFraction(Width, Random);
    Word.insertBits(std::clamp<int64_t>(Centre + Offset, 0, Most), FractionBits,
                    ExponentBits);
  }
  Word.setBitVal(Width - 1, Random() % 2);
  return Word;
}

/// The format that the code computes in most often; null if there is none.
static Type *commonestFloatType(const Function &Top) {
  MapVector<Type *, unsigned> Counts;
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Global))
      for (const Instruction &I : instructions(F))
        if (floatOperationOf(I))
          ++Counts[(I.getOperand(0)->getType()->isFPOrFPVectorTy()
                        ? I.getOperand(0)
                        : &I)
                       ->getType()
                       ->getScalarType()];
  return Counts.empty() ? nullptr : max_element(Counts, less_second())->first;
}

void forEachFloatVector(const Function &F, const Signature &Parameters,
                        uint64_t Seed, function_ref<bool(InputVector)> Visit) {
  constexpr unsigned MaxHardVectors = 1 << 14;
  Type *Usual = commonestFloatType(F);
  std::mt19937_64 Random(Seed);
  for (unsigned Count = 0; Usual && Count < MaxHardVectors; ++Count) {
    InputVector Inputs;
    DenseMap<Type *, SmallVector<APInt>> Earlier;
    for (auto [Index, P] : enumerate(Parameters)) {
      Type *Own = Index < F.arg_size()
                      ? F.getArg(Index)->getType()->getScalarType()
                      : nullptr,
           *Ty = Own && Own->isIEEELikeFPTy() ? Own : Usual;
      const unsigned Size = Ty->getScalarSizeInBits();
      APInt Word = hardFraction(P.Width, Random);
      // An integer or a row of bytes may hold floats too.
      if (Ty == Own || Random() % 4)
        for (unsigned Low = 0; Low + Size <= P.Width; Low += Size) {
          SmallVector<APInt> &Row = Earlier[Ty];
          Row.push_back(hardFloat(Ty->getFltSemantics(), Row, Random));
          Word.insertBits(Row.back(), Low);
        }
      Inputs.push_back({std::move(Word)});
    }
    if (!Visit(std::move(Inputs)))
      return;
  }
}

} // namespace igef
