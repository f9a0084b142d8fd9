//===- Fold.cpp - LLVM's constant folder, on bits -------------------------===//

#include "igef/Analysis/Fold.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace igef {

bool isOutsideMath(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call)
    return !I.getType()->isVectorTy() && computesWithFloats(I) &&
           !floatOperationOf(I);
  const Function *Callee = Call->getCalledFunction();
  return Callee && Callee->isDeclaration() &&
         I.getType()->isFloatingPointTy() && !floatOperationOf(I) &&
         canConstantFoldCallTo(Call, Callee);
}

Constant *foldOnWords(const Instruction &I, ArrayRef<APInt> Words) {
  SmallVector<Constant *> Constants;
  for (auto [Operand, Word] : zip_equal(dataOperands(I), Words)) {
    Type *Ty = Operand->getType();
    if (!Ty->isIntOrIntVectorTy() && !Ty->isFPOrFPVectorTy())
      return nullptr;
    Constant *C = ConstantExpr::getBitCast(
        ConstantInt::get(I.getContext(), Word), Ty->getScalarType());
    Constants.push_back(Ty->isVectorTy()
                            ? ConstantVector::getSplat(
                                  cast<VectorType>(Ty)->getElementCount(), C)
                            : C);
  }
  auto *Subject = const_cast<Instruction *>(&I);
  auto *Call = dyn_cast<CallBase>(Subject);
  if (!Call)
    return ConstantFoldInstOperands(Subject, Constants, I.getDataLayout());
  Function *Callee = Call->getCalledFunction();
  if (!Callee || !canConstantFoldCallTo(Call, Callee))
    return nullptr;
  if (Callee->isIntrinsic())
    return ConstantFoldCall(Call, Callee, Constants);
  const TargetLibraryInfoImpl Known{Triple(I.getModule()->getTargetTriple())};
  const TargetLibraryInfo Library(Known);
  return ConstantFoldCall(Call, Callee, Constants, &Library);
}

} // namespace igef
