//===- CarrySave.cpp - An accumulator without a carry in its loop ---------===//
//
// A row of full adders takes the two words and the addend, and gives the two
// next words. The adders that make a total of them are outside the loop, where
// stages can cut them.
//
//===----------------------------------------------------------------------===//

#include "igef/Clock/State.h"

using namespace llvm;

namespace igef {

static Netlist buildAccumulator(const DelayModel &Model, unsigned Width,
                                const AdderStyle &Style, uint32_t Origin) {
  Circuit C(Model);
  C.setOrigin(Origin);
  for (unsigned Count = 0; Count <= 3 * Width; ++Count)
    C.createInput();
  const Bits Inputs = C.inputs();
  const ArrayRef<Signal> Sums = ArrayRef(Inputs).take_front(Width),
                         Carries = ArrayRef(Inputs).slice(Width, Width),
                         Addend = ArrayRef(Inputs).slice(2 * Width, Width);
  Bits NextSums, NextCarries = {Signal()};
  for (auto [Sum, Carry, Added] : zip_equal(Sums, Carries, Addend)) {
    const Signal A = C.createAnd(Inputs.back(), Sum),
                 B = C.createAnd(Inputs.back(), Carry);
    NextSums.push_back(C.createXor(C.createXor(A, B), Added));
    NextCarries.push_back(C.createMajority(A, B, Added));
  }
  NextCarries.pop_back();

  NetworkCache Cache;
  AdderBuilder Adders(C, Style, Cache);
  Bits Outputs = Adders.build({Sums, Carries}).Outputs;
  append_range(Outputs, NextSums);
  append_range(Outputs, NextCarries);
  append_range(Outputs, Adders.build({NextSums, NextCarries}).Outputs);
  return {"", C, Inputs, Outputs, {}, {}};
}

CarrySaveStep keepInCarrySave(const ClockedNetlist &Machine, unsigned Word,
                              const AdderStyle &Style) {
  auto IsOfWord = [&](const Register &R) { return R.Word == Word; };
  const size_t First = find_if(Machine.Registers, IsOfWord) -
                       Machine.Registers.begin(),
               Width = count_if(Machine.Registers, IsOfWord);
  const Circuit &Old = Machine.Logic.Gates;
  const ArrayRef<Signal> Next =
      ArrayRef(Machine.Logic.Outputs)
          .slice(Machine.numOutputBits() + First, Width);
  Netlist Accumulator = buildAccumulator(
      Old.model(), Width, Style, Old.gates()[Next.back().gate()].Origin);

  Circuit C(Old.model());
  for (Signal S : Old.inputs())
    C.createInput(Old.timeOf(S));
  Bits Values = C.inputs();
  const auto Own =
      MutableArrayRef(Values).slice(Machine.numInputBits() + First, Width);
  Bits Operands(Own.begin(), Own.end());
  Clocking Clock = Machine;
  for (Register R : ArrayRef(Machine.Registers).slice(First, Width)) {
    R.Name += "_carry";
    R.Initial = false;
    Clock.Registers.push_back(std::move(R));
    Operands.push_back(C.createInput());
  }

  // With the accumulator at 0, its next value is the addend. If a 1 there makes
  // a difference, the old total is kept.
  std::fill(Own.begin(), Own.end(), Signal());
  append_range(Operands, Old.instantiate(C, Values, Next));
  Own.front() = Signal::constant(true);
  const Signal FromOne = Old.instantiate(C, Values, Next.front()).front();
  Operands.push_back(C.createXor(FromOne, Operands[2 * Width]));
  const Bits Results =
      Accumulator.Gates.instantiate(C, Operands, Accumulator.Outputs);
  auto Result = [&](unsigned Index) {
    return ArrayRef(Results).slice(Index * Width, Width);
  };

  copy(Result(0), Own.begin());
  DenseMap<uint32_t, Signal> Replaced;
  for (auto [Was, Is] : zip_equal(Next, Result(3)))
    if (Old.gates()[Was.gate()].isLogic())
      Replaced[Was.gate()] = Is.invertedIf(Was.isInverted());
  Bits Outputs = Old.instantiate(C, Values, Machine.Logic.Outputs, Replaced);
  copy(Result(1), Outputs.begin() + Machine.numOutputBits() + First);
  append_range(Outputs, Result(2));
  return {First,
          Width,
          std::move(Accumulator),
          {std::move(Clock),
           {Machine.Logic.Name, C, C.inputs(), Outputs,
            Machine.Logic.InputPorts, Machine.Logic.OutputPorts}}};
}

} // namespace igef
