//===- Apply.cpp - Turn a plan into IR ------------------------------------===//

#include "igef/Transform/Apply.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/NoFolder.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace igef {

static std::vector<Value *> emit(const Rewrite &R) {
  // The new code takes the root's debug location, and none of its nsw or nuw.
  IRBuilder<NoFolder> Builder(R.Root);
  return R.Code.emit(Builder, [&](unsigned Index) {
    // Each bit is read several times, and an undef could differ at each.
    Value *Operand = R.Operands[Index];
    return isGuaranteedNotToBeUndefOrPoison(Operand)
               ? Operand
               : Builder.CreateFreeze(Operand);
  });
}

static void replace(Instruction &Old, Value *New) {
  if (isa<Instruction>(New) && !New->hasName())
    New->takeName(&Old);
  Old.replaceAllUsesWith(New);
  Old.eraseFromParent();
}

static void replacePair(Instruction &Root, ArrayRef<WeakTrackingVH> Results) {
  for (User *U : make_early_inc_range(Root.users()))
    if (auto *Part = dyn_cast<ExtractValueInst>(U))
      replace(*Part, Results[Part->getIndices().front()]);
  Value *Pair = PoisonValue::get(Root.getType());
  if (!Root.use_empty())
    for (auto [Index, Part] : enumerate(Results))
      Pair = IRBuilder<>(&Root).CreateInsertValue(Pair, Part, Index);
  replace(Root, Pair);
}

void applyRewrites(ArrayRef<Rewrite> Rewrites, RewriteObserver Observe) {
  // A result can be another rewrite's root, as in x + 0, so it is tracked.
  std::vector<SmallVector<WeakTrackingVH, 2>> Results;
  Results.reserve(Rewrites.size());
  for (const Rewrite &R : Rewrites) {
    std::vector<Value *> Steps = emit(R);
    if (Observe)
      Observe(R, Steps);
    Results.emplace_back();
    for (BitwiseCode::Value Step : R.Code.results())
      Results.back().emplace_back(Steps[Step]);
  }
  SmallVector<WeakTrackingVH> Merged;
  for (const Rewrite &R : Rewrites)
    append_range(Merged, R.Inner);
  for (auto [R, Values] : zip_equal(Rewrites, Results)) {
    if (R.Root->getType()->isStructTy())
      replacePair(*R.Root, Values);
    else
      replace(*R.Root, Values.front());
  }
  RecursivelyDeleteTriviallyDeadInstructionsPermissive(Merged);
}

} // namespace igef
