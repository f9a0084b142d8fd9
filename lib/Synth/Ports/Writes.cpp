//===- Writes.cpp - Who may write through a pointer -----------------------===//

#include "Writes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxIndirections = 4;

namespace {

/// A value from which \c Loads loads lead to the address.
struct Holder {
  const Value *V;
  unsigned Loads;
  /// Whether it got the address from code that runs before main().
  bool IsAtStartup;
};

class WriteFinder {
public:
  explicit WriteFinder(function_ref<bool(const Function &)> IsStartup)
      : IsStartup(IsStartup) {}

  Written run(const Value &Pointer);

private:
  void follow(const Value *V, Holder From);
  void storeInto(const Value *Pointer, Holder From);
  void write(const Holder &Through);
  void visitCall(const CallBase &Call, const Use &U, const Holder &From);
  void visit(const Use &U, Holder From);

  function_ref<bool(const Function &)> IsStartup;
  SetVector<std::tuple<const Value *, unsigned, unsigned>> Seen;
  Written Result = Written::Never;
};

} // namespace

void WriteFinder::follow(const Value *V, Holder From) {
  if (From.Loads > MaxIndirections)
    Result = Written::AtAnyTime;
  else
    Seen.insert({V, From.Loads, From.IsAtStartup && !isa<Constant>(V)});
}

/// \p From is what \p Pointer is to the address afterward.
void WriteFinder::storeInto(const Value *Pointer, Holder From) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  if (isa<AllocaInst, GlobalVariable>(Object))
    follow(Object, From);
  else
    Result = Written::AtAnyTime;
}

void WriteFinder::write(const Holder &Through) {
  if (Through.Loads == 0)
    Result = std::max(Result, Through.IsAtStartup ? Written::AtStartup
                                                  : Written::AtAnyTime);
}

/// Through a pointer, any function of the program that fits may be called.
static SmallVector<const Function *> calleesOf(const CallBase &Call) {
  if (const Function *Callee = Call.getCalledFunction())
    return {Callee};
  SmallVector<const Function *> All;
  for (const Function &F : *Call.getModule())
    if (Call.isIndirectCall() && F.hasAddressTaken() &&
        F.getFunctionType() == Call.getFunctionType())
      All.push_back(&F);
  return All;
}

void WriteFinder::visitCall(const CallBase &Call, const Use &U,
                            const Holder &From) {
  const unsigned Index = U.getOperandNo();
  if (!Call.isArgOperand(&U) || Call.isLifetimeStartOrEnd() ||
      (Call.isByValArgument(Index) && From.Loads == 0))
    return;
  if (const auto *Move = dyn_cast<MemIntrinsic>(&Call)) {
    if (Index == 0)
      write(From);
    else if (Index == 1 && From.Loads > 0)
      storeInto(Move->getRawDest(), From);
  } else if (const SmallVector<const Function *> Callees = calleesOf(Call);
             !Callees.empty() && none_of(Callees, [&](const Function *F) {
               return F->isDeclaration() || Index >= F->arg_size();
             })) {
    for (const Function *Callee : Callees)
      follow(Callee->getArg(Index), From);
  } else if (Call.onlyReadsMemory() || Call.onlyAccessesInaccessibleMemory()) {
    follow(&Call, From);
  } else {
    Result = Written::AtAnyTime;
  }
}

void WriteFinder::visit(const Use &U, Holder From) {
  const User *Reader = U.getUser();
  if (const auto *I = dyn_cast<Instruction>(Reader); I && IsStartup)
    From.IsAtStartup |= IsStartup(*I->getFunction());
  const Holder Further{nullptr, From.Loads + 1, From.IsAtStartup};
  if (const auto *Load = dyn_cast<LoadInst>(Reader)) {
    if (From.Loads-- > 0)
      follow(Load, From);
    else if (Load->isVolatile())
      Result = Written::AtAnyTime;
  } else if (const auto *Store = dyn_cast<StoreInst>(Reader)) {
    const auto *Global = dyn_cast<GlobalVariable>(From.V);
    if (U.getOperandNo() != StoreInst::getPointerOperandIndex())
      storeInto(Store->getPointerOperand(), Further);
    else if (!Global || !Global->hasInitializer() ||
             Global->getInitializer() != Store->getValueOperand())
      write(From);
  } else if (const auto *Call = dyn_cast<CallBase>(Reader)) {
    visitCall(*Call, U, From);
  } else if (const auto *Return = dyn_cast<ReturnInst>(Reader)) {
    for (const Use &Site : Return->getFunction()->uses())
      if (const auto *Caller = dyn_cast<CallBase>(Site.getUser());
          Caller && Caller->isCallee(&Site))
        follow(Caller, From);
      else
        Result = Written::AtAnyTime;
  } else if (isa<AtomicRMWInst, AtomicCmpXchgInst, VAArgInst>(Reader)) {
    Result = Written::AtAnyTime;
  } else if (!isa<CmpInst>(Reader)) {
    follow(Reader, isa<GlobalVariable>(Reader) ? Further : From);
  }
}

Written WriteFinder::run(const Value &Pointer) {
  follow(&Pointer, {});
  for (size_t Next = 0; Next < Seen.size() && Result != Written::AtAnyTime;
       ++Next) {
    const auto [V, Loads, IsAtStartup] = Seen[Next];
    for (const Use &U : V->uses())
      visit(U, {V, Loads, IsAtStartup != 0});
  }
  return Result;
}

Written findWrites(const Value &Pointer,
                   function_ref<bool(const Function &)> IsStartup) {
  return WriteFinder(IsStartup).run(Pointer);
}

} // namespace igef
