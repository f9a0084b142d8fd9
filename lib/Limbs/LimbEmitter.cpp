//===- LimbEmitter.cpp - A web as vector code -----------------------------===//
//
// Instructions wait until a store or other code needs them, and are then
// emitted block by block, so that a block goes from loads to stores in
// registers.
//
//===----------------------------------------------------------------------===//

#include "igef/Limbs/Limbs.h"
#include "igef/Lowering/AddLike.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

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
        Vector(FixedVectorType::get(Builder.getInt64Ty(), Lanes)),
        VectorBits(64 * Lanes) {}

  void run();

private:
  Type *typeOf(const Type *Whole, unsigned Index);
  Value *piece(Value *V, unsigned Index);
  Value *signOf(Value *V);
  Value *emitAccess(Instruction &I, unsigned Index);
  Value *emitPlain(Instruction &I, unsigned Index);
  void emitVectorAdds(Instruction &I, const AddLike &Add, unsigned Begin,
                      unsigned End);
  void emitRestOfAdd(Instruction &I, const AddLike &Add);
  bool canInterleave(StoreInst &Store) const;
  void flush(Instruction &Before);
  void emitBlock(BasicBlock &Block);

  const LimbWeb &Web;
  AAResults &Aliases;
  const SmallPtrSet<const Value *, 16> Members;
  IRBuilder<> Builder;
  const unsigned Lanes;
  FixedVectorType *const Vector;
  const unsigned VectorBits;
  SmallSetVector<Instruction *, 8> Waiting;
  std::map<const Value *, std::vector<Value *>> Pieces;
  /// The carry out of the pieces so far, as an i64; in the end, the overflow
  /// flag.
  DenseMap<const Value *, Value *> Carries;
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
  if (Ty != Vector)
    return Builder.getInt(Literal->getValue().extractBits(
        Ty->getIntegerBitWidth(), Index * VectorBits));
  return ConstantDataVector::get(
      Builder.getContext(),
      ArrayRef(Literal->getValue().getRawData() + Index * Lanes, Lanes));
}

Value *LimbEmitter::signOf(Value *V) {
  Value *Top = piece(V, Web.Vectors);
  return Builder.CreateIsNeg(
      Top ? Top
          : Builder.CreateExtractElement(piece(V, Web.Vectors - 1), Lanes - 1));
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

/// A piece of anything but an add.
Value *LimbEmitter::emitPlain(Instruction &I, unsigned Index) {
  if (isa<LoadInst, StoreInst>(I))
    return emitAccess(I, Index);
  if (I.getType()->isIntegerTy(1))
    return nullptr;
  Type *Ty = typeOf(I.getType(), Index);
  Value *First = piece(I.getOperand(0), Index);
  if (!Ty)
    return nullptr;
  if (isa<FreezeInst>(I))
    return Builder.CreateFreeze(First);
  if (I.isBitwiseLogicOp())
    return Builder.CreateBinOp(cast<BinaryOperator>(I).getOpcode(), First,
                               piece(I.getOperand(1), Index));
  if (Ty == Vector || isa<ExtractValueInst>(I))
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

void LimbEmitter::emitVectorAdds(Instruction &I, const AddLike &Add,
                                 unsigned Begin, unsigned End) {
  const auto Opcode = Add.Subtracts ? Instruction::Sub : Instruction::Add;
  std::vector<Value *> &Sums = Pieces[&I];
  Value *Generates = Builder.getInt64(0), *Propagates = Generates;
  auto Gather = [&](Value *&Mask, Value *Tests, unsigned Index) {
    Value *Own = Builder.CreateZExt(
        Builder.CreateBitCast(Tests, Builder.getIntNTy(Lanes)),
        Builder.getInt64Ty());
    Mask = Index == Begin
               ? Own
               : Builder.CreateOr(
                     Builder.CreateShl(Own, (Index - Begin) * Lanes), Mask);
  };
  for (unsigned Index = Begin; Index < End; ++Index) {
    // Both are read twice, and an undef could differ at each.
    Value *Left = Builder.CreateFreeze(piece(Add.Left, Index));
    Value *Sum = Sums.emplace_back(Builder.CreateFreeze(
        Builder.CreateBinOp(Opcode, Left, piece(Add.Right, Index))));
    Gather(Generates,
           Add.Subtracts ? Builder.CreateICmpUGT(Sum, Left)
                         : Builder.CreateICmpULT(Sum, Left),
           Index);
    Gather(Propagates,
           Builder.CreateICmpEQ(Sum, Add.Subtracts
                                         ? Constant::getNullValue(Vector)
                                         : Constant::getAllOnesValue(Vector)),
           Index);
  }

  // A carry runs through the ones of Propagates, and flips each that it
  // reaches.
  Value *Rippled =
      Builder.CreateAdd(Builder.CreateShl(Generates, 1), Propagates);
  if (Begin > 0)
    Rippled = Builder.CreateAdd(Rippled, Carries[&I]);
  Carries[&I] = Builder.CreateLShr(Rippled, (End - Begin) * Lanes);
  Value *Reached = Builder.CreateXor(Rippled, Propagates);
  Value *InEachLane =
      Web.Layout.HasMasks ? nullptr : Builder.CreateVectorSplat(Lanes, Reached);
  for (unsigned Index = Begin; Index < End; ++Index) {
    const uint64_t First = (Index - Begin) * Lanes;
    Value *&Sum = Sums[Index];
    if (InEachLane) {
      Value *Places = ConstantDataVector::get(
          Builder.getContext(), to_vector(seq(First, First + Lanes)));
      Sum = Builder.CreateBinOp(
          Opcode, Sum,
          Builder.CreateAnd(Builder.CreateLShr(InEachLane, Places), 1));
    } else {
      Value *Own = Builder.CreateTrunc(Builder.CreateLShr(Reached, First),
                                       Builder.getIntNTy(Lanes));
      Value *Takes = Builder.CreateBitCast(
          Own, FixedVectorType::get(Builder.getInt1Ty(), Lanes));
      Sum = Builder.CreateSelect(
          Takes, Builder.CreateBinOp(Opcode, Sum, ConstantInt::get(Vector, 1)),
          Sum);
    }
  }
}

void LimbEmitter::emitRestOfAdd(Instruction &I, const AddLike &Add) {
  Value *Sum = piece(Add.Left, Web.Vectors),
        *Flag = Builder.CreateTrunc(Carries[&I], Builder.getInt1Ty());
  if (Sum) {
    Value *CarryIn = Builder.CreateZExt(std::exchange(Flag, Builder.getFalse()),
                                        Sum->getType());
    for (Value *Term : {piece(Add.Right, Web.Vectors), CarryIn}) {
      Value *Pair = Builder.CreateBinaryIntrinsic(
          Add.Subtracts ? Intrinsic::usub_with_overflow
                        : Intrinsic::uadd_with_overflow,
          Sum, Term);
      Sum = Builder.CreateExtractValue(Pair, 0);
      Flag = Builder.CreateOr(Builder.CreateExtractValue(Pair, 1), Flag);
    }
  }
  Pieces[&I].push_back(Sum);
  // The carry into the sign bit differs from the carry out of it.
  if (Add.Flag == AdderRequest::SignedOverflow)
    for (Value *Word : {Add.Left, Add.Right, static_cast<Value *>(&I)})
      Flag = Builder.CreateXor(Flag, signOf(Word));
  Carries[&I] = Flag;
}

/// Whether \p Store leaves alone what the waiting loads have yet to read.
bool LimbEmitter::canInterleave(StoreInst &Store) const {
  return all_of(Waiting, [&](const Instruction *I) {
    const auto *Load = dyn_cast<LoadInst>(I);
    return !Load || Load->getPointerOperand() == Store.getPointerOperand() ||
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
      std::optional<AddLike> Add = AddLike::match(*I);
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
      I->replaceAllUsesWith(Carries[I->getOperand(0)]);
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
      Waiting.insert(&I);
    }
  }
}

void LimbEmitter::run() {
  SmallSetVector<BasicBlock *, 4> Blocks;
  for (Instruction *I : Web.Members)
    Blocks.insert(I->getParent());
  for (BasicBlock *Block : Blocks)
    emitBlock(*Block);

  for (Instruction *I : Web.Members)
    if (auto *Old = dyn_cast<PHINode>(I))
      for (auto [Index, New] : enumerate(Pieces[Old]))
        for (auto [From, Incoming] :
             zip_equal(Old->blocks(), Old->incoming_values()))
          if (New)
            cast<PHINode>(New)->addIncoming(piece(Incoming, Index), From);
  for (Instruction *I : Web.Members)
    I->dropAllReferences();
  for (Instruction *I : Web.Members)
    I->eraseFromParent();
}

void emitLimbs(const LimbWeb &Web, AAResults &Aliases) {
  // Or the backend would split the vectors, where it prefers narrower ones.
  AttributeFuncs::updateMinLegalVectorWidthAttr(
      *Web.Members.front()->getFunction(), 64 * Web.Layout.Lanes);
  LimbEmitter(Web, Aliases).run();
}

} // namespace igef
