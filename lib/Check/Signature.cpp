//===- Signature.cpp - The inputs of a pair of functions ------------------===//

#include "Signature.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxInputBits = 1 << 21;
/// What a pointer gets beyond its plain accesses if it is also indexed.
constexpr uint64_t IndexedBytes = 512;

/// How much memory the function seems to expect behind \p Arg.
static uint64_t bytesBehind(const Argument &Arg) {
  const DataLayout &Layout = Arg.getParent()->getDataLayout();
  if (Type *Pointee = Arg.getPointeeInMemoryValueType();
      Pointee && !Pointee->isScalableTy())
    return Layout.getTypeAllocSize(Pointee);

  uint64_t Bytes = std::max<uint64_t>(Arg.getDereferenceableBytes(), 1);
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
      if (Accessed && !Accessed->isScalableTy())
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

static bool haveSameLanes(Type *A, Type *B, const DataLayout &Layout) {
  auto LanesA = laneTypes(A, Layout), LanesB = laneTypes(B, Layout);
  return LanesA && LanesB &&
         std::equal(
             LanesA->begin(), LanesA->end(), LanesB->begin(), LanesB->end(),
             [](const LaneType &X, const LaneType &Y) { return X.Ty == Y.Ty; });
}

Expected<Signature> commonSignature(const Function &Before,
                                    const Function &After) {
  const DataLayout &Layout = Before.getDataLayout();
  if (Layout.isBigEndian() != After.getDataLayout().isBigEndian())
    return makeError("the two modules differ in byte order");
  if (!laneTypes(Before.getReturnType(), Layout))
    return makeError("its result is too large or has no fixed size");
  if (Before.arg_size() != After.arg_size() ||
      !haveSameLanes(Before.getReturnType(), After.getReturnType(), Layout))
    return makeError("the two functions differ in type");

  Signature Parameters;
  for (const Argument &Arg : Before.args()) {
    Parameter P{"%" + (Arg.hasName() ? Arg.getName().str()
                                     : std::to_string(Arg.getArgNo())),
                0};
    auto Lanes = laneTypes(Arg.getType(), Layout);
    if (Lanes &&
        !haveSameLanes(Arg.getType(), After.getArg(Arg.getArgNo())->getType(),
                       Layout))
      return makeError("the two functions differ in type");
    uint64_t Width = 0;
    P.IsMemory = Arg.getType()->isPointerTy();
    if (P.IsMemory) {
      Width = 8 * std::min(bytesBehind(Arg), MaxInputBits);
      P.IsOutput = !Arg.hasByValAttr();
      P.MayAlias =
          P.IsOutput && !Arg.hasNoAliasAttr() && !Arg.hasStructRetAttr();
    } else if (Lanes) {
      for (const LaneType &Lane : *Lanes)
        Width += Lane.Width;
      P.MayBePoison = !Arg.hasAttribute(Attribute::NoUndef);
    }
    if (Width == 0 || Width > MaxInputBits)
      return makeError("argument " + P.Name +
                       " is too large or has no fixed size");
    P.Width = Width;
    Parameters.push_back(std::move(P));
  }
  return Parameters;
}

} // namespace igef
