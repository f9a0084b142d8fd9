//===- Pinned.cpp - The arithmetic that other analyses read ---------------===//

#include "igef/Analysis/Pinned.h"
#include "igef/Analysis/ControlFlow.h"

#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {
namespace {

class Pinner {
public:
  /// Pins \p Root and what scalar evolution sees behind it. With \p IsWhole,
  /// that includes the code that gives a bound its range.
  void pin(Value *Root, Pin Why, bool IsWhole = false);
  /// Whether \p Condition tells something of a value that a count rests on.
  bool guardsCount(Value *Condition) const;

  PinnedInstructions Pinned;

private:
  SmallPtrSet<const Value *, 32> Seen, InCounts;
};

} // namespace

/// Whether scalar evolution may look at the operands of \p I. This goes by the
/// kind of instruction, because an expression for each value of
/// a long function would take more time than the whole pass.
static bool isReadThrough(Instruction &I) {
  using namespace PatternMatch;
  if (I.getType()->isIntegerTy(1) && (I.isBitwiseLogicOp() || isa<ICmpInst>(I)))
    return true;
  if (const auto *Or = dyn_cast<PossiblyDisjointInst>(&I))
    return Or->isDisjoint() || isa<Constant>(I.getOperand(1));
  if (I.getOpcode() == Instruction::Xor)
    return match(&I, m_Not(m_Value())) || match(I.getOperand(1), m_SignMask());
  if (I.isBitwiseLogicOp() || I.isShift())
    return isa<Constant>(I.getOperand(1));
  return isa<BinaryOperator, CastInst, GetElementPtrInst, PHINode, SelectInst,
             FreezeInst, MinMaxIntrinsic, BinaryOpIntrinsic, ExtractValueInst,
             ExtractElementInst, InsertElementInst, ShuffleVectorInst>(I) ||
         match(&I, m_Intrinsic<Intrinsic::abs>());
}

void Pinner::pin(Value *Root, Pin Why, bool IsWhole) {
  for (SmallVector<Value *> Stack = {Root}; !Stack.empty();) {
    Value *V = Stack.pop_back_val();
    if (isa<Constant>(V) || !(IsWhole ? InCounts : Seen).insert(V).second)
      continue;
    auto *I = dyn_cast<Instruction>(V);
    if (!I || !(IsWhole ? !I->mayReadFromMemory() : isReadThrough(*I)))
      continue;
    Pinned.try_emplace(I, Why);
    append_range(Stack, I->operand_values());
  }
}

bool Pinner::guardsCount(Value *Condition) const {
  constexpr size_t MaxValues = 16;
  SmallSetVector<Value *, MaxValues> Cone;
  Cone.insert(Condition);
  for (size_t Next = 0; Next < std::min(Cone.size(), MaxValues); ++Next) {
    if (InCounts.contains(Cone[Next]))
      return true;
    if (auto *I = dyn_cast<Instruction>(Cone[Next]); I && isReadThrough(*I))
      Cone.insert(I->value_op_begin(), I->value_op_end());
  }
  return false;
}

PinnedInstructions
findPinned(Function &F, FunctionAnalysisManager &Analyses,
           function_ref<bool(const Instruction &)> BecomesGates) {
  auto &Evolution = Analyses.getResult<ScalarEvolutionAnalysis>(F);
  const auto Loops = Analyses.getResult<LoopAnalysis>(F).getLoopsInPreorder();
  Pinner Pins;
  for (const Loop *L : Loops)
    for (PHINode &Phi : L->getHeader()->phis())
      if (Evolution.isSCEVable(Phi.getType()))
        if (const auto *Steps =
                dyn_cast<SCEVAddRecExpr>(Evolution.getSCEV(&Phi));
            Steps && Steps->isAffine())
          Pins.pin(&Phi, Pin::Induction);

  for (const Loop *L : Loops) {
    SmallVector<BasicBlock *> Exiting;
    L->getExitingBlocks(Exiting);
    for (BasicBlock *Block : Exiting)
      if (Value *Condition = conditionOf(*Block->getTerminator()))
        Pins.pin(Condition, Pin::ExitTest,
                 !isa<SCEVCouldNotCompute>(Evolution.getExitCount(
                     L, Block, ScalarEvolution::SymbolicMaximum)));
  }
  for (Instruction &I : instructions(F)) {
    Value *Condition = isa<AssumeInst>(I) ? I.getOperand(0) : conditionOf(I);
    if (Condition && Pins.guardsCount(Condition))
      Pins.pin(Condition, Pin::ExitTest);
    if (isa<GetElementPtrInst, IntToPtrInst>(I) &&
        !all_of(I.users(), [&](const User *U) {
          return BecomesGates(*cast<Instruction>(U));
        }))
      Pins.pin(&I, Pin::Address);
  }
  return std::move(Pins.Pinned);
}

} // namespace igef
