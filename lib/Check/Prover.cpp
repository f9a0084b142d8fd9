//===- Prover.cpp - Prove that one function refines another ---------------===//

#include "Prover.h"
#include "PairEncoder.h"
#include "igef/Support/Error.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr int AbstractConflicts = 100'000;

static Lit failsToRefine(Formula &F, const Symbol &Old, const Symbol &New) {
  const Lit Differs =
      F.both(negate(Old.IsOpen), Reference(F).differ(Old.Bits, New.Bits));
  return F.both(negate(Old.Poison), F.either(New.Poison, Differs));
}

static bool holdsAddress(const Behaviour &Side) {
  auto IsAddress = [](const Symbol &Lane) { return !Lane.Objects.empty(); };
  return any_of(Side.Result, IsAddress) ||
         any_of(Side.Memory, [&](const SymbolicBytes &Bytes) {
           return any_of(Bytes, [&](const SymbolicByte &Byte) {
             return IsAddress(Byte.Value);
           });
         });
}

Lit findFault(Formula &F, const Signature &Parameters, const Behaviour &Old,
              const Behaviour &New) {
  Lit Wrong = False;
  for (auto [Before, After] : zip_equal(Old.Result, New.Result))
    Wrong = F.either(Wrong, failsToRefine(F, Before, After));
  for (auto [P, Was, Is] : zip_equal(Parameters, Old.Memory, New.Memory))
    for (auto [Before, After] : zip_equal(Was, Is))
      if (P.IsOutput && (Before.Value.Bits != After.Value.Bits ||
                         Before.Value.Poison != After.Value.Poison))
        Wrong = F.either(Wrong, failsToRefine(F, Before.Value, After.Value));

  // A side that neither traps nor is undefined returns.
  Lit Fault = New.Undefined, Traps = False;
  std::map<std::string, Lit> Unequal = Old.Traps;
  for (const auto &[How, When] : New.Traps)
    Unequal[How] = F.differ(Unequal[How], When);
  for (Lit When : make_second_range(Unequal))
    Fault = F.either(Fault, When);
  for (Lit When : make_second_range(Old.Traps))
    Traps = F.either(Traps, When);
  Fault = F.either(Fault, F.both(negate(Traps), Wrong));
  for (const Behaviour::Doubt &Doubt : New.Doubts)
    Fault = F.either(Fault, Doubt.When);
  return F.both(negate(Old.Undefined), Fault);
}

namespace {

/// Both functions in one formula.
struct Miter {
  /// \p ForMerging bounds the search for equal points.
  Miter(const Function &Before, const Signature &Parameters,
        const CheckOptions &Opts, const Deadline &ForMerging)
      : F(Opts.Seed), Points(F, ForMerging),
        Inputs(createInputs(F, Before, Parameters)) {}

  /// Fails with the reason if either is beyond a formula.
  Error encode(const Function &Before, const Function &After,
               const Signature &Parameters, const Deadline &Limit);

  Formula F;
  Sweeper Points;
  const std::vector<Symbols> Inputs;
  std::vector<Behaviour::Doubt> Doubts;
  Lit Fault = True;
};

} // namespace

Error Miter::encode(const Function &Before, const Function &After,
                    const Signature &Parameters, const Deadline &Limit) {
  PairEncoder Encoder(F, Points, Parameters, Inputs, Limit);
  Expected<Behaviour> Old = Encoder.encode(Before, /*IsOld=*/true);
  if (!Old)
    return Old.takeError();
  if (!Old->Doubts.empty())
    return makeError(Old->Doubts.front().Reason);
  Expected<Behaviour> New = Encoder.encode(After, /*IsOld=*/false);
  if (!New)
    return New.takeError();
  if (holdsAddress(*Old) || holdsAddress(*New))
    return makeError("it computes with pointers");
  Fault = findFault(F, Parameters, *Old, *New);
  Doubts = std::move(New->Doubts);
  return F.isFull() ? makeError("it is too large for a formula")
                    : Error::success();
}

/// Whether \p Fn may add arrays of limbs, and do no more.
static bool looksLikeLimbCode(const Function &Fn, const Signature &Parameters) {
  constexpr unsigned MinArrayWidth = 256, MaxLimbWidth = 128;
  return any_of(Parameters,
                [](const Parameter &P) {
                  return P.IsMemory && P.Width >= MinArrayWidth;
                }) &&
         none_of(instructions(Fn), [](const Instruction &I) {
           return I.getType()->getScalarSizeInBits() > MaxLimbWidth ||
                  I.getOpcode() == Instruction::Mul || I.isIntDivRem() ||
                  (isa<CallBase>(I) && !isa<IntrinsicInst>(I));
         });
}

/// Random samples never show a carry that passes a limb, so the sweeper has
/// little to go by there. But with the inputs side by side, each as one number,
/// the diagrams of a whole chain are small.
static bool proveAsNumbers(const Function &Before, const Function &After,
                           const Signature &Parameters,
                           const CheckOptions &Opts) {
  const Deadline Limit(Opts.timeLeft() / 2), NoTime(Deadline::Seconds(0));
  Miter Both(Before, Parameters, Opts, NoTime);
  if (errorToBool(Both.encode(Before, After, Parameters, Limit)) ||
      Both.F.findSample(Both.Fault))
    return false;
  std::vector<Lits> Numbers;
  for (const Symbols &Input : Both.Inputs) {
    Lits &Number = Numbers.emplace_back();
    for (const Symbol &Part : Input) {
      Number.push_back(Part.Poison);
      append_range(Number, Part.Bits);
    }
  }
  // A number that is only written would use up variables.
  const std::vector<uint32_t> Cone =
      Both.F.cone({Both.Fault}, [](uint32_t) { return false; });
  for (Lits &Number : Numbers)
    for (Lit &Bit : Number)
      if (!std::binary_search(Cone.begin(), Cone.end(), nodeOf(Bit)))
        Bit = False;
  return BddEngine(Both.F, Numbers, Limit).canDiffer(Both.Fault, False) ==
         Answer::Never;
}

ProofResult prove(const Function &Before, const Function &After,
                  const Signature &Parameters, const CheckOptions &Opts) {
  const Deadline Limit(Opts.timeLeft());
  if (looksLikeLimbCode(Before, Parameters) &&
      proveAsNumbers(Before, After, Parameters, Opts))
    return {true};
  Miter Both(Before, Parameters, Opts, Limit);
  if (Error E = Both.encode(Before, After, Parameters, Limit))
    return {false, std::nullopt, toString(std::move(E))};
  Formula &F = Both.F;
  const Lit Fault = Both.Fault;

  auto Suspect = [&](function_ref<bool(Lit)> ValueOf) {
    ProofResult Result{false, readInputs(Both.Inputs, ValueOf)};
    for (const Behaviour::Doubt &Doubt : reverse(Both.Doubts))
      if (Doubt.When != False && ValueOf(Doubt.When))
        Result.Reason = Doubt.Reason;
    return Result;
  };
  if (const std::optional<unsigned> Hit = F.findSample(Fault))
    return Suspect([&](Lit L) { return F.valueInSample(L, *Hit); });
  if (Both.Points.abstractSolver().solve(Fault, AbstractConflicts) ==
      Answer::Never)
    return {true};
  SatEngine Exact(F, /*IgnoresHard=*/false, Limit);
  const Answer Found = Exact.solve(Fault, -1);
  if (Found == Answer::Possible)
    return Suspect([&](Lit L) { return Exact.valueOf(L); });
  return {Found == Answer::Never, std::nullopt, "time ran out"};
}

} // namespace igef
