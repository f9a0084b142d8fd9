//===- UndefinedResult.cpp - A result that never has a value --------------===//

#include "Explorer.h"
#include "Vectors.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Check/CircuitSource.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxTrialSteps = 300'000;
/// Behind a pointer, since its ports are not yet known.
constexpr unsigned TrialBytes = 2048;
constexpr unsigned MaxTrials = 24, MaxSuspects = 8;

/// Whether \p Load only serves to put a bit-field between its neighbours.
static bool updatesBitField(const LoadInst &Load) {
  using namespace PatternMatch;
  const Value *Word = &Load;
  while (Word->hasOneUse() &&
         (match(Word->user_back(), m_And(m_Specific(Word), m_Constant())) ||
          match(Word->user_back(), m_Or(m_Specific(Word), m_Value()))))
    Word = Word->user_back();
  return Word != &Load && Word->hasOneUse() &&
         match(Word->user_back(),
               m_Store(m_Specific(Word), m_Specific(Load.getPointerOperand())));
}

static bool isWritten(const Value *Pointer) {
  return any_of(Pointer->users(), [](const User *U) {
    return isa<GetElementPtrInst>(U) ? isWritten(U)
                                     : isa<StoreInst, MemIntrinsic>(U);
  });
}

/// Whether \p Load only hands out a spare part of an array or a struct, as a
/// copy of the whole would.
static bool copiesSparePart(const LoadInst &Load, const AllocaInst &Local) {
  const auto *Store =
      Load.hasOneUse() ? dyn_cast<StoreInst>(Load.user_back()) : nullptr;
  return Store && Local.getAllocatedType()->isAggregateType() &&
         !isa<AllocaInst>(getUnderlyingObject(Store->getPointerOperand())) &&
         isWritten(&Local);
}

static bool mayBeBlamed(const LoadInst &Load, const AllocaInst &Local) {
  return !updatesBitField(Load) && !copiesSparePart(Load, Local);
}

static std::string nameOf(const AllocaInst &Local) {
  for (const DbgVariableRecord *Record :
       findDVRDeclares(const_cast<AllocaInst *>(&Local)))
    return Record->getVariable()->getName().str();
  return Local.getName().str();
}

namespace {

/// Runs a function with other values in the variables that it has not set.
class Trials {
public:
  Trials(const Function &F, Signature Parameters)
      : F(F), Parameters(std::move(Parameters)), Globals(usedGlobalNames(&F)) {}

  std::optional<UndefinedResult> blameVariable();
  std::optional<UndefinedResult> blameAnything();

private:
  Outcome run(const InputVector &Inputs,
              decltype(RunOptions::ReadUnset) ReadUnset) {
    return interpret(F, Parameters, Inputs,
                     {std::nullopt, MaxTrialSteps, Globals, /*IsCircuit=*/true,
                      nullptr, ReadUnset});
  }
  std::optional<OutputPart> findChange(const Outcome &A,
                                       const Outcome &B) const;

  const Function &F;
  const Signature Parameters;
  const std::vector<StringRef> Globals;
};

} // namespace

std::optional<OutputPart> Trials::findChange(const Outcome &A,
                                             const Outcome &B) const {
  if (!B.isRunning())
    return std::nullopt;
  for (auto [Index, X, Y] : enumerate(A.Result, B.Result))
    if (X.Bits != Y.Bits)
      return OutputPart{std::nullopt, Index};
  for (auto [Position, P] : enumerate(Parameters))
    if (P.IsOutput)
      for (auto [Index, X, Y] :
           enumerate(A.Memory.at(P.Name), B.Memory.at(P.Name)))
        if (X.Bits != Y.Bits)
          return OutputPart{Position, Index};
  return std::nullopt;
}

/// A run shows that an output depends on the variable, and a proof that no
/// input gives that output a value.
std::optional<UndefinedResult> Trials::blameVariable() {
  std::optional<UndefinedResult> Found;
  unsigned Count = 0;
  forEachVector(Parameters, 1, [&](const InputVector &Inputs) {
    MapVector<const AllocaInst *, const LoadInst *> Suspects;
    const Outcome Zeros =
        run(Inputs,
            [&](const LoadInst &Load, const AllocaInst &Local, unsigned Width) {
              if (mayBeBlamed(Load, Local) && Suspects.size() < MaxSuspects)
                Suspects.insert({&Local, &Load});
              return APInt(Width, 0);
            });
    if (!Zeros.isRunning())
      return Zeros.Status != Outcome::GaveUp && ++Count < MaxTrials;
    for (const auto &Suspect : Suspects)
      for (uint8_t Fill : {0xff, 0x01, 0x80, 0x7f}) {
        const std::optional<OutputPart> Part = findChange(
            Zeros, run(Inputs, [&](const LoadInst &Load,
                                   const AllocaInst &Local, unsigned Width) {
              const bool Fills =
                  &Local == Suspect.first && mayBeBlamed(Load, Local);
              return APInt::getSplat(alignTo(Width, 8), APInt(8, Fills * Fill))
                  .trunc(Width);
            }));
        if (!Part)
          continue;
        if (isNeverDefined(F, Parameters, *Part, /*MindsLocals=*/true))
          Found = {Suspect.second, nameOf(*Suspect.first)};
        return false;
      }
    return !Suspects.empty() && ++Count < MaxTrials;
  });
  return Found;
}

std::optional<UndefinedResult> Trials::blameAnything() {
  bool IsSuspect = true;
  unsigned Count = 0;
  std::string Cause;
  forEachVector(Parameters, 1, [&](const InputVector &Inputs) {
    const Outcome Run = run(Inputs, nullptr);
    Cause = Run.Reason;
    IsSuspect =
        Run.Status == Outcome::Undefined ||
        (!Run.Result.empty() && all_of(Run.Result, [](const Scalar &Lane) {
          return Lane.State != Scalar::Defined;
        }));
    return IsSuspect && ++Count < MaxTrials;
  });
  std::vector<OutputPart> Parts;
  for (size_t Index = 0; Index < countLanes(F.getReturnType()); ++Index)
    Parts.push_back({std::nullopt, Index});
  // A function without a result fails only if all that it does is undefined.
  for (auto [Position, P] : enumerate(Parameters))
    for (size_t Index = 0;
         F.getReturnType()->isVoidTy() && P.IsOutput && Index < P.Width / 8;
         ++Index)
      Parts.push_back({Position, Index});
  if (IsSuspect && !Parts.empty() &&
      isNeverDefined(F, Parameters, Parts, /*MindsLocals=*/false))
    return UndefinedResult{nullptr, Cause};
  return std::nullopt;
}

std::optional<UndefinedResult> findUndefinedResult(const Function &F) {
  std::optional<Signature> Parameters =
      expectedToOptional(commonSignature(F, F));
  if (!Parameters)
    return std::nullopt;
  for (auto [Arg, P] : zip(F.args(), *Parameters))
    if (P.IsMemory && !Arg.hasPointeeInMemoryValueAttr())
      P.Width = std::max(P.Width, 8 * TrialBytes);
  for (Parameter &P : *Parameters) {
    P.MayAlias = false;
    P.PoisonParts = 0;
  }
  Trials Runs(F, std::move(*Parameters));
  std::optional<UndefinedResult> Found = Runs.blameVariable();
  return Found ? Found : Runs.blameAnything();
}

} // namespace igef
