//===- Candidates.h - What may be rewritten in a function -------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_CANDIDATES_H
#define IGEF_LIB_TRANSFORM_CANDIDATES_H

#include "Region.h"
#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Lowering/Refusal.h"

namespace igef {

/// The greatest skew between the first two operands of \p I, over its lanes.
Time operandSkew(const llvm::Instruction &I, const ArrivalInfo &Arrivals);

/// The operations that the options admit, and the reasons for all that stay.
class Candidates {
public:
  /// Sorts the operations, and refuses those that need no timing to refuse.
  Candidates(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses,
             const Options &Opts, std::optional<bool> OptIn);

  bool contains(const llvm::Instruction *I) const {
    return Wide.contains(I) || Narrow.contains(I);
  }
  void findLimbChains(const ArrivalInfo &Estimates);
  InstructionSet chainMembers() const;

  void drop(const llvm::Instruction &I);
  void leave(Refusal Why);
  bool leaveIfFlat(llvm::Instruction &I, const ArrivalInfo &Arrivals);
  void leaveNarrow(llvm::Instruction &I, const ArrivalInfo &Arrivals);
  std::vector<Refusal> takeRefusals();

  /// What is wide enough to be rewritten, and what may only be merged.
  InstructionSet Wide, Narrow;
  /// The members of each chain of limbs that will be one network.
  std::vector<std::vector<llvm::Instruction *>> Chains;
  bool TakesAllLogic;
  PinnedInstructions Pinned;

private:
  bool isInScope(const llvm::Instruction &I) const;
  void leavePinned(llvm::Instruction &I, Pin Why);

  llvm::Function &F;
  const Options &Opts;
  const llvm::DominatorTree *Dominators = nullptr;
  std::vector<Refusal> OfChains;
  llvm::DenseMap<const llvm::Instruction *, Refusal> Refused;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_CANDIDATES_H
