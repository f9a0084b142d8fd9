//===- LoopBounds.cpp - Bounds that the user gives ------------------------===//

#include "igef/Synth/LoopBounds.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Synth/Source.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace igef {

char NoLoopBound::ID;

/// On the function that an overrun calls, with what the bound claims.
constexpr StringLiteral ClaimAttribute = "igef-claim";

const Instruction &loopTest(const Loop &L) {
  return *(L.isLoopExiting(L.getHeader()) || !L.getLoopLatch()
               ? L.getHeader()
               : L.getLoopLatch())
              ->getTerminator();
}

/// Returns whether the count has passed \p Rounds.
static Instruction *countRounds(const Loop &L, unsigned Rounds) {
  BasicBlock *Header = L.getHeader();
  IRBuilder<> Builder(Header, Header->begin());
  PHINode *Count = Builder.CreatePHI(Builder.getInt64Ty(), 2, "round");
  Builder.SetInsertPoint(Header, Header->getFirstInsertionPt());
  Builder.SetCurrentDebugLocation(loopTest(L).getDebugLoc());
  Value *Next = Builder.CreateAdd(Count, Builder.getInt64(1));
  for (BasicBlock *From : predecessors(Header))
    Count->addIncoming(L.contains(From) ? Next : Builder.getInt64(0), From);
  return cast<Instruction>(
      Builder.CreateICmpUGT(Count, Builder.getInt64(Rounds)));
}

void boundLoops(Function &Top,
                function_ref<std::optional<unsigned>(const Loop &)> RoundsOf) {
  Module &M = *Top.getParent();
  const SetVector<const GlobalValue *> Reached = reachableGlobals(Top);
  std::vector<std::pair<Instruction *, unsigned>> Overruns;
  for (Function &F : M) {
    if (F.isDeclaration() || !Reached.contains(&F))
      continue;
    const BlockOrder Order(F);
    for (const Loop *L : Order.Loops.getLoopsInPreorder())
      if (const std::optional<unsigned> Rounds = RoundsOf(*L))
        Overruns.emplace_back(countRounds(*L, *Rounds), *Rounds);
  }
  for (const auto &[Fails, Rounds] : Overruns) {
    const std::string Times = std::to_string(Rounds) + " times",
                      Name = (LoopOverrun + SourceLine::of(*Fails).str() +
                              ": this loop runs more than " + Times)
                                 .str();
    IRBuilder<> Builder(SplitBlockAndInsertIfThen(Fails, Fails->getNextNode(),
                                                  /*Unreachable=*/true));
    auto *Failure = cast<Function>(
        M.getOrInsertFunction(Name, Builder.getVoidTy()).getCallee());
    Failure->setDoesNotReturn();
    Failure->setDoesNotThrow();
    Failure->addFnAttr(ClaimAttribute, "the loop runs at most " + Times);
    Builder.CreateCall(Failure)->setDebugLoc(Fails->getDebugLoc());
  }
}

std::vector<Assumption> findLoopBounds(const Function &Top) {
  std::vector<Assumption> Bounds;
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (Global->getName().starts_with(LoopOverrun))
      Bounds.push_back({SourceLine::of(*cast<Instruction>(Global->user_back())),
                        cast<Function>(Global)
                            ->getFnAttribute(ClaimAttribute)
                            .getValueAsString()
                            .str()});
  return Bounds;
}

} // namespace igef
