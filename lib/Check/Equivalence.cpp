//===- Equivalence.cpp - Is the new code a refinement of the old? ---------===//

#include "igef/Check/Equivalence.h"
#include "Prover.h"
#include "Tester.h"
#include "igef/Analysis/Annotations.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

StringRef Verdict::name() const {
  static constexpr StringLiteral Names[] = {"proved", "tested", "undecided",
                                            "different"};
  return Names[Result];
}

Verdict checkFunction(const Function &Before, const Function &After,
                      const CheckOptions &Opts) {
  Expected<Signature> Parameters = commonSignature(Before, After);
  if (!Parameters)
    return {Verdict::Undecided, 0, false, toString(Parameters.takeError())};
  Tester Runs(Before, After, *Parameters, Opts);
  if (!Opts.TriesProof)
    return Runs.run();

  ProofResult Proof = prove(Before, After, *Parameters, Opts);
  if (Proof.IsProved)
    return {};
  if (Proof.Suspect) {
    if (Verdict Confirmed = Runs.compare(*Proof.Suspect);
        Confirmed.Result == Verdict::Different)
      return Confirmed;
    Proof.Reason = "it depends on the choice of an undef or a frozen poison";
  }
  Verdict Result = Runs.run();
  if (Result.Result != Verdict::Different)
    Result.Reason +=
        (Result.Reason.empty() ? "no proof: " : "; no proof: ") + Proof.Reason;
  return Result;
}

std::vector<FunctionVerdict> checkModules(const Module &Before,
                                          const Module &After,
                                          const CheckOptions &Opts) {
  std::vector<FunctionVerdict> Verdicts;
  for (const Function &Old : Before) {
    // Networks are checked in their callers, and their names mean nothing.
    if (Old.isDeclaration() || Old.hasFnAttribute(NetworkAttribute))
      continue;
    const Function *New = After.getFunction(Old.getName());
    bool IsMissing = !New || New->isDeclaration();
    // The optimizer may inline such a function, or change its type. Its callers
    // are still checked.
    if (Old.isDiscardableIfUnused() &&
        (IsMissing || New->getFunctionType() != Old.getFunctionType()))
      continue;
    if (Opts.Progress)
      Opts.Progress(Old.getName());
    Verdicts.push_back({Old.getName().str(),
                        IsMissing
                            ? Verdict{Verdict::Undecided, 0, false,
                                      "the second file does not define it"}
                            : checkFunction(Old, *New, Opts)});
  }
  return Verdicts;
}

} // namespace igef
