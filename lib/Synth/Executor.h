//===- Executor.h - All paths through a function, on signals ----*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_EXECUTOR_H
#define IGEF_LIB_SYNTH_EXECUTOR_H

#include "Evaluator.h"
#include "igef/Analysis/ControlFlow.h"

namespace igef {

/// Follows the control flow, and leaves each instruction to its evaluator.
class Executor {
public:
  Executor(const llvm::Function &Top, const DelayModel &Model,
           uint64_t MaxGates,
           llvm::function_ref<void(const llvm::Twine &)> Progress,
           RunRecord *Hints);

  /// Returns the join of all paths on which the top returns. The error has its
  /// line.
  llvm::Expected<Path> run(llvm::ArrayRef<LaneBits> Arguments);
  /// Starts \p Cause with the user's own line, and ends it with the library's.
  llvm::Error locate(llvm::Error Cause) const;

  Extraction Result;
  Evaluator Eval;

private:
  struct Call;

  llvm::Expected<std::optional<Path>>
  call(const llvm::Function &F, llvm::ArrayRef<LaneBits> Arguments, Path Start);
  llvm::Error runLoop(Call &Now, const llvm::Loop *L);
  llvm::Error runBlock(Call &Now, const llvm::BasicBlock &Block);
  llvm::Expected<bool> step(Call &Now, const llvm::Instruction &I, Path &Here);
  Path join(std::vector<Path> Paths);
  llvm::Error leave(Call &Now, const llvm::Instruction &Exit, Path Here);
  llvm::Error count(const llvm::Instruction &I);
  void chargeTo(const llvm::Instruction &I);
  llvm::Error endless(const llvm::Loop &L);
  void record(const llvm::Instruction &I, const Call &Now);
  /// The present instruction, or the user's call of the library that it is in.
  const llvm::Instruction &ownInstruction() const;
  /// Whether an earlier run of the present instruction has made an assumption.
  bool hasAssumed() const;
  void assume(const llvm::Twine &Claim, const llvm::Twine &Warning = "");
  void noteRemainder(const llvm::Instruction &I, const LaneBits &Value);
  void assumeWithin(Storage::Overrun Missed);

  const llvm::Function &Top;
  Datapath &D;
  GuardSolver Guards{D};
  /// Says which assertions can fail. That must not use up the other's effort.
  GuardSolver Checks{D};
  const uint64_t MaxGates;
  llvm::function_ref<void(const llvm::Twine &)> Progress;
  RunRecord *Hints;
  Occasion When = 0;
  /// Whether a call that leads here has a handler for exceptions.
  bool IsInTry = false;
  /// The calls of Datapath::sum() that belong to earlier instructions.
  size_t RecordedCalls = 0;
  uint64_t Steps = 0, NextProgress = 0;
  /// For an error.
  const llvm::Instruction *Current = nullptr;
  const llvm::Loop *OpenLoop = nullptr;
  /// One that goes on for some inputs, though they no longer have a say.
  const llvm::Loop *LongLoop = nullptr;
  const llvm::BasicBlock *LoopWithoutBound = nullptr;
  /// The calls that lead here, the outermost first.
  llvm::SmallVector<const llvm::CallBase *> Sites;
  std::map<const llvm::Function *, BlockOrder> Orders;
  llvm::DenseMap<const llvm::Instruction *, uint32_t> OriginOf;
  std::map<std::string, uint32_t> OriginByName;
  /// Each instruction that has made an assumption, after the user's own.
  llvm::DenseSet<
      std::pair<const llvm::Instruction *, const llvm::Instruction *>>
      Assuming;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_EXECUTOR_H
