//===- NetworkFunction.cpp - A function that is quick to compile ----------===//

#include "NetworkFunction.h"
#include "igef/Analysis/Annotations.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

Function *declareNetwork(Module &M, ArrayRef<Type *> Parameters,
                         ArrayRef<Type *> Results) {
  Type *Result = Results.size() == 1 ? Results.front()
                                     : StructType::get(M.getContext(), Results);
  Function *Network = Function::createWithDefaultAttr(
      FunctionType::get(Result, Parameters, /*isVarArg=*/false),
      GlobalValue::ExternalLinkage, M.getDataLayout().getProgramAddressSpace(),
      "igef.network", &M);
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
  if (++Length % MaxBlockLength == 0) {
    BasicBlock *Next = BasicBlock::Create(
        Builder.getContext(), "", Builder.GetInsertBlock()->getParent());
    Builder.CreateBr(Next);
    Builder.SetInsertPoint(Next);
  }
  return Builder;
}

void NetworkBuilder::finish(ArrayRef<Value *> Results) {
  if (Results.size() == 1)
    Builder.CreateRet(Results.front());
  else
    Builder.CreateAggregateRet(Results.data(), Results.size());
}

} // namespace igef
