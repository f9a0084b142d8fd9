//===- BuildStages.cpp - From a schedule to registers ---------------------===//

#include "StageGraph.h"

using namespace llvm;

namespace igef {
namespace {

class StageBuilder {
public:
  StageBuilder(const StageGraph &Graph, const Schedule &Stages, unsigned Count)
      : Graph(Graph), Machine(Graph.Machine), Stages(Stages),
        Clock{{},
              "clk",
              Count,
              Count - !Graph.Opts.RegistersOutputs,
              Graph.Opts.Steering},
        C(Graph.Gates.model()), Copies(Graph.numGates()) {}

  ClockedNetlist build();

private:
  Signal addRegister(Register R, Signal Next);
  Signal addControl(bool IsThere, StringRef Name, bool Otherwise);
  /// \p S of the graph, delayed until \p Stage.
  Signal at(Signal S, unsigned Stage);
  Signal copyGate(uint32_t Id);
  void steerRegisters(Signal Enable, Signal Reset, ArrayRef<Signal> Valid);

  const StageGraph &Graph;
  const ClockedNetlist &Machine;
  const Schedule &Stages;
  Clocking Clock;
  Circuit C;
  std::vector<Port> InputPorts = Machine.Logic.InputPorts;
  Bits Inputs, Values, Nexts;
  /// Each gate in its own stage, and in the later ones.
  std::vector<SmallVector<Signal, 1>> Copies;
  /// The name and the bit of each input of the graph.
  std::vector<std::pair<std::string, unsigned>> InputNames;
};

} // namespace

Signal StageBuilder::addRegister(Register R, Signal Next) {
  Clock.Registers.push_back(std::move(R));
  Nexts.push_back(Next);
  return Values.emplace_back(C.createInput());
}

Signal StageBuilder::addControl(bool IsThere, StringRef Name, bool Otherwise) {
  if (!IsThere)
    return Signal::constant(Otherwise);
  InputPorts.push_back({Name.str(), 1, false, false, true});
  return Inputs.emplace_back(C.createInput());
}

Signal StageBuilder::at(Signal S, unsigned Stage) {
  if (S.isConstant())
    return S;
  const uint32_t Id = S.gate();
  while (Stages[Id] + Copies[Id].size() <= Stage) {
    Register R{Register::Data, unsigned(Stages[Id] + Copies[Id].size())};
    R.Origin = Graph.Gates.gates()[Id].Origin;
    if (Id <= InputNames.size())
      std::tie(R.Name, R.Bit) = InputNames[Id - 1];
    Copies[Id].push_back(addRegister(std::move(R), Copies[Id].back()));
  }
  return Copies[Id][Stage - Stages[Id]].invertedIf(S.isInverted());
}

Signal StageBuilder::copyGate(uint32_t Id) {
  const Gate &G = Graph.Gates.gates()[Id];
  const unsigned Stage = Stages[Id];
  C.setOrigin(G.Origin);
  const auto Xor = Graph.Xors.find(Id);
  const bool IsWholeXor = Xor != Graph.Xors.end() &&
                          Stages[G.A.gate()] == Stage &&
                          Stages[G.B.gate()] == Stage;
  const Signal A = at(IsWholeXor ? Xor->second.A : G.A, Stage),
               B = at(IsWholeXor ? Xor->second.B : G.B, Stage);
  return IsWholeXor ? C.createXor(A, B) : C.createLike(G, A, B);
}

/// Data has no reset: what it holds after one is marked as not valid.
void StageBuilder::steerRegisters(Signal Enable, Signal Reset,
                                  ArrayRef<Signal> Valid) {
  C.setOrigin(0);
  const bool HasGaps = Clock.Steering.HasValid;
  for (auto [R, Value, Next] : zip_equal(Clock.Registers, Values, Nexts)) {
    Signal Takes = Enable, Clears = R.Kind == Register::Data ? Signal() : Reset;
    // Without gaps, state only has to wait for the first call to come by.
    if (R.Kind == Register::State && HasGaps)
      Takes = C.createAnd(Takes, Valid[R.Stage]);
    else if (R.Kind == Register::State)
      Clears = C.createOr(Clears, ~Valid[R.Stage]);
    Next = C.createMux(Clears, Signal::constant(R.Initial),
                       C.createMux(Takes, Next, Value));
  }
}

ClockedNetlist StageBuilder::build() {
  for (const Port &P : InputPorts)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit) {
      Inputs.push_back(
          C.createInput(Graph.Gates.gates()[Inputs.size() + 1].At));
      Copies[Inputs.size()] = {Inputs.back()};
      InputNames.emplace_back(P.Name, Bit);
    }
  const Controls Has = Clock.Steering;
  Bits Valid = {addControl(Has.HasValid, "valid_in", true)};
  const Signal Enable = addControl(Has.HasEnable, "en", true),
               Reset = addControl(Has.HasReset, "rst", false);

  unsigned LastValid = Has.HasValid ? Clock.Latency : 0;
  for (Register R : Machine.Registers) {
    InputNames.emplace_back(R.Name, R.Bit);
    R.Stage = Stages[InputNames.size()];
    R.Origin = Machine.Logic.Gates.gates()[Machine.nextOf(Values.size()).gate()]
                   .Origin;
    LastValid = std::max(LastValid, R.Stage);
    Copies[InputNames.size()] = {addRegister(std::move(R), {})};
  }
  for (unsigned Stage = 1; Stage <= LastValid; ++Stage)
    Valid.push_back(addRegister({Register::Valid, Stage}, Valid.back()));

  for (uint32_t Id = InputNames.size() + 1; Id < Graph.numGates(); ++Id)
    Copies[Id] = {copyGate(Id)};
  Bits Outputs;
  for (auto [Index, S] : enumerate(Graph.Outputs))
    if (Index < Machine.numOutputBits()) {
      Outputs.push_back(at(S, Clock.Latency));
    } else {
      const Signal Next = at(S, Stages[Graph.numGates() + Index]);
      Nexts[Index - Outputs.size()] = Next;
    }
  steerRegisters(Enable, Reset, Valid);

  std::vector<Port> OutputPorts = Machine.Logic.OutputPorts;
  if (Has.HasValid) {
    OutputPorts.push_back({"valid_out", 1, false, false, true});
    Outputs.push_back(Valid.back());
  }
  append_range(Inputs, Values);
  append_range(Outputs, Nexts);
  return {std::move(Clock),
          {Machine.Logic.Name, C, Inputs, Outputs, std::move(InputPorts),
           std::move(OutputPorts)}};
}

ClockedNetlist buildStages(const StageGraph &Graph, const Schedule &Stages,
                           unsigned Count) {
  return StageBuilder(Graph, Stages, Count).build();
}

} // namespace igef
