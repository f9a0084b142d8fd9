//===- LimbEmitter.cpp - A web as vector code -----------------------------===//
//
// Instructions wait until a store or other code needs them, and are then
// emitted block by block, so that a block goes from loads to stores in
// registers.
//
//===----------------------------------------------------------------------===//

#include "WebAdd.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace igef {
namespace {

/// A value is in pieces: its vectors, and then an integer with the rest, if
/// any.
class LimbEmitter {
public:
  LimbEmitter(const LimbWeb &Web, AAResults &Aliases)
      : Web(Web), Aliases(Aliases),
        Members(Web.Members.begin(), Web.Members.end()),
        Builder(Web.Members.front()), Lanes(Web.Layout.Lanes),
        Vector(Lanes > 1 ? FixedVectorType::get(Builder.getInt64Ty(), Lanes)
                         : static_cast<Type *>(Builder.getInt64Ty())),
        VectorBits(64 * Lanes) {}

  void run();

private:
  Type *typeOf(const Type *Whole, unsigned Index);
  Value *piece(Value *V, unsigned Index);
  Value *lastLimbOf(Value *Piece);
  Value *signOf(Value *V);
  Value *emitAccess(Instruction &I, unsigned Index);
  Value *emitShift(Instruction &I, unsigned Index);
  Value *emitSelect(Value *Condition, Value *IfOne, Value *IfZero);
  Value *emitReduction(Instruction &I, unsigned Index);
  Value *emitPlain(Instruction &I, unsigned Index);
  Value *flagOf(Instruction &I);
  void emitVectorAdds(Instruction &I, const WebAdd &Add, unsigned Begin,
                      unsigned End);
  void emitRestOfAdd(Instruction &I, const WebAdd &Add);
  bool canInterleave(StoreInst &Store) const;
  void flush(Instruction &Before);
  void emitBlock(BasicBlock &Block);

  const LimbWeb &Web;
  AAResults &Aliases;
  const SmallPtrSet<const Value *, 16> Members;
  IRBuilder<> Builder;
  const unsigned Lanes;
  Type *const Vector;
  const unsigned VectorBits;
  SmallSetVector<Instruction *, 8> Waiting;
  std::map<const Value *, std::vector<Value *>> Pieces;
  /// The carry out of the pieces so far; in the end, the overflow flag.
  DenseMap<const Value *, Value *> Carries;
  /// Found first, since a compare loses its readers when it is emitted.
  DenseMap<const Value *, const ICmpInst *> Reductions;
};

} // namespace

/// Null if the vectors leave no rest.
Type *LimbEmitter::typeOf(const Type *Whole, unsigned Index) {
  if (Index < Web.Vectors)
    return Vector;
  const unsigned Rest = Whole->getIntegerBitWidth() - Web.Vectors * VectorBits;
  return Rest ? Builder.getIntNTy(Rest) : nullptr;
}

Value *LimbEmitter::piece(Value *V, unsigned Index) {
  if (!isa<Constant>(V))
    return Pieces.at(V)[Index];
  Type *Ty = typeOf(V->getType(), Index);
  const auto *Literal = dyn_cast<ConstantInt>(V);
  if (!Ty || !Literal)
    return Ty ? Constant::getNullValue(Ty) : nullptr;
  if (!Ty->isVectorTy())
    return Builder.getInt(Literal->getValue().extractBits(
        Ty->getIntegerBitWidth(), Index * VectorBits));
  return ConstantDataVector::get(
      Builder.getContext(),
      ArrayRef(Literal->getValue().getRawData() + Index * Lanes, Lanes));
}

Value *LimbEmitter::lastLimbOf(Value *Piece) {
  return Lanes > 1 ? Builder.CreateExtractElement(Piece, Lanes - 1) : Piece;
}

Value *LimbEmitter::signOf(Value *V) {
  Value *Top = piece(V, Web.Vectors);
  return Builder.CreateIsNeg(Top ? Top : lastLimbOf(piece(V, Web.Vectors - 1)));
}

Value *LimbEmitter::emitAccess(Instruction &I, unsigned Index) {
  Type *Ty = typeOf(getLoadStoreType(&I), Index);
  if (!Ty)
    return nullptr;
  const uint64_t Offset = uint64_t(Index) * VectorBits / 8;
  Value *Address = Builder.CreateConstInBoundsGEP1_64(
      Builder.getInt8Ty(), getLoadStorePointerOperand(&I), Offset);
  const Align Alignment = commonAlignment(getLoadStoreAlignment(&I), Offset);
  if (isa<LoadInst>(I))
    return Builder.CreateAlignedLoad(Ty, Address, Alignment);
  return Builder.CreateAlignedStore(piece(I.getOperand(0), Index), Address,
                                    Alignment);
}

Value *LimbEmitter::emitShift(Instruction &I, unsigned Index) {
  Value *Own = piece(I.getOperand(0), Index),
        *Below = Index ? piece(I.getOperand(0), Index - 1)
                       : Constant::getNullValue(Vector);
  const unsigned Amount = shortShiftOf(I);
  if (Own->getType()->isVectorTy())
    return Builder.CreateIntrinsic(
        Intrinsic::fshl, Vector,
        {Own,
         Builder.CreateShuffleVector(
             Below, Own, to_vector(seq<int>(Lanes - 1, 2 * Lanes - 1))),
         ConstantInt::get(Vector, Amount)});
  Value *Low = Builder.CreateZExtOrTrunc(
      Builder.CreateLShr(lastLimbOf(Below), 64 - Amount), Own->getType());
  return Amount < Own->getType()->getIntegerBitWidth()
             ? Builder.CreateOr(Builder.CreateShl(Own, Amount), Low)
             : Low;
}

/// By a mask, since x86 would branch for a select of vectors on one condition.
Value *LimbEmitter::emitSelect(Value *Condition, Value *IfOne, Value *IfZero) {
  IfOne = Builder.CreateFreeze(IfOne);
  IfZero = Builder.CreateFreeze(IfZero);
  Type *Ty = IfOne->getType();
  Value *Mask =
      Builder.CreateSExt(Builder.CreateFreeze(Condition), Ty->getScalarType());
  if (Ty->isVectorTy())
    Mask = Builder.CreateVectorSplat(Lanes, Mask);
  return Builder.CreateXor(
      IfZero, Builder.CreateAnd(Builder.CreateXor(IfOne, IfZero), Mask));
}

Value *LimbEmitter::emitReduction(Instruction &I, unsigned Index) {
  const ICmpInst &Compare = *Reductions[&I];
  Value *Condition = cast<SelectInst>(I.getOperand(1))->getCondition(),
        *Kept = piece(I.getOperand(0), Index),
        *Reduced = Pieces.at(&Compare)[Index];
  return Compare.isTrueWhenEqual() ? emitSelect(Condition, Reduced, Kept)
                                   : emitSelect(Condition, Kept, Reduced);
}

/// A piece of anything but an add.
Value *LimbEmitter::emitPlain(Instruction &I, unsigned Index) {
  if (isa<LoadInst, StoreInst>(I))
    return emitAccess(I, Index);
  if (I.getType()->isIntegerTy(1))
    return nullptr;
  Type *Ty = typeOf(I.getType(), Index);
  if (!Ty)
    return nullptr;
  if (isa<SelectInst>(I))
    return emitSelect(I.getOperand(0), piece(I.getOperand(1), Index),
                      piece(I.getOperand(2), Index));
  if (Reductions.contains(&I))
    return emitReduction(I, Index);
  if (shortShiftOf(I))
    return emitShift(I, Index);
  Value *First = piece(I.getOperand(0), Index);
  if (isa<FreezeInst>(I))
    return Builder.CreateFreeze(First);
  if (I.isBitwiseLogicOp())
    return Builder.CreateBinOp(cast<BinaryOperator>(I).getOpcode(), First,
                               piece(I.getOperand(1), Index));
  if (Index < Web.Vectors || isa<ExtractValueInst>(I))
    return First;
  if (I.isShift())
    return Builder.CreateBinOp(
        cast<BinaryOperator>(I).getOpcode(), First,
        ConstantInt::get(Ty,
                         cast<ConstantInt>(I.getOperand(1))->getZExtValue()));
  if (!First)
    First = isa<SExtInst>(I) ? signOf(I.getOperand(0)) : Builder.getFalse();
  return Builder.CreateIntCast(First, Ty, isa<SExtInst>(I));
}

void LimbEmitter::emitVectorAdds(Instruction &I, const WebAdd &Add,
                                 unsigned Begin, unsigned End) {
  SmallVector<Value *> Sums, Terms;
  for (unsigned Index = Begin; Index < End; ++Index) {
    Sums.push_back(piece(Add.Left, Index));
    Terms.push_back(piece(Add.Right, Index));
  }
  Value *&Carry = Carries[&I];
  if (Begin == 0)
    Carry = Builder.CreateZExtOrTrunc(Add.CarryIn ? Add.CarryIn
                                                  : Builder.getFalse(),
                                      Builder.getIntNTy(Lanes > 1 ? 64 : 1));
  if (Lanes > 1)
    Carry = addVectors(Builder, Web.Layout, Add.Subtracts, Sums, Terms, Carry);
  else
    for (auto [Sum, Term] : zip_equal(Sums, Terms))
      std::tie(Sum, Carry) =
          addWithCarry(Builder, Add.Subtracts, Sum, Term, Carry);
  append_range(Pieces[&I], Sums);
}

void LimbEmitter::emitRestOfAdd(Instruction &I, const WebAdd &Add) {
  Value *Sum = piece(Add.Left, Web.Vectors),
        *Flag = Builder.CreateTrunc(Carries[&I], Builder.getInt1Ty());
  if (Sum)
    std::tie(Sum, Flag) = addWithCarry(Builder, Add.Subtracts, Sum,
                                       piece(Add.Right, Web.Vectors), Flag);
  Pieces[&I].push_back(Sum);
  // The carry into the sign bit differs from the carry out of it.
  if (Add.Flag == AdderRequest::SignedOverflow)
    for (Value *Word : {Add.Left, Add.Right, static_cast<Value *>(&I)})
      Flag = Builder.CreateXor(Flag, signOf(Word));
  Carries[&I] = Flag;
}

/// The value of an overflow flag or a compare.
Value *LimbEmitter::flagOf(Instruction &I) {
  const auto *Compare = dyn_cast<ICmpInst>(&I);
  if (!Compare)
    return Carries[I.getOperand(0)];
  const Instruction *Tested = findTestedAdd(*Compare);
  Value *IsLess = Carries[Tested ? Tested : &I];
  return Compare->isTrueWhenEqual() ? Builder.CreateNot(IsLess) : IsLess;
}

/// Whether \p Store leaves alone what the waiting loads have yet to read.
bool LimbEmitter::canInterleave(StoreInst &Store) const {
  return all_of(Waiting, [&](const Instruction *I) {
    const auto *Load = dyn_cast<LoadInst>(I);
    return !Load || is_contained(Web.Separated, Load) ||
           Load->getPointerOperand() == Store.getPointerOperand() ||
           Aliases.isNoAlias(MemoryLocation::get(Load),
                             MemoryLocation::get(&Store));
  });
}

void LimbEmitter::flush(Instruction &Before) {
  Builder.SetInsertPoint(&Before);
  for (unsigned Begin = 0, End = 0; Begin <= Web.Vectors; Begin = End) {
    End = Begin == Web.Vectors
              ? Begin + 1
              : std::min(Begin + Web.Layout.VectorsPerBlock, Web.Vectors);
    for (Instruction *I : Waiting) {
      Builder.SetCurrentDebugLocation(I->getDebugLoc());
      if (isInnerAdd(*I) ||
          (isa<ICmpInst>(I) && findTestedAdd(*cast<ICmpInst>(I))))
        continue;
      const std::optional<WebAdd> Add =
          Reductions.contains(I) ? std::nullopt : WebAdd::match(*I);
      if (Add && Begin < Web.Vectors)
        emitVectorAdds(*I, *Add, Begin, End);
      else if (Add)
        emitRestOfAdd(*I, *Add);
      else
        for (unsigned Index = Begin; Index < End; ++Index)
          Pieces[I].push_back(emitPlain(*I, Index));
    }
  }
  for (Instruction *I : Waiting)
    if (I->getType()->isIntegerTy(1))
      I->replaceAllUsesWith(flagOf(*I));
  Waiting.clear();
}

void LimbEmitter::emitBlock(BasicBlock &Block) {
  for (Instruction &I : Block) {
    auto IsWaiting = [&](Value *V) {
      return Waiting.contains(dyn_cast<Instruction>(V));
    };
    if (!Members.contains(&I)) {
      if (!Waiting.empty() && (I.isTerminator() || I.mayWriteToMemory() ||
                               any_of(I.operand_values(), IsWaiting)))
        flush(I);
    } else if (auto *Store = dyn_cast<StoreInst>(&I)) {
      if (!canInterleave(*Store))
        flush(I);
      Waiting.insert(&I);
      flush(I);
    } else if (isa<PHINode>(I)) {
      Builder.SetInsertPoint(&I);
      for (unsigned Index = 0; Index <= Web.Vectors; ++Index) {
        Type *Ty = typeOf(I.getType(), Index);
        Pieces[&I].push_back(Ty ? Builder.CreatePHI(Ty, I.getNumOperands())
                                : nullptr);
      }
    } else {
      // A flag is known only after the last block.
      if (isa<SelectInst>(I) && IsWaiting(I.getOperand(0)))
        flush(I);
      Waiting.insert(&I);
    }
  }
}

void LimbEmitter::run() {
  SmallSetVector<BasicBlock *, 4> Blocks;
  for (Instruction *I : Web.Members) {
    Blocks.insert(I->getParent());
    if (const ICmpInst *Compare = findReducingCompare(*I))
      Reductions[I] = Compare;
  }
  for (BasicBlock *Block : Blocks)
    emitBlock(*Block);

  for (Instruction *I : Web.Members)
    if (auto *Old = dyn_cast<PHINode>(I))
      for (auto [Index, New] : enumerate(Pieces[Old]))
        for (auto [From, Incoming] :
             zip_equal(Old->blocks(), Old->incoming_values()))
          if (New)
            cast<PHINode>(New)->addIncoming(piece(Incoming, Index), From);
  // Such as the difference of a compare, or the extension of a carry.
  SmallVector<WeakTrackingVH> Unused;
  for (Instruction *I : Web.Members) {
    append_range(Pieces[I], I->operand_values());
    for (Value *V : Pieces[I])
      if (isa_and_present<Instruction>(V) && !Members.contains(V))
        Unused.emplace_back(V);
    I->dropAllReferences();
  }
  for (Instruction *I : Web.Members)
    I->eraseFromParent();
  RecursivelyDeleteTriviallyDeadInstructionsPermissive(Unused);
}

void emitLimbs(const LimbWeb &Web, AAResults &Aliases) {
  LimbEmitter(Web, Aliases).run();
}

} // namespace igef
