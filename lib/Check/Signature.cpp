//===- Signature.cpp - The inputs of a pair of functions ------------------===//

#include "Signature.h"
#include "Contract.h"
#include "Symbols.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/GlobalStatus.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxInputBits = 1 << 21;
/// What a pointer gets beyond its plain accesses if it is also indexed.
constexpr uint64_t IndexedBytes = 512;

uint64_t promisedBytes(const Argument &Arg) {
  Type *Pointee = Arg.getPointeeInMemoryValueType();
  return std::max<uint64_t>(
      Arg.getDereferenceableBytes(),
      Pointee && !Pointee->isScalableTy()
          ? Arg.getParent()->getDataLayout().getTypeAllocSize(Pointee)
          : TypeSize::getFixed(0));
}

/// How much memory the function seems to expect behind \p Arg.
static uint64_t bytesBehind(const Argument &Arg) {
  const DataLayout &Layout = Arg.getParent()->getDataLayout();
  uint64_t Bytes = std::max<uint64_t>(promisedBytes(Arg), 1);
  if (Arg.hasPointeeInMemoryValueAttr())
    return Bytes;
  SmallVector<std::pair<const Value *, uint64_t>> Pointers = {{&Arg, 0}};
  SmallPtrSet<const Value *, 16> Seen;
  while (!Pointers.empty()) {
    auto [Pointer, Offset] = Pointers.pop_back_val();
    for (const User *U : Pointer->users()) {
      APInt Step(Layout.getIndexTypeSizeInBits(Arg.getType()), 0);
      const auto *GEP = dyn_cast<GetElementPtrInst>(U);
      Type *Accessed = isa<LoadInst>(U)    ? U->getType()
                       : isa<StoreInst>(U) ? U->getOperand(0)->getType()
                                           : nullptr;
      const auto *Block = dyn_cast<MemIntrinsic>(U);
      if (Accessed && !Accessed->isScalableTy() &&
          getLoadStorePointerOperand(U) == Pointer)
        Bytes = std::max(Bytes, Offset + Layout.getTypeStoreSize(Accessed));
      else if (Block && isa<ConstantInt>(Block->getLength()))
        Bytes = std::max(Bytes, Offset + cast<ConstantInt>(Block->getLength())
                                             ->getLimitedValue(MaxInputBits));
      else if (!GEP || !GEP->accumulateConstantOffset(Layout, Step) ||
               Step.ugt(MaxInputBits))
        Bytes = std::max(Bytes, Offset + IndexedBytes);
      else if (Seen.insert(GEP).second)
        Pointers.emplace_back(GEP, Offset + Step.getZExtValue());
    }
  }
  return Bytes;
}

/// Whether the optimizer may drop \p Global, or make a constant of it: nothing
/// but its own file can see it, and that never reads it or never changes it.
static bool carriesNoState(const GlobalVariable &Global) {
  GlobalStatus Uses;
  return Global.hasLocalLinkage() &&
         !GlobalStatus::analyzeGlobal(&Global, Uses) &&
         (!Uses.IsLoaded || Uses.StoredType <= GlobalStatus::InitializerStored);
}

static bool mayChange(const GlobalVariable *Global) {
  return Global &&
         !(Global->isConstant() && Global->hasDefinitiveInitializer());
}

/// Appends the globals whose value either function may find changed. A huge one
/// has only its first bytes as inputs.
static Error appendGlobals(const Function &Before, const Function &After,
                           Signature &Parameters) {
  SetVector<StringRef> Names;
  for (const Function *Side : {&Before, &After})
    for (const GlobalValue *Global : reachableGlobals(*Side))
      if (mayChange(dyn_cast<GlobalVariable>(Global)))
        Names.insert(Global->getName());

  for (StringRef Name : Names) {
    const GlobalVariable *Old = Before.getParent()->getNamedGlobal(Name),
                         *New = After.getParent()->getNamedGlobal(Name);
    const GlobalVariable &Any = mayChange(Old) ? *Old : *New;
    if (Name.empty())
      return makeError("it uses a variable without a name");
    if (mayChange(Old) != mayChange(New) && carriesNoState(Any))
      continue;
    if ((!Old || !New) && Any.hasLocalLinkage())
      return makeError("only one of the files has the variable @" + Name);
    if (!Any.getValueType()->isSized())
      continue;
    auto SizeOf = [](const GlobalVariable &Global) -> uint64_t {
      Type *Ty = Global.getValueType();
      return Ty->isSized()
                 ? Global.getParent()->getDataLayout().getTypeAllocSize(Ty)
                 : TypeSize::getFixed(0);
    };
    auto AlignmentOf = [&](const GlobalVariable &Global) {
      return Global.getPointerAlignment(Before.getDataLayout());
    };
    if (Old && New &&
        (SizeOf(*Old) != SizeOf(*New) || mayChange(Old) != mayChange(New) ||
         Old->isConstant() != New->isConstant() ||
         Old->isThreadLocal() != New->isThreadLocal() ||
         Old->hasExternalWeakLinkage() != New->hasExternalWeakLinkage() ||
         AlignmentOf(*New) < AlignmentOf(*Old) ||
         (New->isDeclaration() && AlignmentOf(*New) > AlignmentOf(*Old)) ||
         !findChangedLinkage(*Old, *New).empty() || !haveSameStart(*Old, *New)))
      return makeError("the two files define @" + Name + " differently");
    if (const uint64_t Size =
            SizeOf(Any) <= MaxInputBits / 8 ? SizeOf(Any) : IndexedBytes)
      Parameters.push_back({"@" + Name.str(), unsigned(8 * Size),
                            /*IsMemory=*/true, /*IsOutput=*/true,
                            /*MayAlias=*/true, unsigned(Size)});
  }
  return Error::success();
}

Expected<Signature> commonSignature(const Function &Before,
                                    const Function &After) {
  const DataLayout &Layout = Before.getDataLayout();
  if (Layout.isBigEndian() != After.getDataLayout().isBigEndian())
    return makeError("the two modules differ in byte order");
  if (Layout.getPointerSize() != After.getDataLayout().getPointerSize())
    return makeError("the two modules differ in the size of a pointer");
  if (!laneTypes(Before.getReturnType(), Layout))
    return makeError("its result is too large or has no fixed size");
  if (!areSameType(Before.getFunctionType(), After.getFunctionType()))
    return makeError("the two functions differ in type");

  Signature Parameters;
  for (const Argument &Arg : Before.args()) {
    Parameter P{"%" + (Arg.hasName() ? Arg.getName().str()
                                     : std::to_string(Arg.getArgNo())),
                0};
    auto Lanes = laneTypes(Arg.getType(), Layout);
    uint64_t Width = 0;
    P.IsMemory = Arg.getType()->isPointerTy();
    if (P.IsMemory) {
      const uint64_t Initialized =
                         initializedEnd(*After.getArg(Arg.getArgNo())),
                     Bytes =
                         std::max(bytesBehind(Arg),
                                  Initialized == UINT64_MAX ? 0 : Initialized);
      Width = 8 * std::min(Bytes, MaxInputBits);
      P.IsOutput = !Arg.hasByValAttr() && !isDeadOnReturn(Arg);
      P.MayAlias = !Arg.hasByValAttr() && !Arg.hasNoAliasAttr();
      P.PoisonParts = Width / 8;
    } else if (Lanes) {
      for (const LaneType &Lane : *Lanes)
        Width += Lane.Width;
      P.PoisonParts = Arg.hasAttribute(Attribute::NoUndef) ? 0 : Lanes->size();
    }
    if (Width == 0 || Width > MaxInputBits)
      return makeError("argument " + P.Name +
                       " is too large or has no fixed size");
    P.Width = Width;
    Parameters.push_back(std::move(P));
  }
  if (Error E = appendGlobals(Before, After, Parameters))
    return E;
  return Parameters;
}

} // namespace igef
