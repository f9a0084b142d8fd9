//===- Literals.cpp - The values that code looks for ----------------------===//

#include "Literals.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

/// A longer table would crowd out the other literals.
constexpr unsigned MaxTableLiterals = 256;

static void addLiterals(const Constant &C, SetVector<APInt> &Found) {
  if (const auto *Integer = dyn_cast<ConstantInt>(&C))
    Found.insert(Integer->getValue());
  else if (const auto *Real = dyn_cast<ConstantFP>(&C))
    Found.insert(Real->getValue().bitcastToAPInt());
  else if (isa<ConstantAggregate, ConstantDataSequential>(C))
    for (unsigned Index = 0;
         Index < MaxTableLiterals && C.getAggregateElement(Index); ++Index)
      addLiterals(*C.getAggregateElement(Index), Found);
}

static void addChangedEntries(const Constant &Own, const Constant &Other,
                              SetVector<APInt> &Found) {
  if (&Own == &Other || !Own.getType()->isArrayTy() ||
      Own.getType() != Other.getType())
    return;
  for (unsigned Index = 0; Own.getAggregateElement(Index); ++Index)
    if (const Constant *Entry = Own.getAggregateElement(Index),
        *Twin = Other.getAggregateElement(Index);
        Twin && Entry != Twin) {
      Found.insert(APInt(32, Index));
      addLiterals(*Entry, Found);
      addChangedEntries(*Entry, *Twin, Found);
    }
}

static void addLiterals(const Function &Top, SetVector<APInt> &Found) {
  for (const GlobalValue *Global : reachableGlobals(Top)) {
    if (const auto *Table = dyn_cast<GlobalVariable>(Global);
        Table && Table->hasInitializer())
      addLiterals(*Table->getInitializer(), Found);
    if (const auto *F = dyn_cast<Function>(Global))
      for (const Instruction &I : instructions(F)) {
        if (const auto *Switch = dyn_cast<SwitchInst>(&I))
          for (const auto &Case : Switch->cases())
            addLiterals(*Case.getCaseValue(), Found);
        for (const Value *Operand : dataOperands(I))
          if (const auto *C = dyn_cast<Constant>(Operand))
            addLiterals(*C, Found);
      }
  }
}

std::vector<APInt> collectLiterals(const Function &Before,
                                   const Function &After) {
  SetVector<APInt> Old, New, All;
  addLiterals(Before, Old);
  addLiterals(After, New);
  for (const GlobalValue *Global : reachableGlobals(Before))
    if (const GlobalVariable *Was = dyn_cast<GlobalVariable>(Global),
        *Is = After.getParent()->getNamedGlobal(Global->getName());
        Was && Is && Was->hasInitializer() && Is->hasInitializer())
      addChangedEntries(*Was->getInitializer(), *Is->getInitializer(), All);
  for (bool IsCommon : {false, true})
    for (const SetVector<APInt> *Side : {&Old, &New})
      for (const APInt &Literal : *Side)
        if (IsCommon || Old.contains(Literal) != New.contains(Literal))
          All.insert(Literal);
  return {All.begin(), All.end()};
}

APInt ValuePicker::randomBits(unsigned Bits) {
  SmallVector<uint64_t> Words(APInt::getNumWords(Bits));
  std::generate(Words.begin(), Words.end(), std::ref(Random));
  return {Bits, Words};
}

APInt ValuePicker::edgeValue(unsigned Bits) {
  APInt Value(Bits, 0);
  switch (below(6)) {
  case 0:
    break;
  case 1:
    Value.setBit(0);
    break;
  case 2:
    Value.setSignBit();
    break;
  case 3:
    Value.setBit(below(Bits));
    break;
  case 4:
    Value.setLowBits(below(Bits));
    break;
  default:
    return APInt(8, below(256)).zextOrTrunc(Bits); // A count or a length.
  }
  return below(2) ? Value : ~Value;
}

APInt ValuePicker::place(const APInt &Literal, unsigned Bits) {
  // A narrow lane is mostly extended before it is compared.
  const unsigned Least =
      std::min(Literal.getActiveBits(), Literal.getSignificantBits());
  unsigned Lane = below(2) ? Literal.getBitWidth() : 8 << below(4);
  if (Lane < Least)
    Lane = Literal.getBitWidth();
  if (Lane >= Bits || below(3) == 0)
    Lane = Bits;
  const APInt Value =
      below(2) ? Literal.sextOrTrunc(Lane) : Literal.zextOrTrunc(Lane);
  if (below(2))
    return APInt::getSplat(Bits / Lane * Lane, Value).zext(Bits);
  APInt Whole = randomBits(Bits);
  Whole.insertBits(
      Value, Lane * below(below(2) ? Bits / Lane : std::min(Bits / Lane, 8U)));
  return Whole;
}

APInt ValuePicker::vary(const APInt &Literal, unsigned Step) {
  return Step == 0   ? Literal
         : Step == 1 ? Literal + 1
         : Step == 2 ? Literal - 1
                     : -Literal;
}

APInt ValuePicker::anyValue(unsigned Bits) {
  const unsigned Kind = below(Literals.empty() ? 2 : 3);
  if (Kind < 2)
    return Kind ? edgeValue(Bits) : randomBits(Bits);
  const APInt &Literal = Literals[below(Literals.size())];
  return place(vary(Literal, below(2) ? 0 : below(Variations)), Bits);
}

} // namespace igef
