//===- Tester.cpp - Run two functions side by side ------------------------===//

#include "Tester.h"
#include "DeadWays.h"
#include "Difference.h"
#include "FloatVectors.h"
#include "PairSearch.h"
#include "Vectors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

constexpr uint64_t StepsPerRun = 200'000;
/// A rewritten add is hundreds of instructions.
constexpr uint64_t StepsPerRewrittenRun = 100 * StepsPerRun;
constexpr uint64_t StepsPerFunction = 30'000'000;
/// How often a vector runs to vary the values that a freeze picks.
constexpr unsigned ChoicesPerSuspect = 256, OldChoices = 8;
constexpr unsigned MaxChoiceQuestions = 64;
/// A reason that starts so makes the whole verdict undecided.
constexpr StringLiteral InNewCode = "in the new code, ";

Tester::Tester(const Function &Before, const Function &After,
               const Signature &Parameters, const CheckOptions &Opts,
               bool IsCircuit)
    : Before(Before), After(After), Parameters(Parameters), Opts(Opts),
      IsCircuit(IsCircuit), GlobalNames(usedGlobalNames({&Before, &After})),
      Literals(collectLiterals(Before, After)), Replies(Opts.Seed, Literals),
      Covered(Before, After) {}

static Verdict noComparison(const Twine &Reason) {
  return {Verdict::Undecided, 0, false, Reason.str()};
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

RunOptions Tester::optionsFor(OutsideWorld &World) const {
  RunOptions Run{std::nullopt, StepsPerRun, GlobalNames, IsCircuit};
  Run.Outside = IsCircuit ? nullptr : &World;
  Run.Literals = Literals;
  Run.Limit = Limit;
  return Run;
}

Outcome Tester::runSide(const Function &F, const InputVector &Inputs,
                        const RunOptions &Run) {
  Outcome Result = interpret(F, Parameters, Inputs, Run);
  Steps += Result.Steps;
  return Result;
}

bool Tester::overlapsWrongly(const InputVector &Inputs, OutsideWorld &World) {
  if (none_of(Inputs, [](const InputValue &Input) { return Input.Alias; }))
    return false;
  AccessLog Accesses;
  RunOptions Logged = optionsFor(World);
  Logged.Accesses = &Accesses;
  runSide(Before, Inputs, Logged);
  return Accesses.breaksPromise();
}

Verdict Tester::report(const InputVector &Inputs, OutsideWorld &World,
                       const Outcome &Old, const Outcome &New) {
  const auto [Was, Is] = *findDifference(Old, New);
  if (overlapsWrongly(Inputs, World))
    return noComparison("its pointers overlap where it says that they do not");
  if (Old.AsksIfConstant)
    return noComparison(
        InNewCode +
        "__builtin_constant_p may have another answer, and the results differ");
  if (!World.Familiar.empty())
    return noComparison(
        InNewCode + "there is a difference that may rest on what " +
        World.Familiar + " does (before: " + Was + "; after: " + Is + ")");
  Verdict Result{Verdict::Different, 0, false, "",
                 describe(Parameters, Inputs, World)};
  Result.Witness.Before = Was;
  Result.Witness.After = Is;
  return Result;
}

/// A run that leaves frozen values open forgets that two uses of one are equal.
/// So \p New is held against the choices that the old side really has.
std::optional<Verdict> Tester::compareChoices(const InputVector &Inputs,
                                              OutsideWorld &World,
                                              const Outcome &New,
                                              uint64_t Seed) {
  std::optional<Outcome> First;
  bool Varies = false;
  RunOptions Run = optionsFor(World);
  for (unsigned Round = 0; Round < OldChoices; ++Round) {
    Run.ChoiceSeed = Seed + Round;
    Outcome Sample = runSide(Before, Inputs, Run);
    if (Sample.Status > Outcome::Trapped || !findDifference(Sample, New))
      return std::nullopt;
    if (First)
      Varies |= findDifference(*First, Sample).has_value();
    else
      First = std::move(Sample);
  }
  if (++ChoiceQuestions > MaxChoiceQuestions)
    return std::nullopt;
  const Answer Found =
      canChoose(Before, Parameters, Inputs, *First, New, Limit);
  if (Found == Answer::Never)
    return report(Inputs, World, *First, New);
  if (Found == Answer::Possible || Varies)
    return std::nullopt;
  return noComparison(
      InNewCode +
      "a frozen poison gives a result that no run of the old code gave");
}

Verdict Tester::compareIn(const InputVector &Inputs, OutsideWorld &World) {
  DenseSet<Way> Taken;
  RunOptions Run = optionsFor(World);
  Run.Taken = IsCircuit ? nullptr : &Taken;
  World.MayExit.reset();
  const Outcome Old = runSide(Before, Inputs, Run);
  HasGivenUp |= Old.Status == Outcome::GaveUp;
  CallsOutside |= World.isUsed();
  const bool IsDefined =
      IsCircuit ? Old.isRunning() : Old.Status <= Outcome::Trapped;
  const bool HasChoice = Old.HasChosen && !IsCircuit;
  // What goes wrong after a call is no excuse if that call never returns.
  if (!IsDefined && World.MayExit && !World.Exit) {
    World.Exit = World.MayExit;
    return compareIn(Inputs, World);
  }
  if (!IsDefined && (IsCircuit || !(Old.LeftForOutside || HasChoice)))
    return noComparison(Old.Reason);

  Run.ChoiceSeed = Opts.Seed + Steps;
  Run.StepLimit = StepsPerRewrittenRun;
  const Outcome New = runSide(After, Inputs, Run);
  HasChosen = New.HasChosen;
  if (Limit.hasPassed())
    return noComparison("time ran out");
  // What follows such a call is not known, but the way to it is.
  if (Old.LeftForOutside && Old.Reason == New.Reason &&
      Old.Effects.size() == New.Effects.size() && findDifference(Old, New))
    return noComparison(InNewCode +
                        "a call has other arguments: " + Old.Reason);
  if (Old.LeftForOutside)
    return noComparison(New.Status != Outcome::GaveUp
                            ? InNewCode + "a call is gone: " + Old.Reason
                            : Twine(Old.Reason));
  if (New.Status == Outcome::GaveUp)
    return noComparison(IsDefined ? InNewCode + New.Reason : Twine(Old.Reason));

  if (IsDefined && findDifference(Old, New))
    return report(Inputs, World, Old, New);
  if (HasChoice)
    if (std::optional<Verdict> Found =
            compareChoices(Inputs, World, New, *Run.ChoiceSeed))
      return std::move(*Found);
  if (!IsDefined)
    return noComparison(Old.Reason);
  if (const std::optional<InputVector> Tight =
          tighten(Before, Inputs, Old, New))
    if (Verdict Again = compareIn(*Tight, World);
        Again.Result == Verdict::Different)
      return Again;

  Scalar::StateKind Best = Old.Result.empty() || !Old.Effects.empty()
                               ? Scalar::Defined
                               : Scalar::Poison;
  for (const Scalar &Lane : Old.Result)
    Best = std::min(Best, Lane.State);
  if (Best != Scalar::Poison && Covered.add(Taken))
    Pioneers.push_back(Inputs);
  return Best == Scalar::Defined
             ? Verdict{Verdict::Tested, 1}
             : noComparison("its result is poison or undef");
}

Verdict Tester::compareOnce(const InputVector &Inputs, CallResults Wanted) {
  OutsideWorld World(Replies, std::move(Wanted));
  return compareIn(Inputs, World);
}

Verdict Tester::compare(const InputVector &Inputs) {
  Limit = Deadline(Opts.TimeLimit / 2);
  Verdict Result = compareOnce(Inputs);
  for (unsigned Round = 1;
       Round < ChoicesPerSuspect && HasChosen &&
       Result.Result != Verdict::Different && Steps < StepsPerFunction / 4;
       ++Round)
    Result = compareOnce(Inputs);
  return Result;
}

Verdict Tester::run() {
  Limit = Deadline(Opts.TimeLimit);
  Verdict Total{Verdict::Tested, 0, isExhaustive(Parameters)};
  uint64_t Skipped = 0, MaxSteps = 0;
  std::string FirstReason, Stuck;
  Deadline Stage = Limit;
  bool Counts = true;
  // Each kind of vector has its share, so that none can crowd out another.
  auto StartStage = [&](double OfSteps, double OfTime) {
    MaxSteps = Steps + OfSteps * StepsPerFunction;
    Stage = Deadline(Opts.TimeLimit * OfTime);
  };
  auto GoesOn = [&] {
    return Total.Result == Verdict::Tested && Stuck.empty();
  };
  auto Test = [&](const InputVector &Inputs, CallResults Wanted) {
    if (!GoesOn() || Steps > MaxSteps || Stage.hasPassed() || Limit.hasPassed())
      return false;
    Verdict One = compareOnce(Inputs, std::move(Wanted));
    Total.Vectors += Counts * One.Vectors;
    if (One.Result == Verdict::Different)
      Total = std::move(One);
    else if (StringRef(One.Reason).starts_with(InNewCode))
      Stuck = One.Reason;
    else if (One.Result == Verdict::Undecided && Counts && Skipped++ == 0)
      FirstReason = One.Reason;
    return GoesOn();
  };
  auto Visit = [&](const InputVector &Inputs) { return Test(Inputs, {}); };

  StartStage(1, 0.4);
  if (!Total.IsExhaustive)
    forEachFloatVector(
        Before, Parameters, Opts.Seed, [&](const InputVector &Inputs) {
          return Visit(Inputs) && Steps < StepsPerFunction / 4 * 3;
        });
  forEachVector(Parameters, Opts.Seed, [&](const InputVector &Inputs) {
    const bool Continues = Visit(Inputs);
    Total.IsExhaustive &= Continues && !CallsOutside && !HasGivenUp;
    return Continues;
  });
  const bool IsComplete = Total.IsExhaustive;
  StartStage(0.25, 0.1);
  if (!IsComplete)
    forEachLiteralVector(Parameters, Literals, Opts.Seed, Visit);
  // These only look for a difference: on most, the old side is undefined.
  StartStage(0.25, 0.1);
  Counts = false;
  forEachOddVector(Parameters, Opts.Seed, Visit);
  Counts = true;
  StartStage(0, 0.1);
  if (GoesOn() && !IsComplete && !IsCircuit)
    ruleOutDeadWays(Covered, Stage);
  // These reach what the solver does not know, such as overlaps and floats.
  StartStage(0.5, 0.1);
  if (!IsComplete && !IsCircuit)
    forEachMutant(Parameters, Pioneers, Literals, Opts.Seed,
                  [&](const InputVector &Inputs) {
                    return !Covered.isFull() && Visit(Inputs);
                  });
  StartStage(0.25, 1);
  if (GoesOn() && !IsComplete && !IsCircuit)
    searchInputs(Before, After, Parameters, Covered, Opts.Seed, Limit, Test);

  if (Total.Result == Verdict::Different)
    return Total;
  if (!Stuck.empty())
    return {Verdict::Undecided, Total.Vectors, false, Stuck};
  if (Total.Vectors == 0)
    return noComparison(Skipped ? "no vector could be compared: " + FirstReason
                                : "time ran out before any test");
  if (const std::string Untested =
          IsComplete || IsCircuit ? "" : Covered.findUntestedChange();
      !Untested.empty())
    return {Verdict::Undecided, Total.Vectors, false,
            "no test has run new code: " + Untested};
  if (Skipped) {
    Total.IsExhaustive = false;
    Total.Reason =
        utostr(Skipped) + " more skipped, the first because " + FirstReason;
  }
  return Total;
}

} // namespace igef
