//===- Region.cpp - The instructions of one circuit -----------------------===//

#include "Region.h"
#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/Refusal.h"
#include "igef/Lowering/TableLookup.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

static bool isAnyOf(const Instruction &I, ArrayRef<Intrinsic::ID> Intrinsics) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return Call && is_contained(Intrinsics, Call->getIntrinsicID());
}

bool isProduct(const Instruction &I) {
  const auto *Checked = dyn_cast<BinaryOpIntrinsic>(&I);
  return is_contained({I.getOpcode(), reductionOpcode(I),
                       Checked ? unsigned(Checked->getBinaryOp()) : 0},
                      Instruction::Mul);
}

bool hasAdderTree(const Instruction &I) {
  return isProduct(I) || I.isIntDivRem() || floatOperationOf(I) ||
         isAnyOf(I, {Intrinsic::ctpop, Intrinsic::vector_reduce_add});
}

bool isArithmetic(const Instruction &I) {
  if (const auto *Compare = dyn_cast<ICmpInst>(&I))
    return Compare->isRelational() &&
           I.getOperand(0)->getType()->isIntOrIntVectorTy();
  return I.getOpcode() == Instruction::Add ||
         I.getOpcode() == Instruction::Sub || hasAdderTree(I) ||
         isa<BinaryOpIntrinsic, MinMaxIntrinsic>(I) || reductionOrder(I) ||
         isAnyOf(I, {Intrinsic::abs, Intrinsic::scmp, Intrinsic::ucmp});
}

std::optional<unsigned> quadraticLimit(const Instruction &I) {
  // Each is about a quarter of a million gates.
  if (isProduct(I))
    return 256;
  if (I.isIntDivRem())
    return 128;
  return std::nullopt;
}

/// Elsewhere a table is better left to a memory, and so is one whose bounds a
/// sanitizer checks.
static bool buildsTables(const Function &F, const Options &Opts) {
  return Opts.scope() == Scope::Datapath && Opts.Model.hasFreeXor() &&
         !checksAccesses(F);
}

bool isLogic(const Instruction &I, const Options &Opts) {
  const auto *Compare = dyn_cast<ICmpInst>(&I);
  const bool IsKnown =
      I.isBitwiseLogicOp() || I.isShift() ||
      (buildsTables(*I.getFunction(), Opts) && TableLookup::match(I)) ||
      (Compare && Compare->isEquality()) ||
      isa<TruncInst, ZExtInst, SExtInst, SelectInst, FreezeInst,
          ShuffleVectorInst, ExtractElementInst, InsertElementInst>(I) ||
      (isa<BitCastInst>(I) && I.getDataLayout().isLittleEndian()) ||
      isAnyOf(I, {Intrinsic::bswap, Intrinsic::bitreverse, Intrinsic::fshl,
                  Intrinsic::fshr, Intrinsic::ctlz, Intrinsic::cttz,
                  Intrinsic::ushl_sat, Intrinsic::sshl_sat,
                  Intrinsic::vector_reduce_and, Intrinsic::vector_reduce_or,
                  Intrinsic::vector_reduce_xor});
  auto Fits = [&](const Value *V) {
    const Type *Ty = V->getType();
    const bool IsTaken =
        Ty->getScalarType()->isIEEELikeFPTy()
            ? Opts.Floats == Floats::Gates && !Ty->isScalableTy() &&
                  Ty->getPrimitiveSizeInBits() <= MaxNetworkWidth
            : Ty->isIntOrIntVectorTy() && timedWidth(Ty);
    return IsTaken && Ty->getScalarSizeInBits() <= Opts.maxWidth();
  };
  return IsKnown && Fits(&I) && all_of(gateOperands(I), Fits);
}

bool combinesValues(const Instruction &I) {
  if (isa<ICmpInst, SelectInst, LoadInst>(I) ||
      isAnyOf(I, {Intrinsic::ctlz, Intrinsic::cttz}) || reductionOpcode(I))
    return true;
  if (const Value *Index = laneIndexOperand(I))
    return !isa<Constant>(Index);
  if (I.isShift() || isa<IntrinsicInst>(I))
    return !isAnyOf(I, {Intrinsic::bswap, Intrinsic::bitreverse}) &&
           !isa<Constant>(dataOperands(I).end()[-1]);
  return I.isBitwiseLogicOp() && none_of(I.operands(), IsaPred<Constant>);
}

PinnedInstructions findPinned(Function &F, FunctionAnalysisManager &Analyses,
                              const Options &Opts) {
  return findPinned(F, Analyses, [&](const Instruction &I) {
    return isa<LoadInst>(I) && isLogic(I, Opts);
  });
}

Region findRegion(Function &F, const InstructionSet &Taken, bool TakesAllLogic,
                  const PinnedInstructions &Pinned, const Options &Opts) {
  Region Result;
  auto IsReplaced = [&](const Value *V) {
    return Result.Replaced.contains(dyn_cast<Instruction>(V));
  };
  std::vector<Instruction *> Order;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block) {
      Order.push_back(&I);
      const bool Follows = any_of(gateOperands(I), IsReplaced);
      if (Pinned.contains(&I))
        continue;
      if (Taken.contains(&I) || (Follows && isa<ExtractValueInst>(I)) ||
          (isLogic(I, Opts) &&
           (Follows || (TakesAllLogic && combinesValues(I)))))
        Result.Replaced.insert(&I);
    }

  SmallPtrSet<const Value *, 32> Read;
  for (Instruction *I : reverse(Order))
    // A freeze that stays and a copy of it could choose different values.
    if (IsReplaced(I) ||
        (Read.contains(I) && isLogic(*I, Opts) && !isa<FreezeInst>(I))) {
      Result.Members.push_back(I);
      for (const Value *Operand : gateOperands(*I))
        Read.insert(Operand);
    }
  std::reverse(Result.Members.begin(), Result.Members.end());
  return Result;
}

} // namespace igef
