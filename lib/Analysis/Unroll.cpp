//===- Unroll.cpp - Loops of one block ------------------------------------===//

#include "igef/Analysis/Unroll.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/UnrollLoop.h"

using namespace llvm;

namespace igef {

bool isOneBlockLoop(const BasicBlock &Block) {
  return isa<BranchInst>(Block.getTerminator()) && succ_size(&Block) == 2 &&
         count(successors(&Block), &Block) == 1;
}

std::vector<WeakVH> findOneBlockLoops(Function &F) {
  std::vector<WeakVH> Loops;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    if (isOneBlockLoop(*Block))
      Loops.emplace_back(Block);
  return Loops;
}

void addLoopProperty(Instruction &Latch, StringRef Name) {
  LLVMContext &Context = Latch.getContext();
  Latch.setMetadata(LLVMContext::MD_loop,
                    makePostTransformationMetadata(
                        Context, Latch.getMetadata(LLVMContext::MD_loop), {},
                        MDNode::get(Context, MDString::get(Context, Name))));
}

unsigned countRounds(BasicBlock &Block, FunctionAnalysisManager &Analyses) {
  Function &F = *Block.getParent();
  const Loop *L = Analyses.getResult<LoopAnalysis>(F).getLoopFor(&Block);
  if (!L || L->getNumBlocks() > 1)
    return 0;
  return Analyses.getResult<ScalarEvolutionAnalysis>(F)
      .getSmallConstantTripCount(L);
}

bool unrollFully(BasicBlock &Block, FunctionAnalysisManager &Analyses) {
  UnrollLoopOptions How{};
  How.Count = countRounds(Block, Analyses);
  How.Force = true;
  if (How.Count == 0 || any_of(Block, [](const Instruction &I) {
        const auto *Call = dyn_cast<CallBase>(&I);
        return Call && Call->isConvergent();
      }))
    return false;
  Function &F = *Block.getParent();
  auto &Loops = Analyses.getResult<LoopAnalysis>(F);
  auto &Evolution = Analyses.getResult<ScalarEvolutionAnalysis>(F);
  auto &Dominators = Analyses.getResult<DominatorTreeAnalysis>(F);
  auto &Assumptions = Analyses.getResult<AssumptionAnalysis>(F);
  Loop *L = Loops.getLoopFor(&Block);
  simplifyLoop(L, &Dominators, &Loops, &Evolution, &Assumptions, nullptr,
               /*PreserveLCSSA=*/false);
  formLCSSARecursively(*L->getOutermostLoop(), Dominators, &Loops, &Evolution);
  UnrollLoop(L, How, &Loops, &Evolution, &Dominators, &Assumptions,
             &Analyses.getResult<TargetIRAnalysis>(F), nullptr,
             /*PreserveLCSSA=*/true);
  Analyses.invalidate(F, PreservedAnalyses::none());
  return true;
}

} // namespace igef
