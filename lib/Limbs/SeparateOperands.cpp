//===- SeparateOperands.cpp - Operands that the result may overlap --------===//
//
// A wide integer is loaded whole before the result is stored, so limbs could be
// added as they come only if no store hits a later limb of an operand. That is
// so rare that it may be slow: such an operand is first copied to the stack.
//
//===----------------------------------------------------------------------===//

#include "ChainRewrites.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace igef {

/// The test and the copy go in front of \p Place.
static void readFromCopyIfNear(LoadInst &Load, StoreInst &Store,
                               Instruction &Place) {
  const DataLayout &Layout = Load.getDataLayout();
  const uint64_t Bytes = Layout.getTypeStoreSize(Load.getType()),
                 Stored = Layout.getTypeStoreSize(getLoadStoreType(&Store));
  BasicBlock &Entry = Load.getFunction()->getEntryBlock(),
             *Before = Place.getParent();
  IRBuilder<> Builder(&Entry, Entry.begin());
  AllocaInst *Copy = Builder.CreateAlloca(Load.getType());
  Copy->setAlignment(Load.getAlign());

  Builder.SetInsertPoint(&Place);
  Value *From = Load.getPointerOperand();
  Value *IsNear = Builder.CreateICmpULT(
      measureGap(Builder, Store.getPointerOperand(), From),
      Builder.getInt64(std::max(Bytes, Stored) - 1));
  Instruction *Rare = SplitBlockAndInsertIfThen(
      IsNear, &Place, /*Unreachable=*/false,
      MDBuilder(Load.getContext()).createUnlikelyBranchWeights());
  // With no call, which would make the common case save registers.
  Builder.SetInsertPoint(Rare);
  Builder.CreateMemCpyInline(Copy, Load.getAlign(), From, Load.getAlign(),
                             Builder.getInt64(Bytes));
  Builder.SetInsertPoint(&Place);
  PHINode *Source = Builder.CreatePHI(From->getType(), 2);
  Source->addIncoming(From, Before);
  Source->addIncoming(Copy, Rare->getParent());
  Load.setOperand(0, Source);
}

void separateOperands(LimbWeb &Web, CpuContext &Context) {
  auto &Store = *cast<StoreInst>(*find_if(Web.Members, IsaPred<StoreInst>));
  SmallVector<LoadInst *, 2> Doubtful;
  for (Instruction *I : Web.Members)
    if (auto *Load = dyn_cast<LoadInst>(I);
        Load && Load->getPointerOperand() != Store.getPointerOperand() &&
        !Context.get<AAManager>().isNoAlias(MemoryLocation::get(Load),
                                            MemoryLocation::get(&Store)))
      Doubtful.push_back(Load);
  // The test for an earlier web may have split the block.
  if (Doubtful.empty() || any_of(Web.Members, [&](const Instruction *I) {
        return I->getParent() != Store.getParent();
      }))
    return;

  // All addresses have to be there before the first member, and memory must
  // stay as it is from there to the store.
  Instruction &First = *Web.Members.front();
  SmallSetVector<Instruction *, 4> Addresses;
  for (Instruction &I : make_range(First.getIterator(), Store.getIterator())) {
    if (I.mayHaveSideEffects())
      return;
    if (isa<GetElementPtrInst>(I) && all_of(I.operand_values(), [&](Value *V) {
          return isThereBefore(V, First) ||
                 Addresses.contains(cast<Instruction>(V));
        }))
      Addresses.insert(&I);
  }
  auto IsReady = [&](Instruction *Access) {
    Value *Address = getLoadStorePointerOperand(Access);
    return !getLoadStoreAddressSpace(Access) && !Store.comesBefore(Access) &&
           (isThereBefore(Address, First) ||
            Addresses.contains(cast<Instruction>(Address)));
  };
  if (!IsReady(&Store) || !all_of(Doubtful, IsReady) ||
      any_of(make_range(First.getIterator(), First.getParent()->end()),
             IsaPred<AllocaInst>))
    return;
  for (Instruction *Address : Addresses)
    Address->moveBefore(*First.getParent(), First.getIterator());
  for (LoadInst *Load : Doubtful) {
    readFromCopyIfNear(*Load, Store, First);
    Web.Separated.push_back(Load);
  }
  Context.Analyses.invalidate(Context.F, PreservedAnalyses::none());
}

} // namespace igef
