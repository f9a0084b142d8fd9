//===- PatchProof.cpp - The steps on gates, patch by patch ----------------===//
//
// A patch is right if the old gate and the new signal are the same function of
// its leaves. Every gate then keeps its value. So if the patched gates have no
// cycle, they have no other values than the old.
//
//===----------------------------------------------------------------------===//

#include "PatchProof.h"
#include "SumAlgebra.h"

using namespace llvm;

namespace igef {
namespace {

/// The gates of a round, with some of its patches.
class PatchedGates {
public:
  explicit PatchedGates(const GateRound &Round)
      : Round(Round), Nodes(Round.Gates.size()) {}

  void apply(const Patch &P) { Places[P.Root] = P.New; }
  /// \p Roots in \p F, given the nodes of some gates. Nothing if they reach
  /// another input, or themselves.
  std::optional<Lits> encode(Formula &F, ArrayRef<Signal> Roots,
                             ArrayRef<uint32_t> Leaves, ArrayRef<Lit> Values);
  std::optional<Lits> encodeOutputs(Formula &F, ArrayRef<Lit> Inputs);

private:
  struct Node {
    /// The calls of encode() that have last begun and finished it.
    uint32_t Begun = 0;
    uint32_t Finished = 0;
    Lit Value = False;
  };

  const GateRound &Round;
  DenseMap<uint32_t, Signal> Places;
  std::vector<Node> Nodes;
  uint32_t Now = 0;
};

} // namespace

std::optional<Lits> PatchedGates::encode(Formula &F, ArrayRef<Signal> Roots,
                                         ArrayRef<uint32_t> Leaves,
                                         ArrayRef<Lit> Values) {
  ++Now;
  for (auto [Leaf, Value] : zip(Leaves, Values))
    if (Leaf < Nodes.size())
      Nodes[Leaf] = {Now, Now, Value};
  Nodes[0] = {Now, Now, False};
  auto ValueOf = [&](Signal S) {
    return Nodes[S.gate()].Value ^ S.isInverted();
  };
  Lits Result;
  for (Signal Root : Roots) {
    for (SmallVector<uint32_t, 32> Stack = {Root.gate()}; !Stack.empty();) {
      const uint32_t Id = Stack.back();
      if (Id >= Nodes.size())
        return std::nullopt;
      if (Nodes[Id].Finished == Now) {
        Stack.pop_back();
        continue;
      }
      Gate G = Round.Gates[Id];
      if (auto Place = Places.find(Id); Place != Places.end())
        G = {Gate::And, Place->second, Place->second, 0, 0};
      if (!G.isLogic())
        return std::nullopt;
      if (std::exchange(Nodes[Id].Begun, Now) != Now) {
        Stack.append({G.A.gate(), G.B.gate()});
        continue;
      }
      if (Nodes[G.A.gate()].Finished != Now ||
          Nodes[G.B.gate()].Finished != Now)
        return std::nullopt;
      Nodes[Id] = {Now, Now, encodeGate(F, G.Op, ValueOf(G.A), ValueOf(G.B))};
    }
    Result.push_back(ValueOf(Root));
  }
  return Result;
}

std::optional<Lits> PatchedGates::encodeOutputs(Formula &F,
                                                ArrayRef<Lit> Inputs) {
  std::vector<uint32_t> Leaves;
  for (auto [Id, G] : enumerate(Round.Gates))
    if (G.Op == Gate::Input)
      Leaves.push_back(Id);
  return encode(F, Round.Outputs, Leaves, Inputs);
}

/// Applies the patches of \p Round to \p Gates. Patches that are alike share
/// their nodes, and so their proof.
static void provePatches(const GateRound &Round, PatchedGates &Gates,
                         const Deadline &Limit,
                         function_ref<void(uint32_t)> OnGap) {
  constexpr size_t MaxLeaves = 64;
  Formula Local;
  const Lits Variables = Local.variables(MaxLeaves);
  BddEngine Diagrams(Local, Lits(Variables.rbegin(), Variables.rend()), Limit);
  auto Holds = [&](const Patch &P, ArrayRef<uint32_t> Leaves) {
    const std::optional<Lits> Both =
        Gates.encode(Local, {Signal(P.Root, false), P.New}, Leaves, Variables);
    return Both && !Local.isFull() &&
           Diagrams.canDiffer(Both->front(), Both->back()) == Answer::Never;
  };
  // A patch may rely on one leaf being a function of the others.
  auto Independent = [&](ArrayRef<uint32_t> All) {
    auto Leaves = to_vector(All);
    for (uint32_t Leaf : All) {
      erase(Leaves, Leaf);
      if (!Gates.encode(Local, Signal(Leaf, false), Leaves, Variables))
        Leaves.push_back(Leaf);
    }
    return Leaves;
  };
  for (const Patch &P : Round.Patches) {
    if (!Holds(P, P.Leaves) && !Holds(P, Independent(P.Leaves)))
      OnGap(P.Root < Round.Gates.size() ? Round.Gates[P.Root].Origin : 0);
    Gates.apply(P);
  }
}

Lits followGates(Formula &F, Comparer &Logic, ArrayRef<GateRound> Rounds,
                 ArrayRef<Lit> Inputs, Lits Outputs,
                 function_ref<void(uint32_t)> OnGap) {
  // Only an output that the design has folded to 0 needs the solver here.
  if (!Rounds.empty()) {
    const std::optional<Lits> First =
        PatchedGates(Rounds.front()).encodeOutputs(F, Inputs);
    if (!First || !Logic.areEqual(*First, Outputs, {}))
      OnGap(0);
  }
  // A later round starts with the very nodes that the one before has left.
  for (auto [Index, Round] : enumerate(Rounds)) {
    PatchedGates Gates(Round);
    provePatches(Round, Gates, Logic.deadline(), OnGap);
    const bool IsLast = Index + 1 == Rounds.size();
    Formula Between;
    const Lits Variables = Between.variables(Inputs.size());
    const std::optional<Lits> After =
        IsLast ? Gates.encodeOutputs(F, Inputs)
               : Gates.encodeOutputs(Between, Variables);
    if (!After || After->size() != Outputs.size() ||
        (!IsLast &&
         (PatchedGates(Rounds[Index + 1]).encodeOutputs(Between, Variables) !=
              After ||
          Between.isFull())))
      OnGap(0);
    else if (IsLast)
      return *After;
  }
  return Outputs;
}

} // namespace igef
