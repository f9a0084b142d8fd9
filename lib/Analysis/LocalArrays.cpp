//===- LocalArrays.cpp - What a load from a local array reads -------------===//

#include "LocalArrays.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {
namespace {

/// A load or a store, and its place in a local array.
struct ArrayAccess {
  Instruction *I;
  const AllocaInst *Array;
  int64_t Bytes;
  /// Nothing if it depends on \c Indices.
  std::optional<int64_t> Offset;
  SmallVector<Value *, 2> Indices = {};
};

} // namespace

static std::optional<ArrayAccess> asArrayAccess(Instruction &I) {
  Value *Pointer = getLoadStorePointerOperand(&I);
  const auto *Array =
      Pointer ? dyn_cast<AllocaInst>(getUnderlyingObject(Pointer)) : nullptr;
  if (!Array || !getLoadStoreType(&I)->isIntOrIntVectorTy())
    return std::nullopt;
  const DataLayout &Layout = I.getDataLayout();
  ArrayAccess Access{
      &I, Array,
      int64_t(Layout.getTypeStoreSize(getLoadStoreType(&I)).getKnownMinValue()),
      std::nullopt};
  if (int64_t Offset = 0;
      GetPointerBaseWithConstantOffset(Pointer, Offset, Layout) == Array)
    Access.Offset = Offset;
  for (auto *Step = dyn_cast<GetElementPtrInst>(Pointer); Step;
       Step = dyn_cast<GetElementPtrInst>(Step->getPointerOperand()))
    for (Value *Index : Step->indices())
      if (!isa<Constant>(Index))
        Access.Indices.push_back(Index);
  return Access;
}

/// \p Stores are those to the array of \p Load, the latest last.
static ArrayRead traceLoad(const ArrayAccess &Load,
                           ArrayRef<ArrayAccess> Stores) {
  // Looking further back would take quadratic time.
  constexpr size_t MaxStores = 256;
  ArrayRead Read{{}, Load.Indices};
  bool HasChoice = false;
  for (const ArrayAccess &Store : reverse(Stores.take_back(MaxStores))) {
    const bool AreFixed = Load.Offset && Store.Offset;
    const APInt Distance = APInt(64, Load.Offset.value_or(0), true) -
                           APInt(64, Store.Offset.value_or(0), true);
    if (AreFixed && (Distance.sge(Store.Bytes) || Distance.sle(-Load.Bytes)))
      continue;
    Read.Stored.push_back(cast<StoreInst>(Store.I)->getValueOperand());
    append_range(Read.Indices, Store.Indices);
    HasChoice |= !Store.Offset;
    if (AreFixed && Distance.isZero() && Store.Bytes >= Load.Bytes &&
        Store.I->getParent() == Load.I->getParent())
      break;
  }
  Read.Multiplexers = HasChoice;
  if (const auto Size = Load.Array->getAllocationSize(Load.I->getDataLayout());
      Size && !Load.Offset)
    Read.Multiplexers += Log2_64_Ceil(
        std::max<uint64_t>(Size->getKnownMinValue() / Load.Bytes, 1));
  return Read;
}

DenseMap<const Instruction *, ArrayRead>
findArrayReads(ArrayRef<BasicBlock *> Blocks) {
  DenseMap<const Instruction *, ArrayRead> Reads;
  DenseMap<const AllocaInst *, std::vector<ArrayAccess>> Stores;
  SmallPtrSet<const BasicBlock *, 16> Ahead(Blocks.begin(), Blocks.end());
  for (BasicBlock *Block : Blocks) {
    // At the head of a loop an array is a register, as a phi is.
    if (any_of(predecessors(Block),
               [&](const BasicBlock *From) { return Ahead.contains(From); }))
      Stores.clear();
    Ahead.erase(Block);
    for (Instruction &I : *Block) {
      std::optional<ArrayAccess> Access = asArrayAccess(I);
      if (!Access)
        continue;
      std::vector<ArrayAccess> &Earlier = Stores[Access->Array];
      if (isa<StoreInst>(I))
        Earlier.push_back(std::move(*Access));
      else if (ArrayRead Read = traceLoad(*Access, Earlier);
               !Read.Stored.empty())
        Reads[&I] = std::move(Read);
    }
  }
  return Reads;
}

} // namespace igef
