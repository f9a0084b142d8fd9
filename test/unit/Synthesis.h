//===- Synthesis.h - A netlist with the hints for its proof -----*- C++ -*-===//

#ifndef IGEF_TEST_UNIT_SYNTHESIS_H
#define IGEF_TEST_UNIT_SYNTHESIS_H

#include "igef/Optimize/Synthesize.h"
#include "igef/Proof/NetlistProof.h"
#include "igef/Synth/Extract.h"

namespace igef::test {

/// A function, with its netlist and all that lies between.
class Synthesis {
public:
  explicit Synthesis(llvm::Function &F, const DelayModel &Model = {},
                     Objective Goal = Objective::Balanced, bool IsDraft = false,
                     const AdderStyle &Style = {findAlgorithm("optimal")})
      : F(F), Source(llvm::cantFail(extract(
                  F, Model, 1 << 22, [](const llvm::Twine &) {}, &Run))),
        Built(build(Goal, IsDraft, Style)) {}

  Netlist netlist() const {
    return {"f", Built.Gates, Built[Source.Inputs], Built.Outputs, {}, {}};
  }

  /// Without the tests, which would catch most mutants before the proof could.
  NetlistVerdict prove(const Netlist &Whole, int Seconds = 10) const {
    CheckOptions Opts;
    Opts.TimeLimit = std::chrono::seconds(Seconds);
    Opts.TriesTests = false;
    return proveNetlist(F, Whole, Source.ArgumentBits,
                        {Run, Source.Logic, Source.Inputs, Source.Outputs,
                         Built, MergedAddends, Steps},
                        Opts);
  }

  llvm::Function &F;
  RunRecord Run;
  Extraction Source;
  std::vector<std::vector<Addend>> MergedAddends;
  StepHints Steps;
  Design Built;

private:
  Design build(Objective Goal, bool IsDraft, const AdderStyle &Style) {
    SynthesisOptions Opts{Style};
    Opts.MergedAddends = &MergedAddends;
    Opts.Hints = &Steps;
    Opts.Goal = Goal;
    Opts.IsDraft = IsDraft;
    NetworkCache Cache;
    return synthesize(Source.Logic, Source.Outputs, Opts, Cache);
  }
};

/// Changes the kind of a gate, or the polarity of one of its inputs.
inline void mutate(Circuit &C, uint32_t Id, unsigned How) {
  Gate &G = const_cast<Gate &>(C.gates()[Id]);
  if (How % 3 == 0)
    G.A = ~G.A;
  else
    G.Op = Gate::Kind(Gate::And + (G.Op - Gate::And + How % 3) % 3);
}

} // namespace igef::test

#endif // IGEF_TEST_UNIT_SYNTHESIS_H
