//===- UndefinedResult.cpp - A result that never has a value --------------===//

#include "Explorer.h"
#include "Vectors.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Check/CircuitSource.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

/// One run shows most results to be defined, so that may take longer.
constexpr uint64_t MaxTrialSteps = 300'000, MaxStepsForPoison = 2'000'000;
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

/// Whether \p Load is how the calling convention takes a struct apart. Some
/// have a register even for a bit-field without a name.
static bool passesPartOfStruct(const LoadInst &Load) {
  const auto *Place = dyn_cast<GEPOperator>(Load.getPointerOperand());
  const auto *Parts =
      Place ? dyn_cast<StructType>(Place->getSourceElementType()) : nullptr;
  return Parts && Parts->isLiteral();
}

static bool mayBeBlamed(const LoadInst &Load) {
  return !updatesBitField(Load) && !passesPartOfStruct(Load);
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
  std::optional<UndefinedResult> blameOperation();
  std::optional<size_t> findUnset(ArrayRef<std::pair<unsigned, uint64_t>> Bits);

private:
  Outcome run(const InputVector &Inputs,
              decltype(RunOptions::ReadUnset) ReadUnset) {
    return interpret(F, Parameters, Inputs,
                     {std::nullopt, MaxTrialSteps, Globals, /*IsCircuit=*/true,
                      nullptr, ReadUnset});
  }
  /// Each operation that makes poison, and that it \p Mends, gives 0 instead.
  Outcome runMended(const InputVector &Inputs,
                    function_ref<bool(const Instruction &)> Mends);
  bool onlyRotatesByZero(const InputVector &Inputs);
  const Instruction *findCulprit(const InputVector &Inputs,
                                 ArrayRef<OutputPart> Parts);
  std::optional<OutputPart> findChange(const Outcome &A,
                                       const Outcome &B) const;
  Scalar::StateKind stateOf(const Outcome &Run, OutputPart Part) const;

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
              if (mayBeBlamed(Load) && Suspects.size() < MaxSuspects)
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
              const bool Fills = &Local == Suspect.first && mayBeBlamed(Load);
              return APInt::getSplat(alignTo(Width, 8), APInt(8, Fills * Fill))
                  .trunc(Width);
            }));
        if (!Part)
          continue;
        if (canBeDefined(F, Parameters, *Part, /*MindsLocals=*/true) ==
            Answer::Never)
          Found = {Suspect.second, nameOf(*Suspect.first)};
        return false;
      }
    return !Suspects.empty() && ++Count < MaxTrials;
  });
  return Found;
}

/// The proof cannot tell a byte from the padding in its register, so a run down
/// each branch has to agree.
std::optional<size_t>
Trials::findUnset(ArrayRef<std::pair<unsigned, uint64_t>> Bits) {
  auto PartAt = [&](size_t Index) {
    return OutputPart{Bits[Index].first, Bits[Index].second / 8};
  };
  auto Open = to_vector(seq(Bits.size()));
  erase_if(Open, [&](size_t Index) {
    const Parameter &P = Parameters[Bits[Index].first];
    return !P.IsOutput || Bits[Index].second >= P.Width;
  });
  DenseSet<Way> Taken;
  unsigned Count = 0, Returns = 0;
  auto Narrow = [&](const InputVector &Inputs) {
    const Outcome Run = interpret(
        F, Parameters, Inputs,
        {std::nullopt, MaxTrialSteps, Globals, /*IsCircuit=*/true, &Taken});
    Returns += Run.isRunning();
    erase_if(Open, [&](size_t Index) {
      if (!Run.isRunning())
        return Run.Status == Outcome::GaveUp;
      const auto [Position, Bit] = Bits[Index];
      const Byte &Holder = Run.Memory.at(Parameters[Position].Name)[Bit / 8];
      return Holder.State != Scalar::Unknown ||
             Holder.asScalar().definedBits()[Bit % 8];
    });
    return !Open.empty();
  };
  forEachVector(Parameters, 1, [&](const InputVector &Inputs) {
    return Narrow(Inputs) && ++Count < MaxTrials;
  });
  if (!Open.empty())
    forEachRareVector(F, Parameters, Taken, /*IsStarved=*/Returns == 0, 1,
                      Narrow);
  if (Open.empty() || Returns == 0 ||
      canBeDefined(F, Parameters, PartAt(Open.front()), /*MindsLocals=*/true) !=
          Answer::Never)
    return std::nullopt;
  return Open.front();
}

Outcome Trials::runMended(const InputVector &Inputs,
                          function_ref<bool(const Instruction &)> Mends) {
  auto Amend = [&](const Instruction &I, ArrayRef<const Scalar *> Operands,
                   Scalar &Result) {
    if (Result.State == Scalar::Poison &&
        none_of(
            Operands,
            [](const Scalar *Lane) { return Lane->State == Scalar::Poison; }) &&
        Mends(I))
      Result = {APInt(Result.Bits.getBitWidth(), 0)};
  };
  RunOptions Opts{std::nullopt, MaxStepsForPoison, Globals, /*IsCircuit=*/true};
  Opts.Amend = Amend;
  return interpret(F, Parameters, Inputs, Opts);
}

/// Whether a run makes poison, and all of it by shifting a word out whole, in
/// order to join the result with that word. A circuit has 0 for such a shift.
bool Trials::onlyRotatesByZero(const InputVector &Inputs) {
  SmallVector<APInt> ShiftedOut;
  bool HasRotate = false, HasOther = false;
  auto Amend = [&](const Instruction &I, ArrayRef<const Scalar *> Operands,
                   Scalar &Result) {
    const APInt &A = Operands.front()->Bits, &B = Operands.back()->Bits;
    if (I.isLogicalShift() && B == B.getBitWidth()) {
      ShiftedOut.push_back(A);
      Result = {APInt(A.getBitWidth(), 0)};
      HasRotate = true;
    } else if (is_contained(
                   {Instruction::Or, Instruction::Xor, Instruction::Add},
                   I.getOpcode()) &&
               (A.isZero() || B.isZero()) && !ShiftedOut.empty() &&
               APInt::isSameValue(ShiftedOut.back(), A | B)) {
      ShiftedOut.pop_back();
    }
    HasOther |= Result.State == Scalar::Poison;
  };
  RunOptions Opts{std::nullopt, MaxStepsForPoison, Globals, /*IsCircuit=*/true};
  Opts.Amend = Amend;
  return interpret(F, Parameters, Inputs, Opts).isRunning() && HasRotate &&
         !HasOther && ShiftedOut.empty();
}

/// A run that does not return gives no part a value.
Scalar::StateKind Trials::stateOf(const Outcome &Run, OutputPart Part) const {
  if (!Run.isRunning())
    return Scalar::Poison;
  return Part.Parameter
             ? Run.Memory.at(Parameters[*Part.Parameter].Name)[Part.Index].State
             : Run.Result[Part.Index].State;
}

/// An operation whose poison alone spoils one of \p Parts; else null.
const Instruction *Trials::findCulprit(const InputVector &Inputs,
                                       ArrayRef<OutputPart> Parts) {
  SetVector<const Instruction *> Suspects;
  const Outcome Mended = runMended(Inputs, [&](const Instruction &I) {
    Suspects.insert(&I);
    return true;
  });
  for (const Instruction *Suspect :
       Suspects.getArrayRef().take_front(MaxSuspects)) {
    const Outcome Run =
        runMended(Inputs, [&](const Instruction &I) { return &I != Suspect; });
    if (any_of(Parts, [&](OutputPart Part) {
          return stateOf(Run, Part) == Scalar::Poison &&
                 stateOf(Mended, Part) != Scalar::Poison;
        }))
      return Suspect;
  }
  return nullptr;
}

static std::string whyPoison(const Instruction &I) {
  if (I.isShift())
    return "this shift is by " + utostr(I.getType()->getScalarSizeInBits()) +
           " bits or more, the width of its operand";
  if (isa<FPToSIInst, FPToUIInst>(I))
    return "this float does not fit the integer";
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (Call &&
      is_contained({Intrinsic::ctlz, Intrinsic::cttz}, Call->getIntrinsicID()))
    return "this counts the zeros of 0";
  return "this operation has no value";
}

/// Runs leave the parts that may never have a value, and a proof decides.
std::optional<UndefinedResult> Trials::blameOperation() {
  std::vector<OutputPart> Parts;
  for (size_t Index = 0; Index < countLanes(F.getReturnType()); ++Index)
    Parts.push_back({std::nullopt, Index});
  const size_t Lanes = Parts.size();
  for (auto [Position, P] : enumerate(Parameters))
    for (size_t Index = 0; P.IsOutput && Index < P.Width / 8; ++Index)
      Parts.push_back({Position, Index});

  unsigned Count = 0;
  bool HasReturned = false, IsRotate = true;
  InputVector Sample;
  std::string Cause;
  forEachVector(Parameters, 1, [&](const InputVector &Inputs) {
    const Outcome Run =
        runMended(Inputs, [](const Instruction &) { return false; });
    // Padding is unknown, which is a fault only if nothing else is returned.
    const bool IsBlank = all_of(Run.Result, [](const Scalar &Lane) {
      return Lane.definedBits().isZero();
    });
    erase_if(Parts, [&](OutputPart Part) {
      return Run.Status == Outcome::GaveUp ||
             (stateOf(Run, Part) != Scalar::Poison &&
              (Part.Parameter || !IsBlank));
    });
    if (Run.isRunning() || (Run.Status == Outcome::Undefined && !HasReturned))
      std::tie(Sample, Cause) = std::tie(Inputs, Run.Reason);
    HasReturned |= Run.isRunning();
    if (!Parts.empty() && Run.Status != Outcome::Trapped)
      IsRotate = IsRotate && onlyRotatesByZero(Inputs);
    return !Parts.empty() && ++Count < MaxTrials;
  });
  if (Parts.empty() || Sample.empty() || IsRotate)
    return std::nullopt;

  // Where no run has returned, the question is whether any does.
  Parts.resize(HasReturned ? 1 : Lanes ? Lanes : Parts.size());
  const Answer Found =
      canBeDefined(F, Parameters, Parts, /*MindsLocals=*/false);
  if (Found == Answer::Possible || (Found == Answer::Unknown && !HasReturned))
    return std::nullopt;
  const Instruction *Culprit = findCulprit(Sample, Parts);
  return UndefinedResult{Culprit, Culprit ? whyPoison(*Culprit) : Cause,
                         Found == Answer::Never};
}

static std::optional<Trials> trialsOf(const Function &F) {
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
  return Trials(F, std::move(*Parameters));
}

std::optional<UndefinedResult> findUnsetVariable(const Function &F) {
  std::optional<Trials> Runs = trialsOf(F);
  return Runs ? Runs->blameVariable() : std::nullopt;
}

std::optional<size_t>
findUnsetBit(const Function &F, ArrayRef<std::pair<unsigned, uint64_t>> Bits) {
  std::optional<Trials> Runs = trialsOf(F);
  return Runs ? Runs->findUnset(Bits) : std::nullopt;
}

std::optional<UndefinedResult> findUndefinedResult(const Function &F) {
  std::optional<Trials> Runs = trialsOf(F);
  return Runs ? Runs->blameOperation() : std::nullopt;
}

} // namespace igef
