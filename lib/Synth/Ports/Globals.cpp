//===- Globals.cpp - What each global is to a circuit ---------------------===//

#include "Globals.h"
#include "../Library.h"
#include "../Passes.h"
#include "../Storage.h"
#include "Writes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Support/Error.h"
#include "igef/Support/RustNames.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral GuardPrefix = "_ZGV";

const DIGlobalVariable *debugInfoOf(const GlobalVariable &Global) {
  SmallVector<DIGlobalVariableExpression *> All;
  Global.getDebugInfo(All);
  return All.empty() ? nullptr : All.front()->getVariable();
}

std::string sourceName(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  return Debug && !Debug->getName().empty()
             ? Debug->getName().str()
             : demangleRust(Global.getName())
                   .value_or(demangle(Global.getName()));
}

SourceLine firstUse(const Function &Top, const GlobalVariable &Global) {
  const Instruction *First = nullptr;
  for (const GlobalValue *Reached : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Reached))
      for (const Instruction &I : instructions(F))
        if ((!First || (isa<LoadInst>(I) && !isa<LoadInst>(First))) &&
            any_of(I.operand_values(), [&](const Value *V) {
              return getUnderlyingObject(V) == &Global;
            }))
          First = &I;
  return First ? SourceLine::of(*First) : SourceLine::ofStart(Top);
}

/// What runs before main(), in order, with one function for each initializer.
static std::vector<Function *> findStartup(Module &M) {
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

static bool isDeclaredConst(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  const DIType *Ty = Debug ? Debug->getType() : nullptr;
  while (Ty && (Ty->getTag() == dwarf::DW_TAG_typedef ||
                Ty->getTag() == dwarf::DW_TAG_array_type))
    Ty = isa<DIDerivedType>(Ty) ? cast<DIDerivedType>(Ty)->getBaseType()
                                : cast<DICompositeType>(Ty)->getBaseType();
  return Ty && Ty->getTag() == dwarf::DW_TAG_const_type;
}

/// The variable that says whether the C++ local \p Global has been set.
static GlobalVariable *guardOf(GlobalVariable &Global) {
  return Global.getName().starts_with("_ZZ") && isDeclaredConst(Global)
             ? Global.getParent()->getNamedGlobal(
                   (GuardPrefix + Global.getName().drop_front(2)).str())
             : nullptr;
}

void makeFresh(GlobalVariable &Global) {
  Global.setLinkage(GlobalValue::ExternalLinkage);
  Global.setComdat(nullptr);
  if (!Global.hasInitializer())
    Global.setInitializer(Constant::getNullValue(Global.getValueType()));
  Global.addAttribute(FreshGlobalAttribute);
}

static bool fitsCircuit(const GlobalVariable &Global) {
  if (!Global.getValueType()->isSized())
    return false;
  const uint64_t Size = Global.getParent()->getDataLayout().getTypeAllocSize(
      Global.getValueType());
  return Size > 0 && Size < Storage::MaxBytes;
}

static bool belongsToRuntime(const GlobalVariable &Global) {
  const StringRef Name = Global.getName();
  return Name.starts_with("_ZT") ||
         (Global.isDeclaration() &&
          (Name.starts_with("_ZSt") || Name.starts_with("_ZNSt") ||
           is_contained({"__dso_handle", "stdin", "stdout", "stderr"}, Name)));
}

/// The variables that \p Roots can come to, and that have no role yet.
static std::vector<GlobalVariable *> findOpen(Module &M,
                                              ArrayRef<Function *> Roots) {
  SetVector<const GlobalValue *> Reached;
  for (const Function *F : Roots)
    Reached.set_union(reachableGlobals(*F));
  std::vector<GlobalVariable *> Open;
  for (GlobalVariable &Global : M.globals())
    if (Reached.contains(&Global) && !Global.isConstant() &&
        fitsCircuit(Global) && !Global.hasAttribute(FreshGlobalAttribute) &&
        !belongsToRuntime(Global))
      Open.push_back(&Global);
  return Open;
}

static Expected<GlobalVariable *> findPort(Module &M, StringRef Name) {
  SmallVector<GlobalVariable *> Found;
  for (GlobalVariable &Global : M.globals())
    if (Global.getName() == Name || sourceName(Global) == Name ||
        demangle(Global.getName()) == Name)
      Found.push_back(&Global);
  const std::string Start = ("--port=" + Name + ": ").str();
  if (Found.empty())
    return makeError(Start + "the program has no such global variable");
  if (Found.size() > 1)
    return makeError(Start + "several variables have that name; rename one");
  if (Found.front()->isConstant())
    return makeError(Start + "it is a constant; take its 'const' away");
  if (!fitsCircuit(*Found.front()))
    return makeError(Start +
                     "its size is unknown or too large; give its definition, "
                     "with fewer than " +
                     Twine(Storage::MaxBytes) + " bytes");
  return Found.front();
}

static Written findWritesAfter(ArrayRef<Function *> Startup,
                               const GlobalVariable &Global,
                               const Function &Top) {
  auto IsStartup = [&](const Function &F) {
    return &F != &Top && is_contained(Startup, &F);
  };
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

/// Gives a role to each variable that keeps one value once it is set, and
/// returns the others.
static std::vector<GlobalVariable *> settleConstants(Function &Top,
                                                     GlobalRoles &Roles) {
  Module &M = *Top.getParent();
  const std::vector<Function *> Startup = findStartup(M);
  std::vector<Function *> Roots = {&Top};
  std::vector<GlobalVariable *> Others;
  for (size_t Known = 0; Known < Roots.size();) {
    Known = Roots.size();
    Others.clear();
    for (GlobalVariable *Global : findOpen(M, Roots)) {
      GlobalVariable *Guard = guardOf(*Global);
      const Written When = findWritesAfter(Startup, *Global, Top);
      if (Guard) {
        Roles.SetOnce.emplace_back(Global, Guard);
        makeFresh(*Guard);
      } else if (When == Written::AtAnyTime || !Global->hasInitializer()) {
        Others.push_back(Global);
        continue;
      }
      if (!Global->getName().starts_with(GuardPrefix))
        Roles.ConstantNames.push_back(sourceName(*Global));
      if (When == Written::Never && !Guard) {
        Global->setConstant(true);
        if (Global->isInterposable())
          Global->setLinkage(GlobalValue::ExternalLinkage);
        continue;
      }
      makeFresh(*Global);
      for (Function *F : Startup)
        if (!Guard && !is_contained(Roots, F) &&
            reachableGlobals(*F).contains(Global))
          Roots.push_back(F);
    }
  }
  for (Function *F : Startup)
    if (F != &Top && is_contained(Roots, F))
      Roles.Startup.push_back(F);
  erase_if(Others, [](const GlobalVariable *Global) {
    return Global->hasAttribute(FreshGlobalAttribute);
  });
  return Others;
}

Expected<GlobalRoles> sortGlobals(Function &Top,
                                  ArrayRef<std::string> PortNames) {
  Module &M = *Top.getParent();
  GlobalRoles Roles;
  for (StringRef Name : PortNames) {
    Expected<GlobalVariable *> Global = findPort(M, Name);
    if (!Global)
      return Global.takeError();
    if (!is_contained(Roles.Ports, *Global))
      Roles.Ports.push_back(*Global);
    makeFresh(**Global);
  }
  if (findOpen(M, &Top).empty())
    return Roles;

  // An address is easier to follow once it is in no local variable.
  runPasses(Top, "function(lower-expect,sroa)");
  for (const GlobalVariable *Global : settleConstants(Top, Roles))
    Roles.ChangingNames.push_back(sourceName(*Global));
  // LLVM knows more ways in which a static variable does not matter. It must
  // not run the initializers, or they would run twice.
  if (Roles.Startup.empty() && !Roles.ChangingNames.empty())
    runPasses(Top, "globalopt");
  std::vector<Function *> Roots = Roles.Startup;
  Roots.push_back(&Top);
  Roles.Changing = findOpen(M, Roots);
  if (GlobalVariable *List = M.getNamedGlobal("llvm.global_ctors");
      List && !Roles.Startup.empty())
    List->eraseFromParent();
  return Roles;
}

} // namespace igef
