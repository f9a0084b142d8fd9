//===- NetworkFunction.cpp - A function that is quick to compile ----------===//

#include "NetworkFunction.h"
#include "igef/Analysis/Annotations.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

AttributeSet codeAttributesOf(const Function &Caller) {
  // Others, such as "interrupt", say what the caller is, and must stay there.
  constexpr Attribute::AttrKind Kinds[] = {
      Attribute::FnRetThunkExtern,   Attribute::NoImplicitFloat,
      Attribute::NoProfile,          Attribute::NoRedZone,
      Attribute::NoSanitizeCoverage, Attribute::SafeStack,
      Attribute::ShadowCallStack,    Attribute::SpeculativeLoadHardening,
      Attribute::StackProtect,       Attribute::StackProtectReq,
      Attribute::StackProtectStrong, Attribute::UWTable,
      Attribute::VScaleRange};
  constexpr StringLiteral Prefixes[] = {"backchain",
                                        "branch-protection",
                                        "branch-target-enforcement",
                                        "frame-pointer",
                                        "guarded-control-stack",
                                        "implicit-section-name",
                                        "indirect-tls-seg-refs",
                                        "no-builtin",
                                        "no-stack-arg-probe",
                                        "packed-stack",
                                        "probe-stack",
                                        "ptrauth-",
                                        "sign-return-address",
                                        "split-stack",
                                        "stack-probe-size",
                                        "stack-protector-buffer-size",
                                        "stackrealign",
                                        "target-",
                                        "tune-cpu",
                                        "use-soft-float",
                                        "zero-call-used-regs"};
  SmallVector<Attribute> Kept;
  for (const Attribute &Attr : Caller.getAttributes().getFnAttrs())
    if (Attr.isStringAttribute()
            ? any_of(Prefixes,
                     [&](StringRef Prefix) {
                       return Attr.getKindAsString().starts_with(Prefix);
                     })
            : is_contained(Kinds, Attr.getKindAsEnum()))
      Kept.push_back(Attr);
  return AttributeSet::get(Caller.getContext(), Kept);
}

Function *declareNetwork(Function &Caller, ArrayRef<Type *> Parameters,
                         ArrayRef<Type *> Results) {
  Module &M = *Caller.getParent();
  Type *Result = Results.size() == 1 ? Results.front()
                                     : StructType::get(M.getContext(), Results);
  Function *Network = Function::createWithDefaultAttr(
      FunctionType::get(Result, Parameters, /*isVarArg=*/false),
      GlobalValue::ExternalLinkage, M.getDataLayout().getProgramAddressSpace(),
      "igef.network", &M);
  Network->addFnAttrs(AttrBuilder(M.getContext(), codeAttributesOf(Caller)));
  Network->setSection(Caller.getSection());
  Network->addFnAttr(NetworkAttribute);
  Network->addFnAttr(Attribute::NoInline);
  Network->addFnAttr(Attribute::OptimizeNone);
  Network->setDoesNotAccessMemory();
  Network->setDoesNotThrow();
  Network->setWillReturn();
  return Network;
}

NetworkBuilder::NetworkBuilder(Function &Network)
    : Builder(BasicBlock::Create(Network.getContext(), "", &Network)) {
  Network.setLinkage(GlobalValue::InternalLinkage);
}

IRBuilderBase &NetworkBuilder::next() {
  // In an optnone function the backend does not join these again.
  constexpr unsigned MaxBlockLength = 128;
  if (++Length % MaxBlockLength == 0)
    startBlock();
  return Builder;
}

void NetworkBuilder::startBlock() {
  BasicBlock *Next = BasicBlock::Create(Builder.getContext(), "",
                                        Builder.GetInsertBlock()->getParent());
  Builder.CreateBr(Next);
  Builder.SetInsertPoint(Next);
}

void NetworkBuilder::finish(ArrayRef<Value *> Results) {
  if (Results.size() == 1) {
    Builder.CreateRet(Results.front());
    return;
  }
  // The fast instruction selector gives up on a block that returns a struct.
  startBlock();
  Builder.CreateAggregateRet(Results.data(), Results.size());
}

} // namespace igef
