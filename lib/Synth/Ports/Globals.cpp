//===- Globals.cpp - What each global is to a circuit ---------------------===//

#include "Globals.h"
#include "../Passes.h"
#include "../Storage.h"
#include "Startup.h"
#include "Writes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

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

static bool hasVolatilePart(const DINode *Node) {
  if (const auto *Composite = dyn_cast_if_present<DICompositeType>(Node))
    return hasVolatilePart(Composite->getBaseType()) ||
           any_of(Composite->getElements(), hasVolatilePart);
  const auto *Derived = dyn_cast_if_present<DIDerivedType>(Node);
  return Derived &&
         (Derived->getTag() == dwarf::DW_TAG_volatile_type ||
          (is_contained({dwarf::DW_TAG_typedef, dwarf::DW_TAG_const_type,
                         dwarf::DW_TAG_member, dwarf::DW_TAG_inheritance},
                        Derived->getTag()) &&
           !Derived->isStaticMember() &&
           hasVolatilePart(Derived->getBaseType())));
}

bool isVolatile(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  return (!Debug || hasVolatilePart(Debug->getType())) &&
         followAddress(Global).IsReadAsVolatile;
}

GlobalVariable *guardOf(GlobalVariable &Global) {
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

void prepareForLinking(Module &Part, unsigned Place, const Module *Into) {
  noteOrderOfStartup(Part, Place);
  // The linker would give a static local and its guard different numbers.
  for (GlobalVariable &Local : Part.globals())
    if (GlobalVariable *Guard = guardOf(Local);
        Guard && Into && Local.hasLocalLinkage() &&
        Into->getNamedValue(Local.getName()))
      for (GlobalVariable *Global : {&Local, Guard})
        Global->setName(Global->getName() + ".file" + Twine(Place));
}

void makeFresh(GlobalVariable &Global) {
  Global.setLinkage(GlobalValue::ExternalLinkage);
  Global.setComdat(nullptr);
  if (!Global.hasInitializer())
    Global.setInitializer(Constant::getNullValue(Global.getValueType()));
  Global.addAttribute(FreshGlobalAttribute);
}

void markUnknown(GlobalVariable &Global, const Twine &Reason) {
  if (!Global.hasAttribute(UnknownAttribute))
    Global.addAttribute(UnknownAttribute, Reason.str());
  // LLVM must not take it for a constant either.
  Global.setConstant(false);
  Global.setLinkage(GlobalValue::ExternalLinkage);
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

std::vector<GlobalVariable *> findOpen(Function &Top) {
  const SetVector<const GlobalValue *> Reached = reachableGlobals(Top);
  std::vector<GlobalVariable *> Open;
  for (GlobalVariable &Global : Top.getParent()->globals())
    if (Reached.contains(&Global) && !Global.isConstant() &&
        fitsCircuit(Global) && !Global.hasAttribute(FreshGlobalAttribute) &&
        !belongsToRuntime(Global))
      Open.push_back(&Global);
  return Open;
}

std::string GlobalRoles::portName(const GlobalVariable &Global) const {
  // LLVM adds a number to the symbol of each piece of a variable that it
  // splits.
  StringRef Symbol = guardedBy(&Global)->getName();
  while (!UniqueNames.contains(Symbol) && Symbol.contains('.'))
    Symbol = Symbol.rsplit('.').first;
  return UniqueNames.lookup(Symbol);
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
  if (Found.front()->isConstant() && !isVolatile(*Found.front()))
    return makeError(Start + "it is a constant; take its 'const' away");
  if (!fitsCircuit(*Found.front()))
    return makeError(Start +
                     "its size is unknown or too large; give its definition, "
                     "with fewer than " +
                     Twine(Storage::MaxBytes) + " bytes");
  return Found.front();
}

Expected<std::vector<std::string>> exposePorts(Module &M,
                                               ArrayRef<std::string> Names) {
  const GlobalNames Known(M);
  std::vector<std::string> Symbols;
  for (StringRef Name : Names) {
    Expected<GlobalVariable *> Global = findPort(Known, Name);
    if (!Global)
      return Global.takeError();
    if (debugInfoOf(**Global) && !declaredTypeOf(**Global))
      return makeError("--port=" + Name +
                       ": the compiler has split or recoded it; give the "
                       "source, or take its 'static' away");
    if ((*Global)->isThreadLocal() && M.getNamedGlobal("__tls_guard"))
      return makeError(
          "--port=" + Name +
          ": the first call would initialize it over the port; take its "
          "'thread_local' away");
    if (!is_contained(Symbols, (*Global)->getName()))
      Symbols.emplace_back((*Global)->getName());
    (*Global)->setConstant(false);
    (*Global)->setLinkage(GlobalValue::ExternalLinkage);
    // The port gives it its value, so the first call must not.
    if (GlobalVariable *Guard = guardOf(**Global)) {
      Guard->setInitializer(ConstantInt::get(Guard->getValueType(), 1));
      makeFresh(*Guard);
    }
  }
  return Symbols;
}

static bool writesZeros(const Instruction *Write) {
  const auto *Written =
      dyn_cast<Constant>(Write->getOperand(isa<MemIntrinsic>(Write)));
  return Written && Written->isNullValue();
}

/// Nothing unless a function that is not in the circuit names \p Global, and
/// may write it.
static std::optional<SharedState>
asShared(Function &Top, const GlobalVariable &Global, StringRef Name) {
  const SetVector<const GlobalValue *> Inside = reachableGlobals(Top);
  auto IsInside = [&](const Function &F) { return Inside.contains(&F); };
  const AddressUses Outside = followAddress(Global, IsInside);
  if (!Outside.isWritten() || none_of(*Top.getParent(), [&](const Function &F) {
        return !IsInside(F) && !reachableGlobals(F).contains(&Top) &&
               reachableGlobals(F).contains(&Global);
      }))
    return std::nullopt;
  return SharedState{Name.str(), firstUse(Top, Global),
                     Global.hasAttribute(UnsetAttribute) &&
                         !all_of(Outside.Writes, writesZeros)};
}

Expected<GlobalRoles> sortGlobals(Function &Top,
                                  ArrayRef<std::string> PortSymbols,
                                  ArrayRef<std::string> StateNames) {
  Module &M = *Top.getParent();
  const GlobalNames Names(M);
  GlobalRoles Roles;
  for (const std::string &Name : StateNames) {
    Expected<GlobalVariable *> Global = findPort(Names, Name);
    if (!Global)
      return Global.takeError();
    if (std::optional<SharedState> Shared = asShared(Top, **Global, Name))
      Roles.Shared.push_back(std::move(*Shared));
    for (GlobalVariable *Part : {*Global, guardOf(**Global)})
      if (Part && !Part->isConstant())
        Roles.State.emplace_back(Part, Name);
  }
  for (StringRef Symbol : PortSymbols)
    Roles.Ports.push_back(M.getNamedGlobal(Symbol));
  for (GlobalVariable *Global : Roles.given())
    makeFresh(*Global);

  for (GlobalVariable *Global : findOpen(Top)) {
    // --port needs such a variable, even if only its guard matters. And LLVM
    // would take a member that nothing sets for 0.
    if (guardOf(*Global) || (Global->hasAttribute(UnsetAttribute) &&
                             Global->getValueType()->isStructTy()))
      Global->setLinkage(GlobalValue::ExternalLinkage);
    if (guardedBy(Global) != Global)
      continue;
    Roles.ChangingNames.push_back(Names.readable(*Global));
    Roles.UniqueNames[Global->getName()] = Names.unique(*Global);
  }
  // LLVM knows more ways in which a static variable does not matter.
  if (!Roles.ChangingNames.empty())
    runPasses(Top, "globalopt");
  Roles.Changing = findOpen(Top);
  return Roles;
}

} // namespace igef
