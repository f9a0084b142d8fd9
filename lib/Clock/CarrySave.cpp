//===- CarrySave.cpp - An accumulator without a carry in its loop ---------===//
//
// A row of full adders takes the two words and the addend, and gives the two
// next words. The adders that make a total of them are outside the loop, where
// stages can cut them. An addend that comes as two rows takes a second row of
// full adders, and needs no adder of its own.
//
//===----------------------------------------------------------------------===//

#include "igef/Clock/State.h"

using namespace llvm;

namespace igef {

namespace {

/// The inputs of CarrySaveStep::Accumulator.
struct Operands {
  Bits Sums, Carries, Addend;
  Signal Keeps;
  Bits Second = {};
  Signal CarryIn = {};
};

/// The carries are in the columns that they count in.
struct NextWords {
  Bits Sums, Carries;
};

} // namespace

static NextWords addOneRow(Circuit &C, const Operands &In) {
  NextWords Next{{}, {Signal()}};
  for (auto [Sum, Carry, Added] : zip_equal(In.Sums, In.Carries, In.Addend)) {
    const Signal A = C.createAnd(In.Keeps, Sum),
                 B = C.createAnd(In.Keeps, Carry);
    Next.Sums.push_back(C.createXor(C.createXor(A, B), Added));
    Next.Carries.push_back(C.createMajority(A, B, Added));
  }
  Next.Carries.pop_back();
  return Next;
}

/// Two full adders in each column, with three XORs on the longest path.
static NextWords addTwoRows(Circuit &C, const Operands &In) {
  NextWords Next{{}, {Signal()}};
  Signal FromBelow = In.CarryIn;
  for (auto [Sum, Carry, X, Y] :
       zip_equal(In.Sums, In.Carries, In.Addend, In.Second)) {
    const Signal A = C.createAnd(In.Keeps, Sum),
                 B = C.createAnd(In.Keeps, Carry), Rows = C.createXor(X, Y);
    const Signal Parity = C.createXor(Rows, C.createXor(A, B));
    Next.Sums.push_back(C.createXor(Parity, FromBelow));
    Next.Carries.push_back(
        C.createMajority(B, FromBelow, C.createXor(Rows, A)));
    FromBelow = C.createMajority(X, Y, A);
  }
  Next.Carries.pop_back();
  return Next;
}

static Netlist buildAccumulator(const DelayModel &Model, unsigned Width,
                                bool HasTwoRows, const AdderStyle &Style,
                                uint32_t Origin) {
  Circuit C(Model);
  C.setOrigin(Origin);
  auto CreateWord = [&] {
    Bits Word(Width);
    std::generate(Word.begin(), Word.end(), [&] { return C.createInput(); });
    return Word;
  };
  Operands In{CreateWord(), CreateWord(), CreateWord(), C.createInput()};
  if (HasTwoRows) {
    In.Second = CreateWord();
    In.CarryIn = C.createInput();
  }
  const NextWords Next = HasTwoRows ? addTwoRows(C, In) : addOneRow(C, In);

  NetworkCache Cache;
  AdderBuilder Adders(C, Style, Cache);
  Bits Outputs = Adders.build({In.Sums, In.Carries}).Outputs;
  append_range(Outputs, Next.Sums);
  append_range(Outputs, Next.Carries);
  append_range(Outputs, Adders.build({Next.Sums, Next.Carries}).Outputs);
  return {"", C, C.inputs(), Outputs, {}, {}};
}

/// The carry into the two rows stands at the end of the second.
static std::pair<Bits, Bits> buildRows(Circuit &C, const SplitAddend &Split,
                                       ArrayRef<Signal> Values) {
  const Circuit &Gates = Split.Logic.Gates;
  const Bits All = Gates.instantiate(
      C, Values.take_front(Gates.inputs().size()), Split.Logic.Outputs);
  const SplitAddend::Parts<Signal> Of(All);
  Bits First, Second;
  for (auto [X, Y, Other] : zip_equal(Of.First, Of.Second, Of.Other)) {
    First.push_back(C.createMux(Of.IsTaken, X, Other));
    Second.push_back(C.createAnd(Of.IsTaken, Y));
  }
  Second.push_back(C.createAnd(Of.IsTaken, Of.CarryIn));
  return {First, Second};
}

CarrySaveStep keepInCarrySave(const ClockedNetlist &Machine, unsigned Word,
                              const AdderStyle &Style,
                              std::optional<SplitAddend> Split) {
  auto IsOfWord = [&](const Register &R) { return R.Word == Word; };
  const size_t First = find_if(Machine.Registers, IsOfWord) -
                       Machine.Registers.begin(),
               Width = count_if(Machine.Registers, IsOfWord);
  const Circuit &Old = Machine.Logic.Gates;
  const ArrayRef<Signal> Next =
      ArrayRef(Machine.Logic.Outputs)
          .slice(Machine.numOutputBits() + First, Width);
  Netlist Accumulator =
      buildAccumulator(Old.model(), Width, Split.has_value(), Style,
                       Old.gates()[Next.back().gate()].Origin);

  Circuit C(Old.model());
  for (Signal S : Old.inputs())
    C.createInput(Old.timeOf(S));
  Bits Values = C.inputs();
  const auto Own =
      MutableArrayRef(Values).slice(Machine.numInputBits() + First, Width);
  Bits Given(Own.begin(), Own.end());
  Clocking Clock = Machine;
  for (Register R : ArrayRef(Machine.Registers).slice(First, Width)) {
    R.Name += "_carry";
    R.Initial = false;
    Clock.Registers.push_back(std::move(R));
    Given.push_back(C.createInput());
  }

  // With the accumulator at 0, its next value is the addend. If a 1 there makes
  // a difference, the old total is kept.
  std::fill(Own.begin(), Own.end(), Signal());
  Bits Addend = Old.instantiate(C, Values, Next), Second;
  const Signal FromZero = Addend.front();
  if (Split)
    std::tie(Addend, Second) = buildRows(C, *Split, Values);
  Own.front() = Signal::constant(true);
  const Signal FromOne = Old.instantiate(C, Values, Next.front()).front();
  append_range(Given, Addend);
  Given.push_back(C.createXor(FromOne, FromZero));
  append_range(Given, Second);
  const Bits Results =
      Accumulator.Gates.instantiate(C, Given, Accumulator.Outputs);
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
          std::move(Split),
          {std::move(Clock),
           {Machine.Logic.Name, C, C.inputs(), Outputs,
            Machine.Logic.InputPorts, Machine.Logic.OutputPorts}}};
}

} // namespace igef
