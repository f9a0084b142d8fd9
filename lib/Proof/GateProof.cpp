//===- GateProof.cpp - A design against its datapath ----------------------===//

#include "GateProof.h"
#include "Check/Reference.h"
#include "PatchProof.h"
#include "SharedNodes.h"
#include "WordProof.h"

using namespace llvm;

namespace igef {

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

void GateProver::bindInput(Signal S, Lit Variable) {
  accept(S, Variable);
  const Signal Copy = Steps.Copies[S.gate()].invertedIf(S.isInverted());
  InDesign[Copy.gate()] = Variable ^ Copy.isInverted();
}

bool GateProver::proveSums(ArrayRef<std::vector<Addend>> MergedAddends,
                           bool StopsAtGap) {
  for (auto [Id, G] : enumerate(Built.Gates.gates()))
    if (G.isLogic())
      InDesign[Id] = encodeGate(F, G.Op, inDesign(G.A), inDesign(G.B));
  for (auto [S, Addends] : zip(Built.Sums, MergedAddends)) {
    const Sum &Original = Words.sums()[S.Index];
    if (!proveSum(S, Addends))
      Gaps.insert(Original.Origin);
    if (StopsAtGap && !Gaps.empty())
      return false;
    for (unsigned Bit = 0;
         Bit < std::min(S.Final.Request.width(), Original.Width + 1); ++Bit) {
      const Lit Node = builtFor(Original.bit(Bit));
      accept(Original.bit(Bit), Node);
      SumBits.try_emplace(nodeOf(Node), &S);
      F.markHard(Node);
    }
  }
  return Gaps.empty();
}

void GateProver::proveOutputs() {
  auto OnGap = [&](uint32_t Origin) { Gaps.insert(Origin); };
  Lits Nodes =
      proveLogic(followWords(Algebra, Steps.WordRounds, Steps.Outputs, OnGap));
  Nodes = followGates(F, Logic, Steps.GateRounds,
                      inDesign(Built.Gates.inputs()), std::move(Nodes), OnGap);
  for (auto [S, Node] : zip_equal(Steps.Outputs, Nodes))
    Finals[S.gate()] = Node ^ S.isInverted();
}

Lits GateProver::outputsFor(ArrayRef<Signal> Word) {
  Lits Nodes;
  for (Signal S : Word) {
    if (!S.isConstant() && !Finals.contains(S.gate()))
      Gaps.insert(0);
    Nodes.push_back(Finals.lookup(S.gate()) ^ S.isInverted());
  }
  return Nodes;
}

/// Whether \p Own and \p Copy are equal over the rows of the last adder that
/// \p Own reads.
bool GateProver::isInsideAdder(Lit Own, Lit Copy) {
  constexpr size_t MaxNodes = 64;
  const BuiltSum *Last = nullptr;
  Lits Leaves;
  size_t Count = 0;
  F.cone(Own, [&](uint32_t Node) {
    const BuiltSum *Source = SumBits.lookup(Node);
    if (Source && (!Last || Last < Source))
      Last = Source;
    if (!Source && F[Node].isGate() && ++Count <= MaxNodes)
      return false;
    Leaves.push_back(2 * Node);
    return true;
  });
  if (!Last)
    return false;
  erase_if(Leaves, [&](Lit L) { return SumBits.lookup(nodeOf(L)) == Last; });
  const AdderRequest &Rows = Last->Final.Request;
  Leaves.push_back(inDesign(Rows.carryIn()));
  return Logic.arePlainlySame(Own, Copy,
                              {inDesign(Rows.A), inDesign(Rows.B), Leaves});
}

/// Where XOR is free, an AND may have been built from the gates of one of its
/// inputs. If those were an adder's, that adder may since have been replaced.
bool GateProver::isSunkAnd(Lit Own, Lit Copy) {
  return Built.Gates.model().hasFreeXor() &&
         F[nodeOf(Own)].Op == Formula::Node::And &&
         (Logic.arePlainlySame(Own, Copy, findSharedNodes(F, Own, Copy)) ||
          isInsideAdder(Own, Copy));
}

/// Nodes that have the value of \p Word of the datapath, and that are the
/// design's where it has any.
Lits GateProver::proveLogic(ArrayRef<Signal> Word) {
  ArrayRef<Gate> Gates = Words.Gates.gates();
  std::vector<uint32_t> Open;
  DenseSet<uint32_t> Seen;
  auto Visit = [&](Signal S) {
    if (!Proved[S.gate()] && Seen.insert(S.gate()).second)
      Open.push_back(S.gate());
  };
  for_each(Word, Visit);
  for (size_t Next = 0; Next < Open.size(); ++Next) {
    const Gate &G = Gates[Open[Next]];
    Visit(G.A);
    Visit(G.B);
  }
  sort(Open);
  for (uint32_t Id : Open) {
    const Gate &G = Gates[Id];
    // It is a bit of a sum that was not built.
    if (!G.isLogic()) {
      Gaps.insert(G.Origin);
      Proved[Id] = F.variable();
      continue;
    }
    const Lit Own = encodeGate(F, G.Op, proved(G.A), proved(G.B));
    Proved[Id] = Own;
    // A gate inside a chain has no copy, since the chain became a tree.
    const Signal Copy = Steps.Copies[Id];
    if (Copy.isZero())
      continue;
    const Lit Twin = inDesign(Copy);
    if (Own != Twin && !isSunkAnd(Own, Twin)) {
      Lits Leaves;
      F.cone(Own, [&](uint32_t Node) {
        if (Matched.contains(Node))
          Leaves.push_back(2 * Node);
        return Matched.contains(Node);
      });
      if (!Logic.areEqual(Own, Twin, Leaves))
        Gaps.insert(G.Origin);
    }
    accept({Id, false}, Twin);
  }
  Lits Nodes;
  for (Signal S : Word)
    Nodes.push_back(proved(S));
  return Nodes;
}

/// The total of the rows of \p S, with the inputs of each full adder in place
/// of its outputs.
GateProver::WeightedBits GateProver::undoTree(const BuiltSum &S) {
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
  Add(inDesign(Request.carryIn()), APInt(Width, 1));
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
         if (!IsLeaf(Node) && F[Node].isGate())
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
  return Rest.expandGates(Local, Logic.deadline()) && Rest.isZero() &&
         !Local.isFull();
}

/// Three steps: merging has kept the total, the compressor tree keeps it in two
/// rows, and the adder adds those.
bool GateProver::proveSum(const BuiltSum &S, ArrayRef<Addend> Addends) {
  const Sum &Original = Words.sums()[S.Index];
  const AdderRequest &Request = S.Final.Request;
  const unsigned Width = Request.width();
  if (Width > Original.Width + 1 ||
      !Algebra.areEqual(Algebra.totalOf(Original.Addends, Width),
                        Algebra.totalOf(Addends, Width)))
    return false;

  DenseSet<uint32_t> AddendBits;
  for (const Addend &A : Addends)
    for (const Number &N : {A.First, A.Second.value_or(Number::one())})
      for (Lit Bit : proveLogic(N.Word))
        AddendBits.insert(nodeOf(Bit));
  // If one addend is a gate on others, the heap may rely on that.
  const WeightedBits Heap = undoTree(S);
  if (!addUpAlike(Addends, Heap, Width,
                  [&](uint32_t Node) { return AddendBits.contains(Node); }) &&
      !addUpAlike(Addends, Heap, Width,
                  [&](uint32_t Node) { return SumBits.contains(Node); }) &&
      !addUpAlike(Addends, Heap, Width, [](uint32_t) { return false; }))
    return false;

  const Lits Rows[] = {
      inDesign(Request.A), inDesign(Request.B), {inDesign(Request.carryIn())}};
  Lits Total;
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    Total.push_back(builtFor(Original.bit(Bit)));
  return Logic.areEqual(
      Total, resized(Reference(F).add(Rows[0], Rows[1], Rows[2][0]), Width),
      Rows);
}

} // namespace igef
