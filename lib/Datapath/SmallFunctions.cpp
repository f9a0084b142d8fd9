//===- SmallFunctions.cpp - Choose and majority, however spelled ----------===//
//
// A gate and the few below it are looked at as one function of three signals.
//
//===----------------------------------------------------------------------===//

#include "igef/Datapath/Datapath.h"

#include "llvm/ADT/bit.h"

using namespace llvm;

namespace igef {

/// The value of a function on each of the eight inputs.
using TruthTable = uint8_t;
constexpr TruthTable Variables[] = {0xaa, 0xcc, 0xf0};

namespace {
struct SmallCut {
  SmallVector<uint32_t, 6> Leaves;
  /// The gates between the leaves and the root.
  SmallVector<uint32_t, 8> Inner;
};
} // namespace

/// Moves the cut down by the gate that adds the fewest leaves.
static bool deepen(const Circuit &C, SmallCut &Now) {
  auto NewLeaves = [&](uint32_t Id) {
    SmallVector<uint32_t, 2> New;
    for (Signal S : {C.gates()[Id].A, C.gates()[Id].B})
      if (!is_contained(Now.Leaves, S.gate()) &&
          !is_contained(Now.Inner, S.gate()))
        New.push_back(S.gate());
    return New;
  };
  // A wire is a leaf, or its time would be lost.
  auto IsLeaf = [&](uint32_t Id) {
    return !C.gates()[Id].isLogic() || C.gates()[Id].isWire();
  };
  auto *Best = min_element(Now.Leaves, [&](uint32_t A, uint32_t B) {
    return std::tuple(IsLeaf(A), NewLeaves(A).size(), B) <
           std::tuple(IsLeaf(B), NewLeaves(B).size(), A);
  });
  if (IsLeaf(*Best))
    return false;
  Now.Inner.push_back(*Best);
  Now.Leaves.erase(Best);
  append_range(Now.Leaves, NewLeaves(Now.Inner.back()));
  return true;
}

static TruthTable tableOf(const Circuit &C, Signal S,
                          ArrayRef<uint32_t> Leaves) {
  const TruthTable Flip = S.isInverted() ? 0xff : 0;
  if (const auto *Leaf = find(Leaves, S.gate()); Leaf != Leaves.end())
    return Variables[Leaf - Leaves.begin()] ^ Flip;
  const Gate &G = C.gates()[S.gate()];
  const TruthTable A = tableOf(C, G.A, Leaves), B = tableOf(C, G.B, Leaves);
  return (G.Op == Gate::And ? A & B : G.Op == Gate::Or ? A | B : A ^ B) ^ Flip;
}

/// Any quadratic function of three signals is L1 & L2 ^ L3, with linear Ls.
static std::optional<Signal> withOneAnd(Circuit &C, TruthTable Table,
                                        ArrayRef<Signal> In) {
  auto Linear = [](unsigned Terms) {
    TruthTable Result = Terms & 8 ? 0xff : 0;
    for (unsigned Index = 0; Index < 3; ++Index)
      Result ^= Terms >> Index & 1 ? Variables[Index] : 0;
    return Result;
  };
  auto Build = [&](unsigned Terms) {
    Signal Result = Signal::constant(Terms & 8);
    for (unsigned Index = 0; Index < 3; ++Index)
      if (Terms >> Index & 1)
        Result = C.createXor(Result, In[Index]);
    return Result;
  };
  if (popcount(Table) % 2)
    return std::nullopt;
  for (unsigned High = 0; High < 8; ++High)
    for (unsigned Low = 0; Low <= High; ++Low)
      for (unsigned Rest = 0; Rest < 16; ++Rest)
        if (((Linear(High) & Linear(Low)) ^ Linear(Rest)) == Table) {
          Signal First = Build(High), Product = C.createAnd(First, Build(Low));
          return C.createXor(Product, Build(Rest));
        }
  return std::nullopt;
}

static std::optional<Signal> withoutXor(Circuit &C, TruthTable Table,
                                        ArrayRef<Signal> In) {
  for (unsigned Flips = 0; Flips < 8; ++Flips)
    for (unsigned Turn = 0; Turn < 3; ++Turn) {
      TruthTable T[3];
      Signal S[3];
      for (unsigned Index = 0; Index < 3; ++Index) {
        const bool Flip = Flips >> Index & 1;
        T[Index] = Variables[(Index + Turn) % 3] ^ (Flip ? 0xff : 0);
        S[Index] = In[(Index + Turn) % 3].invertedIf(Flip);
      }
      if (Table == ((T[0] & T[1]) | (T[2] & (T[0] | T[1]))))
        return C.createMajority(S[0], S[1], S[2]);
      if (Table == ((T[0] & T[1]) | (~T[0] & T[2])))
        return C.createMux(S[0], S[1], S[2]);
    }
  return std::nullopt;
}

Signal Datapath::logic(Gate::Kind Op, Signal A, Signal B) {
  const Signal Root = Gates.createGate(Op, A, B);
  if (Root.isConstant())
    return Root;
  const size_t FirstNew = Gates.gates().size();
  RespellingNote Best{Root, Root, {}};
  for (SmallCut Now{{Root.gate()}, {}};
       Now.Inner.size() < 6 && deepen(Gates, Now);) {
    const size_t Xors = count_if(Now.Inner, [&](uint32_t Id) {
      return Gates.gates()[Id].Op == Gate::Xor;
    });
    const bool IsFree = Gates.model().hasFreeXor();
    if (Now.Leaves.size() != 3 || (IsFree ? Now.Inner.size() - Xors < 2
                                          : Now.Inner.size() + 2 * Xors < 5))
      continue;
    // Sums have no times yet; among equals the youngest is likely the latest.
    sort(Now.Leaves, [&](uint32_t X, uint32_t Y) {
      return std::pair(Gates.gates()[X].At, X) <
             std::pair(Gates.gates()[Y].At, Y);
    });
    const Signal In[] = {
        {Now.Leaves[0], false}, {Now.Leaves[1], false}, {Now.Leaves[2], false}};
    const TruthTable Table = tableOf(Gates, Root, Now.Leaves);
    if (const std::optional<Signal> Own = IsFree ? withOneAnd(Gates, Table, In)
                                                 : withoutXor(Gates, Table, In))
      Best = {Root, *Own, {std::begin(In), std::end(In)}};
  }
  if (Gates.model().hasFreeXor() && Best.Result.gate() >= FirstNew)
    Notes.Respellings.push_back(Best);
  return Best.Result;
}

} // namespace igef
