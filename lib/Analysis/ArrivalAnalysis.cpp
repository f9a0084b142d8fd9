//===- ArrivalAnalysis.cpp - When each bit is ready -----------------------===//

#include "igef/Analysis/ArrivalAnalysis.h"
#include "LocalArrays.h"
#include "Transfer.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Network/PrefixNetwork.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/ModuleSlotTracker.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {

unsigned timedWidth(const Type *Ty) {
  if (const auto *Vector = dyn_cast<FixedVectorType>(Ty)) {
    const uint64_t Width = uint64_t(Vector->getNumElements()) *
                           timedWidth(Vector->getElementType());
    return Width <= MaxNetworkWidth ? Width : 0;
  }
  const auto *Pair = dyn_cast<StructType>(Ty);
  bool HasFlag = Pair && Pair->getNumElements() == 2 &&
                 Pair->getElementType(1)->isIntegerTy(1);
  const auto *Integer =
      dyn_cast<IntegerType>(HasFlag ? Pair->getElementType(0) : Ty);
  return Integer && Integer->getBitWidth() <= MaxNetworkWidth
             ? Integer->getBitWidth() + HasFlag
             : 0;
}

/// What does not change when times do.
struct ArrivalInfo::Structure {
  Structure(Function &F, const DominatorTree &Dominators, CalleeTimes &Callees)
      : Dominators(Dominators), Callees(Callees), Model(Callees.model()) {
    append_range(Blocks, ReversePostOrderTraversal<Function *>(&F));
    for (auto [Rank, Block] : enumerate(Blocks))
      Ranks[Block] = Rank;
    Arrays = findArrayReads(Blocks);
  }

  /// The values that \p Phi chooses among, and the conditions of the branches
  /// that steer it. There are none at the head of a loop: that is a register.
  struct Choice {
    SmallSetVector<Value *, 4> Values, Conditions;
  };
  Choice choiceOf(const PHINode &Phi) const;

  const DominatorTree &Dominators;
  CalleeTimes &Callees;
  const ArrivalModel Model;
  /// Reverse post-order needs no recursion, and skips unreachable cycles.
  std::vector<BasicBlock *> Blocks;
  DenseMap<const BasicBlock *, unsigned> Ranks;
  DenseMap<const Instruction *, ArrayRead> Arrays;
  SmallPtrSet<const Value *, 4> Given;
};

ArrivalInfo::Structure::Choice
ArrivalInfo::Structure::choiceOf(const PHINode &Phi) const {
  Choice Result;
  auto Steer = [&](const BasicBlock &Block) {
    if (Value *Condition = conditionOf(*Block.getTerminator());
        Condition && timedWidth(Condition->getType()))
      Result.Conditions.insert(Condition);
  };
  Steer(*Dominators[Phi.getParent()]->getIDom()->getBlock());
  for (auto [From, Incoming] : zip_equal(Phi.blocks(), Phi.incoming_values())) {
    if (!Ranks.contains(From))
      continue;
    if (Ranks.at(From) >= Ranks.at(Phi.getParent()))
      return {};
    Steer(*From);
    Result.Values.insert(Incoming);
  }
  return Result;
}

static Time latestOf(ArrayRef<Value *> Values, const ArrivalInfo &Arrivals) {
  Time Latest = 0;
  for (const Value *V : Values)
    if (timedWidth(V->getType()))
      Latest = std::max(Latest, latest(Arrivals[V]));
  return Latest;
}

/// A tree of multiplexers over \p Values. Empty if there are none.
static Profile chooseAmong(ArrayRef<Value *> Values, Time Select,
                           const ArrivalInfo &Arrivals,
                           const ArrivalModel &Model) {
  std::vector<Profile> Queue;
  for (const Value *Choice : Values)
    Queue.push_back(Arrivals[Choice]);
  for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2)
    Queue.push_back(Model.mux(Select, Queue[Next], Queue[Next + 1]));
  return Queue.empty() ? Profile() : Queue.back();
}

static Profile timeArrayRead(const Instruction &Load, const ArrayRead &Read,
                             const ArrivalInfo &Arrivals,
                             const DelayModel &Model) {
  Profile Word(timedWidth(Load.getType()), latestOf(Read.Indices, Arrivals));
  for (Value *Stored : Read.Stored) {
    const Profile Own = Stored->getType() == Load.getType()
                            ? Arrivals[Stored]
                            : Profile(Word.size(), latestOf(Stored, Arrivals));
    for (auto [Bit, Other] : zip_equal(Word, Own))
      Bit = std::max(Bit.time(), Other.time());
  }
  for (BitArrival &Bit : Word)
    Bit = Bit.time() + Model.mux() * Read.Multiplexers;
  return Word;
}

/// The function that \p I calls, if its body is in the module.
static Function *definedCallee(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && !Callee->isDeclaration() ? Callee : nullptr;
}

static bool callsNetwork(const Instruction &I) {
  const Function *Callee = definedCallee(I);
  return Callee && isa<CallInst>(I) && Callee->hasFnAttribute(NetworkAttribute);
}

CalleeTimes::Summary CalleeTimes::of(Function &Callee) {
  constexpr unsigned MaxNesting = 16;
  // The empty entry also ends a recursion.
  if (Nesting == MaxNesting || !timedWidth(Callee.getReturnType()) ||
      !Known.insert({&Callee, {}}).second)
    return Known.lookup(&Callee);
  const SaveAndRestore Deeper(Nesting, Nesting + 1);
  const DominatorTree Dominators(Callee);
  // A bad annotation is reported when the callee's own turn comes.
  const ArrivalInfo Inside(
      Callee, Dominators, *this,
      expectedToOptional(readGivenArrivals(Callee)).value_or(GivenArrivals()));

  Summary Found{Profile(timedWidth(Callee.getReturnType())), {}};
  SetVector<Value *> Cone;
  for (BasicBlock &Block : Callee)
    if (auto *Exit = dyn_cast<ReturnInst>(Block.getTerminator());
        Exit && Dominators.isReachableFromEntry(&Block)) {
      Cone.insert(Exit->getReturnValue());
      for (auto [Bit, Own] :
           zip_equal(Found.Result, Inside[Exit->getReturnValue()]))
        Bit = std::max(Bit.time(), Own.time());
    }
  for (size_t Next = 0; Next < Cone.size(); ++Next)
    if (const auto *Parameter = dyn_cast<Argument>(Cone[Next]))
      Found.Arguments.push_back(Parameter->getArgNo());
    else if (auto *I = dyn_cast<Instruction>(Cone[Next]))
      for (Value *Source : Inside.sourcesOf(*I))
        Cone.insert(Source);
  return Known[&Callee] = Found;
}

SmallVector<Value *, 4> ArrivalInfo::sourcesOf(Instruction &I) const {
  SmallVector<Value *, 4> Sources;
  if (const auto *Phi = dyn_cast<PHINode>(&I)) {
    const Structure::Choice Ways = Code->choiceOf(*Phi);
    append_range(Sources, concat<Value *const>(Ways.Values, Ways.Conditions));
  } else if (auto Read = Code->Arrays.find(&I); Read != Code->Arrays.end()) {
    append_range(Sources, concat<Value *const>(Read->second.Stored,
                                               Read->second.Indices));
  } else if (!isa<LoadInst>(I)) {
    append_range(Sources, I.operand_values());
  }
  return Sources;
}

/// Empty if paths start at \p I.
Profile ArrivalInfo::estimate(Instruction &I) const {
  if (!timedWidth(I.getType()) || Code->Given.contains(&I))
    return {};
  // The results of a network get their times at its call.
  if (const auto *Part = dyn_cast<ExtractValueInst>(&I))
    if (const auto *Call = dyn_cast<CallInst>(Part->getAggregateOperand());
        Call && callsNetwork(*Call))
      return {};
  if (const auto *Phi = dyn_cast<PHINode>(&I)) {
    const Structure::Choice Ways = Code->choiceOf(*Phi);
    return chooseAmong(Ways.Values.getArrayRef(),
                       latestOf(Ways.Conditions.getArrayRef(), *this), *this,
                       Code->Model);
  }
  if (auto Read = Code->Arrays.find(&I); Read != Code->Arrays.end())
    return timeArrayRead(I, Read->second, *this, Code->Model.delays());
  Function *Callee = definedCallee(I);
  if (!Callee)
    return transfer(I, *this, Code->Model);
  CalleeTimes::Summary Inside = Code->Callees.of(*Callee);
  Time Start = 0;
  for (unsigned Index : Inside.Arguments)
    Start = std::max(Start, latestOf(I.getOperand(Index), *this));
  for (BitArrival &Bit : Inside.Result)
    Bit = Bit.time() + Start;
  return std::move(Inside.Result);
}

void ArrivalInfo::update(Instruction &I) {
  if (callsNetwork(I))
    followNetwork(cast<CallInst>(I), /*CallDepth=*/0);
  else if (Profile Word = estimate(I); !Word.empty())
    Profiles[&I] = std::move(Word);
}

void ArrivalInfo::retime(const Value &V, ArrayRef<Time> Times) {
  Profile Word = (*this)[&V];
  for (auto [Bit, At] : zip(Word, Times))
    if (!Bit.isConstant())
      Bit = std::max(At, Time(0));
  Profiles[&V] = std::move(Word);
}

/// Times the results of a call to a network as if the network stood in its
/// place.
void ArrivalInfo::followNetwork(const CallInst &Call, unsigned CallDepth) {
  Function &Network = *Call.getCalledFunction();
  const auto *Exit = dyn_cast<ReturnInst>(Network.back().getTerminator());
  // The pass nests its networks two deep at most.
  if (CallDepth == 2 || !Exit || !Exit->getReturnValue())
    return;
  const DominatorTree Dominators(Network);
  ArrivalInfo Inside;
  Inside.Code = std::make_shared<Structure>(Network, Dominators, Code->Callees);
  for (auto [Parameter, Argument] : zip(Network.args(), Call.args()))
    if (timedWidth(Argument->getType()))
      Inside.Profiles[&Parameter] = (*this)[Argument];
  Inside.propagate(nullptr, CallDepth + 1);

  // Constant bits stay inside, since igef-check could not confirm them.
  auto Export = [&](const Value *Result, const Value *Inner) {
    if (Inner && timedWidth(Result->getType()))
      Profiles[Result] = withoutConstants(Inside[Inner]);
  };
  if (!Call.getType()->isStructTy())
    return Export(&Call, Exit->getReturnValue());
  DenseMap<unsigned, const Value *> Members;
  for (const auto *Insert = dyn_cast<InsertValueInst>(Exit->getReturnValue());
       Insert && Insert->getNumIndices() == 1;
       Insert = dyn_cast<InsertValueInst>(Insert->getAggregateOperand()))
    if (!Members.try_emplace(*Insert->idx_begin(), Insert->getOperand(1))
             .second)
      break;
  for (const User *U : Call.users())
    if (const auto *Part = dyn_cast<ExtractValueInst>(U);
        Part && Part->getNumIndices() == 1)
      Export(Part, Members.lookup(*Part->idx_begin()));
}

ArrivalInfo::ArrivalInfo(Function &F, const DominatorTree &Dominators,
                         CalleeTimes &Callees, const GivenArrivals &Given,
                         Refiner Refine) {
  const auto Own = std::make_shared<Structure>(F, Dominators, Callees);
  for (const auto &[V, Times] : Given) {
    Own->Given.insert(V);
    Profiles[V].assign(Times.begin(), Times.end());
  }
  Code = Own;
  propagate(Refine, /*CallDepth=*/0);
}

void ArrivalInfo::propagate(Refiner Refine, unsigned CallDepth) {
  for (BasicBlock *Block : Code->Blocks)
    for (Instruction &I : *Block)
      if (callsNetwork(I)) {
        followNetwork(cast<CallInst>(I), CallDepth);
      } else if (Profile Word = estimate(I); !Word.empty()) {
        if (Refine)
          Refine(I, Word, *this);
        Profiles[&I] = std::move(Word);
      }
}

Profile ArrivalInfo::operator[](const Value *V) const {
  if (SmallVector<const Constant *> Lanes;
      isa<Constant>(V) && V->getType()->isVectorTy() &&
      flattenConstant(cast<Constant>(V), Lanes)) {
    Profile Word;
    for (const Constant *Lane : Lanes)
      append_range(Word, (*this)[Lane]);
    return Word;
  }
  if (const auto *Literal = dyn_cast<ConstantInt>(V))
    return constantProfile(Literal->getValue());
  auto Found = Profiles.find(V);
  return Found != Profiles.end() ? Found->second
                                 : Profile(timedWidth(V->getType()));
}

void ArrivalInfo::print(raw_ostream &OS, const Function &F) const {
  ModuleSlotTracker Slots(F.getParent(), /*ShouldInitializeAllMetadata=*/false);
  Slots.incorporateFunction(F);
  auto Print = [&](const Value &V) {
    if (!timedWidth(V.getType()))
      return;
    V.printAsOperand(OS << "  ", /*PrintType=*/false, Slots);
    printProfile(OS << ": ", (*this)[&V]);
    OS << '\n';
  };
  OS << "Arrival times in '" << F.getName() << "', low bit first:\n";
  for_each(F.args(), Print);
  for_each(instructions(F), Print);
}

AnalysisKey ArrivalAnalysis::Key;

ArrivalInfo ArrivalAnalysis::run(Function &F,
                                 FunctionAnalysisManager &Analyses) {
  Expected<GivenArrivals> Given = readGivenArrivals(F);
  if (!Given) {
    F.getContext().emitError("igef: " + toString(Given.takeError()));
    return {};
  }
  return {F, Analyses.getResult<DominatorTreeAnalysis>(F), *Callees, *Given};
}

PreservedAnalyses ArrivalPrinterPass::run(Function &F,
                                          FunctionAnalysisManager &Analyses) {
  // Standard error is unbuffered.
  std::string Text;
  raw_string_ostream Buffer(Text);
  Analyses.getResult<ArrivalAnalysis>(F).print(Buffer, F);
  OS << Text;
  return PreservedAnalyses::all();
}

} // namespace igef
