//===- Encoder.cpp - Every path through a function at once ----------------===//

#include "Encoder.h"
#include "Unmodelled.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {

std::vector<Symbols> createInputs(Formula &F, const Function &Fn,
                                  const Signature &Parameters) {
  std::vector<Symbols> Inputs;
  for (auto [Index, P] : enumerate(Parameters)) {
    SmallVector<LaneType, 1> Lanes(P.Width / 8, {nullptr, 8, 0});
    if (!P.IsMemory)
      Lanes = *laneTypes(Fn.getArg(Index)->getType(), Fn.getDataLayout());
    Symbols &Input = Inputs.emplace_back();
    for (const LaneType &Lane : Lanes)
      Input.push_back({F.variables(Lane.Width),
                       P.PoisonParts ? F.variable(/*IsRare=*/true) : False});
  }
  return Inputs;
}

InputVector readInputs(ArrayRef<Symbols> Inputs,
                       function_ref<bool(Lit)> ValueOf) {
  InputVector Vector;
  for (const Symbols &Input : Inputs) {
    Lits Bits;
    for (const Symbol &Part : Input)
      append_range(Bits, Part.Bits);
    InputValue Value{APInt(Bits.size(), 0)};
    for (auto [Bit, L] : enumerate(Bits))
      Value.Bits.setBitVal(Bit, ValueOf(L));
    for (const Symbol &Part : Input)
      Value.Poison.push_back(ValueOf(Part.Poison));
    Vector.push_back(std::move(Value));
  }
  return Vector;
}

Symbols Encoder::fail(const Twine &Why) {
  if (Failure.empty())
    Failure = Why.str();
  return {};
}

void Encoder::undefinedIf(Lit Condition) {
  Result.Undefined = F.either(Result.Undefined, F.both(Reached, Condition));
}

void Encoder::doubt(Lit Condition, const Twine &Why) {
  if (Condition != False)
    Result.Doubts.push_back({F.both(isLive(), Condition), Current, Why.str()});
}

Symbols Encoder::read(const Value *V) {
  if (const auto *C = dyn_cast<Constant>(V))
    return ofConstant(*C);
  auto Found = Now->Values.find(V);
  if (Found == Now->Values.end())
    return fail("it has values that are not integers");
  if (const auto Last = Now->AfterLoop.find(V);
      Last != Now->AfterLoop.end() &&
      !Now->Order.Loops.getLoopFor(cast<Instruction>(V)->getParent())
           ->contains(Current))
    Found = Last;
  Symbols Value = Found->second;
  // Two readers would have to agree on an open value.
  if (!V->hasOneUse())
    for (Symbol &Lane : Value)
      Lane.IsOpen = False;
  return Value;
}

Lit Encoder::allOf(ArrayRef<Lit> Conditions) {
  Lit All = True;
  for (Lit Condition : Conditions)
    All = F.both(All, Condition);
  return All;
}

/// The two paths have their first \p Shared conditions in common.
void Encoder::joinInto(Path &Whole, const Path &Part, size_t Shared) {
  const Lit IsWhole = allOf(ArrayRef(Whole.Conditions).drop_front(Shared)),
            IsEither = F.either(
                IsWhole, allOf(ArrayRef(Part.Conditions).drop_front(Shared)));
  Whole.Conditions.resize(Shared);
  if (IsEither != True)
    Whole.Conditions.push_back(IsEither);
  Whole.Memory = Memory.choose(IsWhole, Whole.Memory, Part.Memory);
  for (auto [Own, Other] : zip_equal(Whole.Values, Part.Values))
    Own = Meaning.choose(IsWhole, Own, Other);
}

/// Those that parted last are joined first, so that their conditions cancel.
Encoder::Path Encoder::join(std::vector<Path> Paths) {
  stable_sort(Paths, [](const Path &A, const Path &B) {
    return A.Conditions < B.Conditions;
  });
  // How many conditions each shares with the one before.
  std::vector<size_t> Shared(Paths.size() + 1);
  for (size_t Index = 1; Index < Paths.size(); ++Index) {
    const Lits &A = Paths[Index - 1].Conditions, &B = Paths[Index].Conditions;
    Shared[Index] =
        std::mismatch(A.begin(), A.end(), B.begin(), B.end()).first - A.begin();
  }
  std::vector<size_t> Open;
  for (size_t Index = 0; Index < Paths.size(); ++Index) {
    Open.push_back(Index);
    for (; Open.size() > 1 && Shared[Open.back()] >= Shared[Index + 1];
         Open.pop_back())
      joinInto(Paths[Open.end()[-2]], Paths[Open.back()], Shared[Open.back()]);
  }
  return std::move(Paths.front());
}

void Encoder::follow(Path Taken) {
  Here = std::move(Taken);
  Reached = allOf(Here.Conditions);
}

void Encoder::leave(const Instruction &Exit) {
  auto Take = [&](unsigned Way, Lit Condition) {
    noteBranch(Exit, Way, Condition);
    if (Condition == False)
      return;
    const BasicBlock *To = Exit.getSuccessor(Way);
    Path Next = Here;
    if (Condition != True)
      Next.Conditions.push_back(Condition);
    for (const PHINode &Phi : To->phis())
      append_range(Next.Values,
                   read(Phi.getIncomingValueForBlock(Exit.getParent())));
    Now->Waiting[To].push_back(std::move(Next));
  };
  const auto *Switch = dyn_cast<SwitchInst>(&Exit);
  if (isa<ReturnInst>(Exit)) {
    if (Exit.getNumOperands())
      Here.Values = read(Exit.getOperand(0));
    const Function &Fn = *Exit.getFunction();
    undefinedIf(
        Meaning.restrict(Fn.getAttributes().getRetAttrs(), Here.Values));
    noteReturn(Fn, Here.Values);
    Now->Waiting[nullptr].push_back(std::move(Here));
  } else if (isa<UnreachableInst>(Exit)) {
    undefinedIf(True);
  } else if (!isa<BranchInst, SwitchInst, InvokeInst>(Exit)) {
    fail(Twine("it uses ") + Exit.getOpcodeName());
  } else if (isa<InvokeInst>(Exit) || Exit.getNumOperands() == 1) {
    Take(0, True);
  } else if (const Symbols Tested = read(Exit.getOperand(0)); !Tested.empty()) {
    const Lits &Word = Tested[0].Bits;
    if (!Tested[0].Objects.empty())
      fail("it branches on an address");
    undefinedIf(Tested[0].Poison);
    Lit Matched = Switch ? False : negate(Word[0]);
    if (!Switch)
      Take(1, Matched);
    else
      for (const auto &Case : Switch->cases()) {
        const Lit Matches = negate(Reference(F).differ(
            Word, literalsOf(Case.getCaseValue()->getValue())));
        Take(Case.getSuccessorIndex(), Matches);
        Matched = F.either(Matched, Matches);
      }
    Take(0, negate(Matched));
  }
}

/// The value of \p I, or nothing if the path ends there.
std::optional<Symbols> Encoder::step(const Instruction &I) {
  const auto *Site = dyn_cast<CallBase>(&I);
  const Function *Callee = Site ? Site->getCalledFunction() : nullptr;
  SaveAndRestore Try(IsInTry, IsInTry || (Site && isCaught(*Site)));
  if (Callee && isFailedCheck(*Callee)) {
    doubt(IsInTry && !Site->doesNotThrow(), "it may catch an exception");
    Lit &Stops = Result.Traps[describeTrap(*Site)];
    Stops = F.either(Stops, Reached);
    return std::nullopt;
  }
  if (Site && (!Callee || (Callee->isDeclaration() && !Callee->isIntrinsic()) ||
               Callee->isVarArg()))
    return callOutside(*Site);

  SmallVector<Symbols, 3> Operands;
  for (const Use &Operand : dataOperands(I)) {
    Operands.push_back(read(Operand));
    if (Site)
      undefinedIf(Meaning.restrict(
          Site->getAttributes().getParamAttrs(Operand.getOperandNo()),
          Operands.back()));
    if (Callee && Callee->getIntrinsicID() == Intrinsic::annotation)
      break;
  }
  if (!Failure.empty())
    return std::nullopt;

  std::optional<Symbols> Value;
  if (!Callee || Callee->isIntrinsic()) {
    Value = evaluate(I, Operands);
  } else {
    for (auto [Use, Operand] : zip_equal(Site->args(), Operands))
      if (Type *Ty = Site->getParamByValType(Use.getOperandNo())) {
        const Symbols Original = std::exchange(Operand, allocate(I, Ty, 1));
        if (!Operand.empty())
          writeBytes(Use, Operand[0],
                     readBytes(Use, Original[0], Layout->getTypeAllocSize(Ty)));
      }
    SaveAndRestore Inside(When, within(When, &I));
    const CallSite Here{&I, Caller};
    SaveAndRestore Deeper(Caller, &Here);
    Value = call(*Callee, Operands);
    Current = &I;
  }
  if (Value && Site)
    undefinedIf(Meaning.restrict(Site->getAttributes().getRetAttrs(), *Value));
  if (Value)
    undefinedIf(Meaning.restrict(Restriction(I), *Value));
  return Value;
}

/// A path that has left \p L must not see the values of a later round.
void Encoder::keepForLater(const Instruction &I, const Loop &L,
                           const Symbols &Value) {
  if (all_of(I.uses(), [&](const Use &U) {
        const auto *Reader = cast<Instruction>(U.getUser());
        const auto *Phi = dyn_cast<PHINode>(Reader);
        return L.contains(Phi ? Phi->getIncomingBlock(U) : Reader->getParent());
      }))
    return;
  const auto [Last, IsFirst] = Now->AfterLoop.try_emplace(&I, Value);
  if (!IsFirst)
    for (auto [Kept, Lane] : zip_equal(Last->second, Value))
      Kept = Meaning.choose(Reached, Lane, Kept);
}

void Encoder::runBlock(const BasicBlock &Block) {
  std::vector<Path> Paths = std::exchange(Now->Waiting[&Block], {});
  if (Paths.empty())
    return;
  follow(join(std::move(Paths)));
  const Symbols Brought = std::exchange(Here.Values, {});
  const Symbol *Next = Brought.data();

  for (const Instruction &I : Block) {
    if (doesNothing(I))
      continue;
    Current = &I;
    if (F.isFull())
      fail("it is too large for a formula");
    if (Limit.hasPassed())
      fail("time ran out");
    if (!Failure.empty() || !enter(I))
      return;
    std::optional<Symbols> Value = Symbols();
    if (isa<PHINode>(I)) {
      Value->assign(Next, Next + countLanes(I.getType()));
      Next += Value->size();
    } else if (I.isLifetimeStartOrEnd()) {
      markLifetime(cast<IntrinsicInst>(I));
    } else if (!I.isTerminator() || isa<InvokeInst>(I)) {
      Value = step(I);
    }
    if (!Value || !Failure.empty())
      return;
    if (!Value->empty())
      settle(I, *Value);
    if (const Loop *L = Now->Order.Loops.getLoopFor(&Block))
      keepForLater(I, *L, *Value);
    Now->Values[&I] = std::move(*Value);
  }
  leave(*Block.getTerminator());
}

/// Null stands for the whole function.
void Encoder::runLoop(const Loop *L) {
  const Occasion Outer = When;
  SaveAndRestore Restore(When);
  Lit Entered = False;
  for (unsigned Round = 0, Open = 0; Failure.empty(); ++Round) {
    if (L) {
      if (Now->Waiting[L->getHeader()].empty())
        return;
      Path Again = join(std::exchange(Now->Waiting[L->getHeader()], {}));
      Reached = allOf(Again.Conditions);
      OpenRounds = Open +=
          std::exchange(Entered, Reached) != Reached && Round > 0;
      if (!entersLoop())
        return;
      Now->Waiting[L->getHeader()].push_back(std::move(Again));
      When = within(Outer, L->getHeader(), Round);
    }
    for (const BasicBlock *Block : Now->Order.Blocks[L]) {
      const Loop *Own = Now->Order.Loops.getLoopFor(Block);
      if (Failure.empty())
        Own == L ? runBlock(*Block) : runLoop(Own);
    }
    if (!L)
      return;
  }
}

/// Goes on with the paths that return; nothing if there are none.
std::optional<Symbols> Encoder::call(const Function &Fn,
                                     ArrayRef<Symbols> Arguments) {
  if ((!IsForCircuit && is_contained(Running, &Fn)) ||
      Running.size() > MaxCallDepth)
    return fail("it is recursive");
  Frame Own(Orders.try_emplace(&Fn, Fn).first->second);
  SaveAndRestore Enter(Now, &Own);
  for (auto [Arg, Value] : zip(Fn.args(), Arguments))
    undefinedIf(
        Meaning.restrict(Fn.getAttributes().getParamAttrs(Arg.getArgNo()),
                         Own.Values[&Arg] = Value));
  Own.Waiting[&Fn.getEntryBlock()].push_back(std::move(Here));
  Running.push_back(&Fn);
  runLoop(nullptr);
  Running.pop_back();

  std::vector<Path> Returning = std::exchange(Own.Waiting[nullptr], {});
  if (any_of(Own.Waiting, [](const auto &To) { return !To.second.empty(); }))
    fail("it has a loop with two entries");
  if (Returning.empty() || !Failure.empty())
    return std::nullopt;
  follow(join(std::move(Returning)));
  // Its locals are of no more use, and would slow down every join.
  for (const Instruction &I : Fn.getEntryBlock())
    if (auto Local = Own.Values.find(&I);
        isa<AllocaInst>(I) && Local != Own.Values.end()) {
      const unsigned Id = Local->second[0].Objects[0].first;
      Here.Memory.erase(Id);
      for (SymbolicByte &Byte : Memory[Id].Initial)
        Byte.IsAbsent = True;
    }
  return std::exchange(Here.Values, {});
}

Expected<Behaviour> Encoder::encode(const Function &Fn,
                                    const Signature &Parameters,
                                    ArrayRef<Symbols> Inputs) {
  Layout = &Fn.getDataLayout();
  Current = Fn.getEntryBlock().getTerminator();
  SmallVector<Symbols> Arguments;
  // The object of a parameter has its index.
  for (auto [Index, P, Input] : enumerate(Parameters, Inputs)) {
    const bool IsStruct = Index < Fn.arg_size() &&
                          Fn.getArg(Index)->hasPointeeInMemoryValueAttr();
    SymbolicMemory::Object Given{
        SymbolicBytes(P.IsMemory ? P.Width / 8 : 0, {{Lits(8)}, True}),
        /*IsWhole=*/IsStruct, /*IsWritable=*/true, /*IsParameter=*/true};
    for (auto [Byte, Value] : zip(Given.Initial, Input))
      Byte = {Value};
    const unsigned Id = Memory.create(std::move(Given));
    if (P.globalName().empty())
      Arguments.push_back(P.IsMemory ? Symbols{addressOf(Id)} : Input);
    else if (const auto *Global =
                 Fn.getParent()->getNamedGlobal(P.globalName()))
      Globals[Global] = Id;
  }

  std::optional<Symbols> Returned = call(Fn, Arguments);
  if (F.isFull())
    fail("it is too large for a formula");
  if (!Failure.empty())
    return makeError(Failure);
  Result.Returns = Returned ? Reached : False;
  // A function that never returns still needs a result of the right shape.
  if (Returned)
    Result.Result = std::move(*Returned);
  else if (const auto Lanes = laneTypes(Fn.getReturnType(), *Layout))
    for (const LaneType &Lane : *Lanes)
      Result.Result.push_back({Lits(Lane.Width)});
  for (unsigned Id = 0; Id < Parameters.size(); ++Id)
    Result.Memory.push_back(Memory.contents(Here.Memory, Id));
  return std::move(Result);
}

} // namespace igef
