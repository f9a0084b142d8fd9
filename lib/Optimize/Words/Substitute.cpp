//===- Substitute.cpp - New words in place of old ones --------------------===//
//
// A datapath only grows. What reads a replaced word is built once more, and the
// old gates are left without readers.
//
//===----------------------------------------------------------------------===//

#include "Notes.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

class Substituter {
public:
  Substituter(Datapath &D, WordRound &Round);

  size_t size() const { return Copies.size(); }
  Signal copy(Signal Root);
  bool isReplaced(Signal S) const { return Replacements.contains(S.gate()); }
  /// Whether \p S has been needed, and is still built as it was.
  bool isKept(Signal S) const {
    return !S.isConstant() && IsDone[S.gate()] && !isReplaced(S);
  }

private:
  Signal copyOf(Signal S) const {
    return Copies[S.gate()].invertedIf(S.isInverted());
  }
  void finishSum(unsigned Index);
  void finish(uint32_t Id);

  Datapath &D;
  WordRound &Round;
  DenseMap<uint32_t, Signal> Replacements;
  Bits Copies;
  BitVector IsStarted, IsDone;
};

} // namespace

Substituter::Substituter(Datapath &D, WordRound &Round)
    : D(D), Round(Round), IsStarted(D.Gates.gates().size()), IsDone(IsStarted) {
  for (uint32_t Id = 0; Id < IsDone.size(); ++Id)
    Copies.emplace_back(Id, false);
  for (const WordEquation &Equation : Round.Equations)
    for (auto [Old, New] : zip_equal(Equation.Old, Equation.New))
      if (Old.gate() != New.gate() &&
          (D.Gates.gates()[Old.gate()].isLogic() || D.sumOf(Old)))
        Replacements.try_emplace(Old.gate(), New.invertedIf(Old.isInverted()));
}

void Substituter::finishSum(unsigned Index) {
  Sum S = D.sums()[Index];
  bool IsChanged = false;
  forEachBit(S.Addends, [&](Signal &Bit) {
    IsChanged |= std::exchange(Bit, copyOf(Bit)) != Bit;
  });
  if (!IsChanged)
    return;
  D.Gates.setOrigin(S.Origin);
  const Bits Word = D.sum(std::move(S.Addends), S.Width);
  for (auto [Bit, New] : enumerate(Word))
    if (!Replacements.contains(S.FirstGate + Bit))
      Copies[S.FirstGate + Bit] = New;
  Round.Copies.push_back({S.FirstGate, to_vector<1>(Word), false});
}

void Substituter::finish(uint32_t Id) {
  const auto Replaced = Replacements.find(Id);
  if (Replaced != Replacements.end()) {
    Copies[Id] = copyOf(Replaced->second);
  } else if (const Gate G = D.Gates.gates()[Id]; G.isLogic()) {
    if (copyOf(G.A) == G.A && copyOf(G.B) == G.B)
      return;
    D.Gates.setOrigin(G.Origin);
    Copies[Id] = D.Gates.createLike(G, copyOf(G.A), copyOf(G.B));
  } else {
    const std::optional<unsigned> Index = D.sumOf({Id, false});
    if (Index && Id == D.sums()[*Index].FirstGate + D.sums()[*Index].Width)
      finishSum(*Index);
    return;
  }
  Round.Copies.push_back({Id, {Copies[Id]}, Replaced != Replacements.end()});
}

// A new word that reads the gate it replaces gets the old gate there.
Signal Substituter::copy(Signal Root) {
  for (SmallVector<uint32_t> Stack = {Root.gate()}; !Stack.empty();) {
    const uint32_t Id = Stack.back();
    if (IsStarted[Id]) {
      Stack.pop_back();
      if (!IsDone[Id])
        finish(Id);
      IsDone.set(Id);
      continue;
    }
    IsStarted.set(Id);
    auto Need = [&](Signal S) {
      if (!IsStarted[S.gate()])
        Stack.push_back(S.gate());
    };
    const Gate &G = D.Gates.gates()[Id];
    if (auto Replaced = Replacements.find(Id); Replaced != Replacements.end()) {
      Need(Replaced->second);
    } else if (G.isLogic()) {
      Need(G.B);
      Need(G.A);
    } else if (const std::optional<unsigned> Index = D.sumOf({Id, false})) {
      // The bit above a sum has no reader here, and stands for the whole.
      if (const Sum &S = D.sums()[*Index]; Id == S.FirstGate + S.Width)
        forEachBit(S.Addends, Need);
      else
        Need(S.bit(S.Width));
    }
  }
  return copyOf(Root);
}

Bits substitute(Datapath &D, WordRef Outputs, WordRound &Round) {
  Substituter Copier(D, Round);
  Bits Result;
  for (Signal S : Outputs)
    Result.push_back(Copier.copy(S));
  BitVector IsKept(D.Gates.gates().size());
  for (uint32_t Id = 0; Id < Copier.size(); ++Id)
    IsKept[Id] = Copier.isKept({Id, false});
  forgetReplaced(D.Notes, [&](Signal S) { return Copier.isReplaced(S); });
  copyNotes(
      D, std::exchange(D.Notes, {}), [&](Signal S) { return IsKept[S.gate()]; },
      [&](Signal S) { return Copier.copy(S); });
  return Result;
}

} // namespace igef
