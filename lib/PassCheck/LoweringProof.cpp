//===- LoweringProof.cpp - Instructions against their datapath ------------===//

#include "DatapathProof.h"
#include "Proof/InstructionProof.h"
#include "igef/Lowering/TableLookup.h"

#include "llvm/Analysis/ConstantFolding.h"

using namespace llvm;

namespace igef {

/// Whether \p Lanes are what \p Load reads at each index that is in bounds. It
/// walks the table itself, so that a fault in TableLookup cannot hide.
static bool proveLookup(SumAlgebra &Algebra, const LoadInst &Load,
                        ArrayRef<Symbols> Operands, ArrayRef<Lits> Lanes) {
  if (Operands.size() != 1 || Lanes.size() != 1)
    return false;
  const Lits &Index = Operands.front().front().Bits, &Result = Lanes.front();
  Formula &F = Algebra.F;
  const DataLayout &Layout = Load.getDataLayout();
  const unsigned Width =
      Layout.getIndexTypeSizeInBits(Load.getPointerOperandType());
  const Value *Variable = gateOperands(Load).front();
  const Lits Extended = resized(Index, Width, /*Signed=*/true);
  Lits Wanted(Result.size(), False);
  Lit IsInBounds = False;
  bool HasEntry = false;
  for (int64_t At = -TableLookup::MaxEntries; At <= TableLookup::MaxEntries;
       ++At) {
    const APInt Guess(Width, At, /*isSigned=*/true);
    APInt Offset(Width, 0);
    const auto *Table = dyn_cast<GlobalVariable>(
        Load.getOperand(0)->stripAndAccumulateConstantOffsets(
            Layout, Offset, /*AllowNonInbounds=*/false,
            /*AllowInvariantGroup=*/false, [&](Value &V, APInt &Own) {
              Own = Guess;
              return &V == Variable;
            }));
    if (!Table || !Table->isConstant() || !Table->hasDefinitiveInitializer())
      return false;
    if (Offset.isNegative() ||
        Offset.getZExtValue() + Layout.getTypeStoreSize(Load.getType()) >
            Layout.getTypeAllocSize(Table->getValueType()))
      continue;
    const auto *Entry =
        dyn_cast_if_present<ConstantInt>(ConstantFoldLoadFromConst(
            const_cast<Constant *>(Table->getInitializer()), Load.getType(),
            Offset, Layout));
    // No address wraps, so all indices beyond the two ends are out of bounds.
    if (!Entry || std::abs(At) == TableLookup::MaxEntries)
      return false;
    HasEntry = true;
    const Lit IsHere = negate(Reference(F).differ(Extended, literalsOf(Guess)));
    IsInBounds = F.either(IsInBounds, IsHere);
    for (auto [Bit, Own] : zip_equal(Wanted, literalsOf(Entry->getValue())))
      Bit = F.either(Bit, F.both(IsHere, Own));
  }
  return Load.isSimple() && HasEntry &&
         Algebra.Logic.areEqual(Wanted, Result, Index, IsInBounds);
}

// No value is poison here. Where the old one is, any value refines it, and the
// instructions that follow are proved for that value.
bool proveLowering(const Rewrite &R, SumAlgebra &Algebra) {
  const Derivation &How = *R.How;
  DenseMap<const Value *, Symbols> Known;
  auto Accept = [&](const Value *V) {
    std::vector<Lits> Lanes;
    Symbols &Value = Known[V];
    for (const Bits &Lane : How.Values.lookup(V))
      Value.push_back({Lanes.emplace_back(Algebra[Lane])});
    return Lanes;
  };
  for_each(R.Operands, Accept);

  ArrayRef<SumCall> Calls = *How.Made->Words.Calls;
  for (auto [Place, I] : enumerate(How.Region)) {
    SmallVector<Symbols, 3> Operands;
    for (const Value *Operand : gateOperands(*I)) {
      Operands.push_back(Known.lookup(Operand));
      if (Operands.back().empty() && isa<Constant>(Operand))
        for (const Symbol &Lane :
             Semantics::ofConstant(*cast<Constant>(Operand), /*IsOld=*/true)
                 .value_or(Symbols()))
          Operands.back().push_back({Lane.Bits});
      if (Operands.back().empty())
        return false;
    }
    const ArrayRef<SumCall> Own =
        Calls.take_while([Origin = Place + 1](const SumCall &Call) {
          return Call.Origin == Origin;
        });
    Calls = Calls.drop_front(Own.size());
    if (Known.contains(I))
      return false;
    const std::vector<Lits> Result = Accept(I);
    const auto *Load = dyn_cast<LoadInst>(I);
    if (Load ? !proveLookup(Algebra, *Load, Operands, Result)
             : !proveInstruction(Algebra, *I, Operands, Result, Own))
      return false;
  }
  return all_of(R.Replacements, [&](const Replacement &Output) {
    return Known.contains(Output.Old);
  });
}

} // namespace igef
