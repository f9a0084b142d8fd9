//===- Startup.cpp - What runs before main() ------------------------------===//

#include "Startup.h"
#include "../Library.h"
#include "igef/Analysis/ControlFlow.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include <map>

using namespace llvm;

namespace igef {

std::vector<Function *> findStartup(Module &M) {
  GlobalVariable *List = M.getNamedGlobal("llvm.global_ctors");
  std::multimap<uint64_t, Function *> ByPriority;
  if (List && List->hasInitializer())
    for (Value *Item : List->getInitializer()->operand_values())
      if (auto *Entry = dyn_cast<ConstantStruct>(Item);
          Entry && isa<Function>(Entry->getOperand(1)))
        ByPriority.emplace(
            Entry->getOperand(0)->getUniqueInteger().getZExtValue(),
            cast<Function>(Entry->getOperand(1)));
  std::vector<Function *> All;
  for (Function *F : make_second_range(ByPriority))
    if (!F->getName().starts_with("_GLOBAL__"))
      All.push_back(F);
    else
      for (Instruction &I : instructions(F))
        if (auto *Call = dyn_cast<CallInst>(&I);
            Call && Call->getCalledFunction())
          All.push_back(Call->getCalledFunction());
  // One that other code calls too may run at any time.
  erase_if(All, [](const Function *F) {
    return !F->arg_empty() || F->getNumUses() > 1;
  });
  return All;
}

bool isReachedBy(ArrayRef<Function *> Functions, const GlobalVariable &Global) {
  return any_of(Functions, [&](const Function *F) {
    return reachableGlobals(*F).contains(&Global);
  });
}

FunctionSet withHelpers(ArrayRef<Function *> Startup, const Function &Top) {
  FunctionSet All(Startup.begin(), Startup.end());
  All.remove(&Top);
  auto IsCallAtStartup = [&](const Use &U) {
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    return Call && Call->isCallee(&U) && All.contains(Call->getFunction());
  };
  for (size_t Next = 0; Next < All.size(); ++Next)
    for (const Instruction &I : instructions(*All[Next]))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        if (const Function *Callee = Call->getCalledFunction();
            Callee && Callee != &Top && Callee->isDiscardableIfUnused() &&
            all_of(Callee->uses(), IsCallAtStartup))
          All.insert(Callee);
  return All;
}

Written findWritesAfter(const FunctionSet &Startup,
                        const GlobalVariable &Global) {
  auto IsStartup = [&](const Function &F) { return Startup.contains(&F); };
  // A constructor's code is shared with other objects, and so is hard to
  // follow.
  const bool IsSealed =
      Global.hasAttribute(InvariantAttribute) &&
      any_of(Global.users(), [&](const User *U) {
        return isa<Instruction>(U) &&
               IsStartup(*cast<Instruction>(U)->getFunction());
      });
  return IsSealed ? Written::AtStartup : findWrites(Global, IsStartup);
}

} // namespace igef
