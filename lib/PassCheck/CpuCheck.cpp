//===- CpuCheck.cpp - Check what target=cpu does --------------------------===//
//
// A chain that is rewritten where it stands is proved on its operands alone.
// The other rewrites replace loads, stores and branches too, so whole functions
// are compared, with their loops of constant count unrolled.
//
//===----------------------------------------------------------------------===//

#include "CpuCheck.h"
#include "Excerpt.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Pipeline.h"
#include "igef/Analysis/Unroll.h"
#include "igef/Limbs/CpuCode.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace igef {

static bool proveInPlace(Replacements Values, CheckOptions Opts) {
  const SmallVector<Value *> Old(make_first_range(Values)),
      New(make_second_range(Values));
  const BasicBlock &Block = *Values.front().first->getParent();
  const DataLayout &Layout = Block.getDataLayout();
  auto IsInput = [&](Value *V) {
    const auto *I = dyn_cast<Instruction>(V);
    return !I || I->getParent() != &Block || I->mayReadOrWriteMemory() ||
           isa<PHINode>(I) || I->isIntDivRem() ||
           !all_of(dataOperands(*I), [](const Value *Operand) {
             return Operand->getType()->isIntOrIntVectorTy() ||
                    Operand->getType()->isStructTy();
           });
  };
  std::vector<Excerpt::Operand> Operands;
  SetVector<Value *> Cone(Old.begin(), Old.end());
  for (size_t Next = 0; Next < Cone.size(); ++Next) {
    Value *V = Cone[Next];
    if (!IsInput(V)) {
      for (Value *Operand : dataOperands(*cast<Instruction>(V)))
        if (!isa<Constant>(Operand))
          Cone.insert(Operand);
      continue;
    }
    Operands.push_back({V, isGuaranteedNotToBeUndefOrPoison(V), {}});
    if (V->getType()->isIntegerTy())
      Operands.back().Bits = {computeKnownBits(V, Layout)};
  }

  Module Scratch("excerpts", Old.front()->getContext());
  Scratch.setDataLayout(Layout);
  Type *Result = Old.size() == 1
                     ? Old.front()->getType()
                     : StructType::get(Scratch.getContext(),
                                       to_vector(map_range(Old, [](Value *V) {
                                         return V->getType();
                                       })));
  Excerpt Before(Scratch, Operands, Result), After(Scratch, Operands, Result);
  Opts.TriesTests = false;
  return Before.finish(Old) && After.finish(New) &&
         checkFunction(Before.function(), After.function(), Opts).Result ==
             Verdict::Proved;
}

static void unrollConstantLoops(Function &F,
                                FunctionAnalysisManager &Analyses) {
  constexpr uint64_t MaxInstructions = 100'000;
  bool HasChanged = false;
  for (const WeakVH &Handle : findOneBlockLoops(F))
    if (auto *Block = cast_if_present<BasicBlock>(Handle);
        Block &&
        countRounds(*Block, Analyses) * Block->size() <= MaxInstructions)
      HasChanged |= unrollFully(*Block, Analyses);
  if (HasChanged)
    removeUnreachableBlocks(F);
  Analyses.invalidate(F, PreservedAnalyses::none());
}

Expected<std::vector<FunctionVerdict>>
checkCpuRewrites(Module &M, const Options &PassOpts, const CheckOptions &Opts) {
  const std::unique_ptr<Module> Before = CloneModule(M);
  Pipeline Passes;
  std::vector<FunctionVerdict> Verdicts;
  // Rewriting and unrolling append declarations to the modules.
  const auto Olds = to_vector(make_pointer_range(*Before)),
             News = to_vector(make_pointer_range(M));
  for (auto [Old, New] : zip_equal(Olds, News)) {
    if (New->isDeclaration())
      continue;
    if (Opts.Progress)
      Opts.Progress(New->getName());
    FunctionVerdict Total{New->getName().str(), {Verdict::Proved}};
    const CpuListener Listener{
        [](const Refusal &) {},
        [&](const CpuRewrite &R) {
          Total.Rewrites += 1 + R.Others.size();
          return true;
        },
        [&](Replacements Values) {
          Total.ProvedRewrites += Opts.TriesProof && proveInPlace(Values, Opts);
        }};
    if (Error E = rewriteForCpu(*New, PassOpts, Passes.Functions, Listener)
                      .takeError())
      return E;
    if (Total.Rewrites == 0)
      continue;
    if (verifyFunction(*New)) {
      Total.Outcome = {Verdict::Undecided, 0, false,
                       "the rewritten function is not valid IR"};
    } else if (Total.ProvedRewrites < Total.Rewrites) {
      Passes.Functions.invalidate(*New, PreservedAnalyses::none());
      for (Function *Side : {Old, New})
        unrollConstantLoops(*Side, Passes.Functions);
      Total.Outcome = checkFunction(*Old, *New, Opts);
      if (Total.Outcome.Result == Verdict::Proved)
        Total.ProvedRewrites = Total.Rewrites;
    }
    Verdicts.push_back(std::move(Total));
  }
  return Verdicts;
}

} // namespace igef
