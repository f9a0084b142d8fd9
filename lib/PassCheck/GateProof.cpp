//===- GateProof.cpp - Emitted gates against their datapath ---------------===//
//
// The design that the pass reports is put into one formula with the emitted IR.
// Sum by sum, its gates are shown to be those of the datapath, and the IR to be
// those gates.
//
//===----------------------------------------------------------------------===//

#include "Check/Semantics.h"
#include "DatapathProof.h"

using namespace llvm;

namespace igef {
namespace {

/// A sum of nodes, none of them negated, each times its weight.
using WeightedBits = std::map<Lit, APInt>;

class GateProver {
public:
  GateProver(const Rewrite &R, const OperandFacts &Facts, SumAlgebra &Algebra,
             const CheckOptions &Opts)
      : R(R), How(*R.How), Facts(Facts), Algebra(Algebra), Opts(Opts),
        F(Opts.Seed), Logic(F, Opts), Proved(How.Words.Gates.gates().size()) {}

  bool prove(const EmittedCode &Emitted);

private:
  Lit inDesign(Signal S) const { return Design[S.gate()] ^ S.isInverted(); }
  Lits inDesign(ArrayRef<Signal> Word) const;
  Lit proved(Signal S) const { return *Proved[S.gate()] ^ S.isInverted(); }
  void accept(Signal S, Lit Node);

  void encodeDesign();
  bool proveLogic(ArrayRef<Signal> Word);
  WeightedBits undoTree(const BuiltSum &S);
  bool addUpAlike(ArrayRef<Addend> Addends, const WeightedBits &Heap,
                  unsigned Width, function_ref<bool(uint32_t)> IsLeaf);
  bool proveSum(const BuiltSum &S, ArrayRef<Addend> Addends);
  std::optional<Symbols> readOperand(const Value *V);
  std::optional<Symbols> encodeEmitted(const Value *Root);

  const Rewrite &R;
  const Derivation &How;
  const OperandFacts &Facts;
  SumAlgebra &Algebra;
  const CheckOptions &Opts;
  Formula F;
  Comparer Logic;
  /// The node of each gate of the design.
  Lits Design;
  /// For a gate of the datapath, a node that is proved to have its value.
  std::vector<std::optional<Lit>> Proved;
  /// The nodes of the design among those, and the ones that are bits of sums.
  DenseSet<uint32_t> Matched, SumBits;
  DenseMap<const Value *, Symbols> Operands, Values;
  DenseSet<std::pair<const Value *, uint64_t>> FrozenLanes;
};

} // namespace

Lits GateProver::inDesign(ArrayRef<Signal> Word) const {
  Lits Result;
  for (Signal S : Word)
    Result.push_back(inDesign(S));
  return Result;
}

void GateProver::accept(Signal S, Lit Node) {
  Proved[S.gate()] = Node ^ S.isInverted();
  Matched.insert(nodeOf(Node));
}

/// Even the bits of an operand that count as constant are variables. So the
/// code is shown not to read them, which it must not if the operand is poison.
void GateProver::encodeDesign() {
  Design.resize(How.Built.Gates.gates().size(), False);
  Proved[0] = False;
  for (const Value *Operand : R.Operands)
    for (const Bits &Lane : How.Values.at(Operand)) {
      const Lits Word = F.variables(Lane.size());
      Operands[Operand].push_back({Word});
      for (auto [S, Variable] : zip_equal(Lane, Word))
        if (const Signal Input = How.Built[S]; !S.isConstant()) {
          accept(S, Variable);
          Design[Input.gate()] = Variable ^ Input.isInverted();
        }
    }
  for (auto [Id, G] : enumerate(How.Built.Gates.gates()))
    if (G.isLogic())
      Design[Id] = encodeGate(F, G.Op, inDesign(G.A), inDesign(G.B));
}

/// Finds nodes for the logic below \p Word, those of the design where it can.
/// Fails if that logic reads a sum that is not proved.
bool GateProver::proveLogic(ArrayRef<Signal> Word) {
  ArrayRef<Gate> Gates = How.Words.Gates.gates();
  std::vector<uint32_t> Open;
  DenseSet<uint32_t> Seen;
  auto Visit = [&](Signal S) {
    if (!Proved[S.gate()] && Seen.insert(S.gate()).second)
      Open.push_back(S.gate());
  };
  for_each(Word, Visit);
  for (size_t Next = 0; Next < Open.size(); ++Next) {
    const Gate &G = Gates[Open[Next]];
    if (!G.isLogic())
      return false;
    Visit(G.A);
    Visit(G.B);
  }
  sort(Open);
  for (uint32_t Id : Open) {
    const Gate &G = Gates[Id];
    const Lit Own = encodeGate(F, G.Op, proved(G.A), proved(G.B));
    Proved[Id] = Own;
    // A gate inside a chain has no copy, since the chain became a tree.
    const Signal Copy = How.Built[Signal(Id, false)];
    if (Copy.isZero())
      continue;
    Lits Leaves;
    if (Own != inDesign(Copy))
      F.cone(Own, [&](uint32_t Node) {
        if (Matched.contains(Node))
          Leaves.push_back(2 * Node);
        return Matched.contains(Node);
      });
    if (!Logic.areEqual(Own, inDesign(Copy), Leaves))
      return false;
    accept({Id, false}, inDesign(Copy));
  }
  return true;
}

/// The total of the rows of \p S, with the inputs of each full adder in place
/// of its outputs.
WeightedBits GateProver::undoTree(const BuiltSum &S) {
  const AdderRequest &Request = S.Final.Request;
  const unsigned Width = Request.width();
  WeightedBits Heap;
  auto Add = [&](Lit Bit, const APInt &Weight) {
    auto Of = [&](Lit L) -> APInt & {
      return Heap.try_emplace(L, Width, 0).first->second;
    };
    if (isNegated(Bit))
      Of(True) += Weight;
    if (Bit > True)
      Of(Bit & ~1U) += isNegated(Bit) ? -Weight : Weight;
  };
  Add(Request.CarryIn, APInt(Width, 1));
  for (const Bits *Row : {&Request.A, &Request.B})
    for (auto [Column, Bit] : enumerate(*Row))
      Add(inDesign(Bit), APInt::getOneBitSet(Width, Column));

  for (const FullAdder &Cell : S.Tree) {
    const Lits In = inDesign(Cell.Inputs),
               Out = inDesign({Cell.Sum, Cell.Carry});
    if (Cell.Column >= Width ||
        !Logic.areEqual(Out, Reference(F).add(In[0], In[1], In[2]), In))
      continue;
    const APInt Weight = APInt::getOneBitSet(Width, Cell.Column);
    for (Lit Bit : In)
      Add(Bit, Weight);
    Add(Out[0], -Weight);
    Add(Out[1], -Weight - Weight);
  }
  for (auto It = Heap.begin(); It != Heap.end();)
    It = It->second.isZero() ? Heap.erase(It) : std::next(It);
  return Heap;
}

/// Whether \p Heap has the total of \p Addends, with the nodes for which
/// \p IsLeaf holds as free variables.
bool GateProver::addUpAlike(ArrayRef<Addend> Addends, const WeightedBits &Heap,
                            unsigned Width,
                            function_ref<bool(uint32_t)> IsLeaf) {
  // In a copy the leaves come first, so algebra never looks behind one.
  Formula Local;
  DenseMap<uint32_t, Lit> Copies;
  Copies[0] = False;
  auto Copy = [&](Lit L) { return Copies.at(nodeOf(L)) ^ isNegated(L); };
  Lits Roots;
  append_range(Roots, make_first_range(Heap));
  for (const Addend &A : Addends)
    for (const Number &N : {A.First, A.Second.value_or(Number::one())})
      for (Signal S : N.Word)
        Roots.push_back(proved(S));
  for (uint32_t Node : F.cone(Roots, [&](uint32_t Node) {
         if (!IsLeaf(Node) && F[Node].Op != Formula::Node::Variable)
           return false;
         if (!Copies.contains(Node))
           Copies[Node] = Local.variable();
         return true;
       })) {
    const Lit A = Copy(F[Node].A), B = Copy(F[Node].B);
    Copies[Node] = F[Node].Op == Formula::Node::And ? Local.both(A, B)
                                                    : Local.differ(A, B);
  }

  Polynomial Rest =
      polynomialOf(Addends, Width, [&](Signal S) { return Copy(proved(S)); });
  for (const auto &[Bit, Weight] : Heap)
    Rest.addBit(Copy(Bit), -Weight);
  return Rest.expandGates(Local, Deadline(Opts.TimeLimit)) && Rest.isZero() &&
         !Local.isFull();
}

/// Three steps: merging has kept the total, the compressor tree keeps it in two
/// rows, and the adder adds those.
bool GateProver::proveSum(const BuiltSum &S, ArrayRef<Addend> Addends) {
  const Sum &Original = How.Words.sums()[S.Index];
  const AdderRequest &Request = S.Final.Request;
  const unsigned Width = Request.width();
  if (Width > Original.Width + 1 ||
      !Algebra.areEqual(Algebra.totalOf(Original.Addends, Width),
                        Algebra.totalOf(Addends, Width)))
    return false;

  DenseSet<uint32_t> AddendBits;
  for (const Addend &A : Addends)
    for (const Number &N : {A.First, A.Second.value_or(Number::one())}) {
      if (!proveLogic(N.Word))
        return false;
      for (Signal Bit : N.Word)
        AddendBits.insert(nodeOf(proved(Bit)));
    }
  // If one addend is a gate on others, the heap may rely on that.
  const WeightedBits Heap = undoTree(S);
  if (!addUpAlike(Addends, Heap, Width,
                  [&](uint32_t Node) { return AddendBits.contains(Node); }) &&
      !addUpAlike(Addends, Heap, Width,
                  [&](uint32_t Node) { return SumBits.contains(Node); }) &&
      !addUpAlike(Addends, Heap, Width, [](uint32_t) { return false; }))
    return false;

  const Lits Rows[] = {inDesign(Request.A), inDesign(Request.B)};
  Lits Built;
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    Built.push_back(inDesign(How.Built[Original.bit(Bit)]));
  if (!Logic.areEqual(
          Built,
          resized(Reference(F).add(Rows[0], Rows[1], Request.CarryIn), Width),
          Rows))
    return false;
  for (auto [Bit, Node] : enumerate(Built)) {
    accept(Original.bit(Bit), Node);
    SumBits.insert(nodeOf(Node));
  }
  return true;
}

/// The value of \p V if it reads an operand, or one lane of it, in a way that
/// gives all readers the same bits.
std::optional<Symbols> GateProver::readOperand(const Value *V) {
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
std::optional<Symbols> GateProver::encodeEmitted(const Value *Root) {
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

bool GateProver::prove(const EmittedCode &Emitted) {
  encodeDesign();
  for (auto [S, Addends] : zip(How.Built.Sums, How.MergedAddends))
    if (!proveSum(S, Addends))
      return false;

  // Faithful code hashes to the very nodes of the design.
  for (const auto &[Old, Parts] : Emitted.Replacements) {
    Symbols Lanes;
    for (const Value *Part : Parts)
      append_range(Lanes, encodeEmitted(Part).value_or(Symbols()));
    const LaneBits Wanted = How.Values.lookup(Old);
    if (Lanes.size() != Wanted.size() || Wanted.empty())
      return false;
    for (auto [Lane, Word] : zip_equal(Lanes, Wanted))
      if (Lane.Poison != False || !proveLogic(Word) ||
          !Logic.areEqual(
              Lane.Bits,
              to_vector(map_range(Word, [&](Signal S) { return proved(S); })),
              {}))
        return false;
  }
  return !F.isFull();
}

bool proveGates(const Rewrite &R, const EmittedCode &Emitted,
                const OperandFacts &Facts, SumAlgebra &Algebra,
                const CheckOptions &Opts) {
  return GateProver(R, Facts, Algebra, Opts).prove(Emitted);
}

} // namespace igef
