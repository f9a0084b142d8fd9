//===- Executor.cpp - All paths through a function, on signals ------------===//

#include "Executor.h"
#include "Refusal.h"
#include "StepCost.h"
#include "igef/Datapath/RunRecord.h"
#include "igef/Lowering/Paths.h"
#include "igef/Support/Error.h"
#include "igef/Synth/LoopBounds.h"

#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {

/// How often a loop may go round while the inputs decide whether it does.
constexpr unsigned MaxOpenRounds = 4096;
/// After these, the solver is asked ever less often whether it can go on.
constexpr unsigned AlwaysAskedRounds = 128;
/// As many instructions may run as there may be gates, but at least these.
constexpr uint64_t MinSteps = 100'000;

struct Executor::Call {
  explicit Call(BlockOrder &Order) : Order(Order) {}

  /// All that holds on \p Here.
  Bits conditionsOn(const Path &Here) const {
    Bits All = Conditions;
    append_range(All, Here.Conditions);
    return All;
  }

  BlockOrder &Order;
  /// Those of the path that has made the call.
  Bits Conditions;
  Frame Values;
  /// By the block that they lead to; null for those that return.
  DenseMap<const BasicBlock *, std::vector<Path>> Waiting;
};

Executor::Executor(const Function &Top, const DelayModel &Model,
                   uint64_t MaxGates,
                   function_ref<void(const Twine &)> Progress, RunRecord *Hints)
    : Result{Datapath(Model)},
      Eval(Top.getDataLayout(), Result.Logic, MaxGates), Top(Top),
      D(Result.Logic), MaxGates(MaxGates), Progress(Progress), Hints(Hints) {
  if (Hints)
    D.Calls.emplace();
  Current = Top.getEntryBlock().getTerminator();
  for (const Instruction &I : Top.getEntryBlock())
    if (I.getDebugLoc() && !isInert(I)) {
      Current = &I;
      break;
    }
}

Error Executor::endless(const Loop &L) {
  Current = &loopTest(L);
  // The calls that were made inside the loop are not to blame.
  while (!Sites.empty() &&
         Sites.back()->getCalledFunction() != Current->getFunction())
    Sites.pop_back();
  if (L.hasNoExitBlocks())
    return makeError("this loop never ends; give it an exit and a fixed bound");
  LoopWithoutBound = L.getHeader();
  return makeError(
      "no bound was found for this loop, whose rounds the inputs decide; give "
      "it one with --loop-bound=N, or write a fixed bound and a 'break'");
}

const Instruction &Executor::ownInstruction() const {
  const Instruction *Own = Current;
  for (const Instruction *Site : reverse(Sites))
    if (!SourceLine::isKnownFor(*Own))
      Own = Site;
  return SourceLine::isKnownFor(*Own) ? *Own : *Current;
}

bool Executor::hasAssumed() const {
  return Assuming.contains({&ownInstruction(), Current});
}

void Executor::assume(const Twine &Claim, const Twine &Warning) {
  Assuming.insert({&ownInstruction(), Current});
  Result.Assumptions.insert(
      {SourceLine::of(ownInstruction()), Claim.str(), Warning.str()});
}

void Executor::assumeWithin(Storage::Overrun Missed) {
  if (Missed.Parameter.empty())
    return assume("the index is within its array");
  const std::string Length =
      ("the declared length of '" + Missed.Parameter + "'").str();
  // C allows it, if the caller passes a longer array.
  assume("the index is within " + Length,
         Missed.IsCertain
             ? "this access is beyond " + Length +
                   ", so the netlist is only for inputs that do not come to it"
             : "");
}

/// An index such as `i % 10` needs no assumption.
void Executor::noteRemainder(const Instruction &I, const LaneBits &Value) {
  const auto *Divisor =
      I.getOpcode() == Instruction::URem || I.getOpcode() == Instruction::SRem
          ? dyn_cast<ConstantInt>(I.getOperand(1))
          : nullptr;
  if (!Divisor || !Divisor->getValue().isStrictlyPositive() ||
      !Divisor->getValue().isIntN(64) || !Value.front().back().isZero())
    return;
  for (GuardSolver *Solver : {&Checks, &Eval.Memory.Bounds})
    Solver->knowAtMost(Value.front(), Divisor->getZExtValue() - 1);
}

Error Executor::locate(Error Cause) const {
  const SourceLine Line = SourceLine::of(ownInstruction()),
                   Inner = SourceLine::innermost(*Current);
  const std::string Trail = Inner.Line && Inner.File != Line.File
                                ? " (in a library, at " + Inner.str() + ")"
                                : "";
  return handleErrors(
      std::move(Cause), [&](const ErrorInfoBase &Info) -> Error {
        const std::string Text = Line.str() + ": " + Info.message() + Trail;
        if (LoopWithoutBound)
          return make_error<NoLoopBound>(Text, *LoopWithoutBound);
        return createStringError(Info.convertToErrorCode(), Text);
      });
}

/// Notes where we are, and holds the limits.
Error Executor::count(const Instruction &I) {
  if (D.size() > MaxGates)
    return OpenLoop
               ? endless(*OpenLoop)
               : makeError("here the circuit passes the limit of about " +
                           Twine(MaxGates) +
                           " gates; make it smaller, or raise --max-gates");
  Current = &I;
  Steps += 1 + I.getType()->getPrimitiveSizeInBits().getKnownMinValue() / 128;
  if (Steps + Eval.Memory.work() / 256 > std::max(MinSteps, MaxGates))
    return LongLoop
               ? endless(*LongLoop)
               : makeError(
                     "this loop has not ended after " + Twine(Steps) +
                     " steps; give it a smaller bound, or raise --max-gates");
  if (Steps >= NextProgress) {
    NextProgress = Steps + 16384;
    Progress("unrolling: about " + Twine(D.size()) + " gates");
  }
  chargeTo(I);
  return Error::success();
}

void Executor::chargeTo(const Instruction &I) {
  auto [Origin, IsNew] = OriginOf.try_emplace(&I);
  if (IsNew) {
    SourceLine Line = SourceLine::of(I);
    Origin->second = OriginByName.try_emplace(Line.str(), Result.Origins.size())
                         .first->second;
    if (Origin->second == Result.Origins.size()) {
      Result.Origins.push_back(std::move(Line));
      if (Hints)
        Hints->Sources.push_back(&I);
    }
  }
  D.Gates.setOrigin(Origin->second);
}

void Executor::record(const Instruction &I, const Call &Now) {
  if (Hints)
    Hints->Steps[{&I, When}] = {
        Now.Values.lookup(&I),
        uint32_t(std::exchange(RecordedCalls, D.Calls->size())),
        uint32_t(D.Calls->size())};
}

/// Returns whether the path goes on.
Expected<bool> Executor::step(Call &Now, const Instruction &I, Path &Here) {
  const auto *Site = dyn_cast<CallBase>(&I);
  const Function *Callee = Site ? Eval.calleeOf(*Site, Now.Values) : nullptr;
  SaveAndRestore Try(IsInTry, IsInTry || (Site && isCaught(*Site)));
  // What fails an assertion is no input that the circuit has to serve.
  if (Callee && isFailedCheck(*Callee)) {
    if (IsInTry && !Site->doesNotThrow() &&
        Guards.isPossible(Now.conditionsOn(Here)))
      return makeError("an exception from here may be caught, which a circuit "
                       "cannot do; test for the case with an 'if'");
    // A loop bound has a check of its own.
    if (!Callee->getName().starts_with(LoopOverrun) && !hasAssumed() &&
        Checks.isPossible(Now.conditionsOn(Here)))
      assume(claimAgainst(*Site, *Callee));
    return false;
  }
  // What no input comes to does no harm, and that is how recursion ends.
  const bool Recurses =
      Callee && (Callee == &Top || any_of(Sites, [&](const CallBase *Outer) {
                   return Outer->getCalledFunction() == Callee;
                 }));
  if (Eval.foldAhead(I, Now.Values))
    return true;
  const std::string Refusal = whyRefused(I, Callee, Recurses, Sites.size());
  if ((Recurses || !Refusal.empty()) &&
      !Guards.isPossible(Now.conditionsOn(Here)))
    return false;
  if (!Refusal.empty())
    return makeError(Refusal);

  SmallVector<LaneBits, 3> Operands;
  for (const Use &Operand : dataOperands(I))
    if (!Operand->getType()->isMetadataTy())
      if (Error E = Eval.valueOf(Operand, Now.Values)
                        .moveInto(Operands.emplace_back()))
        return E;
  for (const LaneBits &Operand : Operands)
    Steps += copySteps(Operand);
  Storage &Memory = Eval.Memory;
  if (I.mayReadOrWriteMemory() || Callee ||
      (isa<ICmpInst, BinaryOperator>(I) && hasAddress(I, Operands)))
    Memory.Conditions = Now.conditionsOn(Here);
  if (!Callee || Callee->isIntrinsic()) {
    const uint64_t Size = D.size();
    Memory.WatchesBounds = I.mayReadOrWriteMemory() && !hasAssumed();
    Error E = Eval.evaluate(I, Operands, Here.Memory).moveInto(Now.Values[&I]);
    // Work that makes no gates has no other limit.
    if (D.size() == Size && !I.mayReadOrWriteMemory())
      Steps += idleSteps(I, Operands);
    for (Storage::Overrun Missed : std::exchange(Memory.Overruns, {}))
      assumeWithin(Missed);
    if (std::exchange(Memory.IsDeadEnd, false) ||
        (E && isa<MemMoveInst>(I) && !Guards.isPossible(Memory.Conditions)))
      return !errorToBool(std::move(E));
    if (E)
      return E;
    noteRemainder(I, Now.Values[&I]);
    return true;
  }

  for (auto [Index, Operand] : enumerate(Operands))
    if (Site->isByValArgument(Index))
      if (Error E = Eval.copyOf(Operand.front(), Site->getParamByValType(Index),
                                Here.Memory)
                        .moveInto(Operand.front()))
        return E;
  SaveAndRestore Inside(When, within(When, &I));
  Sites.push_back(Site);
  Expected<std::optional<Path>> End =
      call(*Callee, Operands, {{}, std::move(Here.Memory)});
  if (!End)
    return End.takeError();
  Sites.pop_back();
  if (*End) {
    Here.Memory = std::move((*End)->Memory);
    Now.Values[&I] = std::move((*End)->Values);
  }
  return End->has_value();
}

Path Executor::join(std::vector<Path> Paths) {
  return joinPaths(
      D, std::move(Paths), [&](Signal IsEarly, Path &Early, const Path &Late) {
        Early.Memory = Eval.Memory.merge(IsEarly, Early.Memory, Late.Memory);
        for (auto [One, Zero] : zip_equal(Early.Values, Late.Values))
          One = selectLane(D, IsEarly, One, Zero);
      });
}

Error Executor::leave(Call &Now, const Instruction &Exit, Path Here) {
  const auto *Return = dyn_cast<ReturnInst>(&Exit);
  const Value *Read = Return ? Return->getReturnValue() : conditionOf(Exit);
  LaneBits Operand;
  if (Read)
    if (Error E = Eval.valueOf(Read, Now.Values).moveInto(Operand))
      return E;
  if (Return) {
    Here.Values = std::move(Operand);
    Now.Waiting[nullptr].push_back(std::move(Here));
    return Error::success();
  }
  if (isa<UnreachableInst>(Exit))
    return Error::success();
  if (!isa<BranchInst, SwitchInst, InvokeInst>(Exit))
    return makeError(Twine("'") + Exit.getOpcodeName() +
                     "' cannot become a circuit; use 'if' or 'switch'");

  // A branch has no use for the tag of an address.
  const Bits Steering =
      Read ? resize(Operand.front(), Read->getType()->getIntegerBitWidth())
           : Bits();
  for (auto &[To, Conditions] :
       findWaysOut(D, Exit, Steering, Here.Conditions)) {
    Path Next{std::move(Conditions), Here.Memory};
    for (const PHINode &Phi : To->phis()) {
      Expected<LaneBits> Brought = Eval.valueOf(
          Phi.getIncomingValueForBlock(Exit.getParent()), Now.Values);
      if (!Brought)
        return Brought.takeError();
      append_range(Next.Values, *Brought);
    }
    Steps += Next.Conditions.size() / 64 + copySteps(Next.Values);
    Now.Waiting[To].push_back(std::move(Next));
  }
  return Error::success();
}

Error Executor::runBlock(Call &Now, const BasicBlock &Block) {
  std::vector<Path> Paths = std::exchange(Now.Waiting[&Block], {});
  if (Paths.empty())
    return Error::success();
  // The multiplexers belong to the branch at which the paths have parted.
  if (const DomTreeNode *Fork = Now.Order.Dominators.getNode(&Block)->getIDom();
      Fork && Paths.size() > 1)
    chargeTo(*Fork->getBlock()->getTerminator());
  Path Here = join(std::move(Paths));
  const Bits *Next = Here.Values.data();
  for (const PHINode &Phi : Block.phis()) {
    Now.Values[&Phi].assign(Next, Next + countLanes(Phi.getType()));
    Next += countLanes(Phi.getType());
    record(Phi, Now);
  }
  Here.Values.clear();

  for (const Instruction &I : Block) {
    if (isa<PHINode, AssumeInst>(I) || isInert(I))
      continue;
    if (Error E = count(I))
      return E;
    if (!I.isTerminator() || isa<InvokeInst>(I))
      if (Expected<bool> GoesOn = step(Now, I, Here); !GoesOn || !*GoesOn)
        return GoesOn.takeError();
    record(I, Now);
  }
  return leave(Now, *Block.getTerminator(), std::move(Here));
}

Error Executor::runLoop(Call &Now, const Loop *L) {
  const Loop *const OpenBefore = OpenLoop;
  Bits Conditions;
  if (L && !Now.Waiting[L->getHeader()].empty())
    Conditions = Now.Waiting[L->getHeader()].front().Conditions;
  const Occasion Outer = When;
  SaveAndRestore Restore(When);
  SaveAndRestore RestoreLong(LongLoop);
  for (unsigned Round = 0, OpenRounds = 0;; ++Round) {
    if (L)
      When = within(Outer, L->getHeader(), Round);
    for (const BasicBlock *Block : Now.Order.Blocks[L]) {
      const Loop *Own = Now.Order.Loops.getLoopFor(Block);
      if (Error E = Own == L ? runBlock(Now, *Block) : runLoop(Now, Own))
        return E;
    }
    if (!L)
      break;
    // Each round that the inputs have a say in adds a condition.
    std::vector<Path> &Again = Now.Waiting[L->getHeader()];
    if (!Again.empty() && Again.front().Conditions != Conditions) {
      Conditions = Again.front().Conditions;
      ++OpenRounds;
      if (OpenRounds <= AlwaysAskedRounds || isPowerOf2_32(OpenRounds))
        erase_if(Again, [&](const Path &P) {
          return !Guards.isPossible(Now.conditionsOn(P));
        });
      // If they decide its only exit, it is likely to blame for any excess.
      if (OpenRounds > 8 && L->getExitingBlock())
        OpenLoop = L;
    }
    if (L->hasNoExitBlocks())
      erase_if(Again, [&](const Path &P) {
        return !Guards.isPossible(Now.conditionsOn(P));
      });
    if (Again.empty())
      break;
    if (OpenRounds > MaxOpenRounds || L->hasNoExitBlocks())
      return endless(*L);
    if (OpenRounds > 0 && Round > OpenRounds + AlwaysAskedRounds)
      LongLoop = L;
  }
  OpenLoop = OpenBefore;
  return Error::success();
}

/// Nothing if \p F never returns.
Expected<std::optional<Path>>
Executor::call(const Function &F, ArrayRef<LaneBits> Arguments, Path Start) {
  Call Now{Orders.try_emplace(&F, F).first->second};
  Now.Conditions = Eval.Memory.Conditions;
  for (auto [Arg, Value] : zip(F.args(), Arguments))
    Now.Values[&Arg] = Value;
  Now.Waiting[&F.getEntryBlock()].push_back(std::move(Start));
  if (Error E = runLoop(Now, nullptr))
    return E;

  for (const BasicBlock &Block : F)
    if (!Now.Waiting[&Block].empty()) {
      Current = Block.getTerminator();
      return makeError(
          "a goto leads into the middle of this loop; give the loop one entry");
    }
  if (Now.Waiting[nullptr].empty())
    return std::nullopt;
  Path End = join(std::move(Now.Waiting[nullptr]));
  for (const Instruction &I : F.getEntryBlock())
    if (auto Local = Now.Values.find(&I);
        isa<AllocaInst>(I) && Local != Now.Values.end())
      Eval.Memory.release(End.Memory, Eval.addressIn(Local->second.front()));
  return End;
}

Expected<Path> Executor::run(ArrayRef<LaneBits> Arguments) {
  Expected<std::optional<Path>> End = call(Top, Arguments, {});
  if (!End)
    return locate(End.takeError());
  if (!*End)
    return locate(makeError(
        "the function never returns, or its behaviour is always undefined"));
  return std::move(**End);
}

} // namespace igef
