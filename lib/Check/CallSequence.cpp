//===- CallSequence.cpp - A netlist against the whole program -------------===//

#include "igef/Check/CallSequence.h"
#include "Explorer.h"
#include "Machine.h"
#include "NetlistTester.h"
#include "igef/Analysis/FloatOperation.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

/// With state, the program starts again after each sequence.
constexpr size_t CallsPerSequence = 32, MaxCalls = 4 * CallsPerSequence;
/// Fewer could not show what one call leaves for the next.
constexpr size_t MinCalls = 3;
constexpr size_t MaxTries = 1024;
/// The first bounds all calls once there are enough, and the second any one
/// run.
constexpr uint64_t StepsForCalls = 300'000, StepsPerCall = 40'000'000;
/// Unoptimized code may copy bytes behind a pointer that no result needs.
constexpr uint64_t SpareBytes = 4096;

/// A program whose memory outlasts each call.
class RunningProgram {
public:
  explicit RunningProgram(const CallPlan &Plan);

  /// Goes back to the memory that the start-up has left.
  void restart() { restore(Started); }
  /// Returns the bits of each slot afterward. A call that does not return is
  /// undone, and gives nothing.
  std::optional<std::vector<Scalar>> call(ArrayRef<APInt> Given);

  /// Why the last call has failed, and why a constructor has; else empty.
  std::string Failure, StartupFailure;
  /// Whether every call so far has had undefined behaviour.
  bool IsUndefined = true;
  uint64_t Steps = 0;

private:
  using Snapshot = std::vector<std::pair<uint32_t, std::vector<Byte>>>;

  Snapshot save();
  void restore(const Snapshot &Saved);
  std::vector<Byte> &memoryOf(size_t Slot);

  const CallPlan &Plan;
  const std::vector<StringRef> Names;
  const RunOptions Opts;
  Machine Running;
  Snapshot Started;
};

/// LLVM may leave out an operation that changes no number, and with it the
/// change of a NaN's bits.
static void leaveNanOpen(const Instruction &I, ArrayRef<const Scalar *>,
                         Scalar &Result) {
  if (!I.getType()->isFPOrFPVectorTy() || Result.State != Scalar::Defined)
    return;
  if (const std::optional<FloatOperation> Op = floatOperationOf(I);
      Op && Op->Does > FloatOperation::CopySign &&
      APFloat(I.getType()->getScalarType()->getFltSemantics(), Result.Bits)
          .isNaN())
    Result.State = Scalar::Unknown;
}

static std::vector<StringRef> namesIn(const CallPlan &Plan) {
  std::vector<StringRef> Names;
  for (const GlobalValue &Global : Plan.Callee->getParent()->global_values())
    if (!isa<Function>(Global))
      Names.push_back(Global.getName());
  sort(Names);
  return Names;
}

static RunOptions optionsFor(ArrayRef<StringRef> Names) {
  RunOptions Opts{std::nullopt, StepsPerCall, Names, /*IsCircuit=*/true};
  Opts.Amend = leaveNanOpen;
  return Opts;
}

RunningProgram::RunningProgram(const CallPlan &Plan)
    : Plan(Plan), Names(namesIn(Plan)), Opts(optionsFor(Names)),
      Running(*Plan.Callee, Opts) {
  for (const Function *Constructor : Plan.Startup) {
    // The C library may pass it the arguments of main().
    SmallVector<Datum> Zeros;
    for (const Argument &Arg : Constructor->args())
      Zeros.push_back(
          Running.ofConstant(Constant::getNullValue(Arg.getType())));
    Running.call(*Constructor, std::move(Zeros));
    if (const Outcome Run = std::exchange(Running.Out, {}); !Run.isRunning())
      StartupFailure = Run.Reason;
  }
  Started = save();
}

/// A global that has not been used yet has no bytes.
RunningProgram::Snapshot RunningProgram::save() {
  Snapshot Saved;
  for (uint32_t Id :
       seq<uint32_t>(Running.FirstGlobal, Running.FirstGlobal + Names.size()))
    if (const Object &Own = Running.Objects[Id]; Own.IsWritable)
      Saved.emplace_back(Id, Own.Bytes);
  return Saved;
}

void RunningProgram::restore(const Snapshot &Saved) {
  for (const auto &[Id, Bytes] : Saved)
    if (Object &Own = Running.Objects[Id]; !Bytes.empty()) {
      Own.Bytes = Bytes;
    } else if (Own.IsWritable) {
      Running.Objects.release(Id);
      Own = {};
    }
}

std::vector<Byte> &RunningProgram::memoryOf(size_t Slot) {
  const StringRef Symbol = Plan.Slots[Slot].Symbol;
  const uint32_t Id =
      Symbol.empty() ? 1 + Slot : Running.objectOfGlobal(Symbol);
  Running.Objects.objectOf(Running.Objects.addressOf(Id));
  return Running.Objects[Id].Bytes;
}

/// \p Lanes in a row, in which each bit is defined or unknown.
static Scalar joined(ArrayRef<Scalar> Lanes, unsigned Width) {
  Scalar Row{APInt(Width, 0), Scalar::Unknown, 0, APInt(Width, 0)};
  for (unsigned Place = 0; Place < Width; Lanes = Lanes.drop_front()) {
    Row.Bits.insertBits(Lanes.front().Bits, Place);
    Row.Partly.insertBits(Lanes.front().definedBits(), Place);
    Place += Lanes.front().Bits.getBitWidth();
  }
  return Row;
}

std::optional<std::vector<Scalar>> RunningProgram::call(ArrayRef<APInt> Given) {
  const Function &Callee = *Plan.Callee;
  const Snapshot Before = save();
  SmallVector<Datum> Arguments;
  SmallVector<size_t> InMemory;
  for (const Argument &Arg : Callee.args()) {
    const unsigned Slot = Arg.getArgNo();
    if (!Arg.getType()->isPointerTy()) {
      Arguments.push_back(Running.ofInput(Arg, {Given[Slot]}));
      continue;
    }
    const uint64_t Spare =
        Plan.Slots[Slot].IsOpenEnded
            ? std::min(SpareBytes, Running.Objects.maxSize() / 2)
            : 0;
    Running.Objects.release(1 + Slot);
    Running.Objects.allocateAt(1 + Slot, Given[Slot].getBitWidth() / 8 + Spare,
                               Arg);
    Arguments.push_back({Running.Objects.addressOf(1 + Slot)});
    InMemory.push_back(Slot);
  }
  append_range(InMemory, seq<size_t>(Callee.arg_size() + 1, Given.size()));
  for (size_t Slot : InMemory)
    for (auto [At, Part] :
         zip(seq(0U, Given[Slot].getBitWidth() / 8), memoryOf(Slot)))
      Part = {uint8_t(Given[Slot].extractBitsAsZExtValue(8, 8 * At))};

  const Datum Result = Running.call(Callee, std::move(Arguments));
  const Outcome Run = std::exchange(Running.Out, {});
  Steps += Run.Steps;
  IsUndefined &= Run.Status == Outcome::Undefined;
  if (!Run.isRunning()) {
    Failure = Run.Reason;
    restore(Before);
    return std::nullopt;
  }
  std::vector<Scalar> After(Given.size());
  After[Callee.arg_size()] =
      joined(Result, Given[Callee.arg_size()].getBitWidth());
  for (size_t Slot : InMemory)
    After[Slot] = joined(
        to_vector(map_range(memoryOf(Slot), std::mem_fn(&Byte::asScalar))),
        Given[Slot].getBitWidth());
  return After;
}

namespace {

/// What the program has done in one call, by the bits of the netlist's ports.
struct RecordedCall {
  BitVector Inputs, Outputs, IsDefined;
};

class CallChecker {
public:
  CallChecker(const CallPlan &Plan, const Netlist &Built)
      : Plan(Plan), Built(Built), Program(Plan) {}

  Verdict run(uint64_t Seed);

private:
  bool goesOn() const;
  bool record(const InputVector &Vector);
  void simulate();
  void differ(size_t Call, const Twine &What);

  const CallPlan &Plan;
  const Netlist &Built;
  RunningProgram Program;
  std::vector<RecordedCall> Calls;
  size_t Tries = 0;
  std::string Difference;
};

} // namespace

bool CallChecker::goesOn() const {
  return Difference.empty() && Calls.size() < MaxCalls && Tries < MaxTries &&
         Program.Steps <
             (Calls.size() < MinCalls ? StepsPerCall : StepsForCalls);
}

void CallChecker::differ(size_t Call, const Twine &What) {
  if (Difference.empty())
    Difference =
        ("in call " +
         Twine(1 + (Plan.FirstState.empty() ? Call : Call % CallsPerSequence)) +
         " of the program, " + What)
            .str();
}

/// Makes one call. Returns whether to make more.
bool CallChecker::record(const InputVector &Vector) {
  ++Tries;
  BitVector Inputs;
  for (auto [Input, Ports] : zip(Vector, Plan.Widths))
    for (unsigned Bit = 0; Bit < Ports.first; ++Bit)
      Inputs.push_back(Input.Bits[Bit]);
  std::vector<APInt> Given;
  for (const CallSlot &Slot : Plan.Slots) {
    APInt &Row = Given.emplace_back(Slot.Inputs.size(), 0);
    for (auto [Bit, Place] : enumerate(Slot.Inputs))
      Row.setBitVal(Bit, Place != CallSlot::None && Inputs[Place]);
  }
  const std::optional<std::vector<Scalar>> After = Program.call(Given);
  if (!After)
    return goesOn();

  RecordedCall &Call = Calls.emplace_back();
  for (size_t Place : Plan.PortInputs)
    Call.Inputs.push_back(Inputs[Place]);
  Call.Outputs = Call.IsDefined =
      BitVector(Built.Outputs.size() - Plan.FirstState.size());
  for (auto [Slot, Old, New] : zip_equal(Plan.Slots, Given, *After))
    for (auto [Bit, Output] : enumerate(Slot.Outputs)) {
      if (Output == CallSlot::None || !New.Partly[Bit])
        continue;
      if (Output != CallSlot::Unchanged) {
        Call.Outputs[Output] = New.Bits[Bit];
        Call.IsDefined.set(Output);
      } else if (New.Bits[Bit] != Old[Bit]) {
        differ(Calls.size() - 1,
               "'" + Slot.Name + "' changes, but is no output");
      }
    }
  if (!Plan.FirstState.empty() && Calls.size() % CallsPerSequence == 0)
    Program.restart();
  return goesOn();
}

/// Each sequence has one bit of the simulator's words. Without registers the
/// netlist cannot tell one call from the next, so each is a sequence.
void CallChecker::simulate() {
  const size_t Length = Plan.FirstState.empty() ? 1 : CallsPerSequence;
  for (size_t First = 0; First < Calls.size(); First += 64 * Length) {
    std::vector<uint64_t> State;
    for (bool IsSet : Plan.FirstState)
      State.push_back(IsSet ? UINT64_MAX : 0);
    for (size_t Cycle = First; Cycle < std::min(First + Length, Calls.size());
         ++Cycle) {
      const size_t Lanes =
          std::min<size_t>(64, divideCeil(Calls.size() - Cycle, Length));
      std::vector<uint64_t> In(Plan.PortInputs.size());
      for (size_t Lane = 0; Lane < Lanes; ++Lane)
        for (unsigned Bit : Calls[Cycle + Lane * Length].Inputs.set_bits())
          In[Bit] |= uint64_t(1) << Lane;
      append_range(In, State);
      const std::vector<uint64_t> Out = Built.Gates.simulate(In, Built.Outputs);
      State = ArrayRef(Out).take_back(State.size());
      for (size_t Lane = 0; Lane < Lanes; ++Lane) {
        const RecordedCall &Call = Calls[Cycle + Lane * Length];
        for (unsigned Bit : Call.IsDefined.set_bits())
          if ((Out[Bit] >> Lane & 1) != Call.Outputs[Bit])
            differ(Cycle + Lane * Length,
                   "output bit " + Twine(Bit) + " differs");
      }
    }
  }
}

Verdict CallChecker::run(uint64_t Seed) {
  // With one more word, there are too many inputs to be counted through in
  // order.
  std::vector<std::pair<unsigned, unsigned>> Widths = Plan.Widths;
  Widths.emplace_back(64, 0);
  auto Record = [&](const InputVector &Vector) { return record(Vector); };
  forEachPortVector(Widths, Seed, Record);
  if (Tries = 0; Calls.size() < MinCalls && goesOn())
    forEachRareVector(*Plan.InputSource,
                      circuitSignature(*Plan.InputSource, Plan.Widths), {},
                      /*IsStarved=*/true, Seed, Record);
  simulate();
  if (!Difference.empty() && !Program.StartupFailure.empty())
    return {Verdict::Undecided, 0, false,
            "the program's start-up cannot be run to its end: " +
                Program.StartupFailure};
  if (!Difference.empty())
    return {Verdict::Different, Calls.size(), false, Difference};
  if (Calls.empty())
    return {
        Program.IsUndefined ? Verdict::Undecided : Verdict::Tested, 0, false,
        "no call of the whole program was found that returns; in the last, " +
            Program.Failure};
  if (all_of(Calls,
             [](const RecordedCall &Call) { return Call.IsDefined.none(); }))
    return {Verdict::Undecided, 0, false,
            "no call of the whole program was found whose result is defined"};
  return {Verdict::Tested, Calls.size()};
}

Verdict checkCalls(const CallPlan &Plan, const Netlist &Built, uint64_t Seed) {
  return CallChecker(Plan, Built).run(Seed);
}

} // namespace igef
