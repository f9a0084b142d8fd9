//===- PruneState.cpp - Registers that are not needed ---------------------===//

#include "igef/Clock/State.h"

using namespace llvm;

namespace igef {

/// Simulates with 0, 1 and unknown. A register is taken for constant until its
/// next value is not its first. A gate becomes unknown once at most.
static BitVector findConstantRegisters(const ClockedNetlist &Machine) {
  const ArrayRef<Gate> Gates = Machine.Logic.Gates.gates();
  std::vector<std::optional<bool>> Values(Gates.size());
  auto Read = [&](Signal S) -> std::optional<bool> {
    if (!Values[S.gate()])
      return std::nullopt;
    return *Values[S.gate()] != S.isInverted();
  };
  auto Evaluate = [&](const Gate &G) -> std::optional<bool> {
    const std::optional<bool> A = Read(G.A), B = Read(G.B);
    if (const bool Decides = G.Op == Gate::Or;
        G.Op != Gate::Xor && (A == Decides || B == Decides))
      return Decides;
    if (!A || !B)
      return std::nullopt;
    return G.Op == Gate::Xor ? *A != *B : *A;
  };

  std::vector<SmallVector<uint32_t, 2>> Readers(Gates.size());
  Values[0] = false;
  for (auto [Index, R] : enumerate(Machine.Registers)) {
    Values[Machine.valueOf(Index).gate()] = R.Initial;
    Readers[Machine.nextOf(Index).gate()].push_back(
        Machine.valueOf(Index).gate());
  }
  for (auto [Id, G] : enumerate(Gates))
    if (G.isLogic()) {
      Values[Id] = Evaluate(G);
      Readers[G.A.gate()].push_back(Id);
      Readers[G.B.gate()].push_back(Id);
    }
  SmallVector<uint32_t> Open;
  for (size_t Index = 0; Index < Machine.Registers.size(); ++Index)
    Open.push_back(Machine.valueOf(Index).gate());
  while (!Open.empty()) {
    const uint32_t Id = Open.pop_back_val();
    if (Values[Id] &&
        Values[Id] !=
            (Gates[Id].isLogic()
                 ? Evaluate(Gates[Id])
                 : Read(Machine.nextOf(Id - 1 - Machine.numInputBits())))) {
      Values[Id].reset();
      append_range(Open, Readers[Id]);
    }
  }
  BitVector IsConstant;
  for (size_t Index = 0; Index < Machine.Registers.size(); ++Index)
    IsConstant.push_back(Read(Machine.valueOf(Index)).has_value());
  return IsConstant;
}

PruneStep pruneState(const ClockedNetlist &Machine) {
  const BitVector IsConstant = findConstantRegisters(Machine);
  const Circuit &Old = Machine.Logic.Gates;
  const size_t NumInputs = Machine.numInputBits(),
               NumOutputs = Machine.numOutputBits();
  Circuit C(Old.model());
  Bits Values;
  for (Signal S : Old.inputs())
    Values.push_back(C.createInput(Old.timeOf(S)));
  for (unsigned Index : IsConstant.set_bits())
    Values[NumInputs + Index] =
        Signal::constant(Machine.Registers[Index].Initial);
  const Bits All = Old.instantiate(C, Values, Machine.Logic.Outputs);

  BitVector IsKept(IsConstant.size()), IsSeen(C.gates().size());
  Bits Open = ArrayRef(All).take_front(NumOutputs);
  while (!Open.empty()) {
    const uint32_t Id = Open.back().gate();
    Open.pop_back();
    if (IsSeen[Id])
      continue;
    IsSeen.set(Id);
    if (const Gate &G = C.gates()[Id]; G.isLogic()) {
      append_values(Open, G.A, G.B);
    } else if (Id > NumInputs) {
      IsKept.set(Id - 1 - NumInputs);
      Open.push_back(All[NumOutputs + Id - 1 - NumInputs]);
    }
  }

  Clocking Clock;
  Bits Inputs = C.inputs().take_front(NumInputs),
       Outputs = ArrayRef(All).take_front(NumOutputs);
  for (unsigned Index : IsKept.set_bits()) {
    Clock.Registers.push_back(Machine.Registers[Index]);
    Inputs.push_back(Values[NumInputs + Index]);
    Outputs.push_back(All[NumOutputs + Index]);
  }
  return {IsConstant,
          std::move(IsKept),
          {std::move(Clock),
           {Machine.Logic.Name, C, Inputs, Outputs, Machine.Logic.InputPorts,
            Machine.Logic.OutputPorts}}};
}

} // namespace igef
