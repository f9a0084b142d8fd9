//===- Branches.cpp - Branches and short loops as straight code -----------===//
//
// Whether a region gains shows only in its circuit. So all regions are first
// made straight in a copy of the function, and both are planned. The planner
// keeps its circuits, so the final plan costs little more.
//
//===----------------------------------------------------------------------===//

#include "Speculate.h"
#include "igef/Transform/Derivation.h"
#include "igef/Transform/Plan.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;

namespace igef {

/// Whether the values of \p Region leave it only through the phis of its join.
static bool isClosed(const BranchRegion &Region) {
  const SmallPtrSet<const BasicBlock *, 16> Inside(Region.Blocks.begin(),
                                                   Region.Blocks.end());
  for (const BasicBlock *Block : Region.Blocks)
    for (const Instruction &I : *Block)
      for (const Use &U : I.uses()) {
        const auto *Phi = dyn_cast<PHINode>(U.getUser());
        if (!Inside.contains(Phi ? Phi->getIncomingBlock(U)
                                 : cast<Instruction>(U.getUser())->getParent()))
          return false;
      }
  return true;
}

/// Puts \p Code at the end of the fork, and leaves the old blocks unreachable.
static void bypass(const BranchRegion &Region, const StraightCode &Code) {
  Instruction *Exit = Region.Fork->getTerminator();
  Region.Fork->splice(Exit->getIterator(), Code.Block);
  Code.Block->eraseFromParent();
  IRBuilder<> Builder(Exit);
  if (!Region.Join) {
    Builder.Insert(ReturnInst::Create(
        Exit->getContext(), Code.Results.empty() ? nullptr : Code.Results[0]));
  } else {
    Builder.CreateBr(Region.Join);
    for (auto [Phi, Result] : zip_equal(Region.Join->phis(), Code.Results)) {
      while (Phi.getBasicBlockIndex(Region.Fork) >= 0)
        Phi.removeIncomingValue(Region.Fork, /*DeletePHIIfEmpty=*/false);
      Phi.addIncoming(Result, Region.Fork);
    }
  }
  Exit->eraseFromParent();
}

/// Returns whether \p F has changed.
static bool flatten(Function &F, FunctionAnalysisManager &Analyses,
                    ArrayRef<BranchRegion> Regions, const Options &Opts,
                    const BranchListener &Listener) {
  const BlockOrder Order(F);
  SmallPtrSet<const BasicBlock *, 16> Gone;
  SmallVector<WeakVH> Joins;
  SmallVector<WeakTrackingVH> Copies;
  bool HasChanged = false;
  for (const BranchRegion &Region : Regions) {
    if (Gone.contains(Region.Fork) || !Listener.Approve(Region))
      continue;
    HasChanged = true;
    for (const BasicBlock *Block : reverse(Region.Blocks))
      if (Region.Rounds.contains(Block))
        formLCSSA(*Order.Loops.getLoopFor(Block), Order.Dominators,
                  &Order.Loops, nullptr);
    if (!isClosed(Region))
      continue;
    Expected<StraightCode> Code = speculate(Region, Order, Opts);
    if (!Code) {
      Listener.OnRefusal(refuse(*Region.Fork->getTerminator(), Obstacle::Branch,
                                toString(Code.takeError())));
      continue;
    }
    Listener.OnCode(Region, *Code);
    for (Instruction &I : *Code->Block)
      if (!isa<LoadInst>(I))
        Copies.emplace_back(&I);
    bypass(Region, *Code);
    Gone.insert(Region.Blocks.begin(), Region.Blocks.end());
    Joins.emplace_back(Region.Join);
  }
  if (!HasChanged)
    return false;
  EliminateUnreachableBlocks(F);
  for (Value *Join : Joins)
    if (Join)
      MergeBlockIntoPredecessor(cast<BasicBlock>(Join));
  // The last round of a loop computes values for a round that never comes.
  for (Value *Copy : reverse(Copies))
    if (auto *I = cast_if_present<Instruction>(Copy); I && I->use_empty())
      I->eraseFromParent();
  Analyses.invalidate(F, PreservedAnalyses::none());
  return true;
}

namespace {

/// A copy of a function, in which all regions are made straight.
class Trial {
public:
  Trial(Function &F, FunctionAnalysisManager &Analyses, const Options &Opts,
        function_ref<void(const Refusal &)> OnRefusal);
  ~Trial() {
    Analyses.clear(*Copy, Copy->getName());
    Copy->eraseFromParent();
  }

  /// The forks of the regions that gain.
  SmallPtrSet<const BasicBlock *, 4> judge(Planner &Plans);

private:
  bool isShallower(const Rewrite &R, const Plan &Straight,
                   const Plan &Branching, const DelayModel &Model) const;

  Function &F;
  FunctionAnalysisManager &Analyses;
  Function *Copy;
  /// From a value of the copy to those of \c F that it stands for.
  ValueMap<const Value *, SmallVector<Value *, 1>> Originals;
  /// For each new instruction, the fork in \c F, and whether a loop follows it.
  ValueMap<const Value *, std::pair<const BasicBlock *, bool>> Forks;
};

} // namespace

Trial::Trial(Function &F, FunctionAnalysisManager &Analyses,
             const Options &Opts, function_ref<void(const Refusal &)> OnRefusal)
    : F(F), Analyses(Analyses) {
  ValueToValueMapTy Twins;
  Copy = CloneFunction(&F, Twins);
  // The copy has another name.
  Copy->addFnAttr("igef", "on");
  for (BasicBlock &Block : F) {
    Originals[Twins[&Block]] = {&Block};
    for (Instruction &I : Block)
      Originals[Twins[&I]] = {&I};
  }
  auto Note = [&](const BranchRegion &Region, const StraightCode &Code) {
    for (const Instruction &I : *Code.Block)
      Forks[&I] = {cast<BasicBlock>(Originals[Region.Fork].front()),
                   !Region.Rounds.empty()};
    if (Region.Join)
      for (auto [Phi, Result] : zip_equal(Region.Join->phis(), Code.Results))
        Originals.insert({Result, Originals.lookup(&Phi)});
    else if (!Code.Results.empty())
      for (BasicBlock *Block : Region.Blocks)
        if (auto *Exit = dyn_cast<ReturnInst>(Block->getTerminator()))
          Originals[Code.Results[0]].push_back(
              cast<ReturnInst>(Originals.lookup(Exit)[0])->getReturnValue());
  };
  auto Refuse = [&](Refusal Why) {
    Why.Root = cast<Instruction>(Originals[Why.Root].front());
    OnRefusal(Why);
  };
  flatten(*Copy, Analyses, findBranchRegions(*Copy, Analyses, Opts), Opts,
          {[](const BranchRegion &) { return true; }, Note, Refuse});
}

bool Trial::isShallower(const Rewrite &R, const Plan &Straight,
                        const Plan &Branching, const DelayModel &Model) const {
  Time Gain = 0;
  for (const Replacement &Output : R.Replacements) {
    const SmallVector<Value *, 1> Old = Originals.lookup(Output.Old);
    if (Old.empty() || !timedWidth(Output.Old->getType()))
      continue;
    Time Before = 0;
    for (const Value *V : Old)
      Before = std::max(Before, latest(Branching.Times[V]));
    // Several returns are one output, behind a tree of multiplexers.
    Gain = Gain + Before + Model.mux() * Log2_64_Ceil(Old.size()) -
           std::max(latest(Straight.Times[Output.Old]), Time(0));
  }
  return Gain > 0;
}

SmallPtrSet<const BasicBlock *, 4> Trial::judge(Planner &Plans) {
  // A bad annotation is reported when the function itself is planned.
  auto PlanOf = [&](Function &Code) {
    return expectedToOptional(Plans.plan(Code, Analyses, false))
        .value_or(Plan());
  };
  SmallPtrSet<const BasicBlock *, 4> Gaining;
  if (Forks.empty())
    return Gaining;
  const Plan Straight = PlanOf(*Copy);
  std::optional<Plan> Branching;
  for (const Rewrite &R : Straight.Rewrites) {
    std::optional<bool> IsShallower;
    for (const Instruction *I : R.How->Region) {
      const auto [Fork, HasLoop] = Forks.lookup(I);
      // A rewrite beats the rounds of a loop one after the other, or it would
      // not be made.
      if (Fork && !HasLoop && !IsShallower) {
        if (!Branching)
          Branching = PlanOf(F);
        IsShallower =
            isShallower(R, Straight, *Branching, Plans.options().Model);
      }
      if (Fork && (HasLoop || *IsShallower))
        Gaining.insert(Fork);
    }
  }
  return Gaining;
}

bool flattenBranches(Function &F, FunctionAnalysisManager &Analyses,
                     Planner &Plans, const BranchListener &Listener) {
  const Options &Opts = Plans.options();
  if (F.size() == 1 || Opts.scope() == Scope::Adds || Opts.Budget ||
      !mayRewriteIn(F, Opts))
    return false;
  std::vector<BranchRegion> Regions = findBranchRegions(F, Analyses, Opts);
  if (Regions.empty())
    return false;
  const auto Gaining =
      Trial(F, Analyses, Opts, Listener.OnRefusal).judge(Plans);
  erase_if(Regions,
           [&](const BranchRegion &R) { return !Gaining.contains(R.Fork); });
  return flatten(F, Analyses, Regions, Opts, Listener);
}

} // namespace igef
