//===- Tester.cpp - Run two functions side by side ------------------------===//

#include "Tester.h"
#include "Deadline.h"
#include "FloatVectors.h"
#include "Vectors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

constexpr uint64_t StepsPerRun = 200'000;
/// A rewritten add is hundreds of instructions.
constexpr uint64_t StepsPerRewrittenRun = 100 * StepsPerRun;
constexpr uint64_t StepsPerFunction = 30'000'000;

Tester::Tester(const Function &Before, const Function &After,
               const Signature &Parameters, const CheckOptions &Opts,
               bool IsCircuit)
    : Before(Before), After(After), Parameters(Parameters), Opts(Opts),
      IsCircuit(IsCircuit) {
  GlobalNames = usedGlobalNames({&Before, &After});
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

static std::string show(ArrayRef<Effect> Effects, size_t Index) {
  if (Index >= Effects.size())
    return Index ? "no further effect" : "no effect";
  const Effect &Shown = Effects[Index];
  return Shown.What + (Shown.Value.empty() ? "" : ": " + show(Shown.Value));
}

static std::string showEnd(const Outcome &Run) {
  return Run.Status == Outcome::Undefined ? "undefined: " + Run.Reason
         : Run.Status == Outcome::Trapped ? Run.Reason
         : Run.Result.empty()             ? "returns"
                                          : show(Run.Result);
}

static bool refines(const Scalar &Old, const Scalar &New) {
  if (Old.State == Scalar::Poison || New.State == Scalar::Poison)
    return Old.State == Scalar::Poison;
  return Old.State == Scalar::Unknown || New.State == Scalar::Unknown ||
         Old.Bits == New.Bits;
}

/// What the two sides show where they first differ.
static std::optional<std::pair<std::string, std::string>>
findDifference(const Outcome &Old, const Outcome &New) {
  auto AllRefine = [](const Datum &Was, const Datum &Is) {
    return all_of_zip(Was, Is, refines);
  };
  if (Old.Status != New.Status || Old.Reason != New.Reason ||
      !AllRefine(Old.Result, New.Result))
    return {{showEnd(Old), showEnd(New)}};
  const auto [Was, Is] = std::mismatch(
      Old.Effects.begin(), Old.Effects.end(), New.Effects.begin(),
      New.Effects.end(), [&](const Effect &A, const Effect &B) {
        return A.What == B.What && (A.Value.size() != B.Value.size() ||
                                    AllRefine(A.Value, B.Value));
      });
  if (const size_t At = Was - Old.Effects.begin();
      Was != Old.Effects.end() || Is != New.Effects.end())
    return {{show(Old.Effects, At), show(New.Effects, At)}};
  if (Old.Status != Outcome::Returned)
    return std::nullopt;

  for (const auto &[Name, OldBytes] : Old.Memory) {
    auto NewBytes = New.Memory.find(Name);
    if (NewBytes == New.Memory.end())
      continue;
    for (auto [At, Both] : enumerate(zip(OldBytes, NewBytes->second))) {
      auto [First, Second] = Both;
      const Scalar OldByte{APInt(8, First.Bits), First.State},
          NewByte{APInt(8, Second.Bits), Second.State};
      // LLVM drops a store of undef, though poison may then stay.
      if (OldByte.State == Scalar::Unknown || refines(OldByte, NewByte))
        continue;
      std::string Where = "byte " + utostr(At) + " of " + Name + " is ";
      return {{Where + show(OldByte), Where + show(NewByte)}};
    }
  }
  return std::nullopt;
}

Counterexample Tester::describe(const InputVector &Inputs) const {
  Counterexample Witness;
  for (auto [P, Input] : zip_equal(Parameters, Inputs)) {
    if (Input.IsNull) {
      Witness.Inputs.emplace_back(P.Name, "null");
      continue;
    }
    if (Input.Alias) {
      Witness.Inputs.emplace_back(P.Name, Parameters[Input.Alias->first].Name +
                                              " + " +
                                              utostr(Input.Alias->second));
      continue;
    }
    std::string Text = show(Input.Bits);
    if (Input.Poison.any())
      Text =
          P.PoisonParts == 1
              ? "poison"
              : Text + ", but poison in " + (P.IsMemory ? "byte " : "lane ") +
                    join(map_range(Input.Poison.set_bits(),
                                   [](unsigned Part) { return utostr(Part); }),
                         ", ");
    if (const std::optional<Footprint> &Offer = Input.Offer;
        Offer && Offer->Begin >= Offer->End)
      Text = "no memory";
    else if (Offer)
      Text += formatv(", in {0} bytes {1} to {2}, aligned to {3}",
                      Offer->IsWritten ? "its" : "constant", Offer->Begin,
                      Offer->End - 1, Offer->Alignment);
    Witness.Inputs.emplace_back(
        (P.IsMemory && P.globalName().empty() ? "*" : "") + P.Name, Text);
  }
  return Witness;
}

/// \p Inputs with no more memory than the old run has used, where the new run
/// has used more.
static std::optional<InputVector> tighten(const Function &Before,
                                          InputVector Inputs,
                                          const Outcome &Old,
                                          const Outcome &New) {
  if (any_of(Inputs, [](const InputValue &Input) {
        return Input.Alias || Input.Offer;
      }))
    return std::nullopt;
  for (auto [Arg, Input, Needed, Wanted] :
       zip(Before.args(), Inputs, Old.Footprints, New.Footprints)) {
    Footprint Offer = Needed;
    if (const uint64_t Promised = promisedBytes(Arg))
      Offer.include(0, Promised);
    Offer.IsWritten |= Arg.hasAttribute(Attribute::Writable);
    if (!Arg.hasByValAttr() && !Offer.covers(Wanted)) {
      Input.Offer = Offer;
      return Inputs;
    }
  }
  return std::nullopt;
}

bool Tester::overlapsWrongly(const InputVector &Inputs) const {
  if (none_of(Inputs, [](const InputValue &Input) { return Input.Alias; }))
    return false;
  AccessLog Accesses;
  RunOptions Logged{std::nullopt, StepsPerRun, GlobalNames};
  Logged.Accesses = &Accesses;
  interpret(Before, Parameters, Inputs, Logged);
  return Accesses.breaksPromise();
}

Verdict Tester::compare(const InputVector &Inputs) {
  auto Undecided = [](const Twine &Reason) {
    return Verdict{Verdict::Undecided, 0, false, Reason.str()};
  };
  const Outcome Old =
      interpret(Before, Parameters, Inputs,
                {std::nullopt, StepsPerRun, GlobalNames, IsCircuit});
  Steps += Old.Steps;
  if (IsCircuit ? !Old.isRunning()
                : Old.Status > Outcome::Trapped && !Old.LeftForOutside)
    return Undecided(Old.Reason);
  const Outcome New = interpret(
      After, Parameters, Inputs,
      {Opts.Seed + Steps, StepsPerRewrittenRun, GlobalNames, IsCircuit});
  Steps += New.Steps;
  // What follows such a call is not known, but the way to it is.
  if (Old.LeftForOutside && Old.Reason == New.Reason &&
      Old.Effects.size() == New.Effects.size() && findDifference(Old, New))
    return Undecided("in the new code, a call has other arguments: " +
                     Old.Reason);
  if (Old.LeftForOutside)
    return Undecided(New.Status != Outcome::GaveUp
                         ? "in the new code, a call is gone: " + Old.Reason
                         : Old.Reason);
  if (New.Status == Outcome::GaveUp)
    return Undecided("in the new code, " + New.Reason);

  if (auto Difference = findDifference(Old, New)) {
    if (overlapsWrongly(Inputs))
      return Undecided("its pointers overlap where it says that they do not");
    if (Old.AsksIfConstant)
      return Undecided("in the new code, __builtin_constant_p may have another "
                       "answer, and the results differ");
    Verdict Result{Verdict::Different, 0, false, "", describe(Inputs)};
    std::tie(Result.Witness.Before, Result.Witness.After) = *Difference;
    return Result;
  }
  if (const std::optional<InputVector> Tight =
          tighten(Before, Inputs, Old, New))
    if (Verdict Again = compare(*Tight); Again.Result == Verdict::Different)
      return Again;
  const bool IsOpen =
      !Old.Result.empty() && none_of(Old.Result, [](const Scalar &Lane) {
        return Lane.State == Scalar::Defined;
      });
  return IsOpen ? Undecided("its result is poison or undef")
                : Verdict{Verdict::Tested, 1};
}

Verdict Tester::run() {
  Deadline Limit(Opts.TimeLimit);
  Verdict Total{Verdict::Tested, 0, isExhaustive(Parameters)};
  uint64_t Skipped = 0;
  std::string FirstReason, Stuck;
  auto Visit = [&](const InputVector &Inputs) {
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
  };
  bool GoesOn = true;
  if (!Total.IsExhaustive)
    forEachFloatVector(Before, Parameters, Opts.Seed,
                       [&](const InputVector &Inputs) {
                         GoesOn = Visit(Inputs);
                         return GoesOn && Steps < StepsPerFunction / 4 * 3;
                       });
  if (GoesOn)
    forEachVector(Parameters, Opts.Seed, Visit);
  // These only look for a difference: on most, the old side is undefined.
  forEachOddVector(Parameters, Opts.Seed, [&](const InputVector &Inputs) {
    if (Total.Result != Verdict::Tested || !Stuck.empty() ||
        Limit.hasPassed() || Steps > StepsPerFunction + StepsPerFunction / 4)
      return false;
    if (Verdict One = compare(Inputs); One.Result == Verdict::Different)
      Total = std::move(One);
    return true;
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
