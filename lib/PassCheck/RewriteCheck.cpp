//===- RewriteCheck.cpp - Check each rewrite where it stands --------------===//
//
// The instructions that a rewrite replaces and those that it emitted are copied
// into two small functions of its operands. So the code around them, with its
// loops, memory and calls, plays no part.
//
//===----------------------------------------------------------------------===//

#include "BranchProof.h"
#include "Check/Tester.h"
#include "CpuCheck.h"
#include "DatapathProof.h"
#include "Excerpt.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Pipeline.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Support/Error.h"
#include "igef/Transform/Apply.h"
#include "igef/Transform/ExposeChains.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"

using namespace llvm;

namespace igef {

/// A formula gives an operand one value, but an undef can differ at each use.
static bool readsUndefTwice(const Rewrite &R, const OperandFacts &Facts,
                            ArrayRef<Value *> Steps) {
  SmallPtrSet<const Value *, 4> Fickle;
  for (Value *Operand : R.Operands)
    if (!Facts.isDefined(Operand))
      Fickle.insert(Operand);
  return any_of(Steps, [&](const Value *V) {
    if (const auto *Cast = dyn_cast<BitCastInst>(V))
      V = Cast->getOperand(0);
    const auto *Lane = dyn_cast<ExtractElementInst>(V);
    return Fickle.contains(V) ||
           (Lane && Fickle.contains(Lane->getVectorOperand()));
  });
}

static bool reliesOnUnconfirmedBits(const Rewrite &R,
                                    const OperandFacts &Facts) {
  for (auto [Operand, Assumed] : zip_equal(R.Operands, R.Arrivals)) {
    const BitArrival *Bit = Assumed.data();
    for (const KnownBits &Lane : Facts.bitsOf(Operand))
      for (unsigned Index = 0; Index < Lane.getBitWidth(); ++Index, ++Bit)
        if (Bit->isConstant() && !(Bit->isOne() ? Lane.One : Lane.Zero)[Index])
          return true;
  }
  return false;
}

/// Keeps the worse verdict in \p Total, and counts the vectors of both.
static void keepWorse(Verdict &Total, Verdict One) {
  const uint64_t Vectors = Total.Vectors + One.Vectors;
  if (One.Result > Total.Result) {
    Total = std::move(One);
    Total.IsExhaustive = false;
  }
  Total.Vectors = Vectors;
}

/// Gates for floats are held to the one result that a circuit promises, where
/// LLVM would allow several.
static Verdict checkExcerpt(const Function &Before, const Function &After,
                            const CheckOptions &Opts) {
  if (!Opts.TriesTests || none_of(instructions(Before), computesWithFloats))
    return checkFunction(Before, After, Opts);
  Expected<Signature> Parameters = commonSignature(Before, After);
  if (!Parameters)
    return {Verdict::Undecided, 0, false, toString(Parameters.takeError())};
  Verdict Run =
      Tester(Before, After, *Parameters, Opts, /*IsCircuit=*/true).run();
  if (Run.Result == Verdict::Tested)
    Run.Reason = "no proof: it has floating-point arithmetic";
  return Run;
}

static Verdict checkRewrite(const Rewrite &R, const EmittedCode &Emitted,
                            const OperandFacts &Facts, CheckOptions Opts) {
  if (readsUndefTwice(R, Facts, Emitted.Steps))
    return {Verdict::Undecided, 0, false,
            "it reads a value that may be undef without a freeze"};
  Opts.startProof();
  if (R.How && Opts.TriesProof &&
      none_of(make_pointee_range(R.How->Region), computesWithFloats) &&
      proveDatapath(R, Emitted, Facts, Opts))
    return {Verdict::Proved};

  // Each result on its own, so that what is undefined in one excuses no other.
  Opts.TimeLimit /= Emitted.Replacements.size();
  std::vector<Excerpt::Operand> Operands;
  for (Value *V : R.Operands)
    Operands.push_back({V, Facts.isDefined(V), Facts.bitsOf(V)});
  Verdict Total{Verdict::Proved};
  for (const auto &[Old, Parts] : Emitted.Replacements) {
    Module Scratch("excerpts", R.Root->getContext());
    Scratch.setDataLayout(R.Root->getDataLayout());
    Excerpt Before(Scratch, Operands, Old->getType()),
        After(Scratch, Operands, Old->getType());
    if (!Before.finish(Old) || !After.finish(Parts))
      return {Verdict::Undecided, 0, false, "it reads more than its operands"};
    keepWorse(Total, checkExcerpt(Before.function(), After.function(), Opts));
  }
  // The counterexample may then be one that the operands can never take.
  if (Total.Result == Verdict::Different && reliesOnUnconfirmedBits(R, Facts))
    return {Verdict::Undecided, 0, false,
            "it relies on constant bits that could not be confirmed"};
  return Total;
}

static std::string locate(const Instruction &Root, size_t Index) {
  std::string Where =
      "rewrite " + std::to_string(Index + 1) + " (" + describe(Root);
  if (Root.hasName())
    Where += " %" + Root.getName().str();
  if (const DebugLoc &Location = Root.getDebugLoc())
    Where += ", line " + std::to_string(Location.getLine());
  return Where + ")";
}

Expected<std::vector<FunctionVerdict>>
checkRewrites(Module &M, const Options &PassOpts, const CheckOptions &Opts) {
  if (PassOpts.Target == Target::Cpu)
    return checkCpuRewrites(M, PassOpts, Opts);
  std::vector<FunctionVerdict> Verdicts;
  Planner Plans(PassOpts);
  Pipeline Passes;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    exposeChains(F, PassOpts, Passes.Functions, [](const Refusal &) {});
    FunctionVerdict Total{F.getName().str(), {Verdict::Proved}};
    auto Count = [&](Verdict One, const std::string &Where, unsigned Rewrites) {
      Total.Rewrites += Rewrites;
      if (One.Result == Verdict::Proved)
        Total.ProvedRewrites += Rewrites;
      One.Reason = Where + (One.Reason.empty() ? "" : ": " + One.Reason);
      keepWorse(Total.Outcome, std::move(One));
    };
    flattenBranches(
        F, Passes.Functions, Plans,
        {[](const BranchRegion &) { return true; },
         [&](const BranchRegion &Region, const StraightCode &Code) {
           CheckOptions Own = Opts;
           Own.startProof();
           Count(proveStraightCode(Region, Code, Own)
                     ? Verdict{Verdict::Proved}
                     : Verdict{Verdict::Undecided, 0, false,
                               "its straight code is not proved"},
                 locate(*Region.Fork->getTerminator(), Total.Rewrites), 1);
         },
         [](const Refusal &) {}});
    Expected<Plan> Planned =
        Plans.plan(F, Passes.Functions, /*WithBaseline=*/false);
    if (!Planned)
      return Planned.takeError();
    if (Planned->Rewrites.empty() && !Total.Rewrites)
      continue;

    const OperandFacts Facts(F, *Planned);
    const size_t Branches = Total.Rewrites;
    const std::vector<EmittedCode> Emitted = emitRewrites(Planned->Rewrites);
    for (auto [Index, R, Code] : enumerate(Planned->Rewrites, Emitted)) {
      const std::string Where = locate(*R.Root, Branches + Index);
      if (Opts.Progress)
        Opts.Progress(F.getName() + ": " + Where + " of " +
                      Twine(Branches + Emitted.size()));
      Count(checkRewrite(R, Code, Facts, Opts), Where, R.Operations.size());
    }
    replaceRewritten(Planned->Rewrites, Emitted);
    if (verifyFunction(F))
      Total.Outcome = {Verdict::Undecided, 0, false,
                       "the rewritten function is not valid IR"};
    Verdicts.push_back(std::move(Total));
  }
  return Verdicts;
}

} // namespace igef
