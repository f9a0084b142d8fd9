//===- Formula.cpp - Boolean formulas, for proofs -------------------------===//

#include "Formula.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

Lit Formula::variable(bool IsRare) {
  Samples Values{};
  // Mostly ones and mostly zeros make for long carries.
  if (!IsRare)
    Values = {Random(), Random(), Random(), Random()};
  for (int Round = 0; !IsRare && Round < 2; ++Round) {
    Values[2] |= Random();
    Values[3] &= Random();
  }
  Nodes.push_back({Node::Variable, false, False, False, Values});
  return 2 * (Nodes.size() - 1);
}

Lits Formula::variables(size_t Count) {
  Lits Result(Count);
  for (Lit &L : Result)
    L = variable();
  return Result;
}

Lit Formula::cut(Lit Value) {
  Nodes.push_back({Node::Cut, /*IsHard=*/true, Value, Value, samples(Value)});
  return 2 * (Nodes.size() - 1);
}

std::optional<unsigned> Formula::findSample(Lit L) const {
  const Samples Values = samples(L);
  for (auto [Index, Word] : enumerate(Values))
    if (Word)
      return 64 * Index + countr_zero(Word);
  return std::nullopt;
}

Formula::Samples Formula::samples(Lit L) const {
  Samples Values = Nodes[nodeOf(L)].Values;
  if (isNegated(L))
    for (uint64_t &Word : Values)
      Word = ~Word;
  return Values;
}

/// An AND has its inputs in rising order, an XOR in falling.
Lit Formula::make(Node::Kind Op, Lit A, Lit B) {
  if (isFull())
    return A;
  auto [It, IsNew] = Made.try_emplace({A, B}, 2 * Nodes.size());
  if (IsNew) {
    Samples Values = samples(A), Other = samples(B);
    for (auto [X, Y] : zip_equal(Values, Other))
      X = Op == Node::And ? X & Y : X ^ Y;
    Nodes.push_back({Op, false, A, B, Values});
  }
  return It->second;
}

Lit Formula::both(Lit A, Lit B) {
  if (A > B)
    std::swap(A, B);
  if (A == False || A == negate(B))
    return False;
  return A == True || A == B ? B : make(Node::And, A, B);
}

Lit Formula::differ(Lit A, Lit B) {
  Lit Sign = (A ^ B) & 1, High = std::max(A, B) & ~1U,
      Low = std::min(A, B) & ~1U;
  return (High == Low    ? False
          : Low == False ? High
                         : make(Node::Xor, High, Low)) ^
         Sign;
}

Lit Formula::choose(Lit Select, Lit IfTrue, Lit IfFalse) {
  if (IfTrue == IfFalse)
    return IfTrue;
  Lit Taken = both(Select, IfTrue);
  return either(Taken, both(negate(Select), IfFalse));
}

Lit Formula::any(ArrayRef<Lit> Terms) {
  Lit Result = False;
  for (Lit Term : Terms)
    Result = either(Result, Term);
  return Result;
}

std::vector<uint32_t> Formula::cone(ArrayRef<Lit> Roots,
                                    function_ref<bool(uint32_t)> IsLeaf) const {
  std::vector<uint32_t> Found;
  DenseSet<uint32_t> Seen;
  auto Visit = [&](Lit L) {
    if (L > True && !IsLeaf(nodeOf(L)) && Seen.insert(nodeOf(L)).second)
      Found.push_back(nodeOf(L));
  };
  for_each(Roots, Visit);
  for (size_t Next = 0; Next < Found.size(); ++Next) {
    const Node &Current = Nodes[Found[Next]];
    Visit(Current.A);
    Visit(Current.B);
  }
  sort(Found);
  return Found;
}

} // namespace igef
