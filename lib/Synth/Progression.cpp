//===- Progression.cpp - The offsets that indices can give ----------------===//

#include "Progression.h"

using namespace llvm;

namespace igef {

/// Room for a scale of 65 bits, and for the carries of many steps.
constexpr unsigned SpareBits = 128;
/// Offsets that go round more often than this are taken to be everywhere.
constexpr unsigned MaxWraps = 4;

Progression::Progression(const Datapath &D, WordRef Offset)
    : PointerBits(Offset.size()), First(PointerBits + SpareBits, 0),
      Span(First), Stride(First) {
  add(D, Addend::plus(Number::modular(Offset)));
}

void Progression::add(const Datapath &D, const Addend &Step) {
  assert(!Step.Second && !Step.Scale.isNegative() && "not an index");
  WordRef Word = WordRef(Step.First.Word).take_front(PointerBits);
  // Copies of the sign would count as bits that are free.
  while (Step.First.IsSigned && Word.size() > 1 &&
         Word.back() == Word[Word.size() - 2])
    Word = Word.drop_back();
  const Range Values = D.rangeOf({Word, Step.First.IsSigned});
  const unsigned Width = First.getBitWidth();
  const APInt Scale = Step.Scale.zext(Width),
              Least = Values.Least.sextOrTrunc(Width);
  First += Scale * Least;
  Span += Scale * (Values.Most.sextOrTrunc(Width) - Least);
  if (Values.Least != Values.Most)
    Stride = APIntOps::GreatestCommonDivisor(Stride, Scale);
}

bool Progression::mayContain(uint64_t Offset) const {
  const APInt Round = APInt::getOneBitSet(First.getBitWidth(), PointerBits);
  if (Span.ugt(Round * MaxWraps))
    return true;
  for (APInt Distance = (Offset - First) & (Round - 1); Distance.ule(Span);
       Distance += Round)
    if (Distance.isZero() || Distance.urem(Stride).isZero())
      return true;
  return false;
}

} // namespace igef
