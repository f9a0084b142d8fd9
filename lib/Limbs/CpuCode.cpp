//===- CpuCode.cpp - All that target=cpu does to a function ---------------===//

#include "ChainRewrites.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Unroll.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace igef {

bool CpuContext::admits(const CpuRewrite &R, uint64_t Width,
                        uint64_t Instructions) {
  std::optional<Refusal> Why;
  if (Width && Width < Opts.minWidth())
    return false;
  if (Width > Opts.maxWidth())
    Why = refuse(*R.Root, Obstacle::TooWide,
                 "too wide for max-width=" + Twine(Opts.maxWidth()));
  else
    Why = Budget.spend(*R.Root, Instructions);
  if (Why)
    Listener.OnRefusal(*Why);
  return !Why && Listener.Approve(R);
}

std::string describeLimbs(const WideAdd &Add, uint64_t Rounds) {
  const StringRef Name = Add.Subtracts ? "sub" : "add";
  if (Rounds == 0)
    return (Name + " of " + Twine(Add.limbWidth()) + "-bit limbs").str();
  return (Twine(Rounds * Add.width()) + "-bit " + Name + " in " +
          Twine(Rounds * Add.Limbs.size()) + " limbs")
      .str();
}

bool canBePassed(const Instruction &I) {
  return isInert(I) && !I.isLifetimeStartOrEnd();
}

bool isThereBefore(const Value *V, const Instruction &Place) {
  const auto *I = dyn_cast_if_present<Instruction>(V);
  return !I || I->getParent() != Place.getParent() || I->comesBefore(&Place);
}

Value *readOperand(IRBuilderBase &Builder, const LimbOperand &Operand,
                   unsigned Width) {
  Value *V = Operand.V;
  if (V->getType()->isVectorTy())
    V = Builder.CreateExtractElement(V, Operand.Lane);
  if (Operand.Shift)
    V = Builder.CreateLShr(V, Operand.Shift);
  V = Builder.CreateZExtOrTrunc(V, Builder.getIntNTy(Width));
  return Operand.IsInverted ? Builder.CreateNot(V) : V;
}

Value *readCarryIn(IRBuilderBase &Builder, const WideAdd &Add) {
  // The old code may have ignored a poison carry in some cases.
  Value *Carry = readOperand(Builder, Add.CarryIn, 1);
  return isGuaranteedNotToBeUndefOrPoison(Carry) ? Carry
                                                 : Builder.CreateFreeze(Carry);
}

Value *chooseByCarry(IRBuilderBase &Builder, Value *Carry,
                     const std::array<APInt, 2> &Values) {
  const APInt Change = Values[0] ^ Values[1];
  Type *Ty = Builder.getIntNTy(Change.getBitWidth());
  if (Change.isZero())
    return Builder.getInt(Values[0]);
  Value *V = Builder.CreateIntCast(Carry, Ty, /*isSigned=*/!Change.isOne());
  if (!Change.isOne() && !Change.isAllOnes())
    V = Builder.CreateAnd(V, Change);
  return Values[0].isZero() ? V : Builder.CreateXor(V, Values[0]);
}

/// Whether \p Block was made or left by rewriteLoop().
static bool isRewritten(const BasicBlock &Block) {
  const Instruction &Branch = *Block.getTerminator();
  MDNode *Properties = Branch.getMetadata(LLVMContext::MD_loop);
  return Branch.hasMetadata(RewrittenLoop) ||
         (Properties && findOptionMDForLoopID(Properties, RewrittenLoop));
}

static bool rewriteChains(BasicBlock &Block, CpuContext &Context) {
  const BlockChains Found = findChains(Block);
  for_each(Found.Breaks, Context.Listener.OnRefusal);
  std::vector<std::pair<Instruction *, Value *>> New;
  bool HasChanged = false;
  for (const BlockChain &Chain : Found.Chains) {
    if (Chain.Add ? isTooShort(Chain.Width, Chain.Add->limbWidth()) ||
                        Chain.Add->limbWidth() > 64
                  : Chain.Width <= NativeWidth + 1)
      continue;
    if (!Chain.Add)
      Context.Listener.OnRefusal(refuseAsNoAdd(*Chain.Root));
    else if (Chain.IsReadInside)
      Context.Listener.OnRefusal(
          refuse(*Chain.Root, Obstacle::Chain,
                 "other code reads a sum or a carry from inside it"));
    else
      HasChanged |= rewriteStraight(Chain, Context, New);
  }
  SmallVector<WeakTrackingVH> Unused;
  for (auto [Old, Value] : New)
    if (Value)
      Old->replaceAllUsesWith(Value);
  for (auto [Old, Value] : New) {
    Unused.emplace_back(Value);
    if (isa<StoreInst>(Old)) {
      append_range(Unused, Old->operand_values());
      Old->eraseFromParent();
    } else {
      Unused.emplace_back(Old);
    }
  }
  erase_if(Unused, [](Value *V) { return !isa_and_present<Instruction>(V); });
  RecursivelyDeleteTriviallyDeadInstructionsPermissive(Unused);
  return HasChanged;
}

static bool rewriteBlock(BasicBlock &Block, CpuContext &Context) {
  if (isRewritten(Block))
    return false;
  if (!isOneBlockLoop(Block))
    return rewriteChains(Block, Context);
  if (const std::optional<LoopAdd> Add = findLoopAdd(Block, Context.Analyses))
    return rewriteLoop(*Add, Context);
  if (const std::optional<Refusal> Why = explainLoop(&Block)) {
    Context.Listener.OnRefusal(*Why);
    return false;
  }
  return rewriteChains(Block, Context);
}

static Expected<bool> rewriteWideIntegers(CpuContext &Context) {
  Options Opts = Context.Opts;
  Opts.Budget = Context.Budget.Left;
  Expected<LimbPlan> Planned = planLimbs(Context.F, Opts, Context.Analyses);
  if (!Planned)
    return Planned.takeError();
  for_each(Planned->Refusals, Context.Listener.OnRefusal);

  bool HasChanged = false;
  for (LimbWeb &Web : Planned->Webs) {
    Instruction &Root = *Web.Adds.front();
    CpuRewrite Summary{&Root, describe(Root),
                       Web.Layout.Lanes > 1 ? Web.Vectors : 0,
                       Web.Layout.Lanes};
    Summary.Others = ArrayRef(Web.Adds).drop_front();
    if (!Context.Listener.Approve(Summary))
      continue;
    if (Web.Layout.Lanes == 1)
      separateOperands(Web, Context);
    emitLimbs(Web, Context.get<AAManager>());
    HasChanged = true;
  }
  return HasChanged;
}

Expected<bool> rewriteForCpu(Function &F, const Options &Opts,
                             FunctionAnalysisManager &Analyses,
                             const CpuListener &Listener) {
  CpuContext Context{F,
                     Opts,
                     Analyses,
                     Listener,
                     InstructionBudget(Opts),
                     decltype(CpuContext::Carries)()};
  bool HasChanged = false;
  if (mayRewriteIn(F, Opts)) {
    const ReversePostOrderTraversal<Function *> Order(&F);
    for (const WeakVH &Block : std::vector<WeakVH>(Order.begin(), Order.end()))
      if (Block && rewriteBlock(*cast<BasicBlock>(Block), Context)) {
        Analyses.invalidate(F, PreservedAnalyses::none());
        HasChanged = true;
      }
  }
  Expected<bool> HasWide = rewriteWideIntegers(Context);
  if (!HasWide)
    return HasWide.takeError();
  return HasChanged || *HasWide;
}

} // namespace igef
