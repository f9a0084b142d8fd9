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
#include "igef/Synth/Entry.h"
#include "igef/Synth/Source.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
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

/// Whether the first thing that is done to \p Local, in the order of the
/// source, is to set it.
static bool isSetFirst(AllocaInst &Local) {
  for (const Instruction &I : instructions(Local.getFunction())) {
    if (I.isLifetimeStartOrEnd() || !I.mayReadOrWriteMemory())
      continue;
    for (const Use &Operand : I.operands())
      if (getUnderlyingObject(Operand) == &Local)
        return isa<StoreInst>(I)
                   ? Operand.getOperandNo() == 1
                   : isa<MemIntrinsic>(I) && Operand.getOperandNo() == 0;
  }
  return false;
}

static std::vector<MarkedLocal> findMarkedLocals(Function &Top) {
  std::vector<MarkedLocal> Found;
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
    else if (Variable->getName().starts_with("INPUT_") && !isSetFirst(*Memory))
      Found.push_back({Memory, Variable, true});
  }
  return Found;
}

static bool hasNoResult(const Function &Top) {
  return Top.getReturnType()->isVoidTy() &&
         none_of(Top.args(), [](const Argument &Arg) {
           return Arg.getType()->isPointerTy() && !Arg.hasByValAttr() &&
                  findWrites(Arg) != Written::Never;
         });
}

static bool hasUnmarkedParameter(const Function &Top) {
  const std::vector<std::string> Names = argumentNames(Top);
  return any_of(drop_begin(Names, Top.hasStructRetAttr()), [](StringRef Name) {
    return !Name.starts_with("INPUT_") && !Name.starts_with("OUTPUT_");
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

std::vector<std::string> exposeMarkedLocals(Function &Top, bool HasOtherPorts) {
  if (hasUnmarkedParameter(Top))
    return {};
  const std::vector<MarkedLocal> Locals = findMarkedLocals(Top);
  // A function that is a circuit as it stands keeps its ports.
  if ((HasOtherPorts || !hasNoResult(Top)) &&
      none_of(Locals, [](const MarkedLocal &Local) {
        return Local.IsInput && findWrites(*Local.Memory) == Written::Never;
      }))
    return {};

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
