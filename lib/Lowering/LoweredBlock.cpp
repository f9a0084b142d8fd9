//===- LoweredBlock.cpp - The integer code of a block ---------------------===//

#include "LoweredBlock.h"
#include "igef/Lowering/AddLike.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace igef {

/// An accumulator for limbs of 64 bits.
constexpr unsigned MaxLoweredWidth = 128;

/// Vectors count, since the SLP vectorizer packs the ends of chains.
static bool isSmallInteger(const Value *V) {
  constexpr unsigned MaxVectorWidth = 1024;
  const Type *Ty = V->getType();
  return Ty->isIntOrIntVectorTy() && !Ty->isScalableTy() &&
         Ty->getScalarSizeInBits() <= MaxLoweredWidth &&
         Ty->getPrimitiveSizeInBits() <= MaxVectorWidth &&
         (!isa<Constant>(V) || isLiteral(V));
}

bool isLimbArithmetic(const Instruction &I) {
  return AddLike::match(I) || carryIntrinsicOpcode(I);
}

/// Whether limb code may have a use for \p I. All else is an input to it.
static bool isLimbCode(const Instruction &I) {
  if (const auto *Part = dyn_cast<ExtractValueInst>(&I)) {
    const auto *Pair = dyn_cast<CallInst>(Part->getAggregateOperand());
    return Pair && Pair->getParent() == I.getParent() && isLimbCode(*Pair);
  }
  return (isLimbArithmetic(I) || I.isBitwiseLogicOp() ||
          I.getOpcode() == Instruction::Mul ||
          (I.isShift() && isa<Constant>(I.getOperand(1))) ||
          (laneIndexOperand(I) && isa<ConstantInt>(laneIndexOperand(I))) ||
          isa<TruncInst, ZExtInst, SExtInst, ICmpInst, SelectInst,
              MinMaxIntrinsic, ShuffleVectorInst>(I)) &&
         (I.getType()->isStructTy() ? I.getOperand(0)->getType()->isIntegerTy()
                                    : isSmallInteger(&I)) &&
         all_of(dataOperands(I), isSmallInteger);
}

SmallPtrSet<const Value *, 16>
findPossibleCarries(ArrayRef<BasicBlock *> Blocks) {
  SmallPtrSet<const Value *, 16> Carries;
  for (const BasicBlock *Block : Blocks)
    for (const Instruction &I : *Block)
      if (isLimbCode(I) &&
          (isa<ICmpInst, ExtractValueInst>(I) ||
           (I.isShift() && I.getOpcode() != Instruction::Shl) ||
           any_of(I.operand_values(),
                  [&](const Value *V) { return Carries.contains(V); })))
        Carries.insert(&I);
  return Carries;
}

LaneBits LoweredBlock::read(Value *V) {
  LaneBits &Lanes = Values[V];
  for (unsigned Lane = Lanes.size(); Lane < countLanes(V->getType()); ++Lane) {
    const Constant *Fixed = isa<Constant>(V) && V->getType()->isVectorTy()
                                ? cast<Constant>(V)->getAggregateElement(Lane)
                                : nullptr;
    const KnownBits Known =
        computeKnownBits(Fixed ? Fixed : V, Lowered.back()->getDataLayout());
    Bits &Word = Lanes.emplace_back();
    for (unsigned Bit = 0; Bit < Known.getBitWidth(); ++Bit)
      Word.push_back(Known.Zero[Bit] || Known.One[Bit]
                         ? Signal::constant(Known.One[Bit])
                         : D.Gates.createInput());
  }
  return Lanes;
}

void LoweredBlock::lower(BasicBlock &Block) {
  for (Instruction &I : Block) {
    if (!isLimbCode(I))
      continue;
    Lowered.push_back(&I);
    SmallVector<LaneBits, 3> Operands;
    for (Value *Operand : dataOperands(I))
      Operands.push_back(read(Operand));
    D.Gates.setOrigin(Lowered.size());
    Values[&I] = *lowerLanes(D, I, Operands);
  }
}

LoweredBlock::LoweredBlock(ArrayRef<BasicBlock *> Blocks, const Guess *Carry,
                           unsigned Rounds)
    : Context(Blocks.front()->getContext()) {
  const SmallPtrSet<const BasicBlock *, 4> Inside(Blocks.begin(), Blocks.end());
  if (Carry) {
    const Signal IsSet = D.Gates.createInput();
    Bits Word = constantBits(Carry->IfSet);
    std::replace(Word.begin(), Word.end(), Signal::constant(true), IsSet);
    Values[Carry->Phi] = {Word};
  }
  Bits Outputs;
  for (unsigned Round = 1; Round <= Rounds; ++Round) {
    const size_t First = Lowered.size();
    for (BasicBlock *Block : Blocks)
      lower(*Block);
    auto IsOutside = [&](const User *U) {
      const auto *Reader = cast<Instruction>(U);
      const BasicBlock *Block = Reader->getParent();
      return !Inside.contains(Block) ||
                     (Block == Blocks.front() && isa<PHINode>(Reader))
                 ? Round == Rounds
                 : !isLimbCode(*Reader);
    };
    for (Instruction *I : drop_begin(Lowered, First))
      if (any_of(I->users(), IsOutside))
        for (const Bits &Lane : Values[I])
          append_range(Outputs, Lane);
    if (Round == Rounds)
      break;
    decltype(Values) Handed;
    for (PHINode &Phi : Blocks.front()->phis())
      Handed[&Phi] = Values.lookup(Phi.getIncomingValueForBlock(Blocks.back()));
    Values = std::move(Handed);
  }

  Found = findLimbChains(D, Outputs, /*MergesChains=*/false);
  Values.remove_if([](const auto &Entry) { return Entry.second.empty(); });
  for (auto &[V, Lanes] : Values)
    for (Bits &Lane : Lanes)
      Lane = Found.Named(Lane);
}

std::vector<Instruction *>
LoweredBlock::membersOf(const LimbChain &Chain) const {
  DenseSet<uint32_t> Results = {0}, Operands = {0};
  for (Signal S : Chain.Result)
    Results.insert(S.gate());
  const std::vector<Addend> Addends = Chain.Total.addends();
  forEachBit(Addends, [&](Signal S) { Operands.insert(S.gate()); });
  auto IsMadeOf = [&](Instruction *I, const DenseSet<uint32_t> &Gates) {
    return all_of(Values.find(I)->second, [&](const Bits &Lane) {
      return all_of(Lane, [&](Signal S) { return Gates.contains(S.gate()); });
    });
  };

  std::vector<Instruction *> Members;
  SmallPtrSet<const Value *, 32> Needed;
  for (Instruction *I : reverse(Lowered))
    if ((Needed.contains(I) || IsMadeOf(I, Results)) &&
        !IsMadeOf(I, Operands)) {
      Members.push_back(I);
      Needed.insert(I->value_op_begin(), I->value_op_end());
    }
  std::reverse(Members.begin(), Members.end());
  return Members;
}

} // namespace igef
