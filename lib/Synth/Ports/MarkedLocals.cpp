//===- MarkedLocals.cpp - Ports in the convention of CBMC-GC --------------===//
//
// There the top function marks its ports by their names, also as locals:
//
//   int INPUT_A_x, INPUT_B_y;
//   int OUTPUT_z = INPUT_A_x < INPUT_B_y;
//
// Each becomes a global of that name, and so can be a port as any global can.
//
//===----------------------------------------------------------------------===//

#include "Writes.h"
#include "igef/Support/Error.h"
#include "igef/Synth/Entry.h"
#include "igef/Synth/Source.h"

#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

struct MarkedLocal {
  AllocaInst *Memory;
  const DILocalVariable *Variable;
  bool IsInput;
};

} // namespace

/// Whether one write sets all of \p Local, before every other use of it.
static bool isSetFirst(const AllocaInst &Local, const DominatorTree &Order) {
  const DataLayout &Layout = Local.getDataLayout();
  auto SetsAll = [&](const User *U) {
    const uint64_t Bytes = Layout.getTypeStoreSize(Local.getAllocatedType());
    if (const auto *Store = dyn_cast<StoreInst>(U))
      return Store->getPointerOperand() == &Local &&
             Layout.getTypeStoreSize(Store->getValueOperand()->getType()) >=
                 Bytes;
    const auto *Block = dyn_cast<MemIntrinsic>(U);
    const auto *Length =
        Block ? dyn_cast<ConstantInt>(Block->getLength()) : nullptr;
    return Length && Block->getRawDest() == &Local && Length->uge(Bytes);
  };
  return any_of(Local.users(), [&](const User *First) {
    return SetsAll(First) && all_of(Local.users(), [&](const User *U) {
             const auto *I = cast<Instruction>(U);
             return U == First || I->isLifetimeStartOrEnd() ||
                    Order.dominates(First, I);
           });
  });
}

static std::vector<MarkedLocal> findMarkedLocals(Function &Top) {
  std::vector<MarkedLocal> Found;
  const DominatorTree Order(Top);
  for (Instruction &I : Top.getEntryBlock()) {
    auto *Memory = dyn_cast<AllocaInst>(&I);
    if (!Memory || !Memory->isStaticAlloca() || Memory->isArrayAllocation())
      continue;
    const auto Declared = findDVRDeclares(Memory);
    const DILocalVariable *Variable =
        Declared.empty() ? nullptr : Declared.front()->getVariable();
    if (!Variable || Variable->isParameter() ||
        Variable->getScope()->getSubprogram() != Top.getSubprogram())
      continue;
    if (Variable->getName().starts_with("OUTPUT_"))
      Found.push_back({Memory, Variable, false});
    else if (Variable->getName().starts_with("INPUT_") &&
             !isSetFirst(*Memory, Order))
      Found.push_back({Memory, Variable, true});
  }
  return Found;
}

static bool hasNoResult(const Function &Top) {
  return Top.getReturnType()->isVoidTy() &&
         none_of(Top.args(), [](const Argument &Arg) {
           return Arg.getType()->isPointerTy() && !Arg.hasByValAttr() &&
                  isWritten(Arg);
         });
}

/// Whether \p Top is no circuit without \p Locals: it would have no output, no
/// input, or an input that is undefined.
static bool needsLocals(const Function &Top, ArrayRef<MarkedLocal> Locals,
                        bool HasOtherPorts) {
  return (!HasOtherPorts && hasNoResult(Top)) ||
         any_of(Locals, [&](const MarkedLocal &Local) {
           return Local.IsInput &&
                  ((!HasOtherPorts &&
                    Top.arg_size() == Top.hasStructRetAttr()) ||
                   !isWritten(*Local.Memory));
         });
}

static GlobalVariable *createGlobalFor(const MarkedLocal &Local) {
  const DILocalVariable &Variable = *Local.Variable;
  Type *Ty = Local.Memory->getAllocatedType();
  LLVMContext &Context = Ty->getContext();
  auto *Global = new GlobalVariable(
      *Local.Memory->getModule(), Ty, /*isConstant=*/false,
      GlobalValue::ExternalLinkage, Constant::getNullValue(Ty),
      "igef.local." + Variable.getName());
  Global->setAlignment(Local.Memory->getAlign());
  Global->addDebugInfo(DIGlobalVariableExpression::get(
      Context,
      DIGlobalVariable::getDistinct(
          Context, Variable.getScope(), Variable.getName(), "",
          Variable.getFile(), Variable.getLine(), Variable.getType(),
          /*IsLocalToUnit=*/false, /*IsDefinition=*/true, nullptr, nullptr, 0,
          nullptr),
      DIExpression::get(Context, {})));
  return Global;
}

Expected<std::vector<std::string>> exposeMarkedLocals(Function &Top,
                                                      bool HasOtherPorts) {
  const std::vector<MarkedLocal> Locals = findMarkedLocals(Top);
  if (Locals.empty() || !needsLocals(Top, Locals, HasOtherPorts))
    return std::vector<std::string>();
  const std::vector<std::string> Parameters = argumentNames(Top);
  for (StringRef Name : drop_begin(Parameters, Top.hasStructRetAttr()))
    if (!Name.starts_with("INPUT_") && !Name.starts_with("OUTPUT_"))
      return makeError(SourceLine::ofStart(Top).str() + ": '" +
                       Locals.front().Variable->getName() +
                       "' is no port, since the parameter '" + Name +
                       "' is not named as one; call that INPUT_" + Name +
                       ", or take it away");

  std::vector<std::string> Symbols;
  for (const MarkedLocal &Local : Locals) {
    AllocaInst &Memory = *Local.Memory;
    for (User *U : make_early_inc_range(Memory.users()))
      if (auto *I = cast<Instruction>(U); I->isLifetimeStartOrEnd())
        I->eraseFromParent();
    GlobalVariable *Global = createGlobalFor(Local);
    Symbols.emplace_back(Global->getName());
    const uint64_t Bytes = *Memory.getAllocationSize(Top.getDataLayout());
    IRBuilder<> Builder(&Top.getEntryBlock(),
                        Top.getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
    // With a copy, an input that the function changes is no output.
    if (Local.IsInput) {
      Builder.CreateMemCpy(&Memory, Align(1), Global, Align(1), Bytes);
      continue;
    }
    Builder.CreateMemSet(Global, Builder.getInt8(0), Bytes, Align(1));
    Memory.replaceAllUsesWith(Global);
    Memory.eraseFromParent();
  }
  return Symbols;
}

} // namespace igef
