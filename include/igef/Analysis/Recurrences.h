//===- Recurrences.h - The values that come round a loop --------*- C++ -*-===//
//
// A pipeline can start the other operands of a sum early, but not the value
// that it has made in the round before. So that path sets the clock.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_RECURRENCES_H
#define IGEF_ANALYSIS_RECURRENCES_H

#include "llvm/ADT/DenseMap.h"

namespace llvm {
class LoopInfo;
class Value;
} // namespace llvm

namespace igef {

class Recurrences {
public:
  explicit Recurrences(const llvm::LoopInfo &Loops);

  /// Whether each of the two depends on the other, round their innermost loop.
  bool areOnOneCycle(const llvm::Value *A, const llvm::Value *B) const {
    const unsigned Cycle = Cycles.lookup(A);
    return Cycle && Cycle == Cycles.lookup(B);
  }

private:
  /// Counted from 1.
  llvm::DenseMap<const llvm::Value *, unsigned> Cycles;
};

} // namespace igef

#endif // IGEF_ANALYSIS_RECURRENCES_H
