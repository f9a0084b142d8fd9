//===- Lanes.cpp - IR values as flat lists of scalars ---------------------===//

#include "igef/Analysis/Lanes.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/IntrinsicsX86.h"
#include <numeric>

using namespace llvm;

namespace igef {

constexpr uint64_t MaxLanes = 1 << 20;
constexpr uint64_t MaxLaneWidth = 1 << 20;

/// The number of direct members; 0 for a scalar.
static uint64_t countMembers(Type *Ty) {
  if (auto *Vector = dyn_cast<FixedVectorType>(Ty))
    return Vector->getNumElements();
  return Ty->isStructTy()  ? Ty->getStructNumElements()
         : Ty->isArrayTy() ? Ty->getArrayNumElements()
                           : 0;
}

static bool hasMembers(Type *Ty) {
  return Ty->isAggregateType() || isa<FixedVectorType>(Ty);
}

static Type *memberType(Type *Ty, uint64_t Index) {
  return GetElementPtrInst::getTypeAtIndex(Ty, Index);
}

uint64_t countLanes(Type *Ty) {
  if (!hasMembers(Ty))
    return !Ty->isVoidTy();
  if (!Ty->isStructTy())
    return SaturatingMultiply(countMembers(Ty), countLanes(memberType(Ty, 0)));
  uint64_t Count = 0;
  for (Type *Member : Ty->subtypes())
    Count = SaturatingAdd(Count, countLanes(Member));
  return Count;
}

static bool appendLanes(Type *Ty, const DataLayout &Layout, uint64_t Offset,
                        SmallVectorImpl<LaneType> &Lanes) {
  if (countLanes(Ty) == 0)
    return true;
  if (!hasMembers(Ty)) {
    if (!Ty->isIntOrPtrTy() && !Ty->isFloatingPointTy())
      return false;
    Lanes.push_back(
        {Ty, unsigned(Layout.getTypeSizeInBits(Ty).getFixedValue()), Offset});
    return Lanes.back().Width <= MaxLaneWidth;
  }
  for (uint64_t Index = 0; Index < countMembers(Ty); ++Index) {
    Type *Member = memberType(Ty, Index);
    uint64_t Step =
        Ty->isStructTy()  ? Layout.getStructLayout(cast<StructType>(Ty))
                                ->getElementOffset(Index)
        : Ty->isArrayTy() ? Index * Layout.getTypeAllocSize(Member)
                          : Index * Layout.getTypeSizeInBits(Member) / 8;
    if (!appendLanes(Member, Layout, Offset + Step, Lanes))
      return false;
  }
  return true;
}

std::optional<SmallVector<LaneType, 1>> laneTypes(Type *Ty,
                                                  const DataLayout &Layout) {
  SmallVector<LaneType, 1> Lanes;
  if (Ty->isVoidTy())
    return Lanes;
  if (!Ty->isSized() || Ty->isScalableTy() || countLanes(Ty) > MaxLanes ||
      !appendLanes(Ty, Layout, 0, Lanes))
    return std::nullopt;
  return Lanes;
}

uint64_t firstLane(Type *Aggregate, ArrayRef<unsigned> Indices) {
  uint64_t First = 0;
  for (unsigned Index : Indices) {
    for (unsigned Before = 0; Before < Index; ++Before)
      First += countLanes(memberType(Aggregate, Before));
    Aggregate = memberType(Aggregate, Index);
  }
  return First;
}

bool flattenConstant(const Constant *C,
                     SmallVectorImpl<const Constant *> &Scalars) {
  if (!hasMembers(C->getType())) {
    Scalars.push_back(C);
    return C->getType()->isIntOrPtrTy() || C->getType()->isFloatingPointTy();
  }
  if (countLanes(C->getType()) > MaxLanes)
    return false;
  for (uint64_t Index = 0; Index < countMembers(C->getType()); ++Index) {
    const Constant *Member = C->getAggregateElement(Index);
    if (!Member || !flattenConstant(Member, Scalars))
      return false;
  }
  return true;
}

bool isLiteral(const Value *V) {
  const auto *Vector = dyn_cast<ConstantVector>(V);
  return Vector ? all_of(Vector->operands(), IsaPred<ConstantData>)
                : isa<ConstantData>(V);
}

const Value *laneIndexOperand(const Instruction &I) {
  return isa<ExtractElementInst, InsertElementInst>(I)
             ? I.getOperand(I.getNumOperands() - 1)
             : nullptr;
}

std::optional<SmallVector<int>> laneSources(const Instruction &I,
                                            std::optional<uint64_t> Index) {
  if (const auto *Shuffle = dyn_cast<ShuffleVectorInst>(&I))
    return SmallVector<int>(Shuffle->getShuffleMask());
  if (!isa<ExtractValueInst, InsertValueInst>(I) &&
      !(laneIndexOperand(I) && Index))
    return std::nullopt;

  Type *Whole = I.getOperand(0)->getType();
  const int WholeLanes = static_cast<int>(countLanes(Whole));
  SmallVector<int> Sources(countLanes(I.getType()), -1);
  uint64_t First = Index.value_or(0);
  if (const auto *Extract = dyn_cast<ExtractValueInst>(&I))
    First = firstLane(Whole, Extract->getIndices());
  else if (const auto *Insert = dyn_cast<InsertValueInst>(&I))
    First = firstLane(Whole, Insert->getIndices());
  else if (First >= uint64_t(WholeLanes))
    return Sources;

  bool Extracts = isa<ExtractValueInst, ExtractElementInst>(I);
  std::iota(Sources.begin(), Sources.end(), Extracts ? First : 0);
  if (!Extracts)
    std::iota(Sources.begin() + First,
              Sources.begin() + First + countLanes(I.getOperand(1)->getType()),
              WholeLanes);
  return Sources;
}

bool isInert(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return Call && Call->getType()->isVoidTy() &&
         Call->getIntrinsicID() != Intrinsic::assume &&
         (Call->isAssumeLikeIntrinsic() ||
          Call->getIntrinsicID() == Intrinsic::prefetch);
}

unsigned carryIntrinsicOpcode(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  switch (Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic) {
  case Intrinsic::x86_addcarry_32:
  case Intrinsic::x86_addcarry_64:
    return Instruction::Add;
  case Intrinsic::x86_subborrow_32:
  case Intrinsic::x86_subborrow_64:
    return Instruction::Sub;
  default:
    return 0;
  }
}

unsigned reductionOpcode(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  switch (Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic) {
  case Intrinsic::vector_reduce_add:
    return Instruction::Add;
  case Intrinsic::vector_reduce_mul:
    return Instruction::Mul;
  case Intrinsic::vector_reduce_and:
    return Instruction::And;
  case Intrinsic::vector_reduce_or:
    return Instruction::Or;
  case Intrinsic::vector_reduce_xor:
    return Instruction::Xor;
  default:
    return 0;
  }
}

std::optional<CmpInst::Predicate> reductionOrder(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  switch (Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic) {
  case Intrinsic::vector_reduce_smin:
    return CmpInst::ICMP_SLT;
  case Intrinsic::vector_reduce_umin:
    return CmpInst::ICMP_ULT;
  case Intrinsic::vector_reduce_smax:
    return CmpInst::ICMP_SGE;
  case Intrinsic::vector_reduce_umax:
    return CmpInst::ICMP_UGE;
  default:
    return std::nullopt;
  }
}

} // namespace igef
