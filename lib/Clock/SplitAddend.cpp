//===- SplitAddend.cpp - The rows before the adder of an accumulator ------===//

#include "igef/Clock/State.h"

using namespace llvm;

namespace igef {

static SplitAddend splitAt(const Circuit &Old, const Adder &Last,
                           ArrayRef<Signal> Inputs, ArrayRef<Signal> Next) {
  const size_t Width = Next.size();
  const ArrayRef<Signal> Total = ArrayRef(Last.Outputs).take_front(Width);
  Circuit C = Old;
  auto NextIfAllAre = [&](bool Value, ArrayRef<Signal> Wanted) {
    DenseMap<uint32_t, Signal> Replaced;
    for (Signal S : Total)
      Replaced[S.gate()] = Signal::constant(Value != S.isInverted());
    return Old.instantiate(C, Old.inputs(), Wanted, Replaced);
  };
  const Bits Other = NextIfAllAre(false, Next);
  Bits Parts = ArrayRef(Last.Request.A).take_front(Width);
  append_range(Parts, ArrayRef(Last.Request.B).take_front(Width));
  append_range(Parts, Total);
  append_range(Parts, Other);
  Parts.push_back(Last.Request.carryIn());
  Parts.push_back(
      C.createXor(NextIfAllAre(true, Next.front()).front(), Other.front()));
  return {{"", C, Inputs, Parts, {}, {}}};
}

std::vector<SplitAddend> guessSplits(const Design &Built,
                                     ArrayRef<Signal> Inputs,
                                     ArrayRef<Signal> Next) {
  constexpr size_t MaxGuesses = 3;
  const BitVector IsRead = Built.Gates.cone(Next);
  std::vector<SplitAddend> Guesses;
  for (const BuiltSum &S : reverse(Built.Sums))
    if (Guesses.size() < MaxGuesses && S.Final.Request.width() >= Next.size() &&
        all_of(ArrayRef(S.Final.Outputs).take_front(Next.size()),
               [&](Signal Bit) {
                 return IsRead[Bit.gate()] &&
                        Built.Gates.gates()[Bit.gate()].isLogic();
               }))
      Guesses.push_back(splitAt(Built.Gates, S.Final, Inputs, Next));
  return Guesses;
}

} // namespace igef
