//===- AccumulatorProof.cpp - Find the words that only add up -------------===//
//
// The word itself has the form that is asked for, and so has what does not
// depend on it. The form is kept by adding, and by selecting with, anything
// that does not depend on the word.
//
//===----------------------------------------------------------------------===//

#include "igef/Proof/ClockProof.h"

#include <set>

using namespace llvm;

namespace igef {
namespace {

class AccumulatorChecker {
public:
  AccumulatorChecker(const Datapath &D, ArrayRef<Signal> Word);

  bool accumulates(const Bits &Next);

private:
  bool depends(ArrayRef<Signal> Value) const {
    return any_of(Value, [&](Signal S) { return Depends[S.gate()]; });
  }
  std::optional<Bits> onlyDependentAddend(const Sum &S) const;
  bool isMux(Signal Result, Signal Select, Signal IfOne, Signal IfZero) const;
  std::optional<std::array<Bits, 2>> armsOf(const Bits &Value) const;

  const Datapath &D;
  const Bits Word;
  BitVector Depends;
  /// For a gate, the notes of selects that it is in, and its place there.
  DenseMap<uint32_t, SmallVector<std::pair<const SelectNote *, size_t>, 1>>
      Notes;
};

} // namespace

AccumulatorChecker::AccumulatorChecker(const Datapath &D, ArrayRef<Signal> Word)
    : D(D), Word(Word), Depends(D.Gates.gates().size()) {
  for (Signal S : Word)
    Depends.set(S.gate());
  for (uint32_t Id = 1; Id < Depends.size(); ++Id) {
    if (const Gate &G = D.Gates.gates()[Id]; G.isLogic()) {
      Depends[Id] = depends({G.A, G.B});
    } else if (const std::optional<unsigned> Index = D.sumOf({Id, false})) {
      const Sum &S = D.sums()[*Index];
      bool Reads = Id > S.FirstGate && Depends[S.FirstGate];
      if (Id == S.FirstGate)
        forEachBit(S.Addends, [&](Signal Bit) {
          Reads |= Bit.gate() >= S.FirstGate || Depends[Bit.gate()];
        });
      Depends[Id] = Reads;
    }
  }
  for (const SelectNote &Note : D.Notes.Selects)
    if (!depends(Note.Condition))
      for (auto [Place, S] : enumerate(Note.Result))
        if (Depends[S.gate()] && S.gate() > Note.IfOne[Place].gate() &&
            S.gate() > Note.IfZero[Place].gate())
          Notes[S.gate()].emplace_back(&Note, Place);
}

/// Its low bits, if it counts once.
std::optional<Bits>
AccumulatorChecker::onlyDependentAddend(const Sum &S) const {
  std::optional<Bits> Found;
  for (const Addend &A : S.Addends) {
    if (!depends(A.First.Word) && !(A.Second && depends(A.Second->Word)))
      continue;
    if (Found || A.Second || !A.Scale.sextOrTrunc(Word.size()).isOne() ||
        A.First.Word.size() < Word.size())
      return std::nullopt;
    Found = ArrayRef(A.First.Word).take_front(Word.size());
  }
  return Found;
}

/// A note is only a hint, so the gates are run on all values of its signals.
bool AccumulatorChecker::isMux(Signal Result, Signal Select, Signal IfOne,
                               Signal IfZero) const {
  constexpr unsigned MaxDepth = 3;
  const std::pair<uint32_t, uint8_t> Leaves[] = {{0, 0},
                                                 {Select.gate(), 0xf0},
                                                 {IfOne.gate(), 0xcc},
                                                 {IfZero.gate(), 0xaa}};
  bool IsClosed = true;
  auto Run = [&](auto &Self, Signal S, unsigned Depth) -> uint8_t {
    const uint8_t Sign = S.isInverted() ? 0xff : 0;
    for (auto [Id, Truth] : Leaves)
      if (Id == S.gate())
        return Truth ^ Sign;
    const Gate &G = D.Gates.gates()[S.gate()];
    if (!(IsClosed &= G.isLogic() && Depth < MaxDepth))
      return 0;
    const uint8_t A = Self(Self, G.A, Depth + 1),
                  B = Self(Self, G.B, Depth + 1);
    return (G.Op == Gate::And  ? A & B
            : G.Op == Gate::Or ? A | B
                               : A ^ B) ^
           Sign;
  };
  auto Of = [&](Signal S) { return Run(Run, S, 0); };
  return Of(Result) ==
             uint8_t((Of(Select) & Of(IfOne)) | (~Of(Select) & Of(IfZero))) &&
         IsClosed;
}

/// \p Value for both values of the condition that selects its last gate.
std::optional<std::array<Bits, 2>>
AccumulatorChecker::armsOf(const Bits &Value) const {
  const auto Top = Notes.find(max_element(Value)->gate());
  if (Top == Notes.end())
    return std::nullopt;
  const Signal Select = Top->second.front().first->Condition;
  std::array<Bits, 2> Arms = {Value, Value};
  for (auto [S, One, Zero] : zip_equal(Value, Arms[1], Arms[0])) {
    if (S.gate() == Select.gate()) {
      Zero = ~(One = Signal::constant(S == Select));
      continue;
    }
    for (auto [Note, Place] : Notes.lookup(S.gate())) {
      const bool Inverts = S != Note->Result[Place];
      const Signal IfOne = Note->IfOne[Place].invertedIf(Inverts),
                   IfZero = Note->IfZero[Place].invertedIf(Inverts);
      if (isMux(S, Select, IfOne, IfZero)) {
        One = IfOne;
        Zero = IfZero;
      }
    }
  }
  return Arms;
}

bool AccumulatorChecker::accumulates(const Bits &Next) {
  std::set<Bits> Seen;
  std::vector<Bits> Open = {Next};
  while (!Open.empty()) {
    const Bits Value = std::move(Open.back());
    Open.pop_back();
    if (Value == Word || !depends(Value) || !Seen.insert(Value).second)
      continue;
    const size_t Before = Open.size();
    if (const std::optional<unsigned> Index = D.sourceOf(Value)) {
      if (std::optional<Bits> Inner = onlyDependentAddend(D.sums()[*Index]))
        Open.push_back(std::move(*Inner));
    } else if (const auto Arms = armsOf(Value)) {
      append_range(Open, *Arms);
    }
    // Each part is made of earlier gates, or the induction would not end.
    if (Open.size() == Before ||
        any_of(drop_begin(Open, Before), [&](const Bits &Part) {
          return max_element(Part)->gate() >= max_element(Value)->gate();
        }))
      return false;
  }
  return true;
}

bool isAccumulator(const Datapath &D, ArrayRef<Signal> Word,
                   ArrayRef<Signal> Next) {
  return AccumulatorChecker(D, Word).accumulates(Next);
}

} // namespace igef
