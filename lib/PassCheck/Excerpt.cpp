//===- Excerpt.cpp - A piece of IR as a function of its own ---------------===//

#include "Excerpt.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

Excerpt::Excerpt(Module &Scratch, ArrayRef<Operand> Operands, Type *Result)
    : Builder(Scratch.getContext()) {
  auto Types = to_vector(
      map_range(Operands, [](const Operand &Op) { return Op.V->getType(); }));
  Copy = Function::Create(FunctionType::get(Result, Types, false),
                          GlobalValue::ExternalLinkage, "", Scratch);
  Builder.SetInsertPoint(BasicBlock::Create(Scratch.getContext(), "", Copy));
  for (auto [Arg, Op] : zip_equal(Copy->args(), Operands)) {
    Arg.setName(Op.V->getName());
    if (Op.IsDefined)
      Arg.addAttr(Attribute::NoUndef);
    Copies[Op.V] = withConstantBits(Arg, Op.Bits);
  }
}

Value *Excerpt::withConstantBits(Argument &Arg, ArrayRef<KnownBits> Lanes) {
  if (all_of(Lanes, [](const KnownBits &Lane) { return Lane.isUnknown(); }))
    return &Arg;
  SmallVector<Constant *> Free, Ones;
  for (const KnownBits &Lane : Lanes) {
    Free.push_back(Builder.getInt(~Lane.Zero));
    Ones.push_back(Builder.getInt(Lane.One));
  }
  auto Join = [&](ArrayRef<Constant *> Parts) {
    return Arg.getType()->isVectorTy() ? ConstantVector::get(Parts) : Parts[0];
  };
  return Builder.CreateOr(Builder.CreateAnd(&Arg, Join(Free)), Join(Ones));
}

bool Excerpt::finish(ArrayRef<Value *> Results) {
  SmallVector<Value *> Stack(Results);
  while (!Stack.empty()) {
    Value *V = Stack.back();
    if (const auto *Callee = dyn_cast<Function>(V))
      Copies[V] = Copy->getParent()
                      ->getOrInsertFunction(Callee->getName(),
                                            Callee->getFunctionType())
                      .getCallee();
    if (Copies.contains(V) || isLiteral(V)) {
      Copies.try_emplace(V, V);
      Stack.pop_back();
      continue;
    }
    auto *I = dyn_cast<Instruction>(V);
    if (!I || isa<PHINode>(I) || I->mayReadOrWriteMemory())
      return false;
    size_t Waiting = Stack.size();
    copy_if(I->operand_values(), std::back_inserter(Stack),
            [&](Value *Input) { return !Copies.contains(Input); });
    if (Stack.size() > Waiting)
      continue;
    Instruction *Clone = Builder.Insert(I->clone());
    for (Use &Input : Clone->operands())
      Input = Copies[Input];
    Copies[I] = Clone;
  }
  auto Copied =
      to_vector(map_range(Results, [&](Value *V) { return Copies[V]; }));
  if (Copied.size() == 1)
    Builder.CreateRet(Copied.front());
  else
    Builder.CreateAggregateRet(Copied.data(), Copied.size());
  return true;
}

} // namespace igef
