//===- Region.h - The instructions of one circuit --------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_REGION_H
#define IGEF_LIB_TRANSFORM_REGION_H

#include "igef/Analysis/Pinned.h"
#include "igef/Options/Options.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/IR/Function.h"

namespace igef {

using InstructionSet = llvm::SmallPtrSet<const llvm::Instruction *, 16>;

/// Whether \p I is built from sums.
bool isArithmetic(const llvm::Instruction &I);
/// Whether it multiplies, with an overflow flag or across lanes too.
bool isProduct(const llvm::Instruction &I);
/// Whether its gates are a tree of adders or a unit for floats, which gain on
/// any arrival profile.
bool hasAdderTree(const llvm::Instruction &I);
/// The widest operands for which \p I is built, if its size is quadratic.
std::optional<unsigned> quadraticLimit(const llvm::Instruction &I);

/// Whether \p I is made of wires, plain gates and multiplexers.
bool isLogic(const llvm::Instruction &I, const Options &Opts);
/// Whether the logic \p I has gates, and not just wires.
bool combinesValues(const llvm::Instruction &I);

/// What has to stay in \p F, given the tables that \p Opts makes gates of.
PinnedInstructions findPinned(llvm::Function &F,
                              llvm::FunctionAnalysisManager &Analyses,
                              const Options &Opts);

/// The instructions that become one datapath.
struct Region {
  /// Each after its operands.
  std::vector<llvm::Instruction *> Members;
  /// The members that the new code takes the place of. The others only prepare
  /// operands, and stay if anything else reads them.
  InstructionSet Replaced;
};

/// The arithmetic in \p Taken, the logic that reads it, and the logic that
/// those read. With \p TakesAllLogic, also the logic that is far from any
/// arithmetic. Nothing in \p Pinned is replaced.
Region findRegion(llvm::Function &F, const InstructionSet &Taken,
                  bool TakesAllLogic, const PinnedInstructions &Pinned,
                  const Options &Opts);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REGION_H
