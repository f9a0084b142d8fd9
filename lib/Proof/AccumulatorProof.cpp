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
  /// A signal that equals \p S while \p Fact is 1. It looks \p Depth gates
  /// down.
  Signal given(Signal Fact, Signal S, unsigned Depth = 2) const;
  std::optional<std::array<Bits, 2>> armsOf(const Bits &Value) const;

  const Datapath &D;
  const Bits Word;
  BitVector Depends;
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

Signal AccumulatorChecker::given(Signal Fact, Signal S, unsigned Depth) const {
  if (S.gate() == Fact.gate())
    return Signal::constant(S == Fact);
  const Gate &G = D.Gates.gates()[S.gate()];
  if (!G.isLogic() || Depth == 0)
    return S;
  const Signal A = given(Fact, G.A, Depth - 1), B = given(Fact, G.B, Depth - 1);
  for (auto [X, Y] : {std::pair(A, B), {B, A}}) {
    if (X.isConstant())
      return (G.Op == Gate::Xor                 ? Y.invertedIf(X.isOne())
              : X.isOne() == (G.Op == Gate::Or) ? X
                                                : Y)
          .invertedIf(S.isInverted());
    // Where XOR is free, a multiplexer gives x ^ (x ^ y).
    const Gate &Inner = D.Gates.gates()[Y.gate()];
    for (auto [Same, Other] : {std::pair(Inner.A, Inner.B), {Inner.B, Inner.A}})
      if (G.Op == Gate::Xor && Inner.Op == Gate::Xor && Same.gate() == X.gate())
        return Other.invertedIf((Same != X) ^ Y.isInverted() ^ S.isInverted());
  }
  return S;
}

/// \p Value for both values of a condition that steers all its gates.
std::optional<std::array<Bits, 2>>
AccumulatorChecker::armsOf(const Bits &Value) const {
  const ArrayRef<Gate> Gates = D.Gates.gates();
  // The condition is at most two gates below the last.
  const Gate &Top = Gates[max_element(Value)->gate()];
  const Gate &Left = Gates[Top.A.gate()], &Right = Gates[Top.B.gate()];
  for (Signal Select : {Top.A, Top.B, Left.A, Left.B, Right.A, Right.B}) {
    if (Select.isConstant() || depends(Select))
      continue;
    std::array<Bits, 2> Arms;
    if (all_of(Value, [&](Signal S) {
          Arms[0].push_back(given(~Select, S));
          Arms[1].push_back(given(Select, S));
          return !Gates[S.gate()].isLogic() || !depends(S) ||
                 (Arms[0].back() != S && Arms[1].back() != S);
        }))
      return Arms;
  }
  return std::nullopt;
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
