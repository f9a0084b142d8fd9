//===- EmittedProof.cpp - Emitted gates against their datapath ------------===//
//
// The design that the pass reports is put into one formula with the emitted IR.
// Its gates are shown to be those of the datapath, and the IR to be those
// gates.
//
//===----------------------------------------------------------------------===//

#include "Check/Semantics.h"
#include "DatapathProof.h"
#include "Proof/GateProof.h"

using namespace llvm;

namespace igef {
namespace {

/// Encodes emitted code as a function of the operands of its rewrite.
class EmittedReader {
public:
  EmittedReader(Formula &F, const OperandFacts &Facts) : F(F), Facts(Facts) {}

  std::optional<Symbols> encodeEmitted(const Value *Root);

  DenseMap<const Value *, Symbols> Operands;

private:
  std::optional<Symbols> readOperand(const Value *V);

  Formula &F;
  const OperandFacts &Facts;
  DenseMap<const Value *, Symbols> Values;
  DenseSet<std::pair<const Value *, uint64_t>> FrozenLanes;
};

} // namespace

/// The value of \p V if it reads an operand, or one lane of it, in a way that
/// gives all readers the same bits.
std::optional<Symbols> EmittedReader::readOperand(const Value *V) {
  if (Operands.contains(V))
    return Facts.isDefined(V) ? Operands[V] : Symbols();
  uint64_t Lane = 0;
  if (const auto *Extract = dyn_cast<ExtractElementInst>(V);
      Extract && isa<ConstantInt>(Extract->getIndexOperand())) {
    Lane = cast<ConstantInt>(Extract->getIndexOperand())->getLimitedValue();
    V = Extract->getVectorOperand();
  } else if (!V->getType()->isIntegerTy()) {
    return std::nullopt;
  }
  const auto *Freeze = dyn_cast<FreezeInst>(V);
  if (!Freeze || Operands.contains(V))
    return std::nullopt;
  const Symbols Whole = Operands.lookup(Freeze->getOperand(0));
  if (Lane >= Whole.size() ||
      !FrozenLanes.insert({Freeze->getOperand(0), Lane}).second)
    return Symbols();
  return Symbols{Whole[Lane]};
}

/// Nothing unless \p Root is defined, and a function of the operands alone.
std::optional<Symbols> EmittedReader::encodeEmitted(const Value *Root) {
  for (SmallVector<const Value *> Stack = {Root}; !Stack.empty();) {
    const Value *V = Stack.back();
    if (Values.contains(V)) {
      Stack.pop_back();
      continue;
    }
    std::optional<Symbols> Value = readOperand(V);
    if (!Value && isa<Constant>(V))
      Value = Semantics::ofConstant(*cast<Constant>(V), /*IsOld=*/false);
    if (const auto *I = dyn_cast<Instruction>(V);
        !Value && I && !isa<PHINode, CallBase>(I)) {
      const size_t Height = Stack.size();
      SmallVector<Symbols, 2> Inputs;
      for (const llvm::Value *Input : I->operand_values())
        if (auto Found = Values.find(Input); Found != Values.end())
          Inputs.push_back(Found->second);
        else
          Stack.push_back(Input);
      if (Stack.size() > Height)
        continue;
      Lit Undefined = False;
      Value = Semantics(F).encode(*I, Inputs, Undefined);
      if (Undefined != False)
        return std::nullopt;
    }
    if (!Value || Value->empty())
      return std::nullopt;
    Values[V] = std::move(*Value);
  }
  return Values[Root];
}

bool proveGates(const Rewrite &R, const EmittedCode &Emitted,
                const OperandFacts &Facts, SumAlgebra &Algebra,
                const CheckOptions &Opts) {
  const Derivation &How = *R.How;
  GateProver Gates(How.Made->Words, How.Made->Built, How.Made->Steps, Algebra,
                   Opts);
  EmittedReader Reader(Gates.F, Facts);
  // Even the bits of an operand that count as constant are variables. So the
  // code is shown not to read them, which it must not if the operand is poison.
  for (const Value *Operand : R.Operands)
    for (const Bits &Lane : How.Values.at(Operand)) {
      const Lits Word = Gates.F.variables(Lane.size());
      Reader.Operands[Operand].push_back({Word});
      for (auto [S, Variable] : zip_equal(Lane, Word))
        if (!S.isConstant())
          Gates.bindInput(S, Variable);
    }
  if (!Gates.proveSums(How.Made->MergedAddends, /*StopsAtGap=*/true))
    return false;
  Gates.proveOutputs();

  // Faithful code hashes to the very nodes of the design.
  for (const auto &[Old, Parts] : Emitted.Replacements) {
    Symbols Lanes;
    for (const Value *Part : Parts)
      append_range(Lanes, Reader.encodeEmitted(Part).value_or(Symbols()));
    const LaneBits Wanted = How.Values.lookup(Old);
    if (Lanes.size() != Wanted.size() || Wanted.empty())
      return false;
    for (auto [Lane, Word] : zip_equal(Lanes, Wanted))
      if (const Lits Nodes = Gates.outputsFor(Word);
          Lane.Poison != False || !Gates.Gaps.empty() ||
          !Gates.Logic.areEqual(Lane.Bits, Nodes, {}))
        return false;
  }
  return !Gates.F.isFull();
}

} // namespace igef
