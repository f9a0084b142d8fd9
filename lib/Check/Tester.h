//===- Tester.h - Run two functions side by side --------------------------===//

#ifndef IGEF_LIB_CHECK_TESTER_H
#define IGEF_LIB_CHECK_TESTER_H

#include "Coverage.h"
#include "Outside.h"
#include "igef/Check/Equivalence.h"

namespace igef {

class Tester {
public:
  /// With \p IsCircuit, \p After may do anything where \p Before traps.
  Tester(const llvm::Function &Before, const llvm::Function &After,
         const Signature &Parameters, const CheckOptions &Opts,
         bool IsCircuit = false);

  /// Runs one vector, and several times if it freezes poison. It is undecided
  /// if the old side gives nothing to compare. If the new side needs more of
  /// some memory, it runs again with no more than the old side needs.
  Verdict compare(const InputVector &Inputs);

  /// Runs the vectors of Vectors.h and then those of a solver, within a bound
  /// on the work.
  Verdict run();

private:
  RunOptions optionsFor(OutsideWorld &World) const;
  Outcome runSide(const llvm::Function &F, const InputVector &Inputs,
                  const RunOptions &Run);
  /// Whether the old code has promised that \p Inputs do not overlap so.
  bool overlapsWrongly(const InputVector &Inputs, OutsideWorld &World);
  /// The verdict on two runs that differ.
  Verdict report(const InputVector &Inputs, OutsideWorld &World,
                 const Outcome &Old, const Outcome &New);
  std::optional<Verdict> compareChoices(const InputVector &Inputs,
                                        OutsideWorld &World, const Outcome &New,
                                        uint64_t Seed);
  Verdict compareIn(const InputVector &Inputs, OutsideWorld &World);
  Verdict compareOnce(const InputVector &Inputs, CallResults Wanted = {});

  const llvm::Function &Before;
  const llvm::Function &After;
  const Signature &Parameters;
  const CheckOptions &Opts;
  bool IsCircuit;
  const std::vector<llvm::StringRef> GlobalNames;
  const std::vector<llvm::APInt> Literals;
  /// For what outside code returns and writes.
  ValuePicker Replies;
  Coverage Covered;
  /// The vectors that were the first to take some way.
  std::vector<InputVector> Pioneers;
  Deadline Limit = Deadline::never();
  uint64_t Steps = 0;
  unsigned ChoiceQuestions = 0;
  /// Whether some run of the old side has.
  bool HasGivenUp = false, CallsOutside = false;
  /// Whether the last run of the new side has frozen poison.
  bool HasChosen = false;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_TESTER_H
