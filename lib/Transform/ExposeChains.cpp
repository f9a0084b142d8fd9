//===- ExposeChains.cpp - All limbs of a chain in one block ---------------===//

#include "igef/Transform/ExposeChains.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Unroll.h"
#include "igef/Limbs/CarryCode.h"
#include "igef/Limbs/CpuCode.h"
#include "igef/Lowering/WideAdd.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace igef {

/// Says an x86 carry intrinsic with overflow intrinsics, which have times.
static void expandCarryIntrinsic(Instruction &Call) {
  IRBuilder<> Builder(&Call);
  const auto [Sum, Carry] =
      addWithCarry(Builder, carryIntrinsicOpcode(Call) == Instruction::Sub,
                   Call.getOperand(1), Call.getOperand(2),
                   Builder.CreateIsNotNull(Call.getOperand(0)));
  Value *Members[] = {Builder.CreateZExt(Carry, Builder.getInt8Ty()), Sum};
  for (User *U : make_early_inc_range(Call.users())) {
    auto *Part = cast<ExtractValueInst>(U);
    Part->replaceAllUsesWith(Members[Part->getIndices().front()]);
    Part->eraseFromParent();
  }
  Call.eraseFromParent();
}

static bool expandCarryIntrinsics(BasicBlock &Block) {
  if (none_of(Block, carryIntrinsicOpcode))
    return false;
  SmallSetVector<Instruction *, 8> Calls;
  for (const BlockChain &Chain : findChains(Block).Chains)
    for (Instruction *I : Chain.Members)
      if (carryIntrinsicOpcode(*I) &&
          all_of(I->users(), IsaPred<ExtractValueInst>))
        Calls.insert(I);
  for (Instruction *Call : Calls)
    expandCarryIntrinsic(*Call);
  return !Calls.empty();
}

/// Why the rounds of \p Add stay a loop; empty if they need not.
static std::string findObjection(const LoopAdd &Add, unsigned Rounds,
                                 const Options &Opts) {
  if (Rounds == 0)
    return "its count is known only at run time";
  if (uint64_t(Rounds) * Add.Round.width() > Opts.maxWidth())
    return "its limbs together are too wide for max-width=" +
           std::to_string(Opts.maxWidth());
  return Opts.Budget ? "no loop is unrolled under a budget" : "";
}

/// Calls \p Visit with each loop that is to be one network.
static void forEachLoopAdd(Function &F, const Options &Opts,
                           FunctionAnalysisManager &Analyses,
                           function_ref<void(const Refusal &)> OnRefusal,
                           function_ref<void(BasicBlock &)> Visit) {
  for (const WeakVH &Handle : findOneBlockLoops(F)) {
    auto *Block = cast_if_present<BasicBlock>(Handle);
    const std::optional<LoopAdd> Add =
        Block ? findLoopAdd(*Block, Analyses) : std::nullopt;
    if (!Add)
      continue;
    const unsigned Rounds = countRounds(*Block, Analyses);
    if (const std::string Why = findObjection(*Add, Rounds, Opts); !Why.empty())
      OnRefusal(refuseInLoop(*Add->Round.Root, Why));
    else if (Rounds * Add->Round.width() >= Opts.minWidth())
      Visit(*Block);
  }
}

std::vector<Refusal> explainLoops(Function &F, const Options &Opts,
                                  FunctionAnalysisManager &Analyses) {
  if (!mayRewriteIn(F, Opts))
    return {};
  std::vector<Refusal> Reasons = explainBranchingLoops(F, Analyses);
  // For a CPU these are explained as their turn comes.
  if (Opts.Target != Target::Cpu)
    for (const WeakVH &Handle : findOneBlockLoops(F))
      if (auto *Block = cast<BasicBlock>(Handle);
          !findLoopAdd(*Block, Analyses))
        if (std::optional<Refusal> Why = explainLoop(Block))
          Reasons.push_back(std::move(*Why));
  return Reasons;
}

bool exposeChains(Function &F, const Options &Opts,
                  FunctionAnalysisManager &Analyses,
                  function_ref<void(const Refusal &)> OnRefusal) {
  if (!mayRewriteIn(F, Opts))
    return false;
  bool HasChanged = false;
  forEachLoopAdd(F, Opts, Analyses, OnRefusal, [&](BasicBlock &Block) {
    HasChanged |= unrollFully(Block, Analyses);
  });
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    HasChanged |= expandCarryIntrinsics(*Block);
  if (HasChanged)
    Analyses.invalidate(F, PreservedAnalyses::none());
  return HasChanged;
}

PreservedAnalyses KeepLimbLoopsPass::run(Function &F,
                                         FunctionAnalysisManager &Analyses) {
  auto Ignore = [](const Refusal &) {};
  auto Keep = [](BasicBlock &Block) {
    addLoopProperty(*Block.getTerminator(), "llvm.loop.unroll.disable");
  };
  // A rewrite is called off once it is known to be possible.
  auto CallOff = [&](const CpuRewrite &R) {
    if (R.ReplacesLoop)
      Keep(*R.Root->getParent());
    return false;
  };
  if (!mayRewriteIn(F, Opts) || none_of(F, isOneBlockLoop))
    return PreservedAnalyses::all();
  if (Opts.Target == Target::Cpu)
    consumeError(
        rewriteForCpu(F, Opts, Analyses, {Ignore, CallOff}).takeError());
  else
    forEachLoopAdd(F, Opts, Analyses, Ignore, Keep);
  return PreservedAnalyses::all();
}

} // namespace igef
