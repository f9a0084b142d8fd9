//===- BranchRegions.cpp - Control flow without side effects --------------===//

#include "Region.h"
#include "Speculate.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

#include <set>

using namespace llvm;

namespace igef {
namespace {

class RegionFinder {
public:
  RegionFinder(Function &F, FunctionAnalysisManager &Analyses,
               const Options &Opts)
      : F(F), Analyses(Analyses), Opts(Opts),
        Dominators(Analyses.getResult<DominatorTreeAnalysis>(F)),
        Loops(Analyses.getResult<LoopAnalysis>(F)) {
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
      Ranks[Block] = Order.size();
      Order.push_back(Block);
    }
  }

  std::optional<BranchRegion> regionBehind(BasicBlock &Fork);

  std::vector<BasicBlock *> Order;

private:
  bool canRunAnyway(const Instruction &I) const;
  bool admit(BasicBlock &Block, BranchRegion &Region);

  Function &F;
  FunctionAnalysisManager &Analyses;
  const Options &Opts;
  const DominatorTree &Dominators;
  const LoopInfo &Loops;
  DenseMap<const BasicBlock *, unsigned> Ranks;
};

} // namespace

/// Whether a load is made on every path shows only when the region is run.
bool RegionFinder::canRunAnyway(const Instruction &I) const {
  if (const auto *Load = dyn_cast<LoadInst>(&I))
    return Load->isSimple() && I.getType()->isIntOrIntVectorTy();
  return isa<PHINode, AssumeInst, BranchInst, SwitchInst, ReturnInst,
             UnreachableInst>(I) ||
         ((isArithmetic(I) || isLogic(I, Opts) ||
           isa<GetElementPtrInst, ICmpInst, ExtractValueInst>(I)) &&
          isSafeToSpeculativelyExecute(&I));
}

bool RegionFinder::admit(BasicBlock &Block, BranchRegion &Region) {
  constexpr size_t MaxBlocks = 512;
  const Loop *Outer = Loops.getLoopFor(Region.Fork);
  if (Region.Blocks.size() == MaxBlocks || Block.hasAddressTaken() ||
      !Dominators.dominates(Region.Fork, &Block) ||
      (Outer && !Outer->contains(&Block)) ||
      !all_of(Block, [&](const Instruction &I) { return canRunAnyway(I); }))
    return false;
  if (Loops.isLoopHeader(&Block))
    Region.Rounds[&Block] = 0;
  Region.Blocks.push_back(&Block);
  return true;
}

/// Follows the paths in the order of their blocks, until only one is left.
std::optional<BranchRegion> RegionFinder::regionBehind(BasicBlock &Fork) {
  BranchRegion Region{&Fork};
  std::set<unsigned> Ahead;
  bool Returns = false;
  if (!isa<BranchInst, SwitchInst>(Fork.getTerminator()))
    return std::nullopt;
  for (BasicBlock *Last = &Fork;;) {
    Returns |= isa<ReturnInst>(Last->getTerminator());
    for (const BasicBlock *Next : successors(Last))
      if (Ranks.at(Next) <= Ranks.at(Last)) {
        if (!Region.Rounds.contains(Next) || !Dominators.dominates(Next, Last))
          return std::nullopt;
      } else if (!isa<UnreachableInst>(Next->front())) {
        Ahead.insert(Ranks.at(Next));
      }
    if (Ahead.empty())
      break;
    Last = Order[Ahead.extract(Ahead.begin()).value()];
    if (Ahead.empty() && !Returns &&
        Loops.getLoopFor(Last) == Loops.getLoopFor(&Fork)) {
      Region.Join = Last;
      break;
    }
    if (!admit(*Last, Region))
      return std::nullopt;
  }
  if (Region.Blocks.empty() || (!Region.Join && !Returns))
    return std::nullopt;
  // In an irreducible loop, a way may lead back into the middle of the region.
  const SmallPtrSet<const BasicBlock *, 16> Inside(Region.Blocks.begin(),
                                                   Region.Blocks.end());
  for (const BasicBlock *Block : Region.Blocks)
    for (const BasicBlock *From : predecessors(Block))
      if (From != &Fork && !Inside.contains(From) && Ranks.contains(From))
        return std::nullopt;

  const unsigned MaxRounds = Opts.scope() == Scope::Datapath ? 64 : 32;
  for (auto &[Header, Rounds] : Region.Rounds) {
    Rounds = Analyses.getResult<ScalarEvolutionAnalysis>(F)
                 .getSmallConstantMaxTripCount(Loops.getLoopFor(Header));
    if (Rounds == 0 || Rounds > MaxRounds)
      return std::nullopt;
  }
  return Region;
}

/// Whether a value of \p Region leads to a count or an address outside it.
static bool feedsPinned(const BranchRegion &Region,
                        const PinnedInstructions &Pinned) {
  const SmallPtrSet<const BasicBlock *, 16> Inside(Region.Blocks.begin(),
                                                   Region.Blocks.end());
  for (const BasicBlock *Block : Region.Blocks)
    for (const Instruction &I : *Block)
      for (const User *U : I.users())
        if (const auto *Reader = cast<Instruction>(U);
            !Inside.contains(Reader->getParent()) && Pinned.contains(Reader))
          return true;
  return Region.Join && any_of(Region.Join->phis(), [&](const PHINode &Phi) {
           return Pinned.contains(&Phi);
         });
}

std::vector<BranchRegion> findBranchRegions(Function &F,
                                            FunctionAnalysisManager &Analyses,
                                            const Options &Opts) {
  RegionFinder Finder(F, Analyses, Opts);
  std::vector<BranchRegion> Regions;
  for (BasicBlock *Fork : Finder.Order)
    if (std::optional<BranchRegion> Region = Finder.regionBehind(*Fork))
      Regions.push_back(std::move(*Region));
  if (Regions.empty())
    return Regions;
  const PinnedInstructions Pinned = findPinned(F, Analyses, Opts);
  erase_if(Regions,
           [&](const BranchRegion &R) { return feedsPinned(R, Pinned); });
  return Regions;
}

} // namespace igef
