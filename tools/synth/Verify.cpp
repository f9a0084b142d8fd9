//===- Verify.cpp - Check each step to the module -------------------------===//

#include "Verify.h"
#include "../common/Tool.h"
#include "igef/Clock/Trace.h"
#include "igef/Proof/ClockProof.h"

using namespace llvm;

namespace igef {

/// What is not proved of the steps after synthesize(); empty if all are.
static StringRef findUnprovedStep(const Task &Job, const Solution &Chosen,
                                  const CheckOptions &Opts) {
  const ClockedNetlist *Machine = Chosen.From->Machine.get();
  for (const auto &Step : Chosen.CarrySaves) {
    const auto [Word, Next] =
        signalsOfWord(Job.Program, Machine->Registers[Step->First].Word);
    if (Word.size() != Step->Width ||
        !isAccumulator(Job.Program.Result.Logic, Word, Next) ||
        !proveCarrySave(*Machine, *Step, Opts))
      return "that the carry-save form keeps the total";
    Machine = &Step->After;
  }
  if (Chosen.Pruned && !provePruning(*Machine, *Chosen.Pruned, Opts))
    return "that the state which is left out does not matter";
  if (Job.Clocked && !proveStages(Chosen.machine(), *Chosen.Module, Opts))
    return "that the registers keep the calls apart";
  return {};
}

NetlistVerdict verify(const Task &Job, const Solution &Chosen,
                      const CheckOptions &Opts) {
  const Function &Top = *Job.Program.Code.Top;
  const Extraction &Source = Job.Program.Result;
  const Candidate &From = *Chosen.From;
  showProgress("simulating");
  NetlistVerdict Checked =
      Opts.TriesProof
          ? proveNetlist(Top, *From.Whole, Source.ArgumentBits,
                         {Job.Program.Run, Source.Logic, Source.Inputs,
                          Source.Outputs, From.Built, From.MergedAddends,
                          From.Steps},
                         Opts)
          : NetlistVerdict{checkNetlist(Top, *From.Whole, Source.ArgumentBits)};
  if (Checked.Outcome.Result == Verdict::Different ||
      (!Job.Clocked && !Chosen.Cells))
    return Checked;

  const std::vector<Cycle> Trace =
      traceMachine(*From.Machine, *Chosen.Module, false);
  std::optional<ClockedNetlist> Cells;
  if (Chosen.Cells)
    Cells = asGates(*Chosen.Cells, *Chosen.Module, Job.Cells->library());
  if (const std::optional<size_t> Wrong =
          findWrongCycle(Cells ? *Cells : *Chosen.Module, Trace))
    return {{Verdict::Different, 0, false,
             (Cells ? "its cells differ in cycle " : "it differs in cycle ") +
                 std::to_string(*Wrong)}};
  if (!Opts.TriesProof)
    return Checked;

  showProgress("proving the stages and the cells");
  StringRef Gap = findUnprovedStep(Job, Chosen, Opts);
  if (Gap.empty() && Cells &&
      !orExit(Job.Cells->areEquivalent(Chosen.Module->Logic, Cells->Logic,
                                       Opts.TimeLimit)))
    Gap = "that the cells compute what the gates do";
  if (!Gap.empty()) {
    Checked.Outcome.Result = std::max(Checked.Outcome.Result, Verdict::Tested);
    Checked.Gaps.push_back({&Top.back().back(), Gap.str()});
  }
  return Checked;
}

} // namespace igef
