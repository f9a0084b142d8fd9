//===- Interpreter.cpp - Run IR, and notice poison ------------------------===//

#include "Machine.h"
#include "Unmodelled.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Analysis/Fold.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {

constexpr uint64_t StepsPerLookAtClock = 1024;

void Machine::restrict(const Restriction &Allowed, Datum &Value) {
  for (Scalar &Lane : Value) {
    if (!Allowed.Ranges.empty() &&
        none_of(Allowed.Ranges, [&](const ConstantRange &Range) {
          return Range.contains(Lane.Bits);
        }))
      Lane.State = Scalar::Poison;
    if (Allowed.IsNoUndef && Lane.State == Scalar::Poison)
      Out.stop(Outcome::Undefined, "a noundef value is poison");
  }
}

void Machine::applyAttributes(AttributeSet Attributes, Datum &Value) {
  if (!Attributes.hasAttributes())
    return;
  if (!Opts.IsCircuit) {
    const Align Alignment = Attributes.getAlignment().valueOrOne();
    for (Scalar &Lane : Value)
      if ((Attributes.hasAttribute(Attribute::NonNull) && Lane.Bits.isZero()) ||
          Lane.Bits.countr_zero() < Log2(Alignment))
        Lane.State = Scalar::Poison;
      else if (Footprint &Used = Objects[Lane.Object].Used; Lane.Object)
        Used.Alignment = std::max(Used.Alignment, Alignment.value());
    if (const uint64_t Size = Attributes.getDereferenceableBytes();
        Size && Value.size() == 1)
      (void)Objects.access(Value, Size, Align(), ModRefInfo::NoModRef);
  }
  restrict(Attributes, Value);
}

/// \p Target is the address that a call through a pointer or an alias goes to.
Datum Machine::executeCall(const CallBase &Call, const Datum *Target,
                           Operands Ops) {
  const Function *Callee = Call.getCalledFunction();
  if (Target) {
    const APInt *Address = Out.require(*Target, "a callee");
    if (!Address || Address->isZero())
      return Out.stop(Outcome::Undefined, "it calls a null pointer");
    Callee = functionAt(Target->front());
    if (Callee && Callee->getFunctionType() != Call.getFunctionType())
      return Out.unsupported("a call of another type than its callee");
  }
  auto NoteArguments = [&] {
    for (auto [Operand, Value] : zip(Call.args(), Ops))
      if (Operand->getType()->isIntegerTy()) // An address may differ.
        Out.Effects.push_back({"an argument of that call",
                               Value->front().Object ? Datum() : *Value});
  };
  SaveAndRestore Try(IsInTry, IsInTry || isCaught(Call));
  if (Callee && (Callee->isDeclaration() ? Callee->doesNotReturn()
                                         : isFailedCheck(*Callee))) {
    if (IsInTry && !Call.doesNotThrow()) {
      Out.LeftForOutside = true;
      return Out.stop(Outcome::GaveUp, "it may catch an exception");
    }
    if (!Opts.IsCircuit && Callee->isIntrinsic() &&
        !all_of(Running,
                [](const auto &Frame) { return mayTrap(*Frame.first); }))
      return Out.stop(Outcome::Undefined,
                      "it traps, which its attributes rule out");
    if (Opts.Outside && !isFailedCheck(*Callee))
      callOutside(Call, Callee, Target, Ops);
    else
      NoteArguments();
    return Out.stop(Outcome::Trapped,
                    Target ? "it calls '" + Callee->getName() + "'"
                           : Twine("it ") + describeTrap(Call));
  }
  // LLVM has computed such a call for the circuit, or else that was refused.
  if (Opts.IsCircuit && isOutsideMath(Call))
    return executeLanes(Call, Ops, *laneTypes(Call.getType(), Layout));
  if (Opts.Outside &&
      (!Callee || (Callee->isDeclaration() && !Callee->isIntrinsic())))
    return callOutside(Call, Callee, Target, Ops);
  if (!Callee || (Callee->isDeclaration() && !Callee->isIntrinsic()) ||
      (Callee->isVarArg() &&
       !(Opts.IsCircuit && Ops.size() == Callee->arg_size()))) {
    Out.LeftForOutside = Call.mayHaveSideEffects();
    NoteArguments();
    return Out.stop(Outcome::GaveUp,
                    "it calls outside code" +
                        (Callee ? ", '" + Callee->getName().str() + "'" : ""));
  }

  SmallVector<Datum> Arguments(make_pointee_range(Ops));
  const auto *Marker = dyn_cast<CallInst>(&Call);
  for (auto [Index, Value] : enumerate(Arguments)) {
    if (!Call.isByValArgument(Index)) {
      applyAttributes(Call.getAttributes().getParamAttrs(Index), Value);
      if (Marker && Marker->isTailCall() && isa<MemIntrinsic>(Call) &&
          Index < 2 && Value[0].Object >= Running.back().second)
        Out.stop(Outcome::Undefined, "a tail call uses its caller's stack");
      continue;
    }
    const uint64_t Size =
        Layout.getTypeAllocSize(Call.getParamByValType(Index));
    const ArrayRef<Byte> Original =
        Objects.access(Value, Size, Align(), ModRefInfo::Ref);
    const uint32_t Id = Out.isRunning() ? Objects.allocate(Size, Call) : 0;
    Objects[Id].Bytes.assign(Original.begin(), Original.end());
    Value = {Objects.addressOf(Id)};
  }
  if (!Opts.IsCircuit && !Callee->isIntrinsic() && !Target &&
      !suitsCallee(Call))
    Out.stop(Outcome::Undefined,
             "a call does not suit its callee's convention");
  if (!Out.isRunning())
    return {};

  Datum Result;
  const SmallVector<const Datum *> Given(make_pointer_range(Arguments));
  if (!Callee->isIntrinsic()) {
    Result = call(*Callee, std::move(Arguments));
  } else if (isa<MemSetInst, MemTransferInst>(Call)) {
    moveBlock(cast<MemIntrinsic>(Call), Given);
  } else if (Call.isLifetimeStartOrEnd()) {
    markLifetime(cast<IntrinsicInst>(Call), *Given.back());
  } else if (isa<AssumeInst>(Call)) {
    if (const APInt *Holds = Out.require(*Given[0], "an assumption");
        Holds && Holds->isZero())
      Out.stop(Outcome::Undefined, "an assumption fails");
  } else if (Callee->getIntrinsicID() == Intrinsic::threadlocal_address) {
    Result = *Given[0];
  } else if (Callee->getIntrinsicID() == Intrinsic::is_constant) {
    Result = {{APInt(1, 0)}};
    Out.AsksIfConstant = !Opts.IsCircuit;
    if (Opts.ChoiceSeed && !Opts.IsCircuit)
      choose(Result[0]);
  } else {
    Result = execute(Call, Given);
  }
  if (Call.doesNotReturn())
    Out.stop(Outcome::Undefined, "a noreturn call returns");
  applyAttributes(Call.getAttributes().getRetAttrs(), Result);
  return Result;
}

/// What is not known here is a promise that goes unchecked.
void Machine::assume(const OperandBundleUse &Bundle,
                     const DenseMap<const Value *, Datum> &Values) {
  SmallVector<Scalar, 3> Ops;
  for (const Value *V : Bundle.Inputs) {
    const auto *C = dyn_cast<Constant>(V);
    append_range(Ops, C ? ofConstant(C) : Values.lookup(V));
  }
  if (Opts.IsCircuit || Ops.empty() || Ops.size() != Bundle.Inputs.size())
    return;
  const StringRef Kind = Bundle.getTagName();
  const uint64_t Amount = Ops.size() > 1 ? Ops[1].Bits.getLimitedValue() : 0;
  Object *Based = Ops[0].Object ? Objects.objectOf(Ops[0]) : nullptr;
  bool Holds = true;
  if (Kind == "nonnull") {
    Holds = !Ops[0].Bits.isZero();
  } else if (Kind == "separate_storage") {
    Holds = !Based || !Ops[1].Object ||
            Objects[Ops[1].Object].Block != Based->Block;
  } else if (Kind == "dereferenceable" && Based) {
    const uint64_t At = Objects.offsetIn(*Based, Ops[0]).getLimitedValue();
    Based->Used.include(At, SaturatingAdd(At, Amount));
  } else if (Kind == "align" && isPowerOf2_64(Amount)) {
    const uint64_t Offset = Ops.size() > 2 ? Ops[2].Bits.getLimitedValue() : 0;
    Holds = (Ops[0].Bits.getLimitedValue() - Offset) % Amount == 0;
    if (Based)
      Based->Used.Alignment =
          std::max(Based->Used.Alignment, std::min<uint64_t>(Amount, 1 << 12));
  }
  if (!Holds)
    Out.stop(Outcome::Undefined, "an assumption fails");
}

const BasicBlock *Machine::branch(const Instruction &Exit, Operands Ops) {
  if (!isa<BranchInst, SwitchInst>(Exit)) {
    isa<UnreachableInst>(Exit)
        ? Out.stop(Outcome::Undefined, "it reaches 'unreachable'")
        : Out.unsupported(Exit.getOpcodeName());
    return nullptr;
  }
  if (Ops.empty())
    return Exit.getSuccessor(0);
  const APInt *Condition = Out.require(*Ops.front(), "a branch condition");
  if (!Condition)
    return nullptr;
  unsigned Index = isa<BranchInst>(Exit) && Condition->isZero();
  if (const auto *Switch = dyn_cast<SwitchInst>(&Exit))
    for (const auto &Case : Switch->cases())
      if (Case.getCaseValue()->getValue() == *Condition)
        Index = Case.getSuccessorIndex();
  if (Opts.Taken)
    Opts.Taken->insert({&Exit, Index});
  return Exit.getSuccessor(Index);
}

Datum Machine::runBody(const Function &F, ArrayRef<Datum> Arguments) {
  DenseMap<const Value *, Datum> Values(F.getEntryBlock().size() +
                                        F.arg_size());
  for (auto [Arg, Value] : zip_equal(F.args(), Arguments))
    Values[&Arg] = Value;
  SmallVector<Datum> Constants;
  SmallVector<const Datum *> Ops;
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
    if (Opts.Taken && !Opts.IsCircuit)
      Opts.Taken->insert({From->getTerminator(), IntoBlock});
    for (const Instruction &I :
         make_range(From->getFirstNonPHIIt(), From->end())) {
      if (doesNothing(I))
        continue;
      Ops.clear();
      Constants.clear();
      Constants.reserve(I.getNumOperands());
      for (const Value *Operand : dataOperands(I))
        if (!isa<BasicBlock>(Operand))
          Ops.push_back(&Read(Operand));
      Out.Steps +=
          1 + I.getType()->getPrimitiveSizeInBits().getKnownMinValue() / 512;
      if (Out.Steps > Opts.StepLimit)
        Out.stop(Outcome::GaveUp,
                 "it did not finish in " + Twine(Opts.StepLimit) + " steps");
      if (Out.Steps >= NextLookAtClock) {
        NextLookAtClock = Out.Steps + StepsPerLookAtClock;
        if (Opts.Limit.hasPassed())
          Out.stop(Outcome::GaveUp, "time ran out");
      }
      if (!Out.isRunning())
        return {};
      if (isa<ReturnInst>(I))
        return Ops.empty() ? Datum() : *Ops.front();
      const auto *Call = dyn_cast<CallBase>(&I);
      if (isa<AssumeInst>(I))
        for (unsigned Index = 0; Index < Call->getNumOperandBundles(); ++Index)
          assume(Call->getOperandBundleAt(Index), Values);
      if (I.isTerminator() && !isa<InvokeInst>(I)) {
        Current = branch(I, Ops);
        continue;
      }
      const Datum *Target = Opts.Outside && Call &&
                                    !Call->getCalledFunction() &&
                                    !Call->isInlineAsm()
                                ? &Read(Call->getCalledOperand())
                                : nullptr;
      Datum Result = Call ? executeCall(*Call, Target, Ops) : execute(I, Ops);
      if (Opts.Taken && !Opts.IsCircuit && isa<CmpInst>(I))
        for (const Scalar &Lane : Result)
          Opts.Taken->insert({&I, Lane.Bits.isOne()});
      if (I.hasMetadataOtherThanDebugLoc())
        restrict(Restriction(I), Result);
      Values[&I] = std::move(Result);
      if (I.isTerminator())
        Current = I.getSuccessor(0);
    }
  }
  return {};
}

Datum Machine::call(const Function &F, SmallVector<Datum> Arguments) {
  if (Running.size() == MaxCallDepth)
    return Out.stop(Outcome::GaveUp, "it recurses too deeply");
  if (F.doesNotRecurse() && is_contained(make_first_range(Running), &F))
    return Out.stop(Outcome::Undefined, "a norecurse function recurses");
  for (auto [Arg, Value] : zip_equal(F.args(), Arguments))
    applyAttributes(F.getAttributes().getParamAttrs(Arg.getArgNo()), Value);

  // A global that comes in as an argument counts as the memory of an argument.
  const bool TakesPointers =
      !Running.empty() &&
      any_of(F.args(), [](auto &Arg) { return Arg.getType()->isPointerTy(); });
  SaveAndRestore Rights(Objects.RightsToGlobals);
  if (!TakesPointers)
    Objects.RightsToGlobals &= rightsToGlobals(F);
  SaveAndRestore Outer(Restricted);
  for (auto [Arg, Value] : zip_equal(F.args(), Arguments))
    if (!Running.empty() && Arg.hasNoAliasAttr())
      Restricted.push_back(Value[0].Object);
  Running.emplace_back(&F, Objects.size());
  Datum Result = runBody(F, Arguments);
  for (uint32_t Id = Running.pop_back_val().second; Id < Objects.size(); ++Id)
    Objects.release(Id);

  if (F.doesNotReturn())
    Out.stop(Outcome::Undefined, "a noreturn function returns");
  applyAttributes(F.getAttributes().getRetAttrs(), Result);
  for (auto [Arg, Value] : zip_equal(F.args(), Arguments))
    for (auto [Given, Lane] : zip(Value, Result))
      if (Arg.hasReturnedAttr() && Arg.getType() == F.getReturnType() &&
          Lane.State == Scalar::Defined &&
          (Given.State == Scalar::Poison || Given.Bits != Lane.Bits))
        Out.stop(Outcome::Undefined,
                 "it does not return its 'returned' argument");
  return Result;
}

Outcome Machine::run(const Signature &Parameters, const InputVector &Inputs) {
  SmallVector<uint32_t> Ids;
  for (auto [Index, P] : enumerate(Parameters))
    Ids.push_back(Index < Top.arg_size() ? 1 + Index
                                         : objectOfGlobal(P.globalName()));
  placeMemory(Parameters, Inputs, Ids);
  if (Opts.Outside) {
    for (auto [P, Id] : zip_equal(Parameters, Ids))
      if (P.MayAlias)
        Shared.push_back({P.Name, Objects.addressOf(Id)});
    for (size_t Index = 0; Index < Opts.Outside->Blocks.size(); ++Index)
      placeBlock(Index);
  }

  SmallVector<Datum> Arguments;
  for (auto [Arg, P, Input, Id] : zip(Top.args(), Parameters, Inputs, Ids))
    Arguments.push_back(P.IsMemory
                            ? Datum{Objects.addressOf(Input.IsNull ? 0 : Id)}
                            : ofInput(Arg, Input));
  Out.Result = call(Top, std::move(Arguments));
  noteEscape(Out.Result);
  if (Opts.Outside && Out.isRunning())
    noteReachableMemory();

  for (auto [Index, Name] : enumerate(Opts.GlobalNames))
    if (const GlobalVariable *Global = Top.getParent()->getNamedGlobal(Name);
        Out.isRunning() && Global && !Global->isConstant() &&
        Global->hasDefinitiveInitializer() &&
        !is_contained(Ids, FirstGlobal + Index))
      if (Object *Own =
              Objects.objectOf(Objects.addressOf(FirstGlobal + Index)))
        Out.Memory["@" + Name.str()] = std::move(Own->Bytes);
  for (auto [P, Id] : zip_equal(Parameters, Ids)) {
    Object &Own = Objects[Id];
    if (P.IsOutput)
      Out.Memory[P.Name] = std::move(Own.Bytes);
    // Code that looks at an address may have a way of its own for each case.
    if (Own.IsExposed)
      Own.Used.Alignment = 1 << 12;
    Out.Footprints.push_back(Own.Used);
  }
  return std::move(Out);
}

std::vector<StringRef> usedGlobalNames(ArrayRef<const Function *> Functions) {
  std::vector<StringRef> Names;
  for (const Function *F : Functions)
    for (const GlobalValue *Global : reachableGlobals(*F))
      Names.push_back(Global->getName());
  sort(Names);
  Names.erase(std::unique(Names.begin(), Names.end()), Names.end());
  return Names;
}

Outcome interpret(const Function &F, const Signature &Parameters,
                  const InputVector &Inputs, const RunOptions &Opts) {
  return Machine(F, Opts).run(Parameters, Inputs);
}

} // namespace igef
