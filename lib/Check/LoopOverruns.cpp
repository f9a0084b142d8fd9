//===- LoopOverruns.cpp - Do loops keep their bounds? ---------------------===//

#include "Explorer.h"
#include "NetlistTester.h"
#include "igef/Check/CircuitSource.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

constexpr uint64_t StepsForOverruns = 20'000'000;

Verdict checkLoopBounds(const Function &F, PortWidths Widths,
                        const CheckOptions &Opts) {
  const Signature Parameters = circuitSignature(F, Widths);
  const std::vector<StringRef> Globals = usedGlobalNames(&F);
  Verdict Result{Verdict::Tested};
  uint64_t Steps = 0;
  bool HasGivenUp = false;
  auto Keeps = [&](InputVector Inputs) {
    for (auto [Input, P] : zip_equal(Inputs, Parameters))
      Input = {Input.Bits.zextOrTrunc(P.Width)};
    const Outcome Run = interpret(
        F, Parameters, Inputs,
        {std::nullopt, StepsForOverruns, Globals, /*IsCircuit=*/true});
    Steps += Run.Steps;
    HasGivenUp |= Run.Status == Outcome::GaveUp;
    Result.Vectors += Run.isRunning();
    const StringRef Message = StringRef(Run.Reason).split(LoopOverrun).second;
    if (Run.Status != Outcome::Trapped || Message.empty())
      return true;
    Result = {Verdict::Different, 0, false, Message.rtrim('\'').str()};
    for (auto [Arg, Input, Ports] : zip_equal(F.args(), Inputs, Widths))
      if (Ports.first)
        Result.Witness.Inputs.emplace_back(
            Arg.hasName() ? Arg.getName().str()
                          : "arg" + utostr(Arg.getArgNo()),
            toString(Input.Bits, Input.Bits.getBitWidth() > 64 ? 16 : 10, false,
                     true));
    return false;
  };

  const bool HasSeenAll =
      forEachPortVector(Widths, Opts.Seed, [&](InputVector Inputs) {
        return Keeps(std::move(Inputs)) && Steps < StepsForOverruns;
      });
  if (Result.Result == Verdict::Different)
    return Result;
  if (HasSeenAll && !HasGivenUp)
    return {Verdict::Proved, Result.Vectors, /*IsExhaustive=*/true};
  const TrapSearch Found = findTrap(
      F, Parameters, LoopOverrun,
      Opts.TriesProof ? std::optional(Deadline(Opts.TimeLimit)) : std::nullopt);
  if (Found.IsNever)
    return {Verdict::Proved};
  if (Found.Suspect)
    Keeps(*Found.Suspect);
  return Result;
}

} // namespace igef
