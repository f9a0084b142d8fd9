//===- Symbols.cpp - What two files define --------------------------------===//

#include "Symbols.h"
#include "Signature.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace igef {

bool areSameType(const Type *A, const Type *B) {
  if (A == B || A->getTypeID() != B->getTypeID())
    return A == B;
  const bool HasSameShape =
      isa<StructType>(A)
          ? cast<StructType>(A)->isPacked() == cast<StructType>(B)->isPacked()
      : isa<ArrayType>(A) ? A->getArrayNumElements() == B->getArrayNumElements()
                          : isa<FunctionType>(A) &&
                                A->isFunctionVarArg() == B->isFunctionVarArg();
  return HasSameShape && all_of_zip(A->subtypes(), B->subtypes(), areSameType);
}

namespace {

/// Compares constants of two files, and follows their pointers to private data.
class ConstantMatcher {
public:
  explicit ConstantMatcher(const DataLayout &Layout) : Layout(Layout) {}

  bool match(const Constant *A, const Constant *B);

private:
  bool matchBytes(const Constant *A, const Constant *B) const;
  bool matchGlobals(const GlobalValue &A, const GlobalValue &B);
  bool matchPart(const Constant *A, const Constant *B);

  const DataLayout &Layout;
  /// Pairs of initializers. A list, since a chain of pointers may be long.
  SetVector<std::pair<const Constant *, const Constant *>> Pending;
};

} // namespace

bool ConstantMatcher::matchBytes(const Constant *A, const Constant *B) const {
  auto ByteOf = [&](const Constant *C, uint64_t At) {
    return ConstantFoldLoadFromConst(const_cast<Constant *>(C),
                                     Type::getInt8Ty(C->getContext()),
                                     APInt(64, At), Layout);
  };
  constexpr uint64_t MaxBytes = 1 << 20;
  const uint64_t Size = Layout.getTypeAllocSize(A->getType());
  if (Size != Layout.getTypeAllocSize(B->getType()) || A->needsRelocation() ||
      B->needsRelocation())
    return false;
  if ((A->isNullValue() && B->isNullValue()) ||
      (isa<UndefValue>(A) && A->getValueID() == B->getValueID()))
    return true;
  return Size <= MaxBytes && all_of(seq(Size), [&](uint64_t At) {
           const Constant *Byte = ByteOf(A, At);
           return Byte && Byte == ByteOf(B, At);
         });
}

bool ConstantMatcher::matchGlobals(const GlobalValue &A, const GlobalValue &B) {
  const auto *X = dyn_cast<GlobalVariable>(&A),
             *Y = dyn_cast<GlobalVariable>(&B);
  const bool HasSameName = A.hasName() && A.getName() == B.getName();
  if (!X || !X->hasLocalLinkage())
    return HasSameName;
  if (!Y || !Y->hasDefinitiveInitializer())
    return false;
  Pending.insert({X->getInitializer(), Y->getInitializer()});
  // The optimizer merges and renames constants.
  return HasSameName || (X->isConstant() && Y->isConstant());
}

bool ConstantMatcher::matchPart(const Constant *A, const Constant *B) {
  if (!areSameType(A->getType(), B->getType()))
    return matchBytes(A, B);
  if (A->getType()->isPointerTy()) {
    APInt OffsetA(Layout.getIndexTypeSizeInBits(A->getType()), 0),
        OffsetB = OffsetA;
    A = cast<Constant>(
        A->stripAndAccumulateConstantOffsets(Layout, OffsetA, true));
    B = cast<Constant>(
        B->stripAndAccumulateConstantOffsets(Layout, OffsetB, true));
    if (OffsetA != OffsetB)
      return false;
  }
  if (A == B)
    return true;
  if (isa<GlobalValue>(A) && isa<GlobalValue>(B))
    return matchGlobals(*cast<GlobalValue>(A), *cast<GlobalValue>(B));
  if (!isa<ConstantAggregate, ConstantExpr, DSOLocalEquivalent>(A) ||
      isa<GEPOperator>(A) || A->getValueID() != B->getValueID() ||
      Operator::getOpcode(A) != Operator::getOpcode(B))
    return matchBytes(A, B);
  return all_of_zip(A->operand_values(), B->operand_values(),
                    [&](const Value *P, const Value *Q) {
                      return matchPart(cast<Constant>(P), cast<Constant>(Q));
                    });
}

bool ConstantMatcher::match(const Constant *A, const Constant *B) {
  Pending.insert({A, B});
  for (size_t Next = 0; Next < Pending.size(); ++Next)
    if (!matchPart(Pending[Next].first, Pending[Next].second))
      return false;
  return true;
}

bool haveSameStart(const GlobalVariable &Old, const GlobalVariable &New) {
  if (!Old.hasInitializer() || !New.hasInitializer())
    return Old.hasInitializer() == New.hasInitializer();
  return ConstantMatcher(Old.getParent()->getDataLayout())
      .match(Old.getInitializer(), New.getInitializer());
}

StringRef findChangedLinkage(const GlobalValue &Old, const GlobalValue &New) {
  if (Old.isDeclarationForLinker() || Old.isDiscardableIfUnused())
    return "";
  if (New.isDeclarationForLinker() || New.isDiscardableIfUnused() ||
      (New.hasHiddenVisibility() && !Old.hasHiddenVisibility()))
    return "other files can no longer link to it";
  return Old.isInterposable() == New.isInterposable()
             ? ""
             : "only one of the files lets the linker replace it";
}

StringRef findChangedEntry(const GlobalValue &Old, const Module &After) {
  // These lists only keep symbols from being removed.
  if (isa<Function>(Old) || Old.isDeclaration() || Old.hasLocalLinkage() ||
      Old.getName() == "llvm.used" || Old.getName() == "llvm.compiler.used" ||
      Old.getName() == "llvm.global.annotations")
    return "";
  const GlobalValue *New = After.getNamedValue(Old.getName());
  if (!New || New->isDeclaration())
    return Old.isDiscardableIfUnused() ? ""
                                       : "the second file does not define it";
  if (New->getValueID() != Old.getValueID() ||
      !ConstantMatcher(After.getDataLayout())
           .match(cast<Constant>(Old.getOperand(0)),
                  cast<Constant>(New->getOperand(0))))
    return "it may lead to other code or data than it did";
  return findChangedLinkage(Old, *New);
}

} // namespace igef
