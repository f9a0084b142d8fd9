//===- ControlFlow.cpp - The order to run blocks in -----------------------===//

#include "igef/Analysis/ControlFlow.h"
#include "igef/Support/RustNames.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/InstIterator.h"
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

Value *conditionOf(const Instruction &Exit) {
  if (const auto *Switch = dyn_cast<SwitchInst>(&Exit))
    return Switch->getCondition();
  const auto *Branch = dyn_cast<BranchInst>(&Exit);
  return Branch && Branch->isConditional() ? Branch->getCondition() : nullptr;
}

SetVector<const GlobalValue *> reachableGlobals(const GlobalValue &Root) {
  SetVector<const Constant *> Seen;
  auto Visit = [&](const User &U) {
    for (const Value *Operand : U.operand_values())
      if (isa<Constant>(Operand) && !isa<ConstantData>(Operand))
        Seen.insert(cast<Constant>(Operand));
  };
  SetVector<const GlobalValue *> Globals;
  Seen.insert(&Root);
  for (size_t Next = 0; Next < Seen.size(); ++Next) {
    const Constant *C = Seen[Next];
    if (const auto *Callee = dyn_cast<Function>(C))
      for_each(instructions(Callee), Visit);
    else
      Visit(*C);
    if (const auto *Global = dyn_cast<GlobalValue>(C))
      Globals.insert(Global);
  }
  return Globals;
}

/// In Rust's core library, all that never returns is a way to panic.
static bool isRustPanic(StringRef Symbol) {
  const std::optional<std::string> Name = demangleRust(Symbol);
  return Name && (StringRef(*Name).ltrim('<').starts_with("core::") ||
                  StringRef(*Name).starts_with("std::panicking::") ||
                  StringRef(*Name).starts_with("std::rt::") ||
                  *Name == "std::process::abort");
}

bool isFailedCheck(const Function &Callee) {
  const StringRef Name = Callee.getName();
  return Callee.doesNotReturn() &&
         (Callee.isIntrinsic() || Name.contains("assert_fail") ||
          Name.contains("__throw_") || Name == "abort" ||
          Name.starts_with(LoopOverrun) || isRustPanic(Name));
}

bool isCaught(const CallBase &Call) {
  const auto *Invoke = dyn_cast<InvokeInst>(&Call);
  return Invoke && any_of(depth_first(Invoke->getUnwindDest()),
                          [](const BasicBlock *Block) {
                            return isa<ReturnInst>(Block->getTerminator());
                          });
}

} // namespace igef
