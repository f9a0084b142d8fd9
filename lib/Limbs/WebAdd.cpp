//===- WebAdd.cpp - What is one add in a web of wide integers -------------===//

#include "WebAdd.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace igef {

Value *findCarryBit(Value *V) {
  auto *Extension = dyn_cast<ZExtInst>(V);
  Value *Bit = Extension ? Extension->getOperand(0) : nullptr;
  return Bit && Bit->getType()->getScalarSizeInBits() <= 64 &&
                 computeKnownBits(Bit, Extension->getDataLayout())
                         .countMaxActiveBits() <= 1
             ? Bit
             : nullptr;
}

/// As it stands, with a carry in place of an operand that is one.
static std::optional<WebAdd> matchAlone(const Instruction &I) {
  const std::optional<AddLike> Plain = AddLike::match(I);
  if (!Plain)
    return std::nullopt;
  WebAdd Add{*Plain};
  if (!Add.Subtracts && findCarryBit(Add.Left))
    std::swap(Add.Left, Add.Right);
  Add.CarryIn = findCarryBit(Add.Right);
  if (Add.CarryIn)
    Add.Right = Constant::getNullValue(Add.Right->getType());
  return Add;
}

static std::optional<WebAdd> matchInner(const Value *V) {
  return isa<BinaryOperator>(V) && V->hasOneUse()
             ? matchAlone(*cast<Instruction>(V))
             : std::nullopt;
}

std::optional<WebAdd> WebAdd::match(const Instruction &I) {
  if (const auto *Compare = dyn_cast<ICmpInst>(&I);
      Compare && Compare->isUnsigned()) {
    const bool Swaps = ICmpInst::isGT(Compare->getPredicate()) ||
                       ICmpInst::isLE(Compare->getPredicate());
    return WebAdd{{I.getOperand(Swaps), I.getOperand(!Swaps),
                   /*Subtracts=*/true, AdderRequest::CarryOut}};
  }
  const std::optional<WebAdd> Add = matchAlone(I);
  if (!Add || Add->Flag != AdderRequest::NoFlag)
    return Add;
  // (a + b) + carry, or (a + carry) + b; and the same for differences.
  if (const std::optional<WebAdd> First = matchInner(Add->Left);
      First && First->Subtracts == Add->Subtracts &&
      !First->CarryIn != !Add->CarryIn)
    return WebAdd{{First->Left, Add->CarryIn ? First->Right : Add->Right,
                   Add->Subtracts, Add->Flag},
                  Add->CarryIn ? Add->CarryIn : First->CarryIn,
                  Add->Left};
  // a + (b + carry), or a - (b + carry).
  if (const std::optional<WebAdd> Second = matchInner(Add->Right);
      Second && Second->CarryIn && !Second->Subtracts)
    return WebAdd{{Add->Left, Second->Left, Add->Subtracts, Add->Flag},
                  Second->CarryIn,
                  Add->Right};
  return Add;
}

bool isInnerAdd(const Instruction &I) {
  // A reader that is an inner add itself takes nothing over.
  bool IsInner = false;
  for (const Instruction *Own = &I; Own->hasOneUse(); Own = Own->user_back()) {
    const std::optional<WebAdd> Outer = WebAdd::match(*Own->user_back());
    if (!Outer || Outer->Inner != Own)
      break;
    IsInner = !IsInner;
  }
  return IsInner;
}

const Instruction *findTestedAdd(const ICmpInst &Compare) {
  const std::optional<WebAdd> Test = WebAdd::match(Compare);
  const auto *Sum = Test ? dyn_cast<BinaryOperator>(Test->Left) : nullptr;
  const std::optional<WebAdd> Add = Sum ? WebAdd::match(*Sum) : std::nullopt;
  return Add && !Add->Subtracts && !Add->CarryIn &&
                 is_contained({Add->Left, Add->Right}, Test->Right)
             ? Sum
             : nullptr;
}

const ICmpInst *findReducingCompare(const Instruction &I) {
  const auto *Choice = I.getOpcode() == Instruction::Sub
                           ? dyn_cast<SelectInst>(I.getOperand(1))
                           : nullptr;
  const auto *Compare =
      Choice ? dyn_cast<ICmpInst>(Choice->getCondition()) : nullptr;
  const std::optional<WebAdd> Test =
      Compare ? WebAdd::match(*Compare) : std::nullopt;
  if (!Test || findTestedAdd(*Compare) || isInnerAdd(I))
    return nullptr;
  const bool IsReversed = Compare->isTrueWhenEqual();
  return Test->Left == I.getOperand(0) &&
                 Test->Right == Choice->getOperand(2 - IsReversed) &&
                 Choice->getOperand(1 + IsReversed) ==
                     Constant::getNullValue(I.getType())
             ? Compare
             : nullptr;
}

unsigned bitsBelowSign(const Instruction &I) {
  using namespace PatternMatch;
  const Value *Pair =
      I.getOpcode() == Instruction::Shl && I.hasOneUse() ? I.user_back() : &I;
  const APInt *Up = nullptr, *Down = nullptr;
  if (!match(Pair,
             m_AShr(m_OneUse(m_Shl(m_Value(), m_APInt(Up))), m_APInt(Down))) ||
      *Up != *Down || Up->uge(64) ||
      (Pair != &I && cast<User>(Pair)->getOperand(0) != &I))
    return 0;
  return Up->getBitWidth() - Up->getZExtValue() - 1;
}

unsigned shortShiftOf(const Instruction &I) {
  const auto *Amount = I.getOpcode() == Instruction::Shl
                           ? dyn_cast<ConstantInt>(I.getOperand(1))
                           : nullptr;
  return Amount && Amount->getValue().ult(64) && !bitsBelowSign(I)
             ? Amount->getZExtValue()
             : 0;
}

} // namespace igef
