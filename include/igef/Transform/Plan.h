//===- Plan.h - What the pass will do to a function -----------------------===//

#ifndef IGEF_TRANSFORM_PLAN_H
#define IGEF_TRANSFORM_PLAN_H

#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Lowering/Refusal.h"
#include "igef/Transform/BitwiseCode.h"

namespace igef {

/// Where a compressor tree ends and its adder starts. igef-check takes this as
/// a hint of where to cut its proof, and trusts none of it.
struct AdderCut {
  /// The bits of one row, and then those of the other.
  std::vector<StepSignal> Rows = {};
  bool CarryIn = false;
  /// The bit of the result at which the rows start.
  unsigned Shift = 0;
};

/// The code that will stand for one instruction.
struct Rewrite {
  llvm::Instruction *Root;
  /// The values that the code reads, and what it assumes of their bits.
  llvm::SmallVector<llvm::Value *, 2> Operands = {};
  llvm::SmallVector<Profile, 2> Arrivals = {};
  /// Its results are the value and, for an overflow intrinsic, the flag.
  BitwiseCode Code = BitwiseCode();
  Form Shape = Form::Bits;

  Time Skew = 0;
  CircuitStats Stats = {};
  /// The same with Sklansky adders, if the plan was asked to compare.
  CircuitStats Baseline = {};

  /// The instructions between the operands and the root, which go with it
  /// unless
  /// something else reads them.
  std::vector<llvm::Instruction *> Inner = {};
  AdderCut Cut = {};

  /// An upper bound: it counts a freeze for each operand, and the repacking of
  /// an overflow intrinsic's pair.
  unsigned addedInstructions() const {
    return Code.numInstructions() + Operands.size() +
           2 * Code.results().size() - 3;
  }
};

struct Plan {
  /// Each after those that feed it.
  std::vector<Rewrite> Rewrites;
  std::vector<Refusal> Refusals;
};

/// Decides every rewrite of \p F, and changes nothing.
llvm::Expected<Plan> planFunction(llvm::Function &F, const Options &Opts,
                                  NetworkCache &Cache, bool WithBaseline);

} // namespace igef

#endif // IGEF_TRANSFORM_PLAN_H
