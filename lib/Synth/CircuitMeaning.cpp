//===- CircuitMeaning.cpp - What IR means in a circuit --------------------===//
//
// A circuit defines much that IR leaves open. That has to be in the IR before
// any of LLVM's passes may make use of it.
//
//===----------------------------------------------------------------------===//

#include "Library.h"
#include "Rotates.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Synth/Source.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

/// If 24 * i could wrap, it could reach every member of a 24-byte struct, and
/// mix its pointers with its data. The flag that rules this out is about to go,
/// so the index loses the bits that only such a product needs.
static void narrowIndices(GetElementPtrInst &GEP) {
  if (!GEP.hasNoUnsignedSignedWrap() || GEP.getType()->isVectorTy() ||
      GEP.getSourceElementType()->isScalableTy())
    return;
  const DataLayout &Layout = GEP.getDataLayout();
  const unsigned Width = Layout.getIndexTypeSizeInBits(GEP.getType());
  auto Step = gep_type_begin(GEP);
  for (Use &Index : GEP.indices()) {
    const auto Here = Step++;
    if (Here.isStruct() || isa<Constant>(Index) ||
        !holdsPointer(Here.getIndexedType()))
      continue;
    const uint64_t Stride = Here.getSequentialElementStride(Layout);
    if (Stride == 0 || isPowerOf2_64(Stride) || Log2_64(Stride) >= Width)
      continue;
    IRBuilder<> Builder(&GEP);
    if (Type *Narrow = Builder.getIntNTy(Width - Log2_64(Stride));
        Narrow->getIntegerBitWidth() < Index->getType()->getIntegerBitWidth())
      Index = Builder.CreateSExt(Builder.CreateTrunc(Index, Narrow),
                                 Index->getType());
  }
}

/// Fast math says on each argument and result that it is no NaN or infinity.
template <typename FunctionOrCall>
static void allowAllFloats(FunctionOrCall &Site) {
  Site.removeRetAttr(Attribute::NoFPClass);
  for (unsigned Index = 0; Index < Site.arg_size(); ++Index)
    Site.removeParamAttr(Index, Attribute::NoFPClass);
}

/// clang stores a vector of three as one of four. A last lane of poison would
/// spoil the integer in which all of them are returned.
static void padWithZero(ShuffleVectorInst &Shuffle) {
  const auto *Narrow =
      dyn_cast<FixedVectorType>(Shuffle.getOperand(0)->getType());
  if (Narrow && Narrow->getNumElements() == 3 &&
      Shuffle.getShuffleMask() == ArrayRef{0, 1, 2, PoisonMaskElem}) {
    Shuffle.setOperand(
        1, Constant::getNullValue(Shuffle.getOperand(0)->getType()));
    Shuffle.setShuffleMask({0, 1, 2, 3});
  }
}

/// For RISC-V and LoongArch, clang takes some packed structs apart as if they
/// were not packed, or longer than they are. LLVM would drop the access past
/// the end, and a field with it.
static void keepPartsInside(GetElementPtrInst &GEP) {
  auto *Local = dyn_cast<AllocaInst>(GEP.getPointerOperand());
  auto *Parts = dyn_cast<StructType>(GEP.getSourceElementType());
  if (!Local || !Local->getAllocatedType()->isStructTy() || !Parts ||
      !Parts->isLiteral() || Parts->isScalableTy())
    return;
  auto Fits = [&](StructType *Ty) {
    const DataLayout &Layout = GEP.getDataLayout();
    const unsigned Last = Ty->getNumElements() - 1;
    return Layout.getStructLayout(Ty)->getElementOffset(Last) +
               Layout.getTypeStoreSize(Ty->getElementType(Last)) <=
           Layout.getTypeAllocSize(Local->getAllocatedType());
  };
  if (Parts->getNumElements() == 0 || Fits(Parts))
    return;
  StructType *Packed =
      StructType::get(GEP.getContext(), Parts->elements(), /*isPacked=*/true);
  if (Fits(Packed))
    GEP.setSourceElementType(Packed);
  else
    Local->setAllocatedType(Parts);
}

void giveCircuitMeaning(Module &M) {
  // C++ calls many a constructor by another name.
  for (GlobalAlias &Alias : M.aliases())
    Alias.replaceAllUsesWith(Alias.getAliasee());
  for (Function &F : M) {
    allowAllFloats(F);
    defineRotates(F);
    for (Instruction &I : instructions(F)) {
      if (auto *Call = dyn_cast<CallBase>(&I))
        allowAllFloats(*Call);
      if (auto *GEP = dyn_cast<GetElementPtrInst>(&I)) {
        narrowIndices(*GEP);
        keepPartsInside(*GEP);
      }
      if (auto *Shuffle = dyn_cast<ShuffleVectorInst>(&I))
        padWithZero(*Shuffle);
      I.dropPoisonGeneratingAnnotations();
      if (isa<FPMathOperator>(I))
        I.copyFastMathFlags(FastMathFlags());
      if (auto *Call = dyn_cast<IntrinsicInst>(&I);
          Call && Call->getIntrinsicID() == Intrinsic::abs)
        Call->setArgOperand(1, ConstantInt::getFalse(M.getContext()));
    }
  }
  supplyLibrary(M);
}

} // namespace igef
