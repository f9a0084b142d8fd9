//===- ControlFlow.h - The order to run blocks in ---------------*- C++ -*-===//

#ifndef IGEF_ANALYSIS_CONTROLFLOW_H
#define IGEF_ANALYSIS_CONTROLFLOW_H

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include <map>

namespace igef {

/// For running all paths through a function at once.
struct BlockOrder {
  explicit BlockOrder(const llvm::Function &F);

  llvm::DominatorTree Dominators;
  llvm::LoopInfo Loops;
  /// The blocks of each loop, each after those that lead to it; null is the
  /// function. A nested loop is there by its header.
  std::map<const llvm::Loop *, std::vector<const llvm::BasicBlock *>> Blocks;
};

/// The value that steers a conditional branch or a switch; else null.
llvm::Value *conditionOf(const llvm::Instruction &Exit);

/// Tells apart the times that one instruction runs, by the calls and the rounds
/// of loops that lead to it. It is 0 at the top.
using Occasion = uint64_t;

/// The occasion inside a call, or inside one round of the loop with a header.
inline Occasion within(Occasion Outer, const llvm::Value *CallOrHeader,
                       unsigned Round = 0) {
  return llvm::hash_combine(Outer, CallOrHeader, Round);
}

/// The functions and the variables that can be got at from \p Root.
llvm::SetVector<const llvm::GlobalValue *>
reachableGlobals(const llvm::GlobalValue &Root);

/// A loop that passes the bound which the user gave it calls a function whose
/// name is this, and then a message.
constexpr llvm::StringLiteral LoopOverrun = "igef.overrun.";

/// Whether a call of \p Callee is a trap, an abort, a panic, a failed assert,
/// or a failed check of the C++ library.
bool isFailedCheck(const llvm::Function &Callee);

/// Whether its function may go on and return after \p Call has thrown.
bool isCaught(const llvm::CallBase &Call);

} // namespace igef

#endif // IGEF_ANALYSIS_CONTROLFLOW_H
