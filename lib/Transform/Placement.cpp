//===- Placement.cpp - Where the steps of a rewrite go --------------------===//

#include "Placement.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;

namespace igef {

/// The end of the first block in which \p Operand is there, if code may go
/// there.
static Instruction *endOfHomeBlock(Value *Operand, Function &F) {
  auto *I = dyn_cast<Instruction>(Operand);
  Instruction *End = (I ? I->getParent() : &F.getEntryBlock())->getTerminator();
  return End == I || End->isEHPad() ? nullptr : End;
}

bool placeSteps(Rewrite &R, const DominatorTree &Dominators,
                const ReadyPoints &Ready) {
  ArrayRef<BitwiseCode::Step> Steps = R.Code.steps();
  std::vector<Instruction *> Places(Steps.size());
  auto NeedAt = [&](BitwiseCode::Value Id, Instruction *Place) {
    Places[Id] = Places[Id]
                     ? Dominators.findNearestCommonDominator(Places[Id], Place)
                     : Place;
  };
  const BitwiseCode::Value *Result = R.Code.results().data();
  for (const Replacement &Output : R.Replacements)
    for (uint64_t Lane = countLanes(Output.Old->getType()); Lane > 0; --Lane)
      NeedAt(*Result++, Output.Before);
  const auto OperandLanes = R.operandLanes();

  for (size_t Id = Steps.size(); Id-- > 0;) {
    const BitwiseCode::Step &S = Steps[Id];
    if (const Instruction *Source = R.Sources[Id])
      NeedAt(Id,
             const_cast<Instruction *>(Source->getParent()->getTerminator()));
    if (S.Op == BitwiseCode::Operand) {
      Value *Operand = OperandLanes[S.Number.getZExtValue()].first;
      const Instruction *New = Ready.lookup(Operand);
      if (!Dominators.dominates(Operand, Places[Id]) ||
          (New && New->getParent() == Places[Id]->getParent() &&
           Places[Id]->comesBefore(New)))
        return false;
      // In a loop, a freeze could choose anew in each round.
      if (Instruction *Home = endOfHomeBlock(Operand, *R.Root->getFunction()))
        NeedAt(Id, Home);
    }
    if (Places[Id]->isEHPad())
      return false;
    for (BitwiseCode::Value Input : S.inputs())
      NeedAt(Input, Places[Id]);
  }

  MapVector<Instruction *, std::vector<BitwiseCode::Value>> Runs;
  for (auto [Id, S] : enumerate(Steps))
    if (S.Op != BitwiseCode::Constant)
      Runs[Places[Id]].push_back(Id);
  R.Placements.clear();
  for (auto &[Before, Run] : Runs)
    R.Placements.push_back({Before, std::move(Run)});
  Dominators.updateDFSNumbers();
  sort(R.Placements, [&](const Placement &A, const Placement &B) {
    const BasicBlock *First = A.Before->getParent(),
                     *Second = B.Before->getParent();
    return First == Second ? A.Before->comesBefore(B.Before)
                           : Dominators[First]->getDFSNumIn() <
                                 Dominators[Second]->getDFSNumIn();
  });
  return true;
}

} // namespace igef
