//===- WholeBytes.cpp - Loads and stores of any width ---------------------===//

#include "WholeBytes.h"

using namespace llvm;

namespace igef {

Type *WholeBytesBuilder::inMemory(Type *Ty) {
  return Ty->isIntegerTy() ? getIntNTy(alignTo(Ty->getIntegerBitWidth(), 8))
                           : Ty;
}

Value *WholeBytesBuilder::allocate(uint64_t Bytes) {
  AllocaInst *Memory = CreateAlloca(ArrayType::get(getInt8Ty(), Bytes));
  Memory->setAlignment(Align(64));
  CreateMemSet(Memory, getInt8(0), Bytes, Align(1));
  // Some targets have their locals in an address space of their own.
  return CreateAddrSpaceCast(Memory, getPtrTy());
}

Value *WholeBytesBuilder::load(Type *Ty, Value *Pointer) {
  return CreateTrunc(CreateAlignedLoad(inMemory(Ty), Pointer, Align(1)), Ty);
}

void WholeBytesBuilder::store(Value *V, Value *Pointer) {
  auto *Struct = dyn_cast<StructType>(V->getType());
  if (!Struct) {
    CreateAlignedStore(CreateZExt(V, inMemory(V->getType())), Pointer,
                       Align(1));
    return;
  }
  for (unsigned Index = 0; Index < Struct->getNumElements(); ++Index) {
    Value *Field = CreateStructGEP(Struct, Pointer, Index);
    store(CreateExtractValue(V, Index), Field);
  }
}

} // namespace igef
