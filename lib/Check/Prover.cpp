//===- Prover.cpp - Prove that one function refines another ---------------===//

#include "Prover.h"
#include "PairEncoder.h"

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

/// True exactly where the new side is no refinement of the old.
static Lit findFault(Formula &F, const Signature &Parameters,
                     const Behaviour &Old, const Behaviour &New) {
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

ProofResult prove(const Function &Before, const Function &After,
                  const Signature &Parameters, const CheckOptions &Opts) {
  Deadline Limit(Opts.TimeLimit);
  Formula F(Opts.Seed);
  Sweeper Points(F, Limit);
  const std::vector<Symbols> Inputs = createInputs(F, Before, Parameters);
  PairEncoder Encoder(F, Points, Parameters, Inputs, Limit);
  Expected<Behaviour> Old = Encoder.encode(Before, /*IsOld=*/true);
  if (!Old)
    return {false, std::nullopt, toString(Old.takeError())};
  if (!Old->Doubts.empty())
    return {false, std::nullopt, Old->Doubts.front().Reason};
  Expected<Behaviour> New = Encoder.encode(After, /*IsOld=*/false);
  if (!New)
    return {false, std::nullopt, toString(New.takeError())};
  if (holdsAddress(*Old) || holdsAddress(*New))
    return {false, std::nullopt, "it computes with pointers"};
  const Lit Fault = findFault(F, Parameters, *Old, *New);
  if (F.isFull())
    return {false, std::nullopt, "it is too large for a formula"};

  auto Suspect = [&](function_ref<bool(Lit)> ValueOf) {
    ProofResult Result{false, readInputs(Inputs, ValueOf)};
    for (const Behaviour::Doubt &Doubt : reverse(New->Doubts))
      if (Doubt.When != False && ValueOf(Doubt.When))
        Result.Reason = Doubt.Reason;
    return Result;
  };
  if (const std::optional<unsigned> Hit = F.findSample(Fault))
    return Suspect([&](Lit L) { return F.valueInSample(L, *Hit); });
  if (Points.abstractSolver().solve(Fault, AbstractConflicts) == Answer::Never)
    return {true};
  SatEngine Exact(F, /*IgnoresHard=*/false, Limit);
  const Answer Found = Exact.solve(Fault, -1);
  if (Found == Answer::Possible)
    return Suspect([&](Lit L) { return Exact.valueOf(L); });
  return {Found == Answer::Never, std::nullopt, "time ran out"};
}

} // namespace igef
