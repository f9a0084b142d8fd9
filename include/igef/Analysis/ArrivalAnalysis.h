//===- ArrivalAnalysis.h - When each bit is ready -------------------------===//
//
//   opt -load-pass-plugin=IGEF.so -passes='print<igef-arrival>' -disable-output
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_ARRIVALANALYSIS_H
#define IGEF_ANALYSIS_ARRIVALANALYSIS_H

#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ArrivalModel.h"
#include "llvm/IR/PassManager.h"

namespace llvm {
class CallInst;
class DominatorTree;
class Instruction;
class Type;
} // namespace llvm

namespace igef {

/// How many bits of a value of this type are timed: those of an integer, those
/// of each lane of a vector in turn, or the result and then the flag of an
/// overflow intrinsic. 0 for any other type.
unsigned timedWidth(const llvm::Type *Ty);

/// The arrival time of every bit of every integer value of a function.
class ArrivalInfo {
public:
  /// Lets a client give the real times of an instruction that it will rewrite.
  /// It sees the reachable instructions, each after its operands.
  using Refiner = llvm::function_ref<void(
      llvm::Instruction &, Profile &Estimate, const ArrivalInfo &)>;

  ArrivalInfo() = default;
  ArrivalInfo(llvm::Function &F, const llvm::DominatorTree &Dominators,
              const DelayModel &Model, const GivenArrivals &Given,
              Refiner Refine = nullptr);

  /// \p V must have a timedWidth().
  Profile operator[](const llvm::Value *V) const;

  void print(llvm::raw_ostream &OS, const llvm::Function &F) const;

private:
  void propagate(llvm::Function &F, const llvm::DominatorTree &Dominators,
                 const DelayModel &Delays, Refiner Refine, unsigned CallDepth);
  void followNetwork(const llvm::CallInst &Call, const DelayModel &Delays,
                     unsigned CallDepth);

  llvm::DenseMap<const llvm::Value *, Profile> Profiles;
};

class ArrivalAnalysis : public llvm::AnalysisInfoMixin<ArrivalAnalysis> {
public:
  using Result = ArrivalInfo;

  explicit ArrivalAnalysis(DelayModel Model = {}) : Model(std::move(Model)) {}
  Result run(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses);

private:
  friend llvm::AnalysisInfoMixin<ArrivalAnalysis>;
  static llvm::AnalysisKey Key;
  DelayModel Model;
};

class ArrivalPrinterPass : public llvm::PassInfoMixin<ArrivalPrinterPass> {
public:
  explicit ArrivalPrinterPass(llvm::raw_ostream &OS) : OS(OS) {}
  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &Analyses);
  static bool isRequired() { return true; }

private:
  llvm::raw_ostream &OS;
};

} // namespace igef

#endif // IGEF_ANALYSIS_ARRIVALANALYSIS_H
