//===- Rotates.cpp - Rotates that are written with two shifts -------------===//

#include "Rotates.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/Loads.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace igef {

/// How far the search goes: through operands, through calls, back from a load,
/// and among the terms that are joined with the two shifts.
constexpr unsigned MaxOperandDepth = 12, MaxCallDepth = 4, MaxScanned = 64,
                   MaxTerms = 8;

/// Whether \p I writes only to locals of the functions that it calls.
static bool leavesMemory(const Instruction &I, unsigned Depth = 0) {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!I.mayWriteToMemory() || I.isLifetimeStartOrEnd() ||
      (Call && Call->doesNotReturn()))
    return true;
  if (const auto *Store = dyn_cast<StoreInst>(&I))
    return Depth > 0 &&
           isa<AllocaInst>(getUnderlyingObject(Store->getPointerOperand()));
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && !Callee->isDeclaration() && Depth < MaxCallDepth &&
         all_of(
             instructions(Callee),
             [&](const Instruction &Inner) {
               return leavesMemory(Inner, Depth + 1);
             });
}

/// Whether memory is the same for \p A and for \p B, which both read it.
static bool seeSameMemory(const Instruction &A, const Instruction &B) {
  if (A.getParent() != B.getParent())
    return false;
  if (B.comesBefore(&A))
    return seeSameMemory(B, A);
  return all_of(
      make_range(A.getIterator(), B.getIterator()), [&](const Instruction &I) {
        const auto *Local =
            dyn_cast_or_null<AllocaInst>(getLoadStorePointerOperand(&I));
        return leavesMemory(I) ||
               (Local && Local != getLoadStorePointerOperand(&A) &&
                isAllocaPromotable(Local));
      });
}

namespace {

/// Unoptimized code loads each variable again wherever it is named.
class RotateFinder {
public:
  explicit RotateFinder(Function &F) : Order(F) {}

  void visit(BinaryOperator &Join);

private:
  Value *loadedValue(LoadInst &Load) const;
  Value *resolve(Value *V) const;
  bool isSame(Value *A, Value *B, unsigned Depth = 0) const;
  Value *plainAmount(Value *Amount, unsigned Width) const;
  bool isRestOfWidth(Value *Rest, Value *Amount, unsigned Width) const;
  Value *asRotate(Value *Left, Value *Right, IRBuilder<> &Builder) const;

  const DominatorTree Order;
};

} // namespace

/// The value that has been stored or loaded there before; else null.
Value *RotateFinder::loadedValue(LoadInst &Load) const {
  BasicBlock::iterator From = Load.getIterator();
  if (Value *Known =
          FindAvailableLoadedValue(&Load, Load.getParent(), From, MaxScanned))
    return Known;
  auto *Local = dyn_cast<AllocaInst>(Load.getPointerOperand());
  if (!Local || Local->hasNUsesOrMore(MaxScanned) || !isAllocaPromotable(Local))
    return nullptr;
  SmallVector<User *> Stores(Local->users());
  erase_if(Stores, [](const User *U) { return !isa<StoreInst>(U); });
  return Stores.size() == 1 && Order.dominates(Stores[0], &Load)
             ? Stores[0]->getOperand(0)
             : nullptr;
}

Value *RotateFinder::resolve(Value *V) const {
  Value *Source = nullptr;
  if (auto *Load = dyn_cast<LoadInst>(V))
    Source = loadedValue(*Load);
  else if (Value *Masked; match(V, m_And(m_Value(Masked), m_AllOnes())))
    Source = Masked;
  return Source && Source->getType() == V->getType() ? resolve(Source) : V;
}

bool RotateFinder::isSame(Value *A, Value *B, unsigned Depth) const {
  A = resolve(A);
  B = resolve(B);
  if (A == B)
    return true;
  auto *First = dyn_cast<Instruction>(A), *Second = dyn_cast<Instruction>(B);
  return First && Second && Depth < MaxOperandDepth &&
         First->isSameOperationAs(Second) &&
         !isa<PHINode, AllocaInst, FreezeInst, InvokeInst>(First) &&
         all_of_zip(
             First->operand_values(), Second->operand_values(),
             [&](Value *X, Value *Y) { return isSame(X, Y, Depth + 1); }) &&
         (!First->mayReadOrWriteMemory() || seeSameMemory(*First, *Second));
}

/// \p Amount, past splats and past the casts that keep every number up to twice
/// \p Width.
Value *RotateFinder::plainAmount(Value *Amount, unsigned Width) const {
  Amount = resolve(Amount);
  if (Value *Lane =
          Amount->getType()->isVectorTy() ? getSplatValue(Amount) : nullptr)
    return plainAmount(Lane, Width);
  if (!isa<ZExtInst, SExtInst, TruncInst>(Amount))
    return Amount;
  Value *Source = cast<CastInst>(Amount)->getOperand(0);
  return std::min(Source->getType()->getScalarSizeInBits(),
                  Amount->getType()->getScalarSizeInBits()) >
                 Log2_32_Ceil(Width)
             ? plainAmount(Source, Width)
             : Amount;
}

/// Whether \p Rest is \p Width less \p Amount, and may be all of it.
bool RotateFinder::isRestOfWidth(Value *Rest, Value *Amount,
                                 unsigned Width) const {
  Rest = plainAmount(Rest, Width);
  Amount = plainAmount(Amount, Width);
  Value *Whole, *Taken;
  if (!match(Rest, m_Sub(m_Value(Whole), m_Value(Taken))))
    return match(Rest, m_SpecificInt(Width)) && match(Amount, m_Zero());
  return Rest->getType()->getScalarSizeInBits() > Log2_32_Ceil(Width) &&
         match(plainAmount(Whole, Width), m_SpecificInt(Width)) &&
         isSame(plainAmount(Taken, Width), Amount);
}

/// The rotate that the two shifts make together; else null.
Value *RotateFinder::asRotate(Value *Left, Value *Right,
                              IRBuilder<> &Builder) const {
  Value *Word, *Again, *Up, *Down;
  if (!match(Left, m_Shl(m_Value(Word), m_Value(Up))) ||
      !match(Right, m_LShr(m_Value(Again), m_Value(Down))))
    return nullptr;
  const unsigned Width = Word->getType()->getScalarSizeInBits();
  const bool TurnsLeft = isRestOfWidth(Down, Up, Width);
  if ((!TurnsLeft && !isRestOfWidth(Up, Down, Width)) || !isSame(Word, Again))
    return nullptr;
  // A rotate takes its amount modulo the width, which would be a long division.
  Value *Amount = TurnsLeft ? Up : Down;
  if (!isPowerOf2_32(Width))
    Amount = Builder.CreateAnd(Amount, PowerOf2Ceil(Width) - 1);
  return Builder.CreateIntrinsic(Word->getType(),
                                 TurnsLeft ? Intrinsic::fshl : Intrinsic::fshr,
                                 {Word, Word, Amount});
}

void RotateFinder::visit(BinaryOperator &Join) {
  SmallVector<Value *, MaxTerms> Terms(Join.operand_values());
  for (size_t Next = 0; Next < Terms.size(); ++Next)
    for (;;) {
      Terms[Next] = resolve(Terms[Next]);
      auto *Inner = dyn_cast<BinaryOperator>(Terms[Next]);
      if (!Inner || Inner->getOpcode() != Join.getOpcode() ||
          Terms.size() == MaxTerms)
        break;
      Terms[Next] = Inner->getOperand(0);
      Terms.push_back(Inner->getOperand(1));
    }
  IRBuilder<> Builder(&Join);
  for (Value *const &Left : Terms)
    for (Value *const &Right : Terms)
      if (Value *Whole = asRotate(Left, Right, Builder)) {
        for (Value *const &Other : Terms)
          if (&Other != &Left && &Other != &Right)
            Whole = Builder.CreateBinOp(Join.getOpcode(), Other, Whole);
        Join.replaceAllUsesWith(Whole);
        Join.eraseFromParent();
        return;
      }
}

void defineRotates(Function &F) {
  auto Has = [&](unsigned Opcode) {
    return any_of(instructions(F), [&](const Instruction &I) {
      const APInt *Amount = nullptr;
      return I.getOpcode() == Opcode &&
             (!match(I.getOperand(1), m_APInt(Amount)) || Amount->isZero() ||
              *Amount == Amount->getBitWidth());
    });
  };
  if (!Has(Instruction::Shl) || !Has(Instruction::LShr))
    return;
  RotateFinder Finder(F);
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : make_early_inc_range(*Block))
      if (is_contained({Instruction::Or, Instruction::Xor, Instruction::Add},
                       I.getOpcode()))
        Finder.visit(cast<BinaryOperator>(I));
}

void keepWideShifts(Module &M, function_ref<void()> Passes) {
  const unsigned Mark = M.getMDKindID("igef.shift");
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (const APInt *Amount = nullptr;
          I.isLogicalShift() && !(match(I.getOperand(1), m_APInt(Amount)) &&
                                  Amount->ult(Amount->getBitWidth()))) {
        auto *Frozen = new FreezeInst(&I, "", std::next(I.getIterator()));
        Frozen->setMetadata(Mark, MDNode::get(M.getContext(), {}));
        I.replaceUsesWithIf(
            Frozen, [&](const Use &U) { return U.getUser() != Frozen; });
      }
  Passes();
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (isa<FreezeInst>(I) &&
          (I.hasMetadata(Mark) || isa<PoisonValue>(I.getOperand(0)))) {
        I.replaceAllUsesWith(isa<PoisonValue>(I.getOperand(0))
                                 ? Constant::getNullValue(I.getType())
                                 : I.getOperand(0));
        I.eraseFromParent();
      }
}

} // namespace igef
