//===- Writes.cpp - Who may write through a pointer -----------------------===//

#include "Writes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxIndirections = 4;

namespace {

/// A value from which \c Loads loads lead to the address.
struct Holder {
  const Value *V;
  unsigned Loads;
  /// Whether it got the address from a function that is exempt.
  bool IsExempted;
};

class AddressFollower {
public:
  explicit AddressFollower(function_ref<bool(const Function &)> IsExempt)
      : IsExempt(IsExempt) {}

  AddressUses run(const Value &Pointer);

private:
  void follow(const Value *V, Holder From);
  void storeInto(const Value *Pointer, Holder From);
  void write(const Instruction &I, const Holder &Through);
  void visitCall(const CallBase &Call, const Use &U, const Holder &From);
  void visit(const Use &U, Holder From);

  function_ref<bool(const Function &)> IsExempt;
  SetVector<std::tuple<const Value *, unsigned, unsigned>> Seen;
  AddressUses Result;
};

} // namespace

void AddressFollower::follow(const Value *V, Holder From) {
  if (From.Loads > MaxIndirections)
    Result.IsLost = true;
  else
    Seen.insert({V, From.Loads, From.IsExempted && !isa<Constant>(V)});
}

/// \p From is what \p Pointer is to the address afterward.
void AddressFollower::storeInto(const Value *Pointer, Holder From) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  if (isa<AllocaInst, GlobalVariable>(Object))
    follow(Object, From);
  else
    Result.IsLost = true;
}

void AddressFollower::write(const Instruction &I, const Holder &Through) {
  if (Through.Loads == 0 && !Through.IsExempted)
    Result.Writes.push_back(&I);
}

/// Whether a plain null can come to \p V, through locals, choices and calls.
static bool mayBeNull(const Value *V, unsigned Depth = 0) {
  auto IsNull = [&](const Value *Source) {
    return mayBeNull(Source, Depth + 1);
  };
  if (isa<Constant>(V) || Depth > MaxIndirections)
    return PatternMatch::match(V, PatternMatch::m_Zero());
  if (const auto *Arg = dyn_cast<Argument>(V))
    return any_of(Arg->getParent()->users(), [&](const User *U) {
      const auto *Call = dyn_cast<CallBase>(U);
      return Call && Call->getCalledFunction() == Arg->getParent() &&
             IsNull(Call->getArgOperand(Arg->getArgNo()));
    });
  if (const auto *Load = dyn_cast<LoadInst>(V))
    return any_of(Load->getPointerOperand()->users(), [&](const User *U) {
      return isa<StoreInst>(U) && IsNull(U->getOperand(0));
    });
  return isa<PHINode, SelectInst>(V) &&
         any_of(cast<User>(V)->operand_values(), IsNull);
}

static bool isNullTest(const Use &U) {
  const auto *Compare = dyn_cast<ICmpInst>(U.getUser());
  return Compare && Compare->isEquality() &&
         (U->getType()->isPointerTy() || isa<PtrToIntInst>(U)) &&
         mayBeNull(Compare->getOperand(1 - U.getOperandNo()));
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

void AddressFollower::visitCall(const CallBase &Call, const Use &U,
                                const Holder &From) {
  const unsigned Index = U.getOperandNo();
  if (!Call.isArgOperand(&U) || Call.isLifetimeStartOrEnd() ||
      (Call.isByValArgument(Index) && From.Loads == 0))
    return;
  if (const auto *Move = dyn_cast<MemIntrinsic>(&Call)) {
    if (Index == 0)
      write(Call, From);
    else if (Index == 1 && From.Loads > 0)
      storeInto(Move->getRawDest(), From);
    else if (Index == 1 && Move->isVolatile())
      Result.IsReadAsVolatile = true;
  } else if (const SmallVector<const Function *> Callees = calleesOf(Call);
             !Callees.empty() && none_of(Callees, [&](const Function *F) {
               return F->isDeclaration() || Index >= F->arg_size();
             })) {
    for (const Function *Callee : Callees)
      follow(Callee->getArg(Index), From);
  } else if (Call.onlyReadsMemory() || Call.onlyAccessesInaccessibleMemory()) {
    follow(&Call, From);
  } else {
    Result.IsLost = true;
  }
}

void AddressFollower::visit(const Use &U, Holder From) {
  const User *Reader = U.getUser();
  if (const auto *I = dyn_cast<Instruction>(Reader); I && IsExempt)
    From.IsExempted |= IsExempt(*I->getFunction());
  const Holder Further{nullptr, From.Loads + 1, From.IsExempted};
  if (const auto *Load = dyn_cast<LoadInst>(Reader)) {
    if (From.Loads-- > 0)
      follow(Load, From);
    else if (Load->isVolatile())
      Result.IsLost = Result.IsReadAsVolatile = true;
  } else if (const auto *Store = dyn_cast<StoreInst>(Reader)) {
    if (U.getOperandNo() != StoreInst::getPointerOperandIndex())
      storeInto(Store->getPointerOperand(), Further);
    else
      write(*Store, From);
  } else if (const auto *Call = dyn_cast<CallBase>(Reader)) {
    visitCall(*Call, U, From);
  } else if (const auto *Return = dyn_cast<ReturnInst>(Reader)) {
    for (const Use &Site : Return->getFunction()->uses())
      if (const auto *Caller = dyn_cast<CallBase>(Site.getUser());
          Caller && Caller->isCallee(&Site))
        follow(Caller, From);
      else
        Result.IsLost = true;
  } else if (isa<AtomicRMWInst, AtomicCmpXchgInst, VAArgInst>(Reader)) {
    Result.IsLost = true;
  } else if (From.Loads == 0 && isNullTest(U)) {
    Result.NullTests.push_back(cast<Instruction>(Reader));
  } else if (!isa<CmpInst>(Reader)) {
    follow(Reader, isa<GlobalVariable>(Reader) ? Further : From);
  }
}

AddressUses AddressFollower::run(const Value &Pointer) {
  follow(&Pointer, {});
  for (size_t Next = 0; Next < Seen.size(); ++Next) {
    const auto [V, Loads, IsExempted] = Seen[Next];
    for (const Use &U : V->uses())
      visit(U, {V, Loads, IsExempted != 0});
  }
  return Result;
}

AddressUses followAddress(const Value &Pointer,
                          function_ref<bool(const Function &)> IsExempt) {
  return AddressFollower(IsExempt).run(Pointer);
}

} // namespace igef
