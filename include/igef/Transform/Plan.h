//===- Plan.h - What the pass will do to a function -----------------------===//

#ifndef IGEF_TRANSFORM_PLAN_H
#define IGEF_TRANSFORM_PLAN_H

#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Lowering/Refusal.h"
#include "igef/Transform/BitwiseCode.h"

namespace igef {

struct Derivation;
class ShapeCache;

/// Why an operation was not built as fast as it could be.
enum class Restraint : uint8_t {
  None,
  HasSlack,
  WantsSize,
  LimitsFanout,
  Recurrence
};

/// What the remark on one operation says.
struct RewrittenOperation {
  llvm::Instruction *Root;
  Time Skew = 0;
  CircuitStats Stats = {};
  /// The same without the pass, if the plan was asked to compare.
  CircuitStats Baseline = {};
  unsigned Instructions = 0;
  /// With those that freeze and unpack operands, and pack results.
  unsigned AddedInstructions = 0;
  igef::Form Form = igef::Form::Bits;
  /// How many other operations were merged into it.
  unsigned Merged = 0;
  /// As in Adder.
  const Algorithm *Substitute = nullptr;
  Restraint HeldBack = Restraint::None;
  /// The bits of the chain of limbs that it ends, with the carry out; or 0.
  unsigned JoinedWidth = 0;
};

/// An instruction whose readers will read new code.
struct Replacement {
  llvm::Instruction *Old;
  /// The new value is ready in front of this.
  llvm::Instruction *Before;
};

/// Steps of the code, and the instruction in front of which they go.
struct Placement {
  llvm::Instruction *Before;
  std::vector<BitwiseCode::Value> Steps;
};

/// The code that will stand for one add, for some whole sums or, with
/// scope=datapath, for all that is rewritten in a function.
struct Rewrite {
  /// The last of its operations.
  llvm::Instruction *Root;
  /// The values that the code reads, and what it assumes of their bits.
  llvm::SmallVector<llvm::Value *, 2> Operands = {};
  llvm::SmallVector<Profile, 2> Arrivals = {};
  /// Its operands are the lanes of those values in a row, and its results the
  /// lanes of the replacements. An overflow flag is a lane.
  BitwiseCode Code = BitwiseCode();

  /// Of the whole, where each operation below has its own share.
  CircuitStats Stats = {};
  CircuitStats Baseline = {};

  /// The other instructions that the code computes. They go unless something
  /// else reads them.
  std::vector<llvm::Instruction *> Inner = {};

  std::vector<RewrittenOperation> Operations = {};
  /// Empty if only the root is replaced, by code in front of it.
  std::vector<Replacement> Replacements = {};
  /// Each after those that it reads. Empty if \c Replacements is.
  std::vector<Placement> Placements = {};
  /// For each step, the instruction whose debug location it gets. Empty if that
  /// is the root.
  std::vector<const llvm::Instruction *> Sources = {};
  /// How the code came about; null for a lone add of scope=adds.
  std::shared_ptr<const Derivation> How = nullptr;

  /// For each operand of the code, its value and its lane there.
  std::vector<std::pair<llvm::Value *, unsigned>> operandLanes() const;
  /// An upper bound, which counts a freeze for each operand.
  unsigned addedInstructions() const;
};

struct Plan {
  /// Each after those that feed it.
  std::vector<Rewrite> Rewrites;
  std::vector<Refusal> Refusals;
  /// When each value will be ready. Empty with scope=adds.
  ArrivalInfo Times;
};

/// Is asked once about each operation that would be rewritten, in their order.
using OperationFilter = llvm::function_ref<bool(const llvm::Instruction &)>;

/// Plans functions under one set of options, and solves each problem once.
class Planner {
public:
  explicit Planner(Options Opts);
  ~Planner();

  const Options &options() const { return Opts; }

  /// Decides every rewrite of \p F, and changes nothing. \p WithBaseline adds
  /// what only remarks need.
  llvm::Expected<Plan> plan(llvm::Function &F,
                            llvm::FunctionAnalysisManager &Analyses,
                            bool WithBaseline,
                            OperationFilter MayRewrite = nullptr);

private:
  const Options Opts;
  NetworkCache Networks;
  CalleeTimes Callees;
  std::unique_ptr<ShapeCache> Shapes;
};

} // namespace igef

#endif // IGEF_TRANSFORM_PLAN_H
