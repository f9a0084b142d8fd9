//===- ProgramCheck.cpp - Hold a netlist against its program --------------===//

#include "ProgramCheck.h"
#include "../common/Tool.h"
#include "igef/Check/CallSequence.h"

using namespace llvm;

namespace igef {
namespace {

/// Says where the user's ports have each bit that a call takes or gives.
class SlotMaker {
public:
  explicit SlotMaker(const ExtractedProgram &Extracted);

  /// The arguments of \p Top and its result, by the calling convention.
  std::vector<CallSlot> ofConvention(const Function &Top) const;
  CallSlot of(const Entry::Value &V) const;

private:
  size_t outputAt(size_t Place) const {
    const auto Found = Outputs.find(Place);
    return Found == Outputs.end() ? CallSlot::Unchanged : Found->second;
  }

  const Extraction &Source;
  const std::vector<size_t> Starts, OutputStarts;
  /// The netlist's output for each of the entry's that it has.
  DenseMap<size_t, size_t> Outputs;
};

} // namespace

SlotMaker::SlotMaker(const ExtractedProgram &Extracted)
    : Source(Extracted.Result), Starts(Source.inputStarts()),
      OutputStarts(Source.outputStarts()) {
  for (auto [Index, Place] : enumerate(Extracted.Ports.Outputs))
    Outputs[Place] = Index;
}

std::vector<CallSlot> SlotMaker::ofConvention(const Function &Top) const {
  std::vector<CallSlot> Slots;
  for (auto [Index, Name] : enumerate(argumentNames(Top))) {
    const auto [In, Out] = Source.ArgumentBits[Index];
    const Argument &Arg = *Top.getArg(Index);
    CallSlot &Slot = Slots.emplace_back(CallSlot{Name});
    Slot.IsOpenEnded = true;
    for (size_t Bit = 0; Bit < std::max(In, Out); ++Bit) {
      Slot.Inputs.push_back(Bit < In ? Starts[Index] + Bit : CallSlot::None);
      if (Arg.getType()->isPointerTy() && !Arg.hasByValAttr())
        Slot.Outputs.push_back(Bit < Out ? outputAt(OutputStarts[Index] + Bit)
                                         : CallSlot::Unchanged);
    }
  }
  CallSlot &Result = Slots.emplace_back(CallSlot{"result"});
  Result.Inputs.resize(OutputStarts.front(), CallSlot::None);
  for (size_t Bit = 0; Bit < OutputStarts.front(); ++Bit)
    Result.Outputs.push_back(outputAt(Bit));
  return Slots;
}

CallSlot SlotMaker::of(const Entry::Value &V) const {
  const std::vector<size_t> Blank(8 * V.Bytes, CallSlot::None);
  CallSlot Slot{V.Ports.empty() ? "" : V.Ports.front().Name, V.Global, Blank,
                Blank};
  const size_t *Stored = V.OutputBits.data();
  for (auto [Index, Part] : enumerate(V.Fields)) {
    const unsigned Given = V.FirstArgument == V.EndArgument ? 0
                           : Part.IsSigned                  ? Part.StoredWidth
                                                            : Part.Width;
    for (unsigned Bit = 0; Bit < Given; ++Bit)
      Slot.Inputs[Part.Offset + Bit] =
          Starts[V.FirstArgument + Index] + std::min(Bit, Part.Width - 1);
    for (unsigned Bit = 0; Bit < Part.Width; ++Bit)
      Slot.Outputs[Part.Offset + Bit] =
          V.OutputBits.empty() ? CallSlot::Unchanged
                               : outputAt(OutputStarts.end()[-2] + *Stored++);
  }
  return Slot;
}

void checkAgainstProgram(const Program &Given,
                         const ExtractedProgram &Extracted,
                         const Netlist &Built, Verdict &Checked) {
  const bool IsDeclared = Given.Ports == PortStyle::Declared;
  if (Checked.Result > Verdict::Tested ||
      (!IsDeclared && !usesVariables(*Given.Top)))
    return;
  const Program Own = Given.clone();
  const std::vector<Function *> Startup = prepareForRunning(*Own.Top);
  const Function &Callee = IsDeclared ? *findCaller(*Own.Whole) : *Own.Top;

  const SlotMaker Places(Extracted);
  std::vector<CallSlot> Slots =
      IsDeclared ? std::vector<CallSlot>(Callee.arg_size() + 1)
                 : Places.ofConvention(Callee);
  for (const Entry::Value &V : Extracted.Door.Values) {
    if (!V.StateName.empty())
      continue;
    CallSlot &Slot =
        V.Global.empty() ? Slots[V.CallerArgument] : Slots.emplace_back();
    Slot = Places.of(V);
    if (V.CallerArgument == 0)
      continue;
    const DeclaredValue &Parameter =
        Given.Declared->Parameters[V.CallerArgument - 1];
    Slot.IsOpenEnded = Parameter.Count == 0;
    // The callee may do as it likes with its copy.
    if (!Parameter.IsPointer)
      Slot.Outputs.clear();
  }
  const PortMap &Ports = Extracted.Ports;
  std::vector<bool> FirstState;
  for (const Register &R : Ports.State)
    FirstState.push_back(R.Initial);
  const Verdict Calls = checkCalls(
      {Startup, &Callee, std::move(Slots), Extracted.Code.Top,
       Extracted.Result.ArgumentBits,
       ArrayRef(Ports.Inputs).drop_back(FirstState.size()), FirstState},
      Built);
  if (Calls.Result > Verdict::Tested)
    Checked = Calls;
  else if (Calls.Vectors == 0)
    warn("the netlist is checked only against the function that gives it its "
         "ports and globals, since " +
         Calls.Reason);
}

} // namespace igef
