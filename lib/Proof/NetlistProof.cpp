//===- NetlistProof.cpp - Prove a netlist against its IR ------------------===//

#include "GateProof.h"
#include "RunProof.h"
#include "TextProof.h"

using namespace llvm;

namespace igef {

/// How many inputs that a failed step points to are run.
constexpr unsigned MaxSuspects = 64;

NetlistVerdict proveNetlist(const Function &F, const Netlist &Whole,
                            PortWidths Widths, const NetlistHints &Hints,
                            const CheckOptions &Opts) {
  NetlistTester Runs(F, Whole, Widths);
  // A step that fails may have found an input that the tests have missed.
  unsigned Suspects = 0;
  auto RunSuspects = [&](Comparer &Logic, const Lits &Inputs) {
    Logic.OnFault = [&, Inputs](function_ref<bool(Lit)> ValueOf) {
      InputVector Vector;
      const Lit *Next = Inputs.data();
      for (const auto &Ports : Widths) {
        APInt &Value = Vector.emplace_back().Bits = APInt(Ports.first, 0);
        for (unsigned Bit = 0; Bit < Ports.first; ++Bit)
          Value.setBitVal(Bit, ValueOf(*Next++));
      }
      if (++Suspects <= MaxSuspects)
        Runs.compare(std::move(Vector));
    };
  };

  const Instruction *End = &F.back().back();
  SumAlgebra Algebra(Hints.Words, Opts, /*DefinesSums=*/true);
  if (!Algebra.isWellFormed() || !Algebra.areFreeInputs(Hints.Inputs) ||
      Hints.Inputs.size() != Whole.Gates.inputs().size())
    return {checkNetlist(F, Whole, Widths, Opts.Seed),
            {{End, Algebra.F.isFull()
                       ? "the whole function is too large for a formula"
                       : "the hints for the whole function are wrong"}}};
  RunSuspects(Algebra.Logic, Algebra[Hints.Inputs]);
  auto [Gaps, IsEverDefined] = proveRun(F, Widths, Hints, Algebra, Opts);

  if (Opts.Progress)
    Opts.Progress("proving " + Twine(Hints.Built.Sums.size()) + " sums");
  GateProver Gates(Hints.Words, Hints.Built, Hints.Steps, Algebra, Opts);
  const Lits Inputs = Gates.F.variables(Hints.Inputs.size());
  for (auto [S, Variable] : zip_equal(Hints.Inputs, Inputs))
    Gates.bindInput(S, Variable);
  RunSuspects(Gates.Logic, Inputs);
  Gates.proveSums(Hints.MergedAddends, /*StopsAtGap=*/false);
  Gates.proveOutputs();
  const Lits Wanted = Gates.outputsFor(Hints.Outputs);
  auto SourceOf = [&](uint32_t Origin) {
    return Origin && Origin < Hints.Run.Sources.size()
               ? Hints.Run.Sources[Origin]
               : End;
  };
  for (uint32_t Origin : Gates.Gaps)
    Gaps.push_back({SourceOf(Origin), "its gates are not shown to compute it"});
  // A faithful netlist hashes to the very nodes of the design.
  if (!Gates.Logic.areEqual(encodeNetlist(Gates.F, Whole, Inputs), Wanted, {}))
    Gaps.push_back({End, "the netlist is not shown to be the proved design"});
  if (Algebra.F.isFull() || Gates.F.isFull())
    Gaps = {{End, "the whole function is too large for a formula"}};

  // The tests guard a proof too, against a fault in the prover.
  if (Opts.TriesTests)
    Runs.run(Opts.Seed);
  Verdict Tested = Runs.verdict();
  if (Tested.Result != Verdict::Different && Gaps.empty() &&
      (IsEverDefined || Tested.Vectors > 0))
    Tested.Result = Verdict::Proved;
  NetlistVerdict Result{std::move(Tested), std::move(Gaps)};
  for (const WordRound &Round : Hints.Steps.WordRounds)
    for (const WordEquation &Equation : Round.Equations)
      if (std::holds_alternative<ByReciprocal>(Equation.Reason))
        Result.ByErrorBound.push_back(SourceOf(Equation.Origin));
  return Result;
}

} // namespace igef
