//===- Tester.cpp - Run two functions side by side ------------------------===//

#include "Tester.h"
#include "Vectors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

constexpr uint64_t StepsPerRun = 200'000;
/// A rewritten add is hundreds of instructions.
constexpr uint64_t StepsPerRewrittenRun = 100 * StepsPerRun;
constexpr uint64_t StepsPerFunction = 30'000'000;

Tester::Tester(const Function &Before, const Function &After,
               const Signature &Parameters, const CheckOptions &Opts)
    : Before(Before), After(After), Parameters(Parameters), Opts(Opts) {
  GlobalNames = usedGlobalNames({Before.getParent(), After.getParent()});
}

static std::string show(const APInt &Bits) {
  return "0x" + StringRef(toString(Bits, 16, false)).lower();
}

static std::string show(const Scalar &Lane) {
  return Lane.State == Scalar::Defined  ? show(Lane.Bits)
         : Lane.State == Scalar::Poison ? "poison"
                                        : "undef";
}

static std::string show(const Datum &Value) {
  return join(map_range(Value, [](const Scalar &Lane) { return show(Lane); }),
              ", ");
}

static bool refines(const Scalar &Old, const Scalar &New) {
  if (Old.State != Scalar::Defined)
    return true;
  return New.State != Scalar::Poison &&
         (New.State == Scalar::Unknown || Old.Bits == New.Bits);
}

/// What the two sides show where they first differ.
static std::optional<std::pair<std::string, std::string>>
findDifference(const Outcome &Old, const Outcome &New) {
  if (New.Status == Outcome::Undefined)
    return {{Old.Result.empty() ? "returns" : show(Old.Result),
             "undefined: " + New.Reason}};
  if (!std::equal(Old.Result.begin(), Old.Result.end(), New.Result.begin(),
                  refines))
    return {{show(Old.Result), show(New.Result)}};
  for (const auto &[Name, OldBlock] : Old.Memory) {
    auto NewBlock = New.Memory.find(Name);
    if (NewBlock == New.Memory.end())
      continue;
    for (size_t At = 0;
         At < std::min(OldBlock.Bytes.size(), NewBlock->second.Bytes.size());
         ++At) {
      Scalar OldByte{APInt(8, OldBlock.Bytes[At]), OldBlock.States[At]};
      Scalar NewByte{APInt(8, NewBlock->second.Bytes[At]),
                     NewBlock->second.States[At]};
      if (refines(OldByte, NewByte))
        continue;
      std::string Where = "byte " + utostr(At) + " of " + Name + " is ";
      return {{Where + show(OldByte), Where + show(NewByte)}};
    }
  }
  return std::nullopt;
}

Verdict Tester::compare(const InputVector &Inputs) {
  Outcome Old = interpret(Before, Parameters, Inputs,
                          {std::nullopt, StepsPerRun, GlobalNames});
  Steps += Old.Steps;
  if (Old.Status != Outcome::Returned)
    return {Verdict::Undecided, 0, false, Old.Reason};
  Outcome New =
      interpret(After, Parameters, Inputs,
                {Opts.Seed + Steps, StepsPerRewrittenRun, GlobalNames});
  Steps += New.Steps;
  if (New.Status == Outcome::GaveUp)
    return {Verdict::Undecided, 0, false, "in the new code, " + New.Reason};

  auto Difference = findDifference(Old, New);
  if (!Difference) {
    bool IsOpen =
        !Old.Result.empty() && none_of(Old.Result, [](const Scalar &Lane) {
          return Lane.State == Scalar::Defined;
        });
    return IsOpen ? Verdict{Verdict::Undecided, 0, false,
                            "its result is poison or undef"}
                  : Verdict{Verdict::Tested, 1};
  }
  Verdict Result{Verdict::Different};
  std::tie(Result.Witness.Before, Result.Witness.After) = *Difference;
  for (auto [P, Input] : zip_equal(Parameters, Inputs)) {
    if (Input.Alias)
      Result.Witness.Inputs.emplace_back(
          P.Name, Parameters[Input.Alias->first].Name + " + " +
                      utostr(Input.Alias->second));
    else
      Result.Witness.Inputs.emplace_back((P.IsMemory ? "*" : "") + P.Name,
                                         Input.IsPoison ? "poison"
                                                        : show(Input.Bits));
  }
  return Result;
}

Verdict Tester::run() {
  Deadline Limit(Opts.TimeLimit);
  Verdict Total{Verdict::Tested, 0, isExhaustive(Parameters)};
  uint64_t Skipped = 0;
  std::string FirstReason, Stuck;
  forEachVector(Parameters, Opts.Seed, [&](const InputVector &Inputs) {
    if (Steps > StepsPerFunction || Limit.hasPassed())
      return Total.IsExhaustive = false;
    Verdict One = compare(Inputs);
    Total.Vectors += One.Vectors;
    if (One.Result == Verdict::Different)
      Total = std::move(One);
    else if (One.Result == Verdict::Undecided &&
             StringRef(One.Reason).starts_with("in the new code"))
      Stuck = One.Reason;
    else if (One.Result == Verdict::Undecided && Skipped++ == 0)
      FirstReason = One.Reason;
    return Total.Result == Verdict::Tested && Stuck.empty();
  });
  if (Total.Result == Verdict::Different)
    return Total;
  if (!Stuck.empty())
    return {Verdict::Undecided, Total.Vectors, false, Stuck};
  if (Total.Vectors == 0)
    return {Verdict::Undecided, 0, false,
            Skipped ? "no vector could be compared: " + FirstReason
                    : "time ran out before any test"};
  if (Skipped) {
    Total.IsExhaustive = false;
    Total.Reason =
        utostr(Skipped) + " more skipped, the first because " + FirstReason;
  }
  return Total;
}

} // namespace igef
