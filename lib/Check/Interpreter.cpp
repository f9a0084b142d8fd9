//===- Interpreter.cpp - Run IR, and notice poison ------------------------===//

#include "Interpreter.h"
#include "Memory.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include <random>

using namespace llvm;

namespace igef {
namespace {

constexpr unsigned MaxCallDepth = 200;

/// The arguments' blocks come first, then the globals', then the stack.
class Interpreter {
public:
  Interpreter(const Module &M, const RunOptions &Opts, size_t NumArguments)
      : M(M), Layout(M.getDataLayout()), Opts(Opts),
        Random(Opts.ChoiceSeed.value_or(0)), FirstGlobal(1 + NumArguments),
        Blocks(Layout, Out, !Opts.ChoiceSeed,
               FirstGlobal + Opts.GlobalNames.size(),
               [this](uint64_t Id) { provideGlobal(Id); }) {}

  Outcome run(const Function &F, const Signature &Parameters,
              const InputVector &Inputs);

private:
  using Frame = DenseMap<const Value *, Datum>;

  void choose(Scalar &Lane);
  void applyAttributes(AttributeSet Attributes, Datum &Value);
  Datum ofConstant(const Constant *C);
  Datum call(const Function &F, SmallVector<Datum> Arguments);
  const BasicBlock *branch(const Instruction &Exit,
                           ArrayRef<const Datum *> Operands);
  Datum execute(const Instruction &I, ArrayRef<const Datum *> Operands);
  Datum executeCall(const CallInst &Call, ArrayRef<const Datum *> Operands);
  Datum executeLanes(const Instruction &I, ArrayRef<const Datum *> Operands,
                     ArrayRef<LaneType> Lanes);
  Datum offsetPointer(const GEPOperator &GEP, ArrayRef<const Datum *> Operands);
  Datum regroup(const Datum &From, ArrayRef<LaneType> To) const;

  void provideGlobal(uint64_t Id);

  const Module &M;
  const DataLayout &Layout;
  const RunOptions &Opts;
  std::mt19937_64 Random;
  uint64_t FirstGlobal;
  unsigned CallDepth = 0;
  Outcome Out;
  Memory Blocks;
};

} // namespace

void Interpreter::choose(Scalar &Lane) {
  Lane.State = Opts.ChoiceSeed ? Scalar::Defined : Scalar::Unknown;
  Lane.Bits = APInt(64, Random()).zextOrTrunc(Lane.Bits.getBitWidth());
}

void Interpreter::applyAttributes(AttributeSet Attributes, Datum &Value) {
  for (Scalar &Lane : Value) {
    if (Attributes.hasAttribute(Attribute::Range) &&
        !Attributes.getAttribute(Attribute::Range)
             .getRange()
             .contains(Lane.Bits))
      Lane.State = Scalar::Poison;
    if (Attributes.hasAttribute(Attribute::NoUndef) &&
        Lane.State == Scalar::Poison)
      Out.stop(Outcome::Undefined, "a noundef value is poison");
  }
}

Datum Interpreter::ofConstant(const Constant *C) {
  if (const auto *Integer = dyn_cast<ConstantInt>(C);
      Integer && C->getType()->isIntegerTy())
    return {{Integer->getValue()}};
  SmallVector<const Constant *> Scalars;
  if (!laneTypes(C->getType(), Layout) || !flattenConstant(C, Scalars))
    return Out.unsupported("a huge or unusual constant");
  Datum Value;
  for (const Constant *Part : Scalars) {
    Scalar Lane{APInt(Layout.getTypeSizeInBits(Part->getType()), 0)};
    APInt Offset(Part->getType()->isPointerTy()
                     ? Layout.getIndexTypeSizeInBits(Part->getType())
                     : 1,
                 0);
    const auto *Cast = dyn_cast<ConstantExpr>(Part);
    if (const auto *Integer = dyn_cast<ConstantInt>(Part)) {
      Lane.Bits = Integer->getValue();
    } else if (const auto *Real = dyn_cast<ConstantFP>(Part)) {
      Lane.Bits = Real->getValue().bitcastToAPInt();
    } else if (isa<PoisonValue>(Part)) {
      Lane.State = Scalar::Poison;
    } else if (isa<UndefValue>(Part)) {
      choose(Lane);
    } else if (Cast && Cast->isCast()) {
      for (const Scalar &Source : ofConstant(Cast->getOperand(0)))
        Lane.Bits = Source.Bits.zextOrTrunc(Lane.Bits.getBitWidth());
    } else if (const auto *Global = dyn_cast<GlobalValue>(
                   Part->stripAndAccumulateConstantOffsets(Layout, Offset,
                                                           true))) {
      size_t Index = lower_bound(Opts.GlobalNames, Global->getName()) -
                     Opts.GlobalNames.begin();
      Lane.Bits += ((FirstGlobal + Index) << Blocks.offsetBits()) +
                   Offset.getSExtValue();
    } else if (!Part->isNullValue()) {
      return Out.unsupported("a constant expression");
    }
    Value.push_back(std::move(Lane));
  }
  return Value;
}

/// A global gets its memory when it is first touched.
void Interpreter::provideGlobal(uint64_t Id) {
  if (Id < FirstGlobal || Id - FirstGlobal >= Opts.GlobalNames.size())
    return;
  const GlobalVariable *Global =
      M.getNamedGlobal(Opts.GlobalNames[Id - FirstGlobal]);
  if (!Global || !Global->hasDefinitiveInitializer()) {
    Out.stop(Outcome::GaveUp, "it reads memory that is defined elsewhere");
    return;
  }
  Datum Address =
      Blocks.allocateAt(Id, Layout.getTypeAllocSize(Global->getValueType()));
  Blocks.store(Address, Global->getValueType(),
               ofConstant(Global->getInitializer()));
  Blocks[Id].IsWritable = !Global->isConstant();
}

/// Reinterprets lanes as a bitcast does.
Datum Interpreter::regroup(const Datum &From, ArrayRef<LaneType> To) const {
  const unsigned FromWidth = From.front().Bits.getBitWidth(),
                 ToWidth = To.front().Width;
  auto InMemoryOrder = [&](size_t Index, size_t Count) {
    return Layout.isBigEndian() ? Count - 1 - Index : Index;
  };
  APInt Whole(FromWidth * From.size(), 0);
  for (auto [Index, Lane] : enumerate(From))
    Whole.insertBits(Lane.Bits, InMemoryOrder(Index, From.size()) * FromWidth);
  Datum Result;
  for (size_t Index = 0; Index < To.size(); ++Index) {
    Result.push_back({Whole.extractBits(
        ToWidth, InMemoryOrder(Index, To.size()) * ToWidth)});
    for (size_t Source = Index * ToWidth / FromWidth;
         Source * FromWidth < (Index + 1) * ToWidth; ++Source)
      Result.back().State = std::max(Result.back().State, From[Source].State);
  }
  return Result;
}

Datum Interpreter::offsetPointer(const GEPOperator &GEP,
                                 ArrayRef<const Datum *> Operands) {
  if (GEP.getType()->isVectorTy())
    return Out.unsupported("a vector of addresses");
  Scalar Address = Operands.front()->front();
  APInt Offset(Layout.getIndexTypeSizeInBits(GEP.getType()), 0);
  bool IsKnown = GEP.accumulateConstantOffset(
      Layout, Offset, [&](Value &Index, APInt &Number) {
        const Scalar &Lane =
            Operands[find(GEP.operands(), &Index) - GEP.op_begin()]->front();
        Address.State = std::max(Address.State, Lane.State);
        Number = Lane.Bits;
        return true;
      });
  // Without this a large offset could land in another block.
  if (!IsKnown || !Offset.isSignedIntN(Blocks.offsetBits()))
    Address.State = std::max(Address.State, Scalar::Unknown);
  Address.Bits += Offset.sextOrTrunc(Address.Bits.getBitWidth());
  return {Address};
}

Datum Interpreter::executeLanes(const Instruction &I,
                                ArrayRef<const Datum *> Operands,
                                ArrayRef<LaneType> Lanes) {
  if (isa<SelectInst>(I) && I.getType()->isAggregateType())
    return Out.require(*Operands[0], "a condition")
               ? *Operands[Operands[0]->front().Bits.isOne() ? 1 : 2]
               : Datum();
  const size_t Count =
      I.getType()->isStructTy() ? Lanes.size() / 2 : Lanes.size();
  if (Count == 0 || any_of(Operands, [&](const Datum *D) {
        return D->size() != 1 && D->size() != Count;
      }))
    return Out.unsupported(I.getOpcodeName());
  Datum Result;
  SmallVector<const Scalar *, 3> Scalars(Operands.size());
  for (size_t Lane = 0; Lane < Count; ++Lane) {
    for (auto [Part, Whole] : zip_equal(Scalars, Operands))
      Part = &(*Whole)[Whole->size() == 1 ? 0 : Lane];
    ScalarStatus Status =
        evaluateScalar(I, Scalars, Lanes.front().Width, Result);
    if (Status == ScalarStatus::Undefined)
      return Out.stop(Outcome::Undefined,
                      "it divides by zero or overflows a division");
    if (Status == ScalarStatus::Unsupported)
      return Out.unsupported(
          isa<CallBase>(I) ? cast<CallBase>(I).getCalledOperand()->getName()
                           : I.getOpcodeName());
  }
  if (Result.size() != Lanes.size())
    return Out.unsupported(I.getOpcodeName());
  if (Result.size() == Count || Count == 1)
    return Result;
  // A vector of results, and then a vector of flags.
  Datum Sorted;
  for (size_t Index = 0; Index < 2 * Count; ++Index)
    Sorted.push_back(Result[2 * (Index % Count) + Index / Count]);
  return Sorted;
}

Datum Interpreter::executeCall(const CallInst &Call,
                               ArrayRef<const Datum *> Operands) {
  const Function *Callee = Call.getCalledFunction();
  if (!Callee || (Callee->isDeclaration() && !Callee->isIntrinsic()) ||
      Callee->isVarArg())
    return Out.stop(Outcome::GaveUp,
                    "it calls outside code" +
                        (Callee ? ", '" + Callee->getName().str() + "'" : ""));
  if (!Callee->isIntrinsic()) {
    SmallVector<Datum> Arguments(make_pointee_range(Operands));
    for (auto [Arg, Value] : zip_equal(Callee->args(), Arguments))
      if (Arg.hasByValAttr()) {
        uint64_t Size = Layout.getTypeAllocSize(Arg.getParamByValType());
        Datum Original = std::exchange(Value, Blocks.allocate(Size));
        Blocks.copy(Value, Original, Size);
      }
    return call(*Callee, std::move(Arguments));
  }
  if (Call.doesNotReturn())
    return Out.stop(Outcome::Undefined, "it traps");
  if (Callee->getIntrinsicID() == Intrinsic::assume) {
    const APInt *Holds = Out.require(*Operands[0], "an assumption");
    return Holds && Holds->isZero()
               ? Out.stop(Outcome::Undefined, "an assumption fails")
               : Datum();
  }
  const APInt *Size = Out.require(*Operands[2], "a length");
  if (Size && isa<MemTransferInst>(Call)) {
    Blocks.copy(*Operands[0], *Operands[1], Size->getLimitedValue());
  } else if (Size && !Size->isZero()) {
    if (auto [Target, Offset] =
            Blocks.access(*Operands[0], Size->getLimitedValue(), true);
        Target) {
      std::fill_n(&Target->Bytes[Offset], Size->getZExtValue(),
                  Operands[1]->front().Bits.getZExtValue());
      std::fill_n(&Target->States[Offset], Size->getZExtValue(),
                  Operands[1]->front().State);
    }
  }
  return {};
}

Datum Interpreter::execute(const Instruction &I,
                           ArrayRef<const Datum *> Operands) {
  if (const auto *Call = dyn_cast<CallInst>(&I))
    if (!isa<IntrinsicInst>(I) ||
        isa<MemTransferInst, MemSetInst, AssumeInst>(I) ||
        Call->doesNotReturn())
      return executeCall(*Call, Operands);
  if (isa<LoadInst>(I))
    return Blocks.load(*Operands[0], I.getType());
  if (isa<StoreInst>(I)) {
    Blocks.store(*Operands[1], I.getOperand(0)->getType(), *Operands[0]);
    return {};
  }
  if (const auto *Alloca = dyn_cast<AllocaInst>(&I);
      Alloca && !Alloca->getAllocatedType()->isScalableTy()) {
    const APInt *Count = Out.require(*Operands[0], "a size");
    return Count ? Blocks.allocate(SaturatingMultiply<uint64_t>(
                       Count->getLimitedValue(),
                       Layout.getTypeAllocSize(Alloca->getAllocatedType())))
                 : Datum();
  }
  if (const auto *GEP = dyn_cast<GEPOperator>(&I))
    return offsetPointer(*GEP, Operands);

  auto Lanes = laneTypes(I.getType(), Layout);
  if (!Lanes || I.mayReadOrWriteMemory() !=
                    (isa<IntrinsicInst>(I) && I.mayReadOrWriteMemory()))
    return Out.unsupported(I.getOpcodeName());
  if (isa<BitCastInst>(I))
    return regroup(*Operands[0], *Lanes);
  if (isa<FreezeInst>(I)) {
    Datum Value = *Operands[0];
    for (Scalar &Lane : Value)
      if (Lane.State != Scalar::Defined)
        choose(Lane);
    return Value;
  }
  if (unsigned Opcode = reductionOpcode(I)) {
    Scalar Total = Operands[0]->front();
    for (const Scalar &Lane : drop_begin(*Operands[0]))
      Total = {evaluateBinary(Opcode, Total.Bits, Lane.Bits),
               std::max(Total.State, Lane.State)};
    return {Total};
  }
  std::optional<uint64_t> Index;
  if (laneIndexOperand(I))
    Index = Operands.back()->front().State == Scalar::Defined
                ? Operands.back()->front().Bits.getLimitedValue()
                : UINT64_MAX;
  if (auto Sources = laneSources(I, Index)) {
    Datum Result;
    const Datum &First = *Operands[0];
    for (auto [Source, Lane] : zip_equal(*Sources, *Lanes))
      Result.push_back(Source < 0 ? Scalar::poison(Lane.Width)
                       : size_t(Source) < First.size()
                           ? First[Source]
                           : (*Operands[1])[Source - First.size()]);
    return Result;
  }
  return executeLanes(I, Operands, *Lanes);
}

const BasicBlock *Interpreter::branch(const Instruction &Exit,
                                      ArrayRef<const Datum *> Operands) {
  if (!isa<BranchInst, SwitchInst>(Exit)) {
    isa<UnreachableInst>(Exit)
        ? Out.stop(Outcome::Undefined, "it reaches 'unreachable'")
        : Out.unsupported(Exit.getOpcodeName());
    return nullptr;
  }
  if (Operands.empty())
    return Exit.getSuccessor(0);
  const APInt *Condition = Out.require(*Operands.front(), "a branch condition");
  if (!Condition)
    return nullptr;
  if (const auto *Switch = dyn_cast<SwitchInst>(&Exit))
    for (const auto &Case : Switch->cases())
      if (Case.getCaseValue()->getValue() == *Condition)
        return Case.getCaseSuccessor();
  return Exit.getSuccessor(isa<BranchInst>(Exit) && Condition->isZero());
}

Datum Interpreter::call(const Function &F, SmallVector<Datum> Arguments) {
  if (CallDepth == MaxCallDepth)
    return Out.stop(Outcome::GaveUp, "it recurses too deeply");
  Frame Values(F.getEntryBlock().size() + F.arg_size());
  for (auto [Arg, Value] : zip_equal(F.args(), Arguments)) {
    applyAttributes(F.getAttributes().getParamAttrs(Arg.getArgNo()), Value);
    Values[&Arg] = std::move(Value);
  }
  SmallVector<Datum> Constants;
  SmallVector<const Datum *> Operands;
  auto Read = [&](const Value *V) -> const Datum & {
    if (const auto *C = dyn_cast<Constant>(V))
      return Constants.emplace_back(ofConstant(C));
    auto Found = Values.find(V);
    return Found != Values.end()
               ? Found->second
               : Constants.emplace_back(Out.unsupported("metadata"));
  };

  const BasicBlock *From = nullptr;
  for (const BasicBlock *Current = &F.getEntryBlock(); Out.isRunning();) {
    // All phis read before any is written.
    SmallVector<Datum> Incoming;
    for (const PHINode &Phi : Current->phis())
      Incoming.push_back(Read(Phi.getIncomingValueForBlock(From)));
    for (auto [Phi, Value] : zip(Current->phis(), Incoming))
      Values[&Phi] = std::move(Value);

    From = Current;
    for (const Instruction &I :
         make_range(From->getFirstNonPHIIt(), From->end())) {
      if (isInert(I))
        continue;
      Operands.clear();
      Constants.clear();
      Constants.reserve(I.getNumOperands());
      for (const Value *Operand : dataOperands(I))
        if (!isa<BasicBlock>(Operand))
          Operands.push_back(&Read(Operand));
      Out.Steps +=
          1 + I.getType()->getPrimitiveSizeInBits().getKnownMinValue() / 512;
      if (Out.Steps > Opts.StepLimit)
        Out.stop(Outcome::GaveUp,
                 "it did not finish in " + Twine(Opts.StepLimit) + " steps");
      if (!Out.isRunning())
        return {};
      if (isa<ReturnInst>(I)) {
        Datum Result = Operands.empty() ? Datum() : *Operands.front();
        applyAttributes(F.getAttributes().getRetAttrs(), Result);
        return Result;
      }
      if (I.isTerminator()) {
        Current = branch(I, Operands);
        continue;
      }
      ++CallDepth;
      Datum Result = execute(I, Operands);
      --CallDepth;
      if (const auto *Call = dyn_cast<CallInst>(&I))
        applyAttributes(Call->getAttributes().getRetAttrs(), Result);
      Values[&I] = std::move(Result);
    }
  }
  return {};
}

Outcome Interpreter::run(const Function &F, const Signature &Parameters,
                         const InputVector &Inputs) {
  SmallVector<Datum> Arguments;
  for (auto [Index, P, Input] : enumerate(Parameters, Inputs)) {
    Datum &Value = Arguments.emplace_back();
    if (P.IsMemory) {
      auto [Owner, Offset] =
          Input.Alias.value_or(std::pair<unsigned, unsigned>(Index, 0));
      Value = Blocks.addressOf(1 + Owner);
      Value.front().Bits += Offset;
      Block &Target = Blocks[1 + Owner];
      for (size_t Byte = std::max<size_t>(Target.Bytes.size(), Offset);
           Byte < Offset + P.Width / 8; ++Byte) {
        Target.Bytes.resize(Byte + 1);
        Target.Bytes[Byte] =
            Input.Bits.extractBitsAsZExtValue(8, 8 * (Byte - Offset));
      }
      Target.States.resize(Target.Bytes.size(), Scalar::Defined);
      Out.Steps += P.Width / 128;
      continue;
    }
    unsigned Position = 0;
    auto Lanes = laneTypes(F.getArg(Index)->getType(), Layout);
    for (const LaneType &Lane : *Lanes) {
      Value.push_back({Input.Bits.extractBits(Lane.Width, Position),
                       Input.IsPoison ? Scalar::Poison : Scalar::Defined});
      Position += Lane.Width;
    }
  }
  Out.Result = call(F, std::move(Arguments));

  for (auto [Index, Name] : enumerate(Opts.GlobalNames))
    if (const GlobalVariable *Global = M.getNamedGlobal(Name);
        Out.isRunning() && Global && Global->hasDefinitiveInitializer() &&
        !Global->isConstant() && !Global->hasLocalLinkage() &&
        !Global->hasAppendingLinkage())
      Out.Memory["@" + Name.str()] = *Blocks.find(FirstGlobal + Index);
  for (auto [Index, P] : enumerate(Parameters))
    if (P.IsOutput)
      Out.Memory[P.Name] = std::move(Blocks[1 + Index]);
  return std::move(Out);
}

std::vector<StringRef> usedGlobalNames(ArrayRef<const Module *> Modules) {
  std::vector<StringRef> Names;
  for (const Module *M : Modules)
    for (const GlobalValue &Global : M->global_values())
      if (!Global.use_empty())
        Names.push_back(Global.getName());
  sort(Names);
  Names.erase(std::unique(Names.begin(), Names.end()), Names.end());
  return Names;
}

Outcome interpret(const Function &F, const Signature &Parameters,
                  const InputVector &Inputs, const RunOptions &Opts) {
  return Interpreter(*F.getParent(), Opts, Parameters.size())
      .run(F, Parameters, Inputs);
}

} // namespace igef
