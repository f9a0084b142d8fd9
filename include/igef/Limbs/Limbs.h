//===- Limbs.h - Adds of wide integers on a CPU -----------------*- C++ -*-===//
//
// Each 64-bit limb is added in a lane of its own. Compares tell which limbs
// generate a carry and which propagate one, and one scalar add on those masks
// does the work of the carry network. Where vectors lose, limbs are added with
// the carry flag as they are loaded.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIMBS_LIMBS_H
#define IGEF_LIMBS_LIMBS_H

#include "igef/Analysis/Annotations.h"
#include "igef/Lowering/Refusal.h"

#include "llvm/IR/PassManager.h"

namespace llvm {
class AAResults;
} // namespace llvm

namespace igef {

struct LimbLayout {
  /// 1 for a chain of adds with carry, on plain words.
  unsigned Lanes;
  /// How many vectors share one scalar add.
  unsigned VectorsPerBlock;
  /// Whether the bits of an integer can switch lanes on and off.
  bool HasMasks;
};

/// Wide values that go from loads through adds to stores. They move to vector
/// registers together, since a move from or to scalar ones costs more than it
/// gains.
struct LimbWeb {
  /// In reverse post-order.
  std::vector<llvm::Instruction *> Members;
  std::vector<llvm::Instruction *> Adds;
  LimbLayout Layout = {};
  /// How many vectors each value fills. The bits above them stay an integer.
  unsigned Vectors = 0;
  /// Loads that are known to be apart from each store, or at its very address.
  std::vector<const llvm::Instruction *> Separated = {};
};

struct LimbPlan {
  std::vector<LimbWeb> Webs;
  std::vector<Refusal> Refusals;
};

/// Finds the webs of \p F that are faster limb by limb, and changes nothing.
llvm::Expected<LimbPlan> planLimbs(llvm::Function &F, const Options &Opts,
                                   llvm::FunctionAnalysisManager &Analyses);

void emitLimbs(const LimbWeb &Web, llvm::AAResults &Aliases);

} // namespace igef

#endif // IGEF_LIMBS_LIMBS_H
