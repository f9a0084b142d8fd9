//===- Callers.cpp - Call the top with values that lie in memory ----------===//

#include "Placement.h"
#include "WholeBytes.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral ChosenCaller = "igef.call";

Function *findCaller(Module &M) { return M.getFunction(ChosenCaller); }

void eraseSpareCallers(Module &M) {
  for (Function &F : make_early_inc_range(M))
    if (F.getName().starts_with(CallerName))
      F.eraseFromParent();
}

void inlineLater(CallBase &Call, Function &Top) {
  Call.setCalledFunction(&Top);
  Call.setCallingConv(Top.getCallingConv());
  Call.setAttributes(Top.getAttributes().removeFnAttributes(Top.getContext()));
  Call.addFnAttr(Attribute::AlwaysInline);
}

/// The call in clang's caller, if there is one and it fits \p Top.
static CallBase *findCallByClang(Function &Top, const Declaration &Declared) {
  Function *Caller = Top.getParent()->getFunction(
      Top.getFnAttribute(CallerAttribute).getValueAsString());
  if (!Caller || Caller->arg_size() != 1 + Declared.Parameters.size())
    return nullptr;
  for (Instruction &I : instructions(Caller))
    if (auto *Call = dyn_cast<CallBase>(&I);
        Call && Call->isIndirectCall() &&
        Call->getFunctionType() == Top.getFunctionType())
      return Call;
  return nullptr;
}

static CallBase *createCall(Function &Top, const Declaration &Declared) {
  LLVMContext &Context = Top.getContext();
  const DataLayout &Layout = Top.getDataLayout();
  const SmallVector<Type *> Addresses(1 + Declared.Parameters.size(),
                                      PointerType::getUnqual(Context));
  Function *Caller = Function::Create(
      FunctionType::get(Type::getVoidTy(Context), Addresses, false),
      GlobalValue::ExternalLinkage, "", Top.getParent());
  WholeBytesBuilder Builder(BasicBlock::Create(Context, "", Caller));
  // Registers may be wider than the value that they hold.
  auto Widen = [&](const DeclaredValue &Value, Type *Parts) {
    return Builder.allocate(std::max<uint64_t>(Value.elementBytes(),
                                               Layout.getTypeAllocSize(Parts)));
  };
  SmallVector<Value *> Arguments;
  if (Top.hasParamAttribute(0, Attribute::StructRet))
    Arguments.push_back(Caller->getArg(0));
  for (auto [Parameter, Address] :
       zip_equal(Declared.Parameters, drop_begin(Caller->args()))) {
    StructType *Parts = partsOf(Parameter, Top);
    if (!Parts) {
      Arguments.push_back(&Address);
      continue;
    }
    Value *Copy = Widen(Parameter, Parts);
    Builder.CreateMemCpy(Copy, Align(1), &Address, Align(1),
                         Parameter.elementBytes());
    for (auto [Index, Part] : enumerate(Parts->elements()))
      Arguments.push_back(
          Builder.load(Part, Builder.CreateStructGEP(Parts, Copy, Index)));
  }
  CallInst *Call = Builder.CreateCall(&Top, Arguments);
  if (!Call->getType()->isVoidTy()) {
    Value *Copy = Widen(*Declared.Result, Call->getType());
    Builder.store(Call, Copy);
    Builder.CreateMemCpy(Caller->getArg(0), Align(1), Copy, Align(1),
                         Declared.Result->elementBytes());
  }
  Builder.CreateRetVoid();
  return Call;
}

Error provideCaller(Function &Top, const Declaration &Declared) {
  CallBase *Call = findCallByClang(Top, Declared);
  if (!Call && !Declared.IsPlaced)
    return makeError(
        SourceLine::ofStart(Top).str() +
        ": the IR does not tell how the calling convention lays out "
        "the declared types; give the C or C++ source, or use --ports=abi");
  if (!Call)
    Call = createCall(Top, Declared);
  inlineLater(*Call, Top);
  Function &Caller = *Call->getFunction();
  Caller.setName(ChosenCaller);
  Caller.setLinkage(GlobalValue::ExternalLinkage);
  return Error::success();
}

} // namespace igef
