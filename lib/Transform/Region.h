//===- Region.h - What scope=datapath builds together -----------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_REGION_H
#define IGEF_LIB_TRANSFORM_REGION_H

#include "igef/Options/Options.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/IR/Function.h"

namespace igef {

using InstructionSet = llvm::SmallPtrSet<const llvm::Instruction *, 16>;

/// Whether \p I is built from sums.
bool isArithmetic(const llvm::Instruction &I);
/// Whether its gates are a tree of adders or a unit for floats, which gain on
/// any arrival profile.
bool hasAdderTree(const llvm::Instruction &I);
/// The widest operands for which \p I is built, if its size is quadratic.
std::optional<unsigned> quadraticLimit(const llvm::Instruction &I);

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
/// arithmetic.
Region findRegion(llvm::Function &F, const InstructionSet &Taken,
                  bool TakesAllLogic, const Options &Opts);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_REGION_H
