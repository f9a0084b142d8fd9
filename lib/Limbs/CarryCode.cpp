//===- CarryCode.cpp - IR for an add with a carry in and out --------------===//

#include "igef/Limbs/CarryCode.h"

using namespace llvm;

namespace igef {

static bool isZeroConstant(const Value *V) {
  return isa<Constant>(V) && cast<Constant>(V)->isNullValue();
}

std::pair<Value *, Value *> addWithCarry(IRBuilderBase &Builder, bool Subtracts,
                                         Value *Left, Value *Right,
                                         Value *Carry) {
  auto Step = [&](Value *Term) {
    Value *Pair =
        Builder.CreateBinaryIntrinsic(Subtracts ? Intrinsic::usub_with_overflow
                                                : Intrinsic::uadd_with_overflow,
                                      Left, Term);
    Left = Builder.CreateExtractValue(Pair, 0);
    return Builder.CreateExtractValue(Pair, 1);
  };
  Value *Out = Step(Right);
  if (!isZeroConstant(Carry))
    Out =
        Builder.CreateOr(Out, Step(Builder.CreateZExt(Carry, Left->getType())));
  return {Left, Out};
}

Value *addVectors(IRBuilderBase &Builder, const LimbLayout &Layout,
                  bool Subtracts, MutableArrayRef<Value *> Left,
                  ArrayRef<Value *> Right, Value *Carry) {
  // Or the backend would split the vectors, where it prefers narrower ones.
  AttributeFuncs::updateMinLegalVectorWidthAttr(
      *Builder.GetInsertBlock()->getParent(), 64 * Layout.Lanes);
  const auto Opcode = Subtracts ? Instruction::Sub : Instruction::Add;
  const uint64_t Lanes = Layout.Lanes;
  Type *Vector = Left.front()->getType();
  Constant *Ones = Constant::getAllOnesValue(Vector);

  Value *Generates = nullptr, *Propagates = nullptr;
  auto Gather = [&](Value *&Mask, Value *Tests, unsigned Index) {
    Value *Own = Builder.CreateZExt(
        Builder.CreateBitCast(Tests, Builder.getIntNTy(Lanes)),
        Builder.getInt64Ty());
    Mask = Mask ? Builder.CreateOr(Builder.CreateShl(Own, Index * Lanes), Mask)
                : Own;
  };
  for (auto [Index, Sum, Term] : enumerate(Left, Right)) {
    // Both are read twice, and an undef could differ at each.
    Value *First = Builder.CreateFreeze(Sum);
    Sum = Builder.CreateFreeze(Builder.CreateBinOp(Opcode, First, Term));
    Gather(Generates,
           Subtracts ? Builder.CreateICmpUGT(Sum, First)
                     : Builder.CreateICmpULT(Sum, First),
           Index);
    Gather(Propagates,
           Builder.CreateICmpEQ(Sum, Subtracts ? Constant::getNullValue(Vector)
                                               : Ones),
           Index);
  }

  // A carry runs through the ones of Propagates, and flips each that it
  // reaches.
  Value *Rippled =
      Builder.CreateAdd(Builder.CreateShl(Generates, 1), Propagates);
  if (!isZeroConstant(Carry))
    Rippled = Builder.CreateAdd(Rippled, Carry);
  Value *CarryOut = Builder.CreateLShr(Rippled, Left.size() * Lanes);
  Value *Reached = Builder.CreateXor(Rippled, Propagates);
  Value *InEachLane =
      Layout.HasMasks ? nullptr : Builder.CreateVectorSplat(Lanes, Reached);
  for (auto [Index, Sum] : enumerate(Left)) {
    const uint64_t First = Index * Lanes;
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
  return CarryOut;
}

Value *measureGap(IRBuilderBase &Builder, Value *To, Value *From) {
  Value *High = Builder.CreatePtrToInt(To, Builder.getInt64Ty());
  Value *Signed =
      Builder.CreateSub(High, Builder.CreatePtrToInt(From, High->getType()));
  return Builder.CreateSub(
      Builder.CreateBinaryIntrinsic(Intrinsic::abs, Signed, Builder.getFalse()),
      Builder.getInt64(1));
}

} // namespace igef
