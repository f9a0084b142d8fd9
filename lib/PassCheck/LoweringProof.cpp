//===- LoweringProof.cpp - Instructions against their datapath ------------===//

#include "DatapathProof.h"
#include "Proof/InstructionProof.h"

using namespace llvm;

namespace igef {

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

  ArrayRef<SumCall> Calls = *How.Words.Calls;
  for (auto [Place, I] : enumerate(How.Region)) {
    SmallVector<Symbols, 3> Operands;
    for (const Value *Operand : dataOperands(*I)) {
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
    if (Known.contains(I) ||
        !proveInstruction(Algebra, *I, Operands, Accept(I), Own))
      return false;
  }
  return all_of(R.Replacements, [&](const Replacement &Output) {
    return Known.contains(Output.Old);
  });
}

} // namespace igef
