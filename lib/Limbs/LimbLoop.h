//===- LimbLoop.h - A loop of limbs -----------------------------*- C++ -*-===//
//
// A new loop does the higher bits of the count, and a straight block each of
// the lower ones:
//
//   2048 bits a round ─▶ 1024 ─▶ 512 ─▶ ... ─▶ one limb
//
// The old loop stays for short runs, for a result that overlaps a part of an
// operand, and for the rest where short blocks would not gain.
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

/// In bits. For less, the old loop is as fast.
constexpr uint64_t ShortestRun = 256;

/// A block of new code.
struct LoopStage {
  /// Those of the old loop that it does at once: all, or a power of two.
  uint64_t Rounds;
  const VectorUnit *Unit;
  /// Whether it is a loop. Only the first may be.
  bool Repeats;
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
