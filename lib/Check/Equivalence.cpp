//===- Equivalence.cpp - Is the new code a refinement of the old? ---------===//

#include "igef/Check/Equivalence.h"
#include "Contract.h"
#include "Prover.h"
#include "Symbols.h"
#include "Tester.h"
#include "Unmodelled.h"
#include "igef/Analysis/Annotations.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

StringRef Verdict::name() const {
  static constexpr StringLiteral Names[] = {"proved", "tested", "undecided",
                                            "different"};
  return Names[Result];
}

static Verdict undecided(std::string Reason) {
  return {Verdict::Undecided, 0, false, std::move(Reason)};
}

static ProofResult proveEitherWay(const Function &Before, const Function &After,
                                  const Signature &Parameters,
                                  CheckOptions Opts) {
  Opts.startProof();
  return Opts.ProveOtherwise && Opts.ProveOtherwise(Before, After, Opts)
             ? ProofResult{true}
             : prove(Before, After, Parameters, Opts);
}

Verdict checkFunction(const Function &Before, const Function &After,
                      const CheckOptions &Opts) {
  Expected<Signature> Parameters = commonSignature(Before, After);
  if (!Parameters)
    return undecided(toString(Parameters.takeError()));
  if (std::string Change = findChangedInterface(Before, After); !Change.empty())
    return undecided(std::move(Change));

  // What is wrong, or may be, though no run can show it.
  std::string Unseen;
  ProofResult Proof;
  if (std::optional<Unmodelled> Found = findUnmodelled(Before, After))
    (Found->IsChange ? Unseen : Proof.Reason) = Found->Reason;
  else if (Opts.TriesProof)
    Proof = proveEitherWay(Before, After, *Parameters, Opts);
  if (Proof.IsProved)
    return {Verdict::Proved};
  if (!Opts.TriesTests)
    return undecided(Unseen + Proof.Reason);

  Tester Runs(Before, After, *Parameters, Opts);
  if (Proof.Suspect) {
    if (Verdict Confirmed = Runs.compare(*Proof.Suspect);
        Confirmed.Result == Verdict::Different)
      return Confirmed;
    Unseen = std::exchange(
        Proof.Reason,
        "it depends on the choice of an undef or a frozen poison");
  }
  Verdict Result = Runs.run();
  if (Result.Result == Verdict::Different)
    return Result;
  if (!Unseen.empty())
    return undecided(std::move(Unseen));
  if (Opts.TriesProof)
    Result.Reason +=
        (Result.Reason.empty() ? "no proof: " : "; no proof: ") + Proof.Reason;
  return Result;
}

/// Why \p Old cannot be held against \p New; empty if it can.
static std::string findMismatch(const Function &Old, const Function *New) {
  if (!New || New->isDeclaration())
    return "the second file does not define it";
  if (!areSameType(New->getFunctionType(), Old.getFunctionType()))
    return "the two functions differ in type";
  return Old.hasLocalLinkage() && !Old.hasAddressTaken()
             ? findChangedInterface(Old, *New)
             : "";
}

/// Whether the optimizer may inline \p Old and drop it, or give it the new
/// interface of \p New. Its callers are still checked.
static bool mayGoOrChange(const Function &Old, const Function *New) {
  if (!Old.isDiscardableIfUnused() || !New)
    return Old.isDiscardableIfUnused();
  // No other file has a copy of a static function.
  return New->isDeclaration()
             ? !Old.hasLocalLinkage() || New->use_empty()
             : New->hasLocalLinkage() && !New->hasAddressTaken();
}

/// The optimizer may fit a static function to what its callers pass. It then
/// differs on other inputs, which is no fault if all those callers are proved.
static void dropSpecialized(const Module &Before,
                            std::vector<FunctionVerdict> &Verdicts) {
  StringSet<> Proved;
  for (const FunctionVerdict &Each : Verdicts)
    if (Each.Outcome.Result == Verdict::Proved)
      Proved.insert(Each.Name);
  erase_if(Verdicts, [&](const FunctionVerdict &Each) {
    const Function *Old = Before.getFunction(Each.Name);
    return Each.Outcome.Result > Verdict::Tested && Old &&
           Old->hasLocalLinkage() && !Old->hasAddressTaken() &&
           !Old->use_empty() && all_of(Old->users(), [&](const User *U) {
             const auto *Call = dyn_cast<Instruction>(U);
             return Call && Proved.contains(Call->getFunction()->getName());
           });
  });
}

/// Appends a verdict for each alias or variable that may have changed.
static void checkOtherSymbols(const Module &Before, const Module &After,
                              const CheckOptions &Opts,
                              std::vector<FunctionVerdict> &Verdicts) {
  auto Report = [&](const GlobalValue &Global, StringRef Change) {
    if (!Change.empty())
      Verdicts.push_back(
          {"@" + Global.getName().str(), undecided(Change.str())});
  };
  for (const GlobalValue &Old : Before.global_values()) {
    // The optimizer gives a static function the name of its alias.
    const auto *Alias = dyn_cast<GlobalAlias>(&Old);
    const auto *Was = Alias ? dyn_cast<Function>(Alias->getAliasee()) : nullptr;
    const Function *Is = After.getFunction(Old.getName());
    if (Was && Is && !Is->isDeclaration() &&
        findChangedLinkage(Old, *Is).empty())
      Verdicts.push_back({Old.getName().str(), checkFunction(*Was, *Is, Opts)});
    else
      Report(Old, findChangedEntry(Old, After));
  }
  for (StringRef List : {"llvm.global_ctors", "llvm.global_dtors"})
    if (const GlobalVariable *New = After.getNamedGlobal(List);
        New && !Before.getNamedGlobal(List))
      Report(*New, "only the second file has it");
}

std::vector<FunctionVerdict> checkModules(const Module &Before,
                                          const Module &After,
                                          const CheckOptions &Opts) {
  std::vector<FunctionVerdict> Verdicts, PassedOver;
  for (const Function &Old : Before) {
    if (Old.isDeclaration())
      continue;
    const Function *New = After.getFunction(Old.getName());
    // Networks are checked in their callers, and their names mean nothing.
    const bool IsNetwork = Old.hasFnAttribute(NetworkAttribute);
    const Verdict Mismatch =
        undecided(IsNetwork ? "it is a network that nothing calls"
                            : findMismatch(Old, New));
    if (IsNetwork || (mayGoOrChange(Old, New) && !Mismatch.Reason.empty())) {
      PassedOver.push_back({Old.getName().str(), Mismatch});
      continue;
    }
    if (Opts.Progress)
      Opts.Progress(Old.getName());
    Verdicts.push_back(
        {Old.getName().str(), !New || New->isDeclaration()
                                  ? Mismatch
                                  : checkFunction(Old, *New, Opts)});
  }
  dropSpecialized(Before, Verdicts);
  if (Verdicts.empty())
    Verdicts = std::move(PassedOver);

  checkOtherSymbols(Before, After, Opts, Verdicts);
  return Verdicts;
}

} // namespace igef
