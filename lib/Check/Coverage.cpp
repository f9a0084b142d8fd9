//===- Coverage.cpp - The ways that the tests have taken ------------------===//
//
// Code that no test has run is harmless if the old side has the same code, and
// no test has run that either. The two are matched by a hash of their
// instructions, in which a value that the tests have seen stands for any other.
//
//===----------------------------------------------------------------------===//

#include "Coverage.h"
#include "Contract.h"
#include "Symbols.h"
#include "Unmodelled.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace igef {

constexpr unsigned HashedDepth = 4;

/// Whether checkModules() compares \p F with a function of \p Other.
static bool hasOwnVerdict(const Function &F, const Module &Other) {
  const Function *Twin = Other.getFunction(F.getName());
  return Twin && !Twin->isDeclaration() &&
         areSameType(F.getFunctionType(), Twin->getFunctionType()) &&
         findChangedInterface(F, *Twin).empty() &&
         findChangedInterface(*Twin, F).empty();
}

static std::vector<Way> listWays(const Function &Top, const Module &Other) {
  std::vector<Way> Ways;
  for (const GlobalValue *Global : reachableGlobals(Top)) {
    const auto *F = dyn_cast<Function>(Global);
    if (!F || F->isDeclaration() || (F != &Top && hasOwnVerdict(*F, Other)))
      continue;
    for (const BasicBlock *Block : depth_first(F)) {
      Ways.emplace_back(Block->getTerminator(), IntoBlock);
      for (const Instruction &I : *Block) {
        const unsigned Count = isa<CmpInst>(I) ? 2 : countWays(I);
        for (unsigned Index = 0; Index < Count; ++Index)
          Ways.emplace_back(&I, Index);
      }
    }
  }
  return Ways;
}

Coverage::Coverage(const Function &Before, const Function &After)
    : OldWays(listWays(Before, *After.getParent())),
      NewWays(listWays(After, *Before.getParent())) {}

bool Coverage::add(const DenseSet<Way> &Taken) {
  const size_t Known = Counts.size();
  for (Way Choice : Taken)
    ++Counts[Choice];
  return Counts.size() > Known;
}

bool Coverage::isFull() const {
  return all_of(concat<const Way>(NewWays, OldWays), [&](Way Choice) {
    return count(Choice) || Impossible.contains(Choice);
  });
}

std::vector<Way> Coverage::rareWays(unsigned Count) const {
  std::vector<Way> Rare;
  for (Way Choice : concat<const Way>(NewWays, OldWays))
    if (count(Choice) < Count && !Impossible.contains(Choice))
      Rare.push_back(Choice);
  stable_sort(Rare, [&](Way A, Way B) { return count(A) < count(B); });
  return Rare;
}

/// A block stands for the ways inside it.
bool Coverage::isMissed(Way Choice) const {
  const auto [I, Index] = Choice;
  return !count(Choice) && isCode(Choice) &&
         (Index == IntoBlock ||
          count({I->getParent()->getTerminator(), IntoBlock}));
}

hash_code Coverage::hashOf(const Value &V, unsigned Depth, bool IsRoot) const {
  const hash_code Kind = hash_combine(V.getType()->getTypeID(),
                                      V.getType()->getScalarSizeInBits());
  if (const auto *Arg = dyn_cast<Argument>(&V))
    return hash_combine(Kind, Arg->getArgNo());
  if (const auto *Data = dyn_cast<GlobalVariable>(&V);
      Data && Data->isConstant() && Data->hasLocalLinkage() &&
      isa<ConstantData>(Data->getInitializer()))
    return hashOf(*Data->getInitializer(), Depth);
  if (isa<GlobalValue>(V))
    return hash_value(V.getName());
  if (isa<ConstantData>(V) && !V.getType()->isStructTy())
    return hash_value(&V);
  const auto *I = dyn_cast<Instruction>(&V);
  const bool IsSeen = I && !IsRoot && (isa<PHINode>(I) || !I->hasOneUse()) &&
                      count({I->getParent()->getTerminator(), IntoBlock});
  if (!isa<User>(V) || IsSeen || (I && Depth == 0))
    return Kind;
  hash_code Hash =
      hash_combine(Kind, V.getValueID(), V.getRawSubclassOptionalData());
  if (const auto *Compare = dyn_cast<CmpInst>(&V))
    Hash = hash_combine(Hash, Compare->getPredicate());
  if (const auto *GEP = dyn_cast<GetElementPtrInst>(&V))
    Hash = hash_combine(Hash, GEP->getDataLayout()
                                  .getTypeAllocSize(GEP->getSourceElementType())
                                  .getKnownMinValue());
  for (const Value *Operand : cast<User>(V).operand_values())
    Hash = hash_combine(Hash, hashOf(*Operand, Depth - (I != nullptr)));
  return Hash;
}

/// By the values that it brings.
hash_code Coverage::hashOfEdge(const Instruction &Exit, unsigned Index) const {
  hash_code Hash =
      hash_value(Exit.getSuccessor(Index)->getTerminator()->getOpcode());
  for (const PHINode &Phi : Exit.getSuccessor(Index)->phis())
    Hash = hash_combine(
        Hash,
        hashOf(*Phi.getIncomingValueForBlock(Exit.getParent()), HashedDepth));
  return Hash;
}

hash_code Coverage::hashOf(Way Choice) const {
  const auto [I, Index] = Choice;
  hash_code Hash = hash_value(I->getOpcode());
  if (Index == IntoBlock) {
    for (const Instruction &Own : *I->getParent())
      if (!doesNothing(Own))
        Hash = hash_combine(Hash, hashOf(Own, HashedDepth));
    for (unsigned Edge = 0; Edge < I->getNumSuccessors(); ++Edge)
      Hash = hash_combine(Hash, hashOfEdge(*I, Edge));
    return Hash;
  }
  Hash = hash_combine(Hash, hashOf(*I->getOperand(0), 1, /*IsRoot=*/true));
  if (isa<SelectInst>(I))
    return hash_combine(Hash, Index,
                        hashOf(*I->getOperand(2 - Index), HashedDepth));
  const auto *Switch = dyn_cast<SwitchInst>(I);
  return hash_combine(
      Hash, hashOfEdge(*I, Index),
      Switch && Index
          ? hashOf(*(Switch->case_begin() + (Index - 1))->getCaseValue(), 0)
          : hash_value(Index));
}

std::string Coverage::findUntestedChange() const {
  DenseSet<hash_code> Unchanged;
  for (Way Choice : OldWays)
    if (isMissed(Choice))
      Unchanged.insert(hashOf(Choice));
  const auto Found = find_if(NewWays, [&](Way Choice) {
    return isMissed(Choice) && !Impossible.contains(Choice) &&
           !Unchanged.contains(hashOf(Choice));
  });
  if (Found == NewWays.end())
    return "";
  const auto [I, Index] = *Found;
  std::string Text;
  raw_string_ostream OS(Text);
  if (isa<SelectInst>(I)) {
    OS << "the " << (Index ? "true" : "false") << " side of the select ";
    I->printAsOperand(OS, false);
  } else {
    OS << (Index == IntoBlock ? "block " : "the branch from ");
    I->getParent()->printAsOperand(OS, false);
    if (Index != IntoBlock)
      I->getSuccessor(Index)->printAsOperand(OS << " to ", false);
  }
  OS << " in '" << I->getFunction()->getName() << "'";
  return Text;
}

} // namespace igef
