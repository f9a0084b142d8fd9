//===- Unroll.h - Loops of one block ----------------------------*- C++ -*-===//

#ifndef IGEF_ANALYSIS_UNROLL_H
#define IGEF_ANALYSIS_UNROLL_H

#include "llvm/IR/BasicBlock.h"
#include "llvm/IR/PassManager.h"
#include "llvm/IR/ValueHandle.h"

namespace igef {

bool isOneBlockLoop(const llvm::BasicBlock &Block);
/// Those that can be reached, each after those that lead to it.
std::vector<llvm::WeakVH> findOneBlockLoops(llvm::Function &F);

/// Adds \p Name to the `llvm.loop` metadata of a loop's branch.
void addLoopProperty(llvm::Instruction &Latch, llvm::StringRef Name);

/// How often the loop \p Block runs; 0 if that is no constant.
unsigned countRounds(llvm::BasicBlock &Block,
                     llvm::FunctionAnalysisManager &Analyses);

/// Has LLVM unroll a loop with a constant count, and drops the analyses of its
/// function. Returns whether that may have changed.
bool unrollFully(llvm::BasicBlock &Block,
                 llvm::FunctionAnalysisManager &Analyses);

} // namespace igef

#endif // IGEF_ANALYSIS_UNROLL_H
