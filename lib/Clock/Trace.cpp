//===- Trace.cpp - What a module has to do, cycle by cycle ----------------===//

#include "igef/Clock/Trace.h"

#include <deque>
#include <random>

using namespace llvm;

namespace igef {

using Lanes = std::vector<uint64_t>;

static uint64_t allLanes(bool Value) { return Value ? ~0ULL : 0; }

static Lanes initialValues(const Clocking &Clock) {
  Lanes Values;
  for (const Register &R : Clock.Registers)
    Values.push_back(allLanes(R.Initial));
  return Values;
}

/// The outputs, and the next values of the registers.
static std::pair<Lanes, Lanes> runCycle(const ClockedNetlist &Module,
                                        Lanes Inputs, const Lanes &Values) {
  append_range(Inputs, Values);
  const Lanes All = Module.Logic.Gates.simulate(Inputs, Module.Logic.Outputs);
  return {ArrayRef(All).drop_back(Values.size()),
          ArrayRef(All).take_back(Values.size())};
}

/// Some ports are nearly all zeros or ones, which makes long carries.
static Lanes randomInputs(ArrayRef<Port> Ports, std::mt19937_64 &Random) {
  Lanes Inputs;
  for (const Port &P : Ports) {
    const unsigned Kind = Random() % 8;
    for (unsigned Bit = 0; Bit < P.Width; ++Bit) {
      uint64_t Word = Random();
      for (unsigned Count = 0; Kind < 2 && Count < 3; ++Count)
        Word &= Random();
      Inputs.push_back(Kind == 0 ? ~Word : Word);
    }
  }
  return Inputs;
}

std::vector<Cycle> traceMachine(const ClockedNetlist &Machine,
                                const Clocking &Clock, bool ResetsFirst) {
  const Controls &Has = Clock.Steering;
  const size_t Start = ResetsFirst && Has.HasReset ? Clock.Latency + 2 : 0,
               Half = 128 + 2 * Clock.Latency;
  std::mt19937_64 Random(1);
  Lanes State = initialValues(Machine);
  // The oldest first; empty for a gap.
  std::deque<Lanes> InFlight(Clock.Latency);
  std::vector<Cycle> Trace;
  for (size_t Now = 0; Now < Start + 2 * Half; ++Now) {
    const bool Resets = Has.HasReset && (Now < Start || Now == Start + Half),
               IsValid = !Has.HasValid || Random() % 4,
               IsEnabled = !Has.HasEnable || Now < Start || Random() % 5;
    Lanes Inputs = randomInputs(Machine.Logic.InputPorts, Random);
    auto [Result, Next] = runCycle(Machine, Inputs, State);
    InFlight.push_back(IsValid ? std::move(Result) : Lanes());

    Lanes Outputs = InFlight.front();
    const bool HasResult = !Outputs.empty();
    Outputs.resize(Machine.numOutputBits());
    if (Has.HasValid) {
      Inputs.push_back(allLanes(IsValid));
      Outputs.push_back(allLanes(HasResult));
    }
    if (Has.HasEnable)
      Inputs.push_back(allLanes(IsEnabled));
    if (Has.HasReset)
      Inputs.push_back(allLanes(Resets));
    Trace.push_back({std::move(Inputs), std::move(Outputs),
                     HasResult && Now >= Start, Has.HasValid && Now >= Start});

    IsEnabled ? InFlight.pop_front() : InFlight.pop_back();
    if (Resets) {
      State = initialValues(Machine);
      InFlight.assign(Clock.Latency, {});
    } else if (IsEnabled && IsValid) {
      State = std::move(Next);
    }
  }
  return Trace;
}

std::optional<size_t> findWrongCycle(const ClockedNetlist &Module,
                                     ArrayRef<Cycle> Trace) {
  Lanes Values = initialValues(Module);
  for (auto [Now, Wanted] : enumerate(Trace)) {
    Lanes Outputs;
    std::tie(Outputs, Values) = runCycle(Module, Wanted.Inputs, Values);
    if ((Wanted.HasResult && Outputs != Wanted.Outputs) ||
        (Wanted.KnowsValid && Outputs.back() != Wanted.Outputs.back()))
      return Now;
  }
  return std::nullopt;
}

} // namespace igef
