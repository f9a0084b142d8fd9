//===- ArrivalAnalysis.cpp - When each bit is ready -----------------------===//

#include "igef/Analysis/ArrivalAnalysis.h"
#include "Transfer.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Network/PrefixNetwork.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/ModuleSlotTracker.h"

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

/// When it is known which way the branch that ends \p Block goes.
static Time decisionTime(const BasicBlock &Block, const ArrivalInfo &Arrivals) {
  const Instruction *Exit = Block.getTerminator();
  const Value *Condition = nullptr;
  if (const auto *Switch = dyn_cast<SwitchInst>(Exit))
    Condition = Switch->getCondition();
  else if (const auto *Branch = dyn_cast<BranchInst>(Exit);
           Branch && Branch->isConditional())
    Condition = Branch->getCondition();
  if (!Condition || !timedWidth(Condition->getType()))
    return 0;
  return std::max(latest(Arrivals[Condition]), Time(0));
}

/// A phi is a tree of multiplexers, steered by the branches that lead to it.
/// Empty at the head of a loop, where it is a register.
static Profile mergePaths(const PHINode &Phi, const ArrivalInfo &Arrivals,
                          const ArrivalModel &Model,
                          const DominatorTree &Dominators,
                          const SmallPtrSetImpl<const BasicBlock *> &Done) {
  SmallSetVector<const Value *, 4> Choices;
  Time Select = decisionTime(
      *Dominators[Phi.getParent()]->getIDom()->getBlock(), Arrivals);
  for (const BasicBlock *From : Phi.blocks()) {
    if (!Dominators.isReachableFromEntry(From))
      continue;
    if (!Done.contains(From))
      return {};
    Select = std::max(Select, decisionTime(*From, Arrivals));
  }
  for (auto [From, Incoming] : zip_equal(Phi.blocks(), Phi.incoming_values()))
    if (Done.contains(From))
      Choices.insert(Incoming);

  std::vector<Profile> Queue;
  for (const Value *Choice : Choices)
    Queue.push_back(Arrivals[Choice]);
  for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2)
    Queue.push_back(Model.mux(Select, Queue[Next], Queue[Next + 1]));
  return Queue.back();
}

/// Times the results of a call to a network as if the network stood in its
/// place.
void ArrivalInfo::followNetwork(const CallInst &Call, const DelayModel &Delays,
                                unsigned CallDepth) {
  Function &Network = *Call.getCalledFunction();
  const auto *Exit = dyn_cast<ReturnInst>(Network.back().getTerminator());
  if (!Exit || !Exit->getReturnValue())
    return;
  ArrivalInfo Inside;
  for (auto [Parameter, Argument] : zip(Network.args(), Call.args()))
    if (timedWidth(Argument->getType()))
      Inside.Profiles[&Parameter] = (*this)[Argument];
  Inside.propagate(Network, DominatorTree(Network), Delays, nullptr,
                   CallDepth + 1);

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

static bool callsNetwork(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && Callee->hasFnAttribute(NetworkAttribute) &&
         !Callee->isDeclaration();
}

ArrivalInfo::ArrivalInfo(Function &F, const DominatorTree &Dominators,
                         const DelayModel &Delays, const GivenArrivals &Given,
                         Refiner Refine) {
  for (const auto &[V, Times] : Given)
    Profiles[V].assign(Times.begin(), Times.end());
  propagate(F, Dominators, Delays, Refine, /*CallDepth=*/0);
}

void ArrivalInfo::propagate(Function &F, const DominatorTree &Dominators,
                            const DelayModel &Delays, Refiner Refine,
                            unsigned CallDepth) {
  // Reverse post-order needs no recursion, and skips unreachable cycles.
  ArrivalModel Model(Delays);
  SmallPtrSet<const BasicBlock *, 16> Done;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
    for (Instruction &I : *Block) {
      // The pass nests its networks two deep at most.
      if (CallDepth < 2 && callsNetwork(I))
        followNetwork(cast<CallInst>(I), Delays, CallDepth);
      if (!timedWidth(I.getType()) || Profiles.contains(&I))
        continue;
      const auto *Phi = dyn_cast<PHINode>(&I);
      Profile Word = Phi ? mergePaths(*Phi, *this, Model, Dominators, Done)
                         : transfer(I, *this, Model);
      if (Word.empty())
        continue;
      if (Refine)
        Refine(I, Word, *this);
      Profiles[&I] = std::move(Word);
    }
    Done.insert(Block);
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
  return {F, Analyses.getResult<DominatorTreeAnalysis>(F), Model, *Given};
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
