//===- LimbPlan.cpp - Where vector limbs win ------------------------------===//

#include "Processor.h"
#include "WebAdd.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Lowering/AddLike.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

/// The width of an integer, or of an overflow intrinsic's result; else 0.
static unsigned integerWidth(const Value *V) {
  Type *Ty = isa<WithOverflowInst>(V) ? V->getType()->getStructElementType(0)
                                      : V->getType();
  return Ty->isIntegerTy() ? Ty->getIntegerBitWidth() : 0;
}

static bool worksOnLimbs(const Instruction &I) {
  if (isa<StoreInst>(I))
    return true;
  if (const auto *Part = dyn_cast<ExtractValueInst>(&I))
    return isa<WithOverflowInst>(Part->getAggregateOperand());
  if (isa<ICmpInst>(I))
    return integerWidth(I.getOperand(0)) > NativeWidth && WebAdd::match(I);
  return integerWidth(&I) > NativeWidth &&
         (AddLike::match(I) || I.isBitwiseLogicOp() ||
          isa<LoadInst, PHINode, FreezeInst, SelectInst, TruncInst, ZExtInst,
              SExtInst>(I) ||
          bitsBelowSign(I) || shortShiftOf(I));
}

namespace {

class LimbPlanner {
public:
  LimbPlanner(Function &F, const Options &Opts,
              FunctionAnalysisManager &Analyses)
      : F(F), Opts(Opts), Analyses(Analyses), Budget(Opts) {}
  LimbPlan run(std::optional<bool> OptIn);

private:
  /// The name of a remark, and its reason.
  using Objection = std::optional<std::pair<StringRef, std::string>>;

  Objection collect(Instruction &Add, LimbWeb &Web);
  bool mayWaitForItself(const LimbWeb &Web);
  Objection objectToVectors(const LimbWeb &Web, unsigned Width);
  Objection judge(LimbWeb &Web);

  Function &F;
  const Options &Opts;
  FunctionAnalysisManager &Analyses;
  InstructionBudget Budget;
  DenseMap<const Instruction *, unsigned> Ranks;
  SmallPtrSet<const Instruction *, 16> Seen;
};

} // namespace

LimbPlanner::Objection LimbPlanner::collect(Instruction &Add, LimbWeb &Web) {
  Objection Found;
  auto Reach = [&](Value *V, StringRef Cause) {
    auto *I = dyn_cast_if_present<Instruction>(V);
    if (!I || !Ranks.contains(I) || !worksOnLimbs(*I))
      Found = {"Scalar", (Cause + ", which adc serves better").str()};
    else if (Seen.insert(I).second)
      Web.Members.push_back(I);
  };
  Reach(&Add, "");
  for (size_t Next = 0; Next < Web.Members.size(); ++Next) {
    Instruction &I = *Web.Members[Next];
    const std::optional<WebAdd> Own = WebAdd::match(I);
    for (Value *Operand : drop_begin(I.operand_values(), isa<SelectInst>(I))) {
      // A carry stays in a scalar register, as the condition of a select does.
      if (Own && Own->CarryIn && Own->CarryIn == findCarryBit(Operand) &&
          Operand != Own->Left && Operand != Own->Right)
        continue;
      const unsigned Width = integerWidth(Operand);
      if (Width &&
          (Width <= NativeWidth || !isa<ConstantInt, UndefValue>(Operand)))
        Reach(Width > NativeWidth ? Operand : nullptr,
              "an operand arrives limb by limb from scalar code");
    }
    if (integerWidth(&I) > 1)
      for (User *Reader : I.users())
        Reach(Reader, "scalar code reads a value of it limb by limb");
    if (isa<WithOverflowInst>(I) &&
        !all_of(I.users(), IsaPred<ExtractValueInst>))
      Found = {"Scalar", "its result and its flag are used as one value"};
    if (I.isVolatile() || I.isAtomic())
      Found = {"Volatile", MustStayWhole.str()};
  }
  sort(Web.Members, [&](const Instruction *A, const Instruction *B) {
    return Ranks[A] < Ranks[B];
  });
  copy_if(Web.Members, std::back_inserter(Web.Adds),
          [](const Instruction *I) { return AddLike::match(*I).has_value(); });
  return Found;
}

/// Whether narrower stores have just written what \p Load reads. A vector load
/// would wait until they have all reached the cache.
static bool followsScalarStores(const LoadInst &Load) {
  constexpr unsigned Window = 64;
  const Value *Object = getUnderlyingObject(Load.getPointerOperand());
  const Instruction *I = Load.getPrevNode();
  for (unsigned Distance = 0; I && Distance < Window;
       ++Distance, I = I->getPrevNode())
    if (const auto *Store = dyn_cast<StoreInst>(I);
        Store && getUnderlyingObject(Store->getPointerOperand()) == Object)
      return integerWidth(Store->getValueOperand()) <= NativeWidth &&
             !Store->getValueOperand()->getType()->isVectorTy();
  return false;
}

/// Whether a result may be an operand the next time round, or in the next call.
bool LimbPlanner::mayWaitForItself(const LimbWeb &Web) {
  AAResults &Aliases = Analyses.getResult<AAManager>(F);
  return any_of(Web.Members, [&](const Instruction *I) {
    const auto *Load = dyn_cast<LoadInst>(I);
    if (!Load)
      return isa<PHINode>(I);
    const Value *Pointer = Load->getPointerOperand();
    const auto *Passed = dyn_cast<Argument>(getUnderlyingObject(Pointer));
    return (Passed && Passed->hasByValAttr()) ||
           any_of(Web.Members, [&](const Instruction *Other) {
             return isa<StoreInst>(Other) &&
                    !Aliases.isNoAlias(Pointer,
                                       getLoadStorePointerOperand(Other));
           });
  });
}

LimbPlanner::Objection LimbPlanner::objectToVectors(const LimbWeb &Web,
                                                    unsigned Width) {
  const VectorUnit *Unit = vectorUnitOf(F);
  if (!Unit)
    return {{"Target", "vectors beat the carry flag only on x86-64 with AVX2 "
                       "or AVX-512; there, build with -march=native"}};
  if (any_of(Web.Members, [](const Instruction *I) {
        return isa<LoadInst>(I) && followsScalarStores(*cast<LoadInst>(I));
      }))
    return {{"Scalar", "an operand arrives limb by limb from scalar stores, "
                       "which adc serves better"}};
  if (Width < Unit->LeastIndependent)
    return {{"Short", ("adc is faster below " + Twine(Unit->LeastIndependent) +
                       " bits with " + Unit->Name)
                          .str()}};
  if (Width < Unit->LeastDependent && mayWaitForItself(Web))
    return {
        {"LoopCarried",
         ("it may be on a loop-carried path, where adc is faster below " +
          Twine(Unit->LeastDependent) + " bits with " + Unit->Name +
          "; if the result is apart from the operands, say so with restrict")
             .str()}};
  return std::nullopt;
}

/// LLVM loads all limbs before it stores one, and so spills. Adding them as
/// they come gains, unless a value has to be kept whole all the same.
static std::optional<LimbLayout> layOutCarryChain(const LimbWeb &Web,
                                                  unsigned Width) {
  constexpr unsigned Least = 512, LeastWithLogic = 640, AtOnceWithLogic = 4;
  // On x86, logic between two adds would clear the carry flag.
  const bool HasLogic = any_of(Web.Members, [](const Instruction *I) {
    return I->isBitwiseLogicOp() || shortShiftOf(*I);
  });
  if (Width < (HasLogic ? LeastWithLogic : Least) ||
      !narrowestAddWithCarry(*Web.Adds.front()->getFunction()) ||
      count_if(Web.Members, IsaPred<StoreInst>) != 1 ||
      count_if(
          Web.Adds, [](auto *I) { return !isInnerAdd(*I); }) != 1 ||
      any_of(
          Web.Members,
          [&](const Instruction *I) {
            return isa<PHINode, SelectInst>(I) ||
                   I->getParent() != Web.Adds.front()->getParent() ||
                   (isa<ICmpInst>(I) && !findTestedAdd(*cast<ICmpInst>(I)));
          }))
    return std::nullopt;
  return LimbLayout{1, HasLogic ? AtOnceWithLogic : 1, false};
}

LimbPlanner::Objection LimbPlanner::judge(LimbWeb &Web) {
  unsigned Shared = UINT32_MAX, Widest = 0;
  for (const Instruction *I : Web.Members)
    if (const unsigned Width = I->isShift() && !shortShiftOf(*I)
                                   ? bitsBelowSign(*I)
                                   : integerWidth(I);
        Width > 1) {
      Shared = std::min(Shared, Width);
      Widest = std::max(Widest, Width);
    }
  Objection Found = objectToVectors(Web, Shared);
  const std::optional<LimbLayout> Words = layOutCarryChain(Web, Shared);
  if (Found && !Words)
    return Found;
  Web.Layout = Found || (Words && Words->VectorsPerBlock == 1 &&
                         Shared < vectorUnitOf(F)->LeastOverChain)
                   ? *Words
                   : vectorUnitOf(F)->Layout;
  if (Widest > Shared + 64 * Web.Layout.Lanes)
    return {{"Scalar", "it is converted from or to a very different width, "
                       "which adc serves better"}};

  Web.Vectors = Shared / (64 * Web.Layout.Lanes);
  constexpr unsigned InstructionsPerAdd = 24, InstructionsPerOther = 5;
  const uint64_t Cost =
      uint64_t(Web.Vectors + 1) *
      (InstructionsPerAdd *
           (Web.Adds.size() + count_if(Web.Members, IsaPred<ICmpInst>)) +
       InstructionsPerOther * Web.Members.size());
  if (std::optional<Refusal> Why = Budget.spend(*Web.Adds.front(), Cost))
    return {{Why->Kind, Why->Reason}};
  return std::nullopt;
}

LimbPlan LimbPlanner::run(std::optional<bool> OptIn) {
  std::vector<Instruction *> Adds;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block) {
      Ranks.try_emplace(&I, Ranks.size());
      if (std::optional<AddLike> Add = AddLike::match(I);
          Add && Add->width() > NativeWidth && Add->width() >= Opts.minWidth())
        Adds.push_back(&I);
    }
  // The widest gain the most, and get the budget first.
  stable_sort(Adds, [](const Instruction *A, const Instruction *B) {
    return integerWidth(A) > integerWidth(B);
  });

  LimbPlan Plan;
  const bool IsSelected = OptIn.value_or(Opts.selectsFunction(F.getName()));
  for (Instruction *Add : Adds) {
    if (Seen.contains(Add))
      continue;
    if (std::optional<Refusal> Reason =
            findExclusion(*Add, Opts, IsSelected, OptIn)) {
      Plan.Refusals.push_back(std::move(*Reason));
      Ranks.erase(Add);
      continue;
    }
    LimbWeb Web;
    Objection Found = collect(*Add, Web);
    if (!Found)
      Found = judge(Web);
    if (!Found)
      Plan.Webs.push_back(std::move(Web));
    else
      for (Instruction *Left : Web.Adds)
        Plan.Refusals.push_back({Left, Found->first, Found->second});
  }
  return Plan;
}

Expected<LimbPlan> planLimbs(Function &F, const Options &Opts,
                             FunctionAnalysisManager &Analyses) {
  Expected<std::optional<bool>> OptIn = readOptIn(F);
  if (!OptIn)
    return OptIn.takeError();
  return LimbPlanner(F, Opts, Analyses).run(*OptIn);
}

} // namespace igef
