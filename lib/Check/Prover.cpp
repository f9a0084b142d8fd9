//===- Prover.cpp - Prove that one function refines another ---------------===//

#include "Prover.h"
#include "Encoder.h"

using namespace llvm;

namespace igef {

constexpr int AbstractConflicts = 100'000;

/// True exactly where the new side is no refinement of the old.
static Lit findFault(Formula &F, const Behaviour &Old, const Behaviour &New) {
  Lit Fault = New.Undefined;
  for (auto [Before, After] : zip_equal(Old.Outputs, New.Outputs)) {
    Lit Differs = F.both(negate(Before.IsOpen),
                         Reference(F).differ(Before.Bits, After.Bits));
    Fault = F.either(
        Fault, F.both(negate(Before.Poison), F.either(After.Poison, Differs)));
  }
  return F.both(negate(Old.Undefined), Fault);
}

static InputVector readInputs(ArrayRef<Symbol> Inputs,
                              function_ref<bool(Lit)> ValueOf) {
  InputVector Vector;
  for (const Symbol &Input : Inputs) {
    Vector.push_back({APInt(Input.Bits.size(), 0), ValueOf(Input.Poison)});
    for (auto [Bit, Variable] : enumerate(Input.Bits))
      Vector.back().Bits.setBitVal(Bit, ValueOf(Variable));
  }
  return Vector;
}

ProofResult prove(const Function &Before, const Function &After,
                  const Signature &Parameters, const CheckOptions &Opts) {
  Deadline Limit(Opts.TimeLimit);
  Formula F(Opts.Seed);
  Sweeper Points(F, Limit);
  PairEncoder Encoder(F, Points, Parameters, Limit);
  Expected<Behaviour> Old = Encoder.encode(Before, /*IsOld=*/true);
  if (!Old)
    return {false, std::nullopt, toString(Old.takeError())};
  Expected<Behaviour> New = Encoder.encode(After, /*IsOld=*/false);
  if (!New)
    return {false, std::nullopt, toString(New.takeError())};
  Lit Fault = findFault(F, *Old, *New);
  if (F.isFull())
    return {false, std::nullopt, "it is too large for a formula"};

  Formula::Samples Hits = F.samples(Fault);
  for (size_t Word = 0; Word < Hits.size(); ++Word)
    if (Hits[Word])
      return {false, readInputs(Encoder.inputs(), [&](Lit L) {
                return F.samples(L)[Word] >> countr_zero(Hits[Word]) & 1;
              })};

  if (Points.abstractSolver().solve(Fault, AbstractConflicts) == Answer::Never)
    return {true};
  SatEngine Exact(F, /*IgnoresHard=*/false, Limit);
  Answer Found = Exact.solve(Fault, -1);
  if (Found == Answer::Possible)
    return {false, readInputs(Encoder.inputs(),
                              [&](Lit L) { return Exact.valueOf(L); })};
  return {Found == Answer::Never, std::nullopt, "time ran out"};
}

} // namespace igef
