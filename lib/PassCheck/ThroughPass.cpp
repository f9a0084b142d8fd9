//===- ThroughPass.cpp - A multiplier against its gates -------------------===//
//
// No solver proves a wide multiplier against gates whose structure it is not
// told. The pass can tell it, by building those gates again. Both steps from
// there are proofs, so a wrong guess at its options can only lose the proof.
//
//===----------------------------------------------------------------------===//

#include "Check/Signature.h"
#include "igef/PassCheck/PassCheck.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {

/// With the right options the gates are the same, and the proof is at once. So
/// a wrong guess gets only this share of the time.
constexpr double TimePerGuess = 0.1;

static size_t countProducts(const Function &Top) {
  size_t Count = 0;
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Global))
      Count += count_if(instructions(F), [](const Instruction &I) {
        const auto *Checked = dyn_cast<WithOverflowInst>(&I);
        return I.isIntDivRem() || I.getOpcode() == Instruction::Mul ||
               (Checked && Checked->getBinaryOp() == Instruction::Mul);
      });
  return Count;
}

/// The options as they are given, and then with what is most often added.
static SmallVector<Options> guessOptions(Options Given) {
  Given.Scope = Scope::Datapath;
  SmallVector<Options> Guesses;
  for (StringRef More : {"", "min-skew=0", "algorithm=optimal",
                         "algorithm=optimal;min-skew=0"}) {
    Options Guess = Given;
    cantFail(Guess.parse(More));
    if (!errorToBool(Guess.validate()) &&
        none_of(Guesses,
                [&](const Options &X) { return X.str() == Guess.str(); }))
      Guesses.push_back(std::move(Guess));
  }
  return Guesses;
}

bool proveThroughPass(const Function &Before, const Function &After,
                      const Options &PassOpts, const CheckOptions &Opts) {
  const size_t Left = countProducts(After);
  if (PassOpts.Target != Target::Circuit || countProducts(Before) <= Left)
    return false;
  CheckOptions OnlyProof{Opts.Seed, Opts.TimeLimit * TimePerGuess};
  OnlyProof.TriesTests = false;
  const auto Needed = reachableGlobals(Before);
  for (const Options &Guess : guessOptions(PassOpts)) {
    ValueToValueMapTy Copies;
    const std::unique_ptr<Module> M = CloneModule(
        *Before.getParent(), Copies,
        [&](const GlobalValue *Global) { return Needed.contains(Global); });
    const auto Rewrites =
        expectedToOptional(checkRewrites(*M, Guess, OnlyProof));
    const Function &Copy = *cast<Function>(Copies[&Before]);
    if (Rewrites && countProducts(Copy) <= Left &&
        all_of(*Rewrites,
               [](const FunctionVerdict &V) {
                 return V.Outcome.Result == Verdict::Proved;
               }) &&
        checkFunction(Copy, After, OnlyProof).Result == Verdict::Proved)
      return true;
  }
  return false;
}

} // namespace igef
