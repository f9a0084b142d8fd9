//===- Candidates.cpp - What may be rewritten in a function ---------------===//

#include "Candidates.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/AddLike.h"
#include "igef/Lowering/WideAdd.h"

#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

Time operandSkew(const Instruction &I, const ArrivalInfo &Arrivals) {
  const Value *Left = I.getOperand(0), *Right = Left;
  if (I.getNumOperands() > 1 && I.getOperand(1)->getType() == Left->getType())
    Right = I.getOperand(1);
  const Profile A = Arrivals[Left], B = Arrivals[Right];
  const size_t Width = timedWidth(Left->getType()->getScalarType());
  Time Skew = 0;
  for (size_t Low = 0; Low < A.size(); Low += Width)
    Skew = std::max(Skew, skew(ProfileRef(A).slice(Low, Width),
                               ProfileRef(B).slice(Low, Width)));
  return Skew;
}

bool Candidates::isInScope(const Instruction &I) const {
  if (Opts.scope() == Scope::Adds)
    return AddLike::match(I).has_value();
  return isArithmetic(I) && !floatOperationOf(I) &&
         (Opts.scope() == Scope::Datapath || !I.isIntDivRem());
}

Candidates::Candidates(Function &F, FunctionAnalysisManager &Analyses,
                       const Options &Opts, std::optional<bool> OptIn)
    : TakesAllLogic(Opts.scope() == Scope::Datapath && Opts.minWidth() <= 1 &&
                    Opts.minSkew() == 0 && mayRewriteIn(F, Opts)),
      F(F), Opts(Opts) {
  const bool IsSelected = OptIn.value_or(Opts.selectsFunction(F.getName()));
  for (Instruction &I : instructions(F)) {
    const bool IsFloat = Opts.Floats == Floats::Gates && computesWithFloats(I);
    if (!IsFloat && !isInScope(I))
      continue;
    const unsigned Width = I.getOperand(0)->getType()->getScalarSizeInBits();
    const bool IsWide = IsFloat || Width >= Opts.minWidth();
    std::optional<Refusal> Why = findExclusion(I, Opts, IsSelected, OptIn);
    if (std::optional<unsigned> Limit = quadraticLimit(I);
        !Why && Limit && Width > *Limit)
      Why = refuse(I, Obstacle::TooWide,
                   "too wide: no " +
                       Twine(I.isIntDivRem() ? "divider" : "multiplier") +
                       " is built above " + Twine(*Limit) + " bits");
    if (!Why)
      (IsWide ? Wide : Narrow).insert(&I);
    else if (IsWide)
      Refused.try_emplace(&I, std::move(*Why));
  }
  if (Wide.empty() && Narrow.empty() && !TakesAllLogic)
    return;

  Dominators = &Analyses.getResult<DominatorTreeAnalysis>(F);
  Pinned = findPinned(F, Analyses, Opts);
  for (Instruction &I : instructions(F))
    if (Wide.contains(&I) && !Dominators->isReachableFromEntry(I.getParent()))
      leave(refuse(I, Obstacle::Unreachable, "it is unreachable"));
    else if (auto Found = Pinned.find(&I);
             Found != Pinned.end() && contains(&I))
      leavePinned(I, Found->second);
}

void Candidates::leavePinned(Instruction &I, Pin Why) {
  if (Narrow.contains(&I))
    return drop(I);
  const StringRef Need = ", which scalar evolution has to read";
  leave(Why == Pin::Address
            ? refuse(I, Obstacle::Address, "it is part of an address" + Need)
        : Why == Pin::Induction
            ? refuse(I, Obstacle::Loop,
                     "it is part of an induction variable" + Need)
            : refuse(I, Obstacle::Loop,
                     "it is part of a loop's exit test" + Need));
}

/// A chain counts as one add: the limits on width are for all of it, and its
/// carries give it skew.
void Candidates::findLimbChains(const ArrivalInfo &Estimates) {
  for (BasicBlock &Block : F) {
    if (!Dominators->isReachableFromEntry(&Block) ||
        none_of(Block, [&](const Instruction &I) { return contains(&I); }))
      continue;
    BlockChains Found = findChains(Block);
    append_range(OfChains, Found.Breaks);
    for (BlockChain &Chain : Found.Chains) {
      if (Chain.Width < Opts.minWidth() || Chain.Width > Opts.maxWidth() ||
          any_of(Chain.Members,
                 [&](const Instruction *I) {
                   return Refused.contains(I) || Pinned.contains(I) ||
                          carryIntrinsicOpcode(*I);
                 }) ||
          none_of(Chain.Members, [&](const Instruction *I) {
            return AddLike::match(*I) &&
                   operandSkew(*I, Estimates) >= Opts.minSkew();
          }))
        continue;
      if (Chain.Add || Opts.scope() != Scope::Adds)
        Chains.push_back(std::move(Chain.Members));
      else
        OfChains.push_back(refuseAsNoAdd(*Chain.Root));
    }
  }
  if (Opts.scope() != Scope::Adds)
    for (const Instruction *I : chainMembers())
      if (Narrow.erase(I))
        Wide.insert(I);
}

InstructionSet Candidates::chainMembers() const {
  InstructionSet All;
  for (const std::vector<Instruction *> &Members : Chains)
    All.insert(Members.begin(), Members.end());
  return All;
}

void Candidates::drop(const Instruction &I) {
  erase_if(Chains,
           [&](const auto &Members) { return is_contained(Members, &I); });
  // Logic counts as an operation only where there is no other.
  if (!Wide.erase(&I) && !Narrow.erase(&I))
    TakesAllLogic = false;
}

void Candidates::leave(Refusal Why) {
  drop(*Why.Root);
  Refused.try_emplace(Why.Root, std::move(Why));
}

bool Candidates::leaveIfFlat(Instruction &I, const ArrivalInfo &Arrivals) {
  const Time Skew = operandSkew(I, Arrivals);
  if (Skew >= Opts.minSkew())
    return false;
  leave(refuse(I, Obstacle::Flat,
               "its arrival profile is flat: skew " + Skew.str() +
                   " is below min-skew=" + Opts.minSkew().str()));
  return true;
}

/// C has no add below int, so a narrower one is the optimizer's work, and the
/// user may well expect it to be rewritten. So is one of truncated operands.
void Candidates::leaveNarrow(Instruction &I, const ArrivalInfo &Arrivals) {
  constexpr unsigned IntWidth = 32;
  drop(I);
  const std::optional<AddLike> Add = AddLike::match(I);
  auto WasWide = [&](const Value *V) {
    const auto *Cut = dyn_cast<TruncInst>(V);
    return Cut && Cut->getSrcTy()->getScalarSizeInBits() >= Opts.minWidth();
  };
  if (!Add ||
      (Add->width() >= IntWidth && !WasWide(Add->Left) && !WasWide(Add->Right)))
    return;
  if (const Time Skew = operandSkew(I, Arrivals);
      Skew > 0 && Skew >= Opts.minSkew())
    Refused.try_emplace(
        &I, refuse(I, Obstacle::TooNarrow,
                   "it has skew " + Skew.str() +
                       ", but is narrower than min-width=" +
                       Twine(Opts.minWidth()) +
                       "; the optimizer may have narrowed it, and min-width=" +
                       Twine(Add->width()) + " takes it"));
}

std::vector<Refusal> Candidates::takeRefusals() {
  std::vector<Refusal> All = std::move(OfChains);
  for (Instruction &I : instructions(F))
    if (auto Found = Refused.find(&I); Found != Refused.end())
      All.push_back(std::move(Found->second));
  return All;
}

} // namespace igef
