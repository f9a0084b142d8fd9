//===- ArrivalAnalysis.h - When each bit is ready -------------------------===//
//
//   opt -load-pass-plugin=IGEF.so -passes='print<igef-arrival>' -disable-output
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_ARRIVALANALYSIS_H
#define IGEF_ANALYSIS_ARRIVALANALYSIS_H

#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ArrivalModel.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/PassManager.h"
#include "llvm/IR/ValueMap.h"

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

/// When the result of each function is ready after its arguments. A function is
/// looked at once, so its times outlast a rewrite of its body.
class CalleeTimes {
public:
  struct Summary {
    /// Empty if nothing is known.
    Profile Result;
    /// The numbers of the arguments that it waits for.
    llvm::SmallVector<unsigned, 4> Arguments;
  };

  explicit CalleeTimes(DelayModel Model) : Model(std::move(Model)) {}

  const DelayModel &model() const { return Model; }
  Summary of(llvm::Function &Callee);

private:
  DelayModel Model;
  llvm::ValueMap<const llvm::Function *, Summary> Known;
  unsigned Nesting = 0;
};

/// The arrival time of every bit of every integer value of a function.
class ArrivalInfo {
public:
  /// Lets a client give the real times of an instruction that it will rewrite.
  /// It sees the reachable instructions, each after its operands.
  using Refiner = llvm::function_ref<void(
      llvm::Instruction &, Profile &Estimate, const ArrivalInfo &)>;

  ArrivalInfo() = default;
  /// \p Dominators and \p Callees must last as long as times are updated.
  ArrivalInfo(llvm::Function &F, const llvm::DominatorTree &Dominators,
              CalleeTimes &Callees, const GivenArrivals &Given,
              Refiner Refine = nullptr);

  /// \p V must have a timedWidth().
  Profile operator[](const llvm::Value *V) const;

  /// The values from whose times those of \p I follow.
  llvm::SmallVector<llvm::Value *, 4> sourcesOf(llvm::Instruction &I) const;
  /// Estimates \p I again, after the times of its sources have changed.
  void update(llvm::Instruction &I);
  /// Gives \p V the times of real gates. Its constant bits stay as they are,
  /// since igef-check has to confirm those.
  void retime(const llvm::Value &V, llvm::ArrayRef<Time> Times);

  void print(llvm::raw_ostream &OS, const llvm::Function &F) const;

private:
  struct Structure;

  void propagate(Refiner Refine, unsigned CallDepth);
  Profile estimate(llvm::Instruction &I) const;
  void followNetwork(const llvm::CallInst &Call, unsigned CallDepth);

  std::shared_ptr<const Structure> Code;
  llvm::DenseMap<const llvm::Value *, Profile> Profiles;
};

class ArrivalAnalysis : public llvm::AnalysisInfoMixin<ArrivalAnalysis> {
public:
  using Result = ArrivalInfo;

  explicit ArrivalAnalysis(DelayModel Model = {})
      : Callees(std::make_shared<CalleeTimes>(std::move(Model))) {}
  Result run(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses);

private:
  friend llvm::AnalysisInfoMixin<ArrivalAnalysis>;
  static llvm::AnalysisKey Key;
  std::shared_ptr<CalleeTimes> Callees;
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
