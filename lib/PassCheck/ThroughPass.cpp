//===- ThroughPass.cpp - A compressor tree against its gates --------------===//
//
// No solver proves a wide product, or a sum of many words, against gates whose
// structure it is not told. The pass can tell it, by building those gates
// again. Both steps from there are proofs, so a wrong guess at its options can
// only lose the proof.
//
//===----------------------------------------------------------------------===//

#include "Check/Signature.h"
#include "HoldsInTime.h"
#include "igef/Analysis/Lanes.h"
#include "igef/PassCheck/PassCheck.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {

/// The rest of the time is left for the prover.
constexpr double TimeForGuesses = 0.75;
/// With the right options the gates are the same, and the proof is at once. So
/// a wrong guess gets only this share of the time.
constexpr double TimePerGuess = 0.1;

namespace {
/// In a function and in those that it calls.
struct Census {
  explicit Census(const Function &Top);

  size_t Products = 0;
  size_t Adds = 0;
  size_t Logic = 0;
};
} // namespace

Census::Census(const Function &Top) {
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Global))
      for (const Instruction &I : instructions(F)) {
        const auto *Checked = dyn_cast<BinaryOpIntrinsic>(&I);
        const unsigned Opcode = Checked ? unsigned(Checked->getBinaryOp())
                                : reductionOpcode(I) ? reductionOpcode(I)
                                                     : I.getOpcode();
        Products += I.isIntDivRem() || Opcode == Instruction::Mul;
        Adds += (Opcode == Instruction::Add || Opcode == Instruction::Sub) *
                (reductionOpcode(I) ? 2 : 1);
        Logic += I.isBitwiseLogicOp();
      }
}

/// The options as they are given. For a product, which nothing else can prove,
/// also with what is most often added.
static SmallVector<Options> guessOptions(const Options &Given,
                                         bool HasProduct) {
  SmallVector<Options> Guesses = {Given};
  for (StringRef More :
       {"scope=datapath", "goal=depth", "scope=datapath;min-skew=0",
        "scope=datapath;algorithm=optimal",
        "scope=datapath;algorithm=optimal;min-skew=0"}) {
    Options Guess = Given;
    if (HasProduct && !errorToBool(Guess.parse(More)) &&
        none_of(Guesses,
                [&](const Options &X) { return X.str() == Guess.str(); }))
      Guesses.push_back(std::move(Guess));
  }
  return Guesses;
}

bool proveThroughPass(const Function &Before, const Function &After,
                      const Options &PassOpts, const CheckOptions &Opts) {
  const Census Old(Before), Left(After);
  // Later passes turn some masks into products, so fewer of those is no test.
  constexpr size_t MinNewLogic = 64;
  const bool HasGates = Left.Logic >= Old.Logic + MinNewLogic,
             HasProduct = Old.Products > (HasGates ? 0 : Left.Products);
  // The prover needs no help with a lone add.
  if (PassOpts.Target != Target::Circuit ||
      !(HasProduct || (HasGates && Old.Adds > 1)))
    return false;
  CheckOptions OnlyProof{Opts.Seed, Opts.TimeLimit};
  OnlyProof.TriesTests = false;
  CheckOptions Brief = OnlyProof;
  Brief.TimeLimit *= TimePerGuess;
  const auto Needed = reachableGlobals(Before);
  auto Fits = [&](const Options &Guess) {
    ValueToValueMapTy Copies;
    const std::unique_ptr<Module> M = CloneModule(
        *Before.getParent(), Copies,
        [&](const GlobalValue *Global) { return Needed.contains(Global); });
    const auto Rewrites =
        expectedToOptional(checkRewrites(*M, Guess, OnlyProof));
    const Function &Copy = *cast<Function>(Copies[&Before]);
    return Rewrites && Census(Copy).Products <= Left.Products &&
           all_of(*Rewrites,
                  [](const FunctionVerdict &V) {
                    return V.Outcome.Result == Verdict::Proved;
                  }) &&
           checkFunction(Copy, After, Brief).Result == Verdict::Proved;
  };
  // The pass knows no time limit, since its result must not vary.
  return holdsInTime(Deadline(Opts.timeLeft() * TimeForGuesses), [&] {
    return any_of(guessOptions(PassOpts, HasProduct), Fits);
  });
}

} // namespace igef
