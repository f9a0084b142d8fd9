//===- BranchCheck.cpp - Straight code against its branches ---------------===//
//
// Both are copied into functions of their own. LLVM unrolls the loops of the
// old one, so the two sides share no code of ours.
//
//===----------------------------------------------------------------------===//

#include "BranchCheck.h"
#include "igef/Analysis/Pipeline.h"
#include "igef/Analysis/Unroll.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {
namespace {

/// A function of the values that a region reads. It lives in their module, so
/// that it can name the same globals.
class Side {
public:
  Side(Module &M, ArrayRef<Value *> Operands, Type *Result)
      : F(*Function::Create(
            FunctionType::get(
                Result,
                to_vector(
                    map_range(Operands, [](Value *V) { return V->getType(); })),
                /*isVarArg=*/false),
            GlobalValue::InternalLinkage, "", M)) {
    for (auto [Arg, V] : zip_equal(F.args(), Operands)) {
      Arg.setName(V->getName());
      if (isGuaranteedNotToBeUndefOrPoison(V))
        Arg.addAttr(Attribute::NoUndef);
      Copies[V] = &Arg;
    }
  }
  ~Side() { F.eraseFromParent(); }

  BasicBlock *createBlockFor(const BasicBlock *Old) {
    BasicBlock *New = BasicBlock::Create(F.getContext(), "", &F);
    Copies[Old] = New;
    return New;
  }
  Instruction *copy(const Instruction &I, BasicBlock *To) {
    Instruction *Copy = I.clone();
    Copy->setDebugLoc({});
    Copy->setMetadata(LLVMContext::MD_loop, nullptr);
    Copy->insertInto(To, To->end());
    Copies[&I] = Copy;
    return Copy;
  }
  void returnFrom(BasicBlock *Block, ArrayRef<Value *> Results) {
    IRBuilder<> Builder(Block);
    if (Results.empty())
      Builder.CreateRetVoid();
    else if (Results.size() == 1)
      Builder.CreateRet(Results.front());
    else
      Builder.CreateAggregateRet(Results.data(), Results.size());
  }
  void connect() {
    for (BasicBlock &Block : F)
      for (Instruction &I : Block)
        RemapInstruction(&I, Copies,
                         RF_NoModuleLevelChanges | RF_IgnoreMissingLocals);
  }

  Function &F;
  ValueToValueMapTy Copies;
};

} // namespace

static SetVector<Value *> findOperands(const BranchRegion &Region) {
  const SmallPtrSet<const BasicBlock *, 16> Inside(Region.Blocks.begin(),
                                                   Region.Blocks.end());
  SetVector<Value *> Operands;
  auto Read = [&](Value *V) {
    const auto *I = dyn_cast<Instruction>(V);
    if (isa<Argument>(V) || (I && !Inside.contains(I->getParent())))
      Operands.insert(V);
  };
  auto ReadEdges = [&](BasicBlock *From) {
    for_each(From->getTerminator()->operand_values(), Read);
    for (BasicBlock *To : successors(From))
      for (PHINode &Phi : To->phis())
        Read(Phi.getIncomingValueForBlock(From));
  };
  ReadEdges(Region.Fork);
  for (BasicBlock *Block : Region.Blocks) {
    ReadEdges(Block);
    for (Instruction &I : *Block)
      if (!isa<PHINode>(I))
        for_each(I.operand_values(), Read);
  }
  return Operands;
}

static void copyBranches(const BranchRegion &Region, Side &Old) {
  Old.copy(*Region.Fork->getTerminator(), Old.createBlockFor(Region.Fork));
  for (const BasicBlock *Block : Region.Blocks) {
    BasicBlock *Copy = Old.createBlockFor(Block);
    for (const Instruction &I : *Block)
      Old.copy(I, Copy);
  }
  if (Region.Join) {
    BasicBlock *End = Old.createBlockFor(Region.Join);
    SmallVector<Value *> Results;
    for (const PHINode &Phi : Region.Join->phis())
      Results.push_back(Old.copy(Phi, End));
    Old.returnFrom(End, Results);
  }
  for (BasicBlock &Block : Old.F)
    for (PHINode &Phi : Block.phis())
      Phi.removeIncomingValueIf(
          [&](unsigned Index) {
            return !Old.Copies.count(Phi.getIncomingBlock(Index));
          },
          /*DeletePHIIfEmpty=*/false);
  // Any other way out leads to an unreachable.
  for (BasicBlock &Block : Old.F)
    for (BasicBlock *To : successors(&Block))
      if (!Old.Copies.count(To))
        Old.copy(To->front(), Old.createBlockFor(To));
  Old.connect();
}

Verdict checkStraightCode(const BranchRegion &Region, const StraightCode &Code,
                          const CheckOptions &Opts) {
  Module &M = *Region.Fork->getModule();
  const SetVector<Value *> Operands = findOperands(Region);
  const auto Types =
      to_vector(map_range(Code.Results, [](Value *V) { return V->getType(); }));
  Type *Result = Types.empty()       ? Type::getVoidTy(M.getContext())
                 : Types.size() == 1 ? Types.front()
                                     : StructType::get(M.getContext(), Types);
  Side Old(M, Operands.getArrayRef(), Result),
      New(M, Operands.getArrayRef(), Result);
  BasicBlock *Straight = New.createBlockFor(Code.Block);
  for (const Instruction &I : *Code.Block)
    New.copy(I, Straight);
  New.returnFrom(Straight, Code.Results);
  New.connect();

  copyBranches(Region, Old);
  Pipeline Passes;
  for (const BasicBlock *Block : reverse(Region.Blocks))
    if (const unsigned Rounds = Region.Rounds.lookup(Block))
      unrollUpTo(*cast<BasicBlock>(Old.Copies[Block]), Rounds,
                 Passes.Functions);
  EliminateUnreachableBlocks(Old.F);
  return checkFunction(Old.F, New.F, Opts);
}

} // namespace igef
