//===- Globals.cpp - What each global is to a circuit ---------------------===//

#include "Globals.h"
#include "../Passes.h"
#include "../Storage.h"
#include "Startup.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral GuardPrefix = "_ZGV";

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
  return Global.getName().starts_with("_ZZ")
             ? Global.getParent()->getNamedGlobal(
                   (GuardPrefix + Global.getName().drop_front(2)).str())
             : nullptr;
}

const GlobalVariable *guardedBy(const GlobalVariable *Global) {
  StringRef Rest = Global->getName();
  const GlobalVariable *Guarded =
      Rest.consume_front(GuardPrefix)
          ? Global->getParent()->getNamedGlobal(("_Z" + Rest).str())
          : nullptr;
  return Guarded ? Guarded : Global;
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

std::string GlobalRoles::portName(const GlobalVariable &Global) const {
  const GlobalVariable &Named = *guardedBy(&Global);
  const auto Found = UniqueNames.find(debugInfoOf(Named));
  return Found == UniqueNames.end() ? sourceName(Named) : Found->second;
}

std::vector<GlobalVariable *> GlobalRoles::given() const {
  std::vector<GlobalVariable *> All = Ports;
  append_range(All, make_first_range(State));
  return All;
}

static Expected<GlobalVariable *> findPort(const GlobalNames &Names,
                                           StringRef Name) {
  const GlobalNames::Variables Found = Names.find(Name);
  const std::string Start = ("--port=" + Name + ": ").str();
  if (Found.empty())
    return makeError(Start + "the program has no such global variable");
  if (Found.size() > 1)
    return makeError(Start + "several variables have that name; give one of " +
                     join(map_range(Found,
                                    [&](const GlobalVariable *Global) {
                                      return Names.unique(*Global);
                                    }),
                          ", "));
  if (Found.front()->isConstant())
    return makeError(Start + "it is a constant; take its 'const' away");
  if (!fitsCircuit(*Found.front()))
    return makeError(Start +
                     "its size is unknown or too large; give its definition, "
                     "with fewer than " +
                     Twine(Storage::MaxBytes) + " bytes");
  return Found.front();
}

/// Gives a role to each variable that keeps one value once it is set, and
/// returns the others.
static std::vector<GlobalVariable *>
settleConstants(Function &Top, const GlobalNames &Names, GlobalRoles &Roles) {
  Module &M = *Top.getParent();
  const std::vector<Function *> Startup = findStartup(M);
  const FunctionSet AtStartup = withHelpers(Startup, Top);
  std::vector<Function *> Roots = {&Top};
  auto RunInitializersOf = [&](const GlobalVariable &Global) {
    for (Function *F : Startup)
      if (!is_contained(Roots, F) && isReachedBy(F, Global))
        Roots.push_back(F);
  };
  std::vector<GlobalVariable *> Others;
  for (size_t Known = 0; Known < Roots.size();) {
    Known = Roots.size();
    Others.clear();
    for (GlobalVariable *Global : findOpen(M, Roots)) {
      GlobalVariable *Guard =
          isDeclaredConst(*Global) ? guardOf(*Global) : nullptr;
      const Written When = findWritesAfter(AtStartup, *Global);
      if (Guard) {
        Roles.SetOnce.emplace_back(Global, Guard);
        makeFresh(*Guard);
      } else if (When == Written::AtAnyTime || !Global->hasInitializer()) {
        Others.push_back(Global);
        continue;
      }
      if (!Global->getName().starts_with(GuardPrefix))
        Roles.ConstantNames.push_back(Names.readable(*Global));
      if (When == Written::Never && !Guard) {
        Global->setConstant(true);
        if (Global->isInterposable())
          Global->setLinkage(GlobalValue::ExternalLinkage);
        continue;
      }
      makeFresh(*Global);
      if (!Guard)
        RunInitializersOf(*Global);
    }
    // An initializer sees what a port's own has left in it.
    for (const GlobalVariable *Given : Roles.given())
      if (isReachedBy(ArrayRef(Roots).drop_front(), *Given))
        RunInitializersOf(*Given);
  }
  for (Function *F : Startup)
    if (F != &Top && is_contained(Roots, F))
      Roles.Startup.push_back(F);
  erase_if(Others, [](const GlobalVariable *Global) {
    return Global->hasAttribute(FreshGlobalAttribute);
  });
  return Others;
}

static Error findState(const GlobalNames &Names,
                       ArrayRef<std::string> StateNames, GlobalRoles &Roles) {
  for (const std::string &Name : StateNames) {
    Expected<GlobalVariable *> Global = findPort(Names, Name);
    if (!Global)
      return Global.takeError();
    if (!(*Global)->hasInitializer())
      return makeError("'" + Name +
                       "' is defined outside this file; give its "
                       "file too, or make it a port with --port=" +
                       Name);
    for (GlobalVariable *Part : {*Global, guardOf(**Global)})
      if (Part) {
        Roles.State.emplace_back(Part, Name);
        makeFresh(*Part);
      }
  }
  return Error::success();
}

/// Whether a function that is neither in the circuit nor an initializer names
/// \p Global, and may write it.
static bool isChangedOutside(Function &Top, const GlobalVariable &Global) {
  FunctionSet Inside = withHelpers(findStartup(*Top.getParent()), Top);
  Inside.insert(&Top);
  for (const GlobalValue *Reached : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Reached))
      Inside.insert(F);
  return findWritesAfter(Inside, Global) == Written::AtAnyTime &&
         any_of(*Top.getParent(), [&](const Function &F) {
           return !Inside.contains(&F) && !reachableGlobals(F).contains(&Top) &&
                  reachableGlobals(F).contains(&Global);
         });
}

Expected<GlobalRoles> sortForStart(Function &Top,
                                   ArrayRef<std::string> StateNames) {
  Module &M = *Top.getParent();
  GlobalRoles Roles;
  if (Error E = findState(GlobalNames(M), StateNames, Roles))
    return E;
  const std::vector<Function *> Startup = findStartup(M);
  std::vector<Function *> Needed;
  auto Open = to_vector(make_first_range(Roles.State));
  while (!Open.empty()) {
    const GlobalVariable &Global = *Open.pop_back_val();
    for (Function *F : Startup) {
      if (is_contained(Needed, F) || !isReachedBy(F, Global))
        continue;
      Needed.push_back(F);
      for (GlobalVariable *Other : findOpen(M, F)) {
        if (!Other->hasInitializer())
          return makeError(
              "an initializer reads '" + sourceName(*Other) +
              "', which is defined outside this file; give its file too");
        makeFresh(*Open.emplace_back(Other));
      }
    }
  }
  copy_if(Startup, std::back_inserter(Roles.Startup),
          [&](Function *F) { return is_contained(Needed, F); });
  if (GlobalVariable *List = M.getNamedGlobal("llvm.global_ctors"))
    List->eraseFromParent();
  return Roles;
}

Expected<GlobalRoles> sortGlobals(Function &Top,
                                  ArrayRef<std::string> PortNames,
                                  ArrayRef<std::string> StateNames) {
  Module &M = *Top.getParent();
  const GlobalNames Names(M);
  GlobalRoles Roles;
  if (Error E = findState(Names, StateNames, Roles))
    return E;
  for (const auto &[Global, Name] : Roles.State)
    if (guardedBy(Global) == Global && isChangedOutside(Top, *Global))
      Roles.SharedStateNames.push_back(Name);
  SmallVector<const GlobalVariable *> Undefined;
  for (StringRef Name : PortNames) {
    Expected<GlobalVariable *> Global = findPort(Names, Name);
    if (!Global)
      return Global.takeError();
    if (!is_contained(Roles.Ports, *Global))
      Roles.Ports.push_back(*Global);
    if (!(*Global)->hasInitializer())
      Undefined.push_back(*Global);
    makeFresh(**Global);
    // The port gives it its value, so the first call must not.
    if (GlobalVariable *Guard = guardOf(**Global)) {
      Guard->setInitializer(ConstantInt::get(Guard->getValueType(), 1));
      makeFresh(*Guard);
    }
  }
  if (findOpen(M, &Top).empty())
    return Roles;

  // An address is easier to follow once it is in no local variable.
  runPasses(Top, "function(lower-expect,sroa)");
  for (GlobalVariable *Global : settleConstants(Top, Names, Roles)) {
    // --port needs such a variable, even if only its guard matters.
    if (guardOf(*Global))
      Global->setLinkage(GlobalValue::ExternalLinkage);
    if (guardedBy(Global) != Global)
      continue;
    Roles.ChangingNames.push_back(Names.readable(*Global));
    if (debugInfoOf(*Global))
      Roles.UniqueNames[debugInfoOf(*Global)] = Names.unique(*Global);
  }
  for (const GlobalVariable *Global : Undefined)
    if (isReachedBy(Roles.Startup, *Global))
      return makeError(
          "an initializer reads '" + sourceName(*Global) +
          "', which is defined outside this file; give its file too");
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
