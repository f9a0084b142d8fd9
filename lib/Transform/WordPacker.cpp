//===- WordPacker.cpp - Like gates side by side in words ------------------===//

#include "WordPacker.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace igef {

/// Fewer gates than these are cheaper as single bits.
constexpr unsigned MinPackedGates = 4;
constexpr unsigned MaxPackingDepth = 16;
/// The first word that holds a gate, and the latest ones.
constexpr unsigned MaxHomes = 4;

void WordPacker::offer(const Bits &Word, Value Whole) {
  if (!ByBits.try_emplace(Word, Whole).second)
    return;
  Lister.offer(Word, Whole);
  for (auto [Lane, S] : enumerate(Word)) {
    if (S.isConstant() || S.gate() >= Homes.size())
      continue;
    SmallVector<Home, 2> &Own = Homes[S.gate()];
    if (!Own.empty() && Own.back().Word == Words.size())
      continue;
    if (Own.size() == MaxHomes)
      Own.erase(Own.begin() + 1);
    Own.push_back({unsigned(Words.size()), unsigned(Lane)});
  }
  Words.emplace_back(Word, Whole);
}

/// Builds the gates of kind \p Op that \p Word still lacks, as one step.
void WordPacker::packGates(const Bits &Word, Gate::Kind Op, unsigned Depth) {
  Bits A(Word.size()), B = A, Results = A;
  SmallDenseSet<uint32_t, 64> Packed;
  uint32_t Origin = 0;
  for (auto [Lane, S] : enumerate(Word))
    if (const Gate &G = C.gates()[S.gate()]; G.Op == Op && !Lister.holds(S) &&
                                             !Irregular[S.gate()] &&
                                             Packed.insert(S.gate()).second) {
      A[Lane] = G.A;
      B[Lane] = G.B.invertedIf(Lister.isFlipped(S));
      Results[Lane] = Signal(S.gate(), Lister.isFlipped(S));
      Origin = G.Origin;
    }
  if (Packed.size() < MinPackedGates)
    return;
  const Value Left = gather(A, Depth + 1), Right = gather(B, Depth + 1);
  offer(Results, Op == Gate::And  ? Code.createAnd(Left, Right)
                 : Op == Gate::Or ? Code.createOr(Left, Right)
                                  : Code.createXor(Left, Right));
  Lister.tag(Origin);
}

SmallVector<WordPacker::Route, 4> WordPacker::routesTo(Signal S,
                                                       unsigned Lane) const {
  SmallVector<Route, 4> Routes;
  if (S.isConstant())
    return Routes;
  for (Home From : Homes[S.gate()])
    Routes.emplace_back(From.Word, int(Lane) - int(From.Lane));
  Routes.emplace_back(S.gate(), Spreads);
  return Routes;
}

/// Fills \p Lanes by \p Way, clears the others, and notes in \p Moved what the
/// filled ones hold.
WordPacker::Value WordPacker::move(Route Way, const APInt &Lanes, Bits &Moved) {
  const auto [Index, Distance] = Way;
  const int Width = Moved.size();
  if (Distance == Spreads) {
    for (int Lane = 0; Lane < Width; ++Lane)
      if (Lanes[Lane])
        Moved[Lane] = Signal(Index, false);
    return Code.createMask(
        Code.createSpread(Lister.list({Signal(Index, false)}), Width), Lanes);
  }
  const auto &[Source, Step] = Words[Index];
  bool HasStrays = false;
  for (int Lane = std::max(Distance, 0);
       Lane < std::min<int>(Width, Source.size() + Distance); ++Lane)
    if (Lanes[Lane])
      Moved[Lane] = Source[Lane - Distance];
    else
      HasStrays |= !Source[Lane - Distance].isZero();
  const Value Shifted =
      Distance < 0 ? Code.createResize(Code.createLShr(Step, -Distance), Width)
                   : Code.createShl(Code.createResize(Step, Width), Distance);
  return HasStrays ? Code.createMask(Shifted, Lanes) : Shifted;
}

WordPacker::Value WordPacker::gather(const Bits &Word, unsigned Depth) {
  if (auto Known = ByBits.find(Word); Known != ByBits.end())
    return Known->second;
  if (Depth < MaxPackingDepth)
    for (Gate::Kind Op : {Gate::Xor, Gate::Or, Gate::And})
      packGates(Word, Op, Depth);

  // Each lane takes the route that could serve the most.
  SmallDenseMap<Route, unsigned, 64> Served;
  for (auto [Lane, S] : enumerate(Word))
    for (Route Way : routesTo(S, Lane))
      ++Served[Way];
  MapVector<Route, APInt> Chosen;
  Bits Singles(Word.size());
  for (auto [Lane, S] : enumerate(Word)) {
    const SmallVector<Route, 4> Routes = routesTo(S, Lane);
    const Route *Best = max_element(
        Routes, [&](Route X, Route Y) { return Served[X] < Served[Y]; });
    if (Routes.empty() || (Routes.size() == 1 && Served[*Best] == 1))
      Singles[Lane] = S;
    else
      Chosen.insert({*Best, APInt(Word.size(), 0)}).first->second.setBit(Lane);
  }

  Value Result = Lister.list(Singles);
  Bits Moved = Singles;
  for (const auto &[Way, Lanes] : Chosen)
    Result = Code.createOr(Result, move(Way, Lanes, Moved));
  APInt Inverted(Word.size(), 0);
  for (auto [Lane, S] : enumerate(Word))
    Inverted.setBitVal(Lane, S != Moved[Lane]);
  Result = Code.createXor(Result, Code.createConstant(Inverted));
  Lister.tag(0);
  offer(Word, Result);
  return Result;
}

} // namespace igef
