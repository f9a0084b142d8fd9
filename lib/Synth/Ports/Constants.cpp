//===- Constants.cpp - Start a program, and find what stays as it is ------===//

#include "../Passes.h"
#include "Globals.h"
#include "RunAhead.h"
#include "Startup.h"
#include "Writes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Synth/Entry.h"
#include "igef/Synth/SourceFacts.h"

#include "llvm/Analysis/ConstantFolding.h"

using namespace llvm;

namespace igef {

/// Whether \p Write stores what \p Global holds from the start.
static bool storesFirstValue(const Instruction *Write, GlobalVariable &Global) {
  const auto *Store = dyn_cast<StoreInst>(Write);
  return Store && Store->isSimple() && Store->getPointerOperand() == &Global &&
         Store->getValueOperand() ==
             ConstantFoldLoadFromConst(Global.getInitializer(),
                                       Store->getValueOperand()->getType(),
                                       Global.getDataLayout());
}

/// Makes \p Global a constant if nothing can change it from its first value.
static bool freeze(GlobalVariable &Global) {
  if (const GlobalVariable *Guard = guardOf(Global);
      !Global.hasInitializer() || Global.hasAttribute(UnknownAttribute) ||
      (Guard && isWritten(*Guard)))
    return false;
  if (!Global.hasAttribute(SealedAttribute)) {
    const AddressUses Uses = followAddress(Global);
    if (Uses.IsLost || !all_of(Uses.Writes, [&](const Instruction *Write) {
          return storesFirstValue(Write, Global);
        }))
      return false;
    for (const Instruction *Write : Uses.Writes)
      const_cast<Instruction *>(Write)->eraseFromParent();
  }
  Global.setConstant(true);
  if (Global.isInterposable())
    Global.setLinkage(GlobalValue::ExternalLinkage);
  return true;
}

/// Their author means these to be set from outside the program.
static void markInputs(Module &M) {
  for (GlobalVariable &Global : M.globals()) {
    if (Global.use_empty() || !Global.hasInitializer())
      continue;
    const std::string Name = "'" + sourceName(Global) + "'";
    if (isVolatile(Global))
      markUnknown(Global, Name + " is volatile, so it may change at any time; "
                                 "take its 'volatile' away");
    else if (Global.hasAttribute(UnsetAttribute) && !Global.isConstant() &&
             !isWritten(Global))
      markUnknown(Global, Name + " is read, but nothing sets or initializes "
                                 "it; give it an initializer");
  }
}

bool usesVariables(const Function &Top) {
  return any_of(reachableGlobals(Top), [](const GlobalValue *Global) {
    const auto *Variable = dyn_cast<GlobalVariable>(Global);
    return Variable && (!Variable->isConstant() || isVolatile(*Variable));
  });
}

std::vector<std::string>
startProgram(Function &Top, ArrayRef<std::string> Ports, uint64_t MaxSteps) {
  if (!usesVariables(Top))
    return {};
  // An address is easier to follow once it is in no local variable.
  runPasses(Top, "function(lower-expect,sroa)");
  Module &M = *Top.getParent();
  markInputs(M);
  runConstructors(Top, MaxSteps);
  // A constructor may have had the address of a variable, and not set it.
  markInputs(M);

  // A local's initializer may read constants, and makes another of its local.
  std::vector<std::string> Constants;
  for (bool HasRun = true; HasRun;) {
    const GlobalNames Names(M);
    std::vector<std::string> Guards;
    for (GlobalVariable *Global : findOpen(Top)) {
      const bool IsGuard = guardedBy(Global) != Global;
      if (is_contained(Ports, Global->getName()))
        continue;
      if (freeze(*Global)) {
        if (!IsGuard)
          Constants.push_back(Names.readable(*Global));
      } else if (IsGuard && Global->hasInitializer() &&
                 !Global->hasAttribute(UnknownAttribute)) {
        Guards.emplace_back(Global->getName());
      }
    }
    HasRun = false;
    for (StringRef Guard : Guards)
      HasRun |= runLocalInitializer(*M.getNamedGlobal(Guard), MaxSteps);
  }
  return Constants;
}

} // namespace igef
