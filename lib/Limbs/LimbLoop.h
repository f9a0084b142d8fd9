//===- LimbLoop.h - A loop of limbs -----------------------------*- C++ -*-===//
//
// New loops go in front of the old one. Each runs while a whole block of limbs
// is left, and if its block of the result is apart from each operand or the
// same. The old loop does what remains.
//
//   2048 bits a round ─▶ 512 ─▶ 256 ─▶ the old loop
//
// A short loop with a constant count becomes one block. Every branch depends on
// the count and on addresses alone.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_LIMBS_LIMBLOOP_H
#define IGEF_LIB_LIMBS_LIMBLOOP_H

#include "ArrayAdd.h"
#include "llvm/Analysis/LoopInfo.h"

namespace igef {

/// One new loop.
struct LoopStage {
  /// Those of the old loop that each of its own does.
  uint64_t Rounds;
  const VectorUnit *Unit;
};

/// \p Stages go from the longest to the shortest. All that \p L hands on, but
/// for its carry, must move by a constant in each round.
void emitLoopStages(const LoopAdd &Add, const ArrayAdd &Arrays,
                    llvm::ArrayRef<LoopStage> Stages, llvm::Loop &L,
                    CpuContext &Context);

inline bool isReadAfterLoop(const llvm::Instruction &I) {
  return llvm::any_of(I.users(), [&](const llvm::User *U) {
    return llvm::cast<llvm::Instruction>(U)->getParent() != I.getParent();
  });
}

} // namespace igef

#endif // IGEF_LIB_LIMBS_LIMBLOOP_H
