//===- StateProof.cpp - The steps on the state of a machine ---------------===//

#include "Check/Reference.h"
#include "Comparer.h"
#include "TextProof.h"
#include "igef/Proof/ClockProof.h"

using namespace llvm;

namespace igef {

/// The new words must add up to the addend, plus the old total if it is kept.
static bool addsInCarrySave(const CarrySaveStep &Step,
                            const CheckOptions &Opts) {
  const Netlist &Accumulator = Step.Accumulator;
  const size_t Width = Step.Width;
  Formula F;
  const Lits Sums = F.variables(Width), Carries = F.variables(Width),
             Addend = F.variables(Width), Keeps = F.variables(1),
             Second = F.variables(Step.Split ? Width : 0),
             CarryIn = F.variables(Step.Split ? 1 : 0);
  Lits Inputs;
  for (const Lits *Word : {&Sums, &Carries, &Addend, &Keeps, &Second, &CarryIn})
    append_range(Inputs, *Word);
  if (Accumulator.Gates.inputs().size() != Inputs.size() ||
      Accumulator.Outputs.size() != 4 * Width)
    return false;
  const Lits Outputs = encodeNetlist(F, Accumulator, Inputs);
  auto Output = [&](unsigned Index) {
    return ArrayRef(Outputs).slice(Index * Width, Width);
  };
  Reference Textbook(F);
  auto Add = [&](ArrayRef<Lit> A, ArrayRef<Lit> B, Lit Carry = False) {
    return resized(Textbook.add(A, B, Carry), Width);
  };
  const Lits Old = Add(Sums, Carries),
             Added = Step.Split ? Add(Addend, Second, CarryIn[0]) : Addend,
             New = Add(Textbook.choose(Keeps[0], Old, Lits(Width)), Added);
  Comparer Logic(F, Opts);
  const std::vector<Lits> Words = {Keeps,   CarryIn, Sums,
                                   Carries, Addend,  Second};
  return Logic.areEqual(Output(0), Old, Words) &&
         Logic.areEqual(Add(Output(1), Output(2)), New, Words) &&
         Logic.areEqual(Output(3), New, Words) && !F.isFull();
}

/// The total of a split addend must be that of its rows.
static bool addsItsRows(const SplitAddend &Split, const CheckOptions &Opts) {
  Formula F(1, /*MaxNodes=*/INT32_MAX);
  const Lits All = encodeNetlist(
      F, Split.Logic, F.variables(Split.Logic.Gates.inputs().size()));
  const SplitAddend::Parts<Lit> Of(All);
  const Lits Sum = Reference(F).add(Of.First, Of.Second, Of.CarryIn);
  return Comparer(F, Opts).areEqual(Of.Total, resized(Sum, Of.Total.size()),
                                    {Lits(Of.First), Lits(Of.Second)});
}

static Lits encodeSplit(Formula &F, const SplitAddend &Split,
                        ArrayRef<Lit> Inputs) {
  return encodeNetlist(F, Split.Logic,
                       Inputs.take_front(Split.Logic.Gates.inputs().size()));
}

bool isSplitRight(const ClockedNetlist &Before, const CarrySaveStep &Step) {
  constexpr size_t MaxWindow = 16384;
  Formula F(1, /*MaxNodes=*/INT32_MAX);
  Lits Inputs = F.variables(Before.Logic.Gates.inputs().size());
  if (!Step.Split || Step.Split->Logic.Gates.inputs().size() > Inputs.size() ||
      Step.Split->Logic.Outputs.size() != 4 * Step.Width + 2)
    return false;
  std::fill_n(Inputs.begin() + Before.numInputBits() + Step.First, Step.Width,
              False);
  const Lits Outputs = encodeNetlist(F, Before.Logic, Inputs),
             All = encodeSplit(F, *Step.Split, Inputs);
  const SplitAddend::Parts<Lit> Of(All);
  Lits Faults = Reference(F).choose(Of.IsTaken, Of.Total, Of.Other);
  for (auto [Bit, Fault] : enumerate(Faults))
    Fault = F.differ(Fault, Outputs[Before.numOutputBits() + Step.First + Bit]);
  return Comparer(F, {1, Deadline::Seconds::max()})
      .isPlainlyNever(Faults, MaxWindow);
}

bool proveCarrySave(const ClockedNetlist &Before, const CarrySaveStep &Step,
                    const CheckOptions &Opts) {
  const size_t Width = Step.Width, Count = Before.Registers.size(),
               Input = Before.numInputBits() + Step.First,
               Output = Before.numOutputBits() + Step.First;
  const ClockedNetlist &After = Step.After;
  if (After.Registers.size() != Count + Width || Step.First + Width > Count ||
      After.numInputBits() != Before.numInputBits() ||
      !addsInCarrySave(Step, Opts))
    return false;
  if (Step.Split &&
      !(isSplitRight(Before, Step) && addsItsRows(*Step.Split, Opts)))
    return false;
  for (auto [Index, R] : enumerate(After.Registers))
    if (R.Initial != (Index < Count && Before.Registers[Index].Initial))
      return false;

  Formula F(1, /*MaxNodes=*/INT32_MAX);
  const Lits Inputs = F.variables(After.Logic.Gates.inputs().size());
  auto With = [&](ArrayRef<Lit> Total) {
    Lits Values = ArrayRef(Inputs).drop_back(Width);
    copy(Total, Values.begin() + Input);
    return Values;
  };
  const Lits FromZero = encodeNetlist(F, Before.Logic, With(Lits(Width))),
             FromOne =
                 encodeNetlist(F, Before.Logic, With(resized(True, Width)));
  Lits Operands = ArrayRef(Inputs).slice(Input, Width);
  append_range(Operands, ArrayRef(Inputs).take_back(Width));
  append_range(Operands, ArrayRef(FromZero).slice(Output, Width));
  Operands.push_back(F.differ(FromZero[Output], FromOne[Output]));
  if (Step.Split) {
    const Lits All = encodeSplit(F, *Step.Split, With(Lits(Width)));
    const SplitAddend::Parts<Lit> Of(All);
    Reference Textbook(F);
    copy(Textbook.choose(Of.IsTaken, Of.First, Of.Other),
         Operands.begin() + 2 * Width);
    append_range(Operands, Textbook.choose(Of.IsTaken, Of.Second, Lits(Width)));
    Operands.push_back(F.both(Of.IsTaken, Of.CarryIn));
  }
  const Lits Results = encodeNetlist(F, Step.Accumulator, Operands);
  auto Result = [&](unsigned Index) {
    return ArrayRef(Results).slice(Index * Width, Width);
  };

  // The word is an accumulator, so its next value is the new total.
  DenseMap<uint32_t, Lit> Known;
  for (auto [S, Value] : zip_equal(
           ArrayRef(Before.Logic.Outputs).slice(Output, Width), Result(3)))
    Known[S.gate()] = Value ^ S.isInverted();
  Lits Wanted = encodeNetlist(F, Before.Logic, With(Result(0)), true, &Known);
  copy(Result(1), Wanted.begin() + Output);
  append_range(Wanted, Result(2));
  return Comparer(F, Opts).areEqual(encodeNetlist(F, After.Logic, Inputs),
                                    Wanted, {});
}

bool provePruning(const ClockedNetlist &Before, const PruneStep &Step,
                  const CheckOptions &Opts) {
  const ClockedNetlist &After = Step.After;
  if (After.Registers.size() != Step.IsKept.count() ||
      After.numInputBits() != Before.numInputBits())
    return false;
  Formula F(1, /*MaxNodes=*/INT32_MAX);
  Lits Old = F.variables(Before.numInputBits()), New = Old;
  for (auto [Index, R] : enumerate(Before.Registers)) {
    Old.push_back(Step.IsConstant[Index] ? Lit(R.Initial) : F.variable());
    if (!Step.IsKept[Index])
      continue;
    if (After.Registers[New.size() - After.numInputBits()].Initial != R.Initial)
      return false;
    New.push_back(Old.back());
  }
  const Lits All = encodeNetlist(F, Before.Logic, Old);
  Lits Wanted = ArrayRef(All).take_front(Before.numOutputBits()),
       Got = encodeNetlist(F, After.Logic, New);
  for (unsigned Index : Step.IsKept.set_bits())
    Wanted.push_back(All[Before.numOutputBits() + Index]);
  for (unsigned Index : Step.IsConstant.set_bits()) {
    Wanted.push_back(Before.Registers[Index].Initial);
    Got.push_back(All[Before.numOutputBits() + Index]);
  }
  return Comparer(F, Opts).areEqual(Got, Wanted, {});
}

} // namespace igef
