//===- ControlFlow.cpp - The order to run blocks in -----------------------===//

#include "igef/Analysis/ControlFlow.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {

// The analyses only read the function, but want it mutable.
BlockOrder::BlockOrder(const Function &F)
    : Dominators(const_cast<Function &>(F)), Loops(Dominators) {
  for (const BasicBlock *Block :
       ReversePostOrderTraversal<const Function *>(&F)) {
    const Loop *Own = Loops.getLoopFor(Block);
    Blocks[Own].push_back(Block);
    if (Loops.isLoopHeader(Block))
      Blocks[Own->getParentLoop()].push_back(Block);
  }
}

bool isFailedCheck(const Function &Callee) {
  const StringRef Name = Callee.getName();
  return Callee.doesNotReturn() &&
         (Callee.isIntrinsic() || Name.contains("assert_fail") ||
          Name.contains("__throw_"));
}

bool isCaught(const CallBase &Call) {
  const auto *Invoke = dyn_cast<InvokeInst>(&Call);
  return Invoke && any_of(depth_first(Invoke->getUnwindDest()),
                          [](const BasicBlock *Block) {
                            return isa<ReturnInst>(Block->getTerminator());
                          });
}

} // namespace igef
