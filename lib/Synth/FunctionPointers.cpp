//===- FunctionPointers.cpp - Calls through pointers ----------------------===//

#include "FunctionPointers.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/CallPromotionUtils.h"

using namespace llvm;

namespace igef {

static bool isAddressUse(const Use &U) {
  const auto *Call = dyn_cast<CallBase>(U.getUser());
  return Call ? !Call->isCallee(&U)
              : !isa<Function, GlobalAlias, GlobalIFunc, BlockAddress>(
                    U.getUser());
}

void resolveFunctionPointers(Module &M,
                             const SetVector<const GlobalValue *> &Reached) {
  SmallVector<Function *> Targets;
  SmallVector<CallBase *> Calls;
  for (Function &F : M) {
    if (!Reached.contains(&F))
      continue;
    if (any_of(F.uses(), isAddressUse))
      Targets.push_back(&F);
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I); Call && Call->isIndirectCall())
        Calls.push_back(Call);
  }
  // The call itself stays as the last choice, which is refused if it can
  // happen.
  for (CallBase *Call : Calls)
    for (Function *Target : Targets)
      if (Target->getFunctionType() == Call->getFunctionType() &&
          isLegalToPromote(*Call, Target))
        promoteCallWithIfThenElse(*Call, Target);

  Type *Byte = Type::getInt8Ty(M.getContext());
  for (Function *Target : Targets)
    Target->replaceUsesWithIf(
        new GlobalVariable(
            M, Byte, /*isConstant=*/true, GlobalValue::PrivateLinkage,
            Constant::getNullValue(Byte), Target->getName() + ".address",
            nullptr, GlobalValue::NotThreadLocal, Target->getAddressSpace()),
        isAddressUse);
}

} // namespace igef
