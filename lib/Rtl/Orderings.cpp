//===- Orderings.cpp - Compares that are spelled in parts -----------------===//

#include "Orderings.h"

using namespace llvm;

namespace igef {

/// How many gates may lie between a signal and the compares that it reads.
constexpr unsigned MaxSpellingDepth = 3;

Signal anyInOrder(Datapath &D, Bits Word) {
  sort(Word);
  Word.erase(std::unique(Word.begin(), Word.end()), Word.end());
  return anyOf(D, Word);
}

void Orderings::remember(Signal S, Relation Meaning) {
  if (S.isInverted())
    Meaning.Outcomes ^= Any;
  if (!S.isConstant())
    Known[S.gate()] = Meaning;
}

Signal Orderings::equal(const Number &A, const Number &B) {
  const Signal Same = ~anyInOrder(D, bitwise(D, Gate::Xor, A.Word, B.Word));
  D.noteCompare(
      {{A.Word}, {B.Word}, /*IsEquality=*/true, Same, D.Gates.origin()});
  return Same;
}

Signal Orderings::add(const Number &A, const Number &B) {
  const Signal IsLess = D.less(A, B);
  remember(equal(A, B), {Pairs.size(), Equal});
  remember(IsLess, {Pairs.size(), Less});
  Pairs.emplace_back(A, B);
  return IsLess;
}

std::optional<Orderings::Relation> Orderings::relationOf(Signal S,
                                                         unsigned Depth) const {
  const unsigned Flip = S.isInverted() ? Any : 0;
  if (const auto Found = Known.find(S.gate()); Found != Known.end())
    return Relation{Found->second.Pair, Found->second.Outcomes ^ Flip};
  const Gate &G = D.Gates.gates()[S.gate()];
  if (!G.isLogic() || G.isWire() || Depth == MaxSpellingDepth)
    return std::nullopt;
  const std::optional<Relation> A = relationOf(G.A, Depth + 1),
                                B = A ? relationOf(G.B, Depth + 1) : A;
  if (!A || !B || A->Pair != B->Pair)
    return std::nullopt;
  return Relation{A->Pair,
                  Flip ^ (G.Op == Gate::And  ? A->Outcomes & B->Outcomes
                          : G.Op == Gate::Or ? A->Outcomes | B->Outcomes
                                             : A->Outcomes ^ B->Outcomes)};
}

/// The one signal that is left of a few XORs, if the others cancel; else \p S.
Signal Orderings::cancelXors(Signal S) const {
  SmallVector<std::pair<Signal, unsigned>> Open = {{S, 0}};
  std::map<uint32_t, bool> IsOdd;
  bool IsFlipped = false;
  while (!Open.empty()) {
    const auto [Next, Depth] = Open.pop_back_val();
    IsFlipped ^= Next.isInverted();
    if (const Gate &G = D.Gates.gates()[Next.gate()];
        G.Op == Gate::Xor && Depth <= MaxSpellingDepth)
      Open.append({{G.A, Depth + 1}, {G.B, Depth + 1}});
    else
      IsOdd[Next.gate()] ^= true;
  }
  auto Left = make_filter_range(IsOdd, [](auto Leaf) { return Leaf.second; });
  return hasSingleElement(Left) ? Signal(Left.begin()->first, IsFlipped) : S;
}

Signal Orderings::simplify(Signal S) {
  S = cancelXors(S);
  const std::optional<Relation> Meaning =
      Known.contains(S.gate()) ? std::nullopt : relationOf(S, 0);
  if (!Meaning)
    return S;
  // A proof needs both sums among the calls, whichever is read.
  const auto &[A, B] = Pairs[Meaning->Pair];
  const Signal IsLess = D.less(A, B), IsGreater = D.less(B, A);
  remember(IsGreater, {Meaning->Pair, Greater});
  for (auto [Outcomes, One] : {std::pair(0, Signal()),
                               {Less, IsLess},
                               {Greater, IsGreater},
                               {Equal, equal(A, B)}})
    if (Meaning->Outcomes == unsigned(Outcomes) ||
        Meaning->Outcomes == unsigned(Outcomes ^ Any))
      return One.invertedIf(Meaning->Outcomes != unsigned(Outcomes));
  llvm_unreachable("each set of outcomes is one of those or its complement");
}

} // namespace igef
