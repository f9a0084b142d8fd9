//===- Apply.cpp - Turn a plan into IR ------------------------------------===//

#include "igef/Transform/Apply.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Transform/Outliner.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/EHPersonalities.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/NoFolder.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace igef {

/// Up to this many new instructions, a block costs the backend little.
constexpr unsigned MaxInlineLength = 1000;
/// Fewer than these are not worth a call.
constexpr unsigned MinOutlinedLength = 32;
/// Register allocation is more than linear in the length of a function.
constexpr unsigned MaxOutlinedLength = 8000;

namespace {

class Emitter {
public:
  explicit Emitter(const Rewrite &R);

  /// Gives \p Networks the instructions of \p Run, unless it is null.
  void emit(const Placement &Run, Outliner *Networks);
  EmittedCode finish();

private:
  using Step = BitwiseCode::Value;

  Value *readOperand(unsigned Index);
  void call(ArrayRef<Step> Ids, Outliner &Networks);
  void locate(Step Id) {
    const Instruction *Source = R.Sources.empty() ? nullptr : R.Sources[Id];
    Builder.SetCurrentDebugLocation((Source ? Source : R.Root)->getDebugLoc());
  }

  const Rewrite &R;
  // The new code takes none of the old one's nsw or nuw.
  IRBuilder<NoFolder> Builder;
  std::vector<Value *> Values;
  /// How many steps and results read each step.
  std::vector<unsigned> Readers;
  std::vector<std::pair<Value *, unsigned>> OperandLanes;
  /// The operands that were frozen for the present run.
  DenseMap<Value *, Value *> Frozen;
};

} // namespace

Emitter::Emitter(const Rewrite &R)
    : R(R), Builder(R.Root), Values(R.Code.steps().size()),
      Readers(Values.size()), OperandLanes(R.operandLanes()) {
  for (auto [Id, S] : enumerate(R.Code.steps())) {
    if (S.Op == BitwiseCode::Constant)
      Values[Id] = R.Code.emitStep(Builder, Id, Values);
    for (Step Input : S.inputs())
      ++Readers[Input];
  }
  for (Step Result : R.Code.results())
    ++Readers[Result];
}

Value *Emitter::readOperand(unsigned Index) {
  auto [Operand, Lane] = OperandLanes[Index];
  // Each bit is read several times, and an undef could differ at each.
  Value *&Fixed = Frozen[Operand];
  if (!Fixed)
    Fixed = isGuaranteedNotToBeUndefOrPoison(Operand)
                ? Operand
                : Builder.CreateFreeze(Operand);
  Value *Scalar = Fixed->getType()->isVectorTy()
                      ? Builder.CreateExtractElement(Fixed, Lane)
                      : Fixed;
  return Builder.CreateBitCast(
      Scalar, Builder.getIntNTy(Scalar->getType()->getScalarSizeInBits()));
}

void Emitter::call(ArrayRef<Step> Ids, Outliner &Networks) {
  // What still has a reader when those inside are taken off is a result.
  for (Step Id : Ids)
    for (Step Input : R.Code.steps()[Id].inputs())
      --Readers[Input];
  std::vector<Step> Results, Operands;
  copy_if(Ids, std::back_inserter(Results),
          [&](Step Id) { return Readers[Id] > 0; });
  Function *Network = Networks.declare(*R.Root->getFunction(),
                                       R.Code.excerpt(Ids, Results, Operands));
  locate(Ids.back());
  Value *Call = Builder.CreateCall(
      Network,
      to_vector(map_range(Operands, [&](Step Id) { return Values[Id]; })));
  for (auto [Index, Id] : enumerate(Results))
    Values[Id] =
        Results.size() == 1 ? Call : Builder.CreateExtractValue(Call, Index);
}

void Emitter::emit(const Placement &Run, Outliner *Networks) {
  Builder.SetInsertPoint(Run.Before);
  Frozen.clear();
  std::vector<Step> Outlined;
  for (Step Id : Run.Steps) {
    const BitwiseCode::Step &S = R.Code.steps()[Id];
    if (Networks && S.isInstruction()) {
      Outlined.push_back(Id);
      continue;
    }
    locate(Id);
    Values[Id] = S.Op == BitwiseCode::Operand
                     ? readOperand(S.Number.getZExtValue())
                     : R.Code.emitStep(Builder, Id, Values);
  }
  for (ArrayRef<Step> Rest = Outlined; !Rest.empty();) {
    const ArrayRef<Step> Part = Rest.take_front(MaxOutlinedLength);
    call(Part, *Networks);
    Rest = Rest.drop_front(Part.size());
  }
}

EmittedCode Emitter::finish() {
  EmittedCode Result;
  const Step *Next = R.Code.results().data();
  const Replacement OnlyRoot{R.Root, R.Root};
  for (auto [Old, Before] :
       R.Replacements.empty() ? ArrayRef(OnlyRoot) : ArrayRef(R.Replacements)) {
    Builder.SetInsertPoint(Before);
    Builder.SetCurrentDebugLocation(Old->getDebugLoc());
    auto &Parts = Result.Replacements.emplace_back().second;
    Result.Replacements.back().first = Old;
    Type *Ty = Old->getType();
    if (Ty->isVectorTy())
      Parts.push_back(PoisonValue::get(Ty));
    for (uint64_t Lane : seq(countLanes(Ty))) {
      Value *Scalar = Values[*Next++];
      if (Ty->isFPOrFPVectorTy())
        Scalar = Builder.CreateBitCast(Scalar, Ty->getScalarType());
      if (Ty->isVectorTy())
        Parts[0] = Builder.CreateInsertElement(Parts[0], Scalar, Lane);
      else
        Parts.push_back(Scalar);
    }
  }
  Result.Steps = std::move(Values);
  return Result;
}

std::vector<EmittedCode> emitRewrites(ArrayRef<Rewrite> Rewrites,
                                      Outliner *Networks, Outline When) {
  std::vector<std::vector<Placement>> Runs;
  DenseMap<const BasicBlock *, size_t> Lengths;
  for (const Rewrite &R : Rewrites) {
    std::vector<Placement> &Own = Runs.emplace_back(R.Placements);
    if (R.Replacements.empty()) {
      Own.push_back({R.Root, {}});
      for (auto [Id, S] : enumerate(R.Code.steps()))
        if (S.Op != BitwiseCode::Constant)
          Own.back().Steps.push_back(Id);
    }
    for (const Placement &Run : Own)
      Lengths[Run.Before->getParent()] += Run.Steps.size();
  }
  auto IsOutlined = [&](const Placement &Run) {
    // A call in a funclet would have to name it, or it counts as unreachable.
    if (const Function &F = *Run.Before->getFunction();
        F.hasPersonalityFn() &&
        isScopedEHPersonality(classifyEHPersonality(F.getPersonalityFn())))
      return false;
    return When != Outline::Never && Run.Steps.size() >= MinOutlinedLength &&
           (When == Outline::Always ||
            Lengths[Run.Before->getParent()] > MaxInlineLength);
  };

  // A datapath's output is put before its first reader. If that is an add, its
  // network goes to the same place, and must come after.
  std::vector<EmittedCode> Emitted(Rewrites.size());
  for (const bool IsOneAdd : {false, true})
    for (auto [R, Own, Result] : zip_equal(Rewrites, Runs, Emitted)) {
      if (R.Replacements.empty() != IsOneAdd)
        continue;
      Emitter Code(R);
      for (const Placement &Run : Own)
        Code.emit(Run, IsOutlined(Run) ? Networks : nullptr);
      Result = Code.finish();
    }
  return Emitted;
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

void replaceRewritten(ArrayRef<Rewrite> Rewrites,
                      ArrayRef<EmittedCode> Emitted) {
  // A result can be another rewrite's root, as in x + 0, so it is tracked. So
  // is what is replaced, since the parts of a pair go with the pair.
  std::vector<std::pair<WeakVH, SmallVector<WeakTrackingVH, 2>>> Replacements;
  for (const EmittedCode &Code : Emitted)
    for (const auto &[Old, Parts] : Code.Replacements)
      Replacements.emplace_back(Old, to_vector_of<WeakTrackingVH, 2>(Parts));
  std::vector<WeakVH> Inner;
  for (const Rewrite &R : Rewrites)
    append_range(Inner, R.Inner);

  for (const auto &[Handle, Parts] : Replacements) {
    auto *Old = cast_if_present<Instruction>(Handle);
    if (Old && Old->getType()->isStructTy())
      replacePair(*Old, Parts);
    else if (Old)
      replace(*Old, Parts.front());
  }
  for (Value *V : reverse(Inner))
    if (auto *I = cast_if_present<Instruction>(V); I && I->use_empty()) {
      salvageDebugInfo(*I);
      I->eraseFromParent();
    }
}

void applyRewrites(ArrayRef<Rewrite> Rewrites, RewriteObserver Observe) {
  const std::vector<EmittedCode> Emitted = emitRewrites(Rewrites);
  if (Observe)
    for (auto [R, Code] : zip_equal(Rewrites, Emitted))
      Observe(R, Code.Steps);
  replaceRewritten(Rewrites, Emitted);
}

} // namespace igef
