//===- DeadWays.cpp - Ways that the code above them rules out -------------===//

#include "DeadWays.h"
#include "Engines.h"
#include "Semantics.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxLocalNodes = 200'000, MaxLocalQuestions = 256,
                 LocalWindow = 16384;
constexpr unsigned MaxLocalDepth = 12;
constexpr int LocalConflicts = 300;

namespace {

/// The conditions of one function, over the values a little above them.
class LocalConditions {
public:
  explicit LocalConditions(const Function &Fn)
      : Dominators(const_cast<Function &>(Fn)) {}

  bool isImpossible(Way Choice, const Deadline &Limit);

private:
  Symbols valueOf(const Value &V, unsigned Depth);
  Lit conditionOf(Way Choice);

  DominatorTree Dominators;
  Formula F{1, MaxLocalNodes};
  DenseMap<const Value *, Symbols> Values;
};

} // namespace

/// Empty unless \p V is made of integers.
Symbols LocalConditions::valueOf(const Value &V, unsigned Depth) {
  if (const auto Known = Values.find(&V); Known != Values.end())
    return Known->second;
  if (!V.getType()->isIntOrIntVectorTy() || V.getType()->isScalableTy())
    return {};
  std::optional<Symbols> Value;
  const auto *I = dyn_cast<Instruction>(&V);
  if (isa<ConstantInt, ConstantDataVector, ConstantAggregateZero>(V)) {
    Value = Semantics::ofConstant(cast<Constant>(V), /*IsOld=*/true);
  } else if (Depth && isa_and_nonnull<BinaryOperator, CastInst, ICmpInst,
                                      SelectInst, MinMaxIntrinsic>(I)) {
    SmallVector<Symbols, 3> Operands;
    for (const Use &Operand : dataOperands(*I))
      Operands.push_back(valueOf(*Operand, Depth - 1));
    Lit Undefined = False;
    if (none_of(Operands,
                [](const Symbols &Operand) { return Operand.empty(); }))
      Value = Semantics(F).encode(*I, Operands, Undefined);
  }
  if (!Value)
    for (Symbol &Lane : Value.emplace(countLanes(V.getType())))
      Lane.Bits = F.variables(V.getType()->getScalarSizeInBits());
  return Values[&V] = std::move(*Value);
}

Lit LocalConditions::conditionOf(Way Choice) {
  const auto [I, Index] = Choice;
  if (Index == IntoBlock ||
      (I->isTerminator() &&
       (!isa<BranchInst, SwitchInst>(I) || I->getNumSuccessors() < 2)))
    return True;
  const Symbols Tested = valueOf(
      *(isa<CmpInst>(I) ? cast<Value>(I) : I->getOperand(0)), MaxLocalDepth);
  if (Tested.empty())
    return True;
  Lit Any = False;
  const auto *Switch = dyn_cast<SwitchInst>(I);
  if (!Switch) {
    for (const Symbol &Lane : Tested)
      Any = F.either(Any, Lane.Bits[0] ^ (isa<BranchInst>(I) == bool(Index)));
    return Any;
  }
  for (const auto &Case : Switch->cases())
    if (Index == 0 || Case.getSuccessorIndex() == Index)
      Any = F.either(Any, negate(Reference(F).differ(
                              Tested[0].Bits,
                              literalsOf(Case.getCaseValue()->getValue()))));
  return Index ? Any : negate(Any);
}

bool LocalConditions::isImpossible(Way Choice, const Deadline &Limit) {
  Lit Taken = conditionOf(Choice);
  const BasicBlock *Block = Choice.first->getParent();
  for (const DomTreeNode *Above = Dominators[Block]->getIDom();
       Above && !F.isFull(); Above = Above->getIDom()) {
    const Instruction *Exit = Above->getBlock()->getTerminator();
    for (unsigned Index = 0; Index < Exit->getNumSuccessors(); ++Index)
      if (Dominators.dominates(
              BasicBlockEdge(Exit->getParent(), Exit->getSuccessor(Index)),
              Block))
        Taken = F.both(Taken, conditionOf({Exit, Index}));
  }
  return !F.isFull() && !F.findSample(Taken) &&
         SatEngine(F, /*IgnoresHard=*/false, Limit)
                 .solveNearby(Taken, LocalWindow, LocalConflicts) ==
             Answer::Never;
}

void ruleOutDeadWays(Coverage &Covered, const Deadline &Limit) {
  std::map<const Function *, LocalConditions> Functions;
  const std::vector<Way> Missed = Covered.rareWays(1);
  for (Way Choice : ArrayRef(Missed).take_front(MaxLocalQuestions)) {
    const Function *Fn = Choice.first->getFunction();
    if (!Limit.hasPassed() &&
        Functions.try_emplace(Fn, *Fn).first->second.isImpossible(Choice,
                                                                  Limit))
      Covered.ruleOut(Choice);
  }
}

} // namespace igef
