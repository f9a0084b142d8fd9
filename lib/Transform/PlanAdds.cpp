//===- PlanAdds.cpp - Each add alone --------------------------------------===//

#include "Attribution.h"
#include "Planners.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace igef {

/// The chains of limbs are a datapath of their own.
static std::optional<Rewrite> planChains(Candidates &Open,
                                         const PlanContext &Context) {
  while (!Open.Chains.empty()) {
    Region Limbs{{}, Open.chainMembers()};
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&Context.F))
      for (Instruction &I : *Block)
        if (Limbs.Replaced.contains(&I))
          Limbs.Members.push_back(&I);
    std::optional<Rewrite> R = planDatapath(Limbs, Context);

    // A chain that has stayed apart is better planned add by add.
    InstructionSet Ends;
    if (R)
      for (const auto &Joined : findJoinedChains(*R->How->Made))
        Ends.insert(R->How->sourceOf(Joined.first));
    const size_t Count = Open.Chains.size();
    erase_if(Open.Chains, [&](ArrayRef<Instruction *> Members) {
      return none_of(Members, [&](auto *I) { return Ends.contains(I); });
    });
    if (Open.Chains.size() == Count)
      return R;
  }
  return std::nullopt;
}

/// Puts the times of \p Limbs in place of the estimate for one of its outputs.
static void refineEstimate(const Rewrite &Limbs, const Instruction &I,
                           Profile &Estimate) {
  const Design &Built = Limbs.How->Made->Built;
  if (none_of(Limbs.Replacements,
              [&](const Replacement &Output) { return Output.Old == &I; }))
    return;
  for (auto [Bit, S] : zip(Estimate, Built[Limbs.How->Values.at(&I).front()]))
    if (!Bit.isConstant())
      Bit = std::max(Built.Gates.timeOf(S), Time(0));
}

void planAdds(Plan &Result, Candidates &Open, const PlanContext &Context) {
  Result.Rewrites.reserve(Open.Wide.size() + 1);
  std::optional<Rewrite> Limbs = planChains(Open, Context);
  const InstructionSet Joined = Open.chainMembers();
  const ArrivalInfo Refined(
      Context.F, Context.Dominators, Context.Callees, Context.Given,
      [&](Instruction &I, Profile &Estimate, const ArrivalInfo &Arrivals) {
        if (Joined.contains(&I))
          refineEstimate(*Limbs, I, Estimate);
        else if (Open.Narrow.contains(&I))
          Open.leaveNarrow(I, Arrivals);
        else if (Open.Wide.contains(&I) && !Open.leaveIfFlat(I, Arrivals))
          Result.Rewrites.push_back(planAdder(I, Estimate, Arrivals, Context));
      });
  if (Limbs)
    Result.Rewrites.push_back(std::move(*Limbs));
}

} // namespace igef
