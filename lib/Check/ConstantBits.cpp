//===- ConstantBits.cpp - Which bits are constant, by the reference -------===//

#include "ConstantBits.h"
#include "Semantics.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Network/PrefixNetwork.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace igef {

using KnownLanes = SmallVector<KnownBits, 1>;

KnownLanes lookUpConstantBits(const ConstantBits &Known, const Value *V,
                              const DataLayout &Layout) {
  if (auto Found = Known.find(V); Found != Known.end())
    return Found->second;
  Type *Ty = V->getType();
  const uint64_t MaxLanes = Ty->isIntOrIntVectorTy()
                                ? MaxNetworkWidth / Ty->getScalarSizeInBits()
                                : 2;
  auto Lanes =
      countLanes(Ty) <= MaxLanes ? laneTypes(Ty, Layout) : std::nullopt;
  if (!Lanes || any_of(*Lanes, [](const LaneType &Lane) {
        return !Lane.Ty->isIntegerTy() || Lane.Width > MaxNetworkWidth;
      }))
    return {};
  SmallVector<const Constant *> Scalars;
  if (!isa<Constant>(V) || !flattenConstant(cast<Constant>(V), Scalars))
    Scalars.assign(Lanes->size(), nullptr);
  KnownLanes Result;
  for (auto [Lane, Scalar] : zip_equal(*Lanes, Scalars)) {
    const auto *Literal = dyn_cast_if_present<ConstantInt>(Scalar);
    Result.push_back(Literal ? KnownBits::makeConstant(Literal->getValue())
                             : KnownBits(Lane.Width));
  }
  return Result;
}

/// Encodes \p I over free variables and constants, and sees what folds.
static KnownLanes propagate(const Instruction &I,
                            ArrayRef<KnownLanes> Operands) {
  // A formula for these is quadratic.
  if (Operands[0].size() == 1 && Operands[0][0].getBitWidth() > 128) {
    if (I.getOpcode() == Instruction::Mul)
      return {KnownBits::mul(Operands[0][0], Operands[1][0])};
    if (I.getOpcode() == Instruction::UDiv)
      return {KnownBits::udiv(Operands[0][0], Operands[1][0])};
    if (I.getOpcode() == Instruction::URem)
      return {KnownBits::urem(Operands[0][0], Operands[1][0])};
  }
  Formula F;
  SmallVector<Symbols> Values;
  for (const KnownLanes &Operand : Operands) {
    Values.emplace_back();
    for (const KnownBits &Lane : Operand) {
      Lits &Bits = Values.back().emplace_back().Bits;
      for (unsigned Bit = 0; Bit < Lane.getBitWidth(); ++Bit)
        Bits.push_back(Lane.Zero[Bit]  ? False
                       : Lane.One[Bit] ? True
                                       : F.variable());
    }
  }
  Lit Undefined = False;
  std::optional<Symbols> Result = Semantics(F).encode(I, Values, Undefined);
  KnownLanes Known;
  if (!Result || F.isFull())
    return Known;
  for (const Symbol &Lane : *Result) {
    KnownBits &Bits = Known.emplace_back(Lane.Bits.size());
    for (auto [Bit, L] : enumerate(Lane.Bits))
      if (L <= True)
        (L == True ? Bits.One : Bits.Zero).setBit(Bit);
  }
  return Known;
}

ConstantBits findConstantBits(const Function &F) {
  const DataLayout &Layout = F.getDataLayout();
  ConstantBits Known;
  ReversePostOrderTraversal<const Function *> Order(&F);
  SmallPtrSet<const BasicBlock *, 16> Reachable(Order.begin(), Order.end());
  for (const BasicBlock *Block : Order)
    for (const Instruction &I : *Block) {
      if (lookUpConstantBits(Known, &I, Layout).empty())
        continue;
      // A value from around a loop is not yet in the map, and so is unknown.
      const auto *Phi = dyn_cast<PHINode>(&I);
      SmallVector<KnownLanes> Operands;
      for (const Use &Operand : dataOperands(I))
        if (!Phi || Reachable.contains(Phi->getIncomingBlock(Operand)))
          Operands.push_back(lookUpConstantBits(Known, Operand, Layout));
      if (Operands.empty() || any_of(Operands, [](const KnownLanes &Lanes) {
            return Lanes.empty();
          }))
        continue;

      KnownLanes Result = Operands.front();
      if (Phi) {
        for (const KnownLanes &Other : Operands)
          for (auto [Lane, OtherLane] : zip_equal(Result, Other))
            Lane = Lane.intersectWith(OtherLane);
      } else if (!isa<FreezeInst>(I)) {
        Result = propagate(I, Operands);
      } else if (!isGuaranteedNotToBePoison(I.getOperand(0))) {
        continue;
      }
      if (!Result.empty())
        Known[&I] = std::move(Result);
    }
  return Known;
}

} // namespace igef
