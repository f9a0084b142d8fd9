//===- Startup.cpp - What runs before the first call ----------------------===//

#include "Startup.h"
#include "../Passes.h"
#include "Globals.h"
#include "RunAhead.h"
#include "Writes.h"
#include "igef/Analysis/ControlFlow.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/InstructionSimplify.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"
#include <map>

using namespace llvm;

namespace igef {

constexpr StringLiteral PlaceAttribute = "igef-file";

/// The functions in the list \p Name, by their priority and then by their file.
static auto readList(Module &M, StringRef Name) {
  std::multimap<std::pair<uint64_t, uint64_t>, Function *> InOrder;
  if (GlobalVariable *List = M.getNamedGlobal(Name);
      List && List->hasInitializer())
    for (Value *Item : List->getInitializer()->operand_values())
      if (auto *Entry = dyn_cast<ConstantStruct>(Item))
        if (auto *F = dyn_cast<Function>(Entry->getOperand(1)))
          InOrder.insert(
              {{Entry->getOperand(0)->getUniqueInteger().getZExtValue(),
                F->getFnAttributeAsParsedInteger(PlaceAttribute)},
               F});
  return InOrder;
}

void noteOrderOfStartup(Module &Part, unsigned Place) {
  for (const auto &[Rank, F] : readList(Part, "llvm.global_ctors"))
    F->addFnAttr(PlaceAttribute, std::to_string(Place));
}

/// The functions that \p F calls, if that is all it does; else \p F itself.
static std::vector<Function *> stepsOf(Function &F) {
  if (F.size() != 1 || !isa<ReturnInst>(F.front().back()))
    return {&F};
  std::vector<Function *> Parts;
  for (Instruction &I : drop_end(F.front())) {
    const auto *Call = dyn_cast<CallInst>(&I);
    if (!Call || !Call->arg_empty() || !Call->getCalledFunction())
      return {&F};
    Parts.push_back(Call->getCalledFunction());
  }
  return Parts;
}

std::vector<Function *> findStartup(Module &M) {
  std::vector<Function *> All;
  for (const auto &[Rank, F] : readList(M, "llvm.global_ctors"))
    append_range(All, stepsOf(*F));
  erase_if(All, [](const Function *F) { return F->isDeclaration(); });
  return All;
}

/// Deletes the code that only ran before main() or after it, so that its writes
/// no longer count.
static void removeConstructors(Function &Top) {
  Module &M = *Top.getParent();
  for (StringRef Name : {"llvm.global_ctors", "llvm.global_dtors"}) {
    for (const auto &[Rank, F] : readList(M, Name))
      if (!F->isDeclaration())
        F->setLinkage(GlobalValue::InternalLinkage);
    if (GlobalVariable *List = M.getNamedGlobal(Name))
      List->eraseFromParent();
  }
  // The variables stay, since a name must mean the same before and after.
  std::vector<std::pair<GlobalVariable *, GlobalValue::LinkageTypes>> Kept;
  for (GlobalVariable &Global : M.globals())
    if (!Global.isConstant() && Global.isDiscardableIfUnused()) {
      Kept.emplace_back(&Global, Global.getLinkage());
      Global.setLinkage(GlobalValue::ExternalLinkage);
    }
  runPasses(Top, "globaldce");
  for (auto [Global, Linkage] : Kept)
    Global->setLinkage(Linkage);
}

/// Those of the start-up that share a variable with \p Top, or with another of
/// them. The others cannot matter, and may take long.
static std::vector<Function *> findRelatedStartup(Function &Top) {
  std::vector<Function *> Startup = findStartup(*Top.getParent());
  std::map<const Function *, SetVector<const GlobalValue *>> Unrelated;
  for (const Function *F : Startup)
    Unrelated[F] = reachableGlobals(*F);
  SetVector<const GlobalValue *> Shared = reachableGlobals(Top);
  auto IsShared = [&](const GlobalValue *Global) {
    const auto *Variable = dyn_cast<GlobalVariable>(Global);
    return Variable && !Variable->isConstant() && Variable->hasInitializer() &&
           Shared.contains(Global);
  };
  for (size_t Left = SIZE_MAX;
       std::exchange(Left, Unrelated.size()) > Unrelated.size();)
    for (const Function *F : Startup)
      if (const auto Own = Unrelated.find(F);
          Own != Unrelated.end() && any_of(Own->second, IsShared)) {
        Shared.set_union(Own->second);
        Unrelated.erase(Own);
      }
  erase_if(Startup, [&](const Function *F) { return Unrelated.count(F); });
  return Startup;
}

void runConstructors(Function &Top, uint64_t MaxSteps) {
  Module &M = *Top.getParent();
  for (Function *F : findRelatedStartup(Top)) {
    const std::string Failure = toString(
        runAhead(*F, MaxSteps, [](const GlobalVariable &) { return true; }));
    if (Failure.empty())
      continue;
    const SetVector<const GlobalValue *> Reached = reachableGlobals(*F);
    for (GlobalVariable &Global : M.globals())
      if (Reached.contains(&Global) && !Global.isConstant() &&
          Global.hasInitializer() && isWritten(Global))
        markUnknown(Global,
                    "'" + sourceName(Global) +
                        "' is set before main() by code that cannot be run: " +
                        Failure);
  }
  removeConstructors(Top);
}

namespace {

/// `if (!guard) { initialize; guard = 1; }`, by its blocks.
struct GuardedRegion {
  BasicBlock *Test;
  BasicBlock *Start;
  BasicBlock *End;
};

} // namespace

/// The region, if \p Guard has just one and no value goes into it or comes out.
static std::optional<GuardedRegion> findRegion(GlobalVariable &Guard) {
  SmallVector<User *> Reads(Guard.users());
  erase_if(Reads, [](const User *U) { return !isa<LoadInst>(U); });
  BasicBlock *Test =
      Reads.size() == 1 ? cast<LoadInst>(Reads[0])->getParent() : nullptr;
  if (!Test || !isa<BranchInst>(Test->back()) ||
      Test->back().getNumSuccessors() != 2)
    return std::nullopt;
  const DominatorTree Order(*Test->getParent());
  for (unsigned Side : {0, 1}) {
    const GuardedRegion Region{Test, Test->back().getSuccessor(Side),
                               Test->back().getSuccessor(1 - Side)};
    auto IsInside = [&](const Value *V) {
      const auto *I = dyn_cast<Instruction>(V);
      return I && I->getFunction() == Test->getParent() &&
             Order.dominates(Region.Start, I->getParent());
    };
    auto IsOwn = [&](const Value *V) {
      return !isa<Instruction, Argument>(V) || IsInside(V) ||
             (isa<AllocaInst>(V) && cast<AllocaInst>(V)->isStaticAlloca() &&
              all_of(V->users(), IsInside));
    };
    auto IsClosed = [&](const BasicBlock &Block) {
      return all_of(Block, [&](const Instruction &I) {
        return !IsInside(&I) || all_of(I.operand_values(), IsOwn);
      });
    };
    auto IsIdle = [&](const PHINode &Phi) {
      return all_of(Phi.blocks(), [&](const BasicBlock *From) {
        return !IsInside(From->getTerminator()) ||
               Phi.getIncomingValueForBlock(From) ==
                   Phi.getIncomingValueForBlock(Test);
      });
    };
    if (Region.Start->getSinglePredecessor() && Region.Start->phis().empty() &&
        Guard.hasNUsesOrMore(2) &&
        all_of(Guard.users(),
               [&](const User *U) { return U == Reads[0] || IsInside(U); }) &&
        all_of(*Test->getParent(), IsClosed) &&
        all_of(Region.End->phis(), IsIdle))
      return Region;
  }
  return std::nullopt;
}

/// A function that runs \p Region alone, and returns only if that comes to its
/// end.
static Function *copyOf(const GuardedRegion &Region) {
  Function &Whole = *Region.Test->getParent();
  ValueToValueMapTy Copies;
  Function *Copy = CloneFunction(&Whole, Copies);
  const DominatorTree Order(Whole);
  for (BasicBlock &Original : Whole) {
    if (Order.dominates(Region.Start, &Original))
      continue;
    auto *Block = cast<BasicBlock>(Copies[&Original]);
    Instruction *Stop = Block->isEntryBlock()
                            ? &*Block->getFirstNonPHIOrDbgOrAlloca()
                            : &*Block->getFirstNonPHIIt();
    changeToUnreachable(Stop);
    if (!Block->isEntryBlock() && &Original != Region.End)
      continue;
    Block->back().eraseFromParent();
    IRBuilder<> Builder(Block);
    if (Block->isEntryBlock())
      Builder.CreateBr(cast<BasicBlock>(Copies[Region.Start]));
    else if (Copy->getReturnType()->isVoidTy())
      Builder.CreateRetVoid();
    else
      Builder.CreateRet(PoisonValue::get(Copy->getReturnType()));
  }
  return Copy;
}

bool runLocalInitializer(GlobalVariable &Guard, uint64_t MaxSteps) {
  Module &M = *Guard.getParent();
  const std::string Symbol = Guard.getName().str();
  // A constructor may have come to it already.
  if (Guard.getInitializer()->isNullValue()) {
    const std::optional<GuardedRegion> Region = findRegion(Guard);
    if (!Region)
      return false;
    Function *Alone = copyOf(*Region);
    const GlobalVariable *Local = guardedBy(&Guard);
    Error Failure =
        runAhead(*Alone, MaxSteps, [&](const GlobalVariable &Global) {
          return &Global == &Guard || &Global == Local;
        });
    Alone->eraseFromParent();
    if (errorToBool(std::move(Failure)))
      return false;
  }
  GlobalVariable &Set = *M.getNamedGlobal(Symbol);
  SetVector<Function *> Readers;
  for (User *U : make_early_inc_range(Set.users()))
    if (auto *Load = dyn_cast<LoadInst>(U); Load && !Load->use_empty()) {
      Readers.insert(Load->getFunction());
      replaceAndRecursivelySimplify(
          Load, ConstantFoldLoadFromConst(Set.getInitializer(), Load->getType(),
                                          M.getDataLayout()));
    }
  for (Function *F : Readers)
    removeUnreachableBlocks(*F);
  return !Readers.empty();
}

} // namespace igef
