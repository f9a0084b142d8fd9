//===- BranchProof.cpp - Straight code against its branches ---------------===//
//
// The old blocks are run with a formula for when each is reached. Each of their
// instructions must have an exact copy, on the copies of its operands. For each
// phi, the new selects must pass on the value of whichever edge is taken. So no
// arithmetic enters the formula. The pass says which copy is which, and a wrong
// hint can only lose the proof. The bound on a loop's rounds is no hint: it
// comes from scalar evolution, which the proof trusts.
//
//===----------------------------------------------------------------------===//

#include "BranchProof.h"
#include "Check/Reference.h"
#include "Proof/Comparer.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {
namespace {

class BranchProver {
public:
  BranchProver(const BranchRegion &Region, const StraightCode &Code,
               const CheckOptions &Opts)
      : Region(Region), Code(Code), Order(*Region.Fork->getParent()),
        Inside(Region.Blocks.begin(), Region.Blocks.end()), F(Opts.Seed),
        Logic(F, Opts) {
    for (const Instruction &I : *Code.Block)
      Glue.insert(&I);
    for (const auto &[Where, Copy] : Code.Copies)
      if (!isa<PHINode>(Where.first))
        Glue.erase(Copy);
  }

  bool prove();

private:
  /// When the old code goes this way, and what it brings for the phis there.
  struct Edge {
    Lit IsTaken;
    SmallVector<Value *, 2> Values;
  };

  Value *valueOf(Value *Old) const {
    Value *Copy = Present.lookup(Old);
    return Copy ? Copy : Old;
  }
  Lits bitsOf(Value *Word);
  Lit conditionOfGlue(Value *V);
  Lit chooses(Value *Tree, const Value *Leaf);
  void join(ArrayRef<Edge> Edges, ArrayRef<Value *> Claimed);
  bool isCopy(const Instruction &I, Value *Claimed, Lit Reached);
  void leave(const Instruction &Exit, Lit Reached);
  void runBlock(const BasicBlock &Block, Occasion When);
  void runLoop(const Loop *L, Occasion When);

  const BranchRegion &Region;
  const StraightCode &Code;
  const BlockOrder Order;
  const SmallPtrSet<const BasicBlock *, 16> Inside;
  Formula F;
  Comparer Logic;
  /// The new instructions that are no copies, and those that are proved to be.
  SmallPtrSet<const Value *, 32> Glue, Proved;
  DenseMap<const Value *, Value *> Present;
  DenseMap<const Value *, Lits> Words;
  DenseMap<const Value *, Lit> Conditions;
  SmallPtrSet<const Value *, 16> Frozen;
  DenseMap<const BasicBlock *, std::vector<Edge>> Waiting;
  /// None of these may ever be true.
  Lits Faults;
};

} // namespace

Lits BranchProver::bitsOf(Value *Word) {
  if (const auto *Fixed = dyn_cast<ConstantInt>(Word))
    return literalsOf(Fixed->getValue());
  Lits &Known = Words[Word];
  if (Known.empty())
    Known = F.variables(Word->getType()->getIntegerBitWidth());
  return Known;
}

/// Where the old code branches on poison it is undefined, and elsewhere the
/// bits of a frozen poison are as free as those of any value.
Lit BranchProver::conditionOfGlue(Value *V) {
  using namespace PatternMatch;
  if (auto Found = Conditions.find(V); Found != Conditions.end())
    return Found->second;
  Value *A = nullptr, *B = nullptr;
  if (Glue.contains(V) && cast<Instruction>(V)->isBitwiseLogicOp() &&
      !cast<Instruction>(V)->hasPoisonGeneratingFlags()) {
    const auto *Op = cast<Instruction>(V);
    const Lit X = conditionOfGlue(Op->getOperand(0)),
              Y = conditionOfGlue(Op->getOperand(1));
    return Conditions[V] = Reference(F).binary(Op->getOpcode(), X, Y).front();
  }
  Value *Word = V;
  uint64_t Bit = 0;
  if (Glue.contains(Word) && match(Word, m_Trunc(m_Value(A))))
    Word = A;
  if (Glue.contains(Word) &&
      match(Word, m_LShr(m_Value(A), m_ConstantInt(Bit))))
    Word = A;
  if (Glue.contains(Word) && match(Word, m_Freeze(m_Value(B))))
    Word = B;
  else if (Glue.contains(Word) || !isGuaranteedNotToBeUndefOrPoison(Word))
    Faults.push_back(True);
  const Lits Bits = bitsOf(Word);
  return Conditions[V] = Bit < Bits.size() ? Bits[Bit] : F.variable();
}

/// When the selects of \p Tree pass on \p Leaf.
Lit BranchProver::chooses(Value *Tree, const Value *Leaf) {
  auto *Choice = dyn_cast<SelectInst>(Tree);
  if (Tree == Leaf || !Choice || !Glue.contains(Tree) || Proved.contains(Tree))
    return Tree == Leaf ? True : False;
  const Lit Select = conditionOfGlue(Choice->getCondition()),
            IfTrue = chooses(Choice->getTrueValue(), Leaf);
  return F.choose(Select, IfTrue, chooses(Choice->getFalseValue(), Leaf));
}

void BranchProver::join(ArrayRef<Edge> Edges, ArrayRef<Value *> Claimed) {
  for (const Edge &From : Edges)
    for (auto [Tree, Brought] : zip_equal(Claimed, From.Values))
      Faults.push_back(
          Tree ? F.both(From.IsTaken, negate(chooses(Tree, Brought)))
               : From.IsTaken);
  Proved.insert(Claimed.begin(), Claimed.end());
}

/// Whether \p Claimed is \p I on its present operands, with no promise that
/// held only on its path.
bool BranchProver::isCopy(const Instruction &I, Value *Claimed, Lit Reached) {
  const unique_value Owner(I.clone());
  auto &Wanted = *cast<Instruction>(Owner.get());
  for (Use &Operand : Wanted.operands())
    Operand = valueOf(Operand);
  Wanted.dropUBImplyingAttrsAndMetadata();
  Wanted.dropPoisonGeneratingAnnotations();
  auto *Copy = dyn_cast_if_present<Instruction>(Claimed);
  if (!Copy)
    return Claimed && !I.mayHaveSideEffects() &&
           Claimed == ConstantFoldInstruction(&Wanted, I.getDataLayout());
  if (isa<LoadInst>(I) || !isSafeToSpeculativelyExecute(Copy))
    Faults.push_back(negate(Reached));
  Proved.insert(Copy);
  return !I.mayHaveSideEffects() && Wanted.isIdenticalTo(Copy);
}

void BranchProver::leave(const Instruction &Exit, Lit Reached) {
  auto Take = [&](const BasicBlock *To, Lit Condition) {
    Edge Next{F.both(Reached, Condition), {}};
    if (Next.IsTaken == False || (To && isa<UnreachableInst>(To->front())))
      return;
    if (To)
      for (const PHINode &Phi : To->phis())
        Next.Values.push_back(
            valueOf(Phi.getIncomingValueForBlock(Exit.getParent())));
    else
      for (Value *Result : Exit.operands())
        Next.Values.push_back(valueOf(Result));
    Waiting[To].push_back(std::move(Next));
  };
  Value *Condition = conditionOf(Exit);
  const Lits Steering = Condition ? bitsOf(valueOf(Condition)) : Lits{True};
  if (const auto *Switch = dyn_cast<SwitchInst>(&Exit)) {
    Lit IsOther = True;
    for (const auto &Case : Switch->cases()) {
      const Lit Differs = Reference(F).differ(
          Steering, literalsOf(Case.getCaseValue()->getValue()));
      Take(Case.getCaseSuccessor(), negate(Differs));
      IsOther = F.both(IsOther, Differs);
    }
    Take(Switch->getDefaultDest(), IsOther);
  } else if (isa<BranchInst>(Exit)) {
    for (unsigned Index : seq(Exit.getNumSuccessors()))
      Take(Exit.getSuccessor(Index), Steering.front() ^ Index);
  } else if (isa<ReturnInst>(Exit)) {
    Take(nullptr, True);
  } else if (!isa<UnreachableInst>(Exit)) {
    Faults.push_back(True);
  }
}

void BranchProver::runBlock(const BasicBlock &Block, Occasion When) {
  const std::vector<Edge> Edges = std::exchange(Waiting[&Block], {});
  Lit Reached = False;
  for (const Edge &From : Edges)
    Reached = F.either(Reached, From.IsTaken);
  SmallVector<Value *> Claimed;
  for (const PHINode &Phi : Block.phis())
    Claimed.push_back(Present[&Phi] = Code.Copies.lookup({&Phi, When}));
  join(Edges, Claimed);
  for (const Instruction &I : Block)
    if (!isa<PHINode, AssumeInst>(I) && !I.isTerminator()) {
      Value *Copy = Code.Copies.lookup({&I, When});
      if (!isCopy(I, Copy, Reached))
        Faults.push_back(Copy ? True : Reached);
      Present[&I] = Copy;
    }
  leave(*Block.getTerminator(), Reached);
}

void BranchProver::runLoop(const Loop *L, Occasion When) {
  for (const BasicBlock *Block : Order.Blocks.at(L)) {
    if (!Inside.contains(Block) || Waiting[Block].empty())
      continue;
    const Loop *Own = Order.Loops.getLoopFor(Block);
    if (Own == L) {
      runBlock(*Block, When);
      continue;
    }
    // Only then is the latest copy of a value the one that a reader means.
    if (!Own->isLCSSAForm(Order.Dominators))
      Faults.push_back(True);
    for (unsigned Round : seq(Region.Rounds.lookup(Block)))
      runLoop(Own, within(When, Block, Round));
    if (Region.Rounds.lookup(Block))
      Waiting[Block].clear();
  }
}

bool BranchProver::prove() {
  leave(*Region.Fork->getTerminator(), True);
  runLoop(Order.Loops.getLoopFor(Region.Fork), 0);
  join(std::exchange(Waiting[Region.Join], {}), Code.Results);
  for (const auto &[Block, Edges] : Waiting)
    for (const Edge &Stray : Edges)
      Faults.push_back(Stray.IsTaken);
  // Two freezes of one poison could differ.
  for (const Instruction &I : *Code.Block)
    if (Glue.contains(&I)
            ? I.hasPoisonGeneratingAnnotations() || I.mayReadOrWriteMemory() ||
                  !isSafeToSpeculativelyExecute(&I) ||
                  (isa<FreezeInst>(I) && !Frozen.insert(I.getOperand(0)).second)
            : !Proved.contains(&I) && (I.mayReadOrWriteMemory() ||
                                       !isSafeToSpeculativelyExecute(&I)))
      return false;
  erase(Faults, False);
  return Logic.isNever(Faults) && !F.isFull();
}

bool proveStraightCode(const BranchRegion &Region, const StraightCode &Code,
                       const CheckOptions &Opts) {
  return BranchProver(Region, Code, Opts).prove();
}

} // namespace igef
