//===- DropSelects.cpp - A select that changes nothing --------------------===//
//
// A loop that runs until its operand is used up, as in while (b) { ...; b >>=
// 1; }, gives a select for each exit. But where it ends early, the remaining
// rounds would have added nothing, so the result of the last will do.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace igef {
namespace {

/// The signals of a datapath, given that a condition is 1.
class Assumption {
public:
  /// It looks no further down than the gates of \p Word.
  Assumption(WordView &View, Signal Condition, WordRef Word)
      : View(View), Floor(max_element(Word)->gate()), Width(Word.size()) {
    for (Signal S : impliedBy(Condition))
      Values[S.gate()] = Signal::constant(!S.isInverted());
  }

  /// An old signal of the same value; nothing unless gates and sums fold away.
  std::optional<Signal> simplify(Signal S);

  /// The sums that have come to nothing.
  ByLogic Reason;

private:
  Bits impliedBy(Signal S);
  void simplifySum(unsigned Index);

  WordView &View;
  const uint32_t Floor;
  const size_t Width;
  DenseMap<uint32_t, std::optional<Signal>> Values;
  std::map<Signal, Bits> Implied;
  unsigned Depth = 0;
};

} // namespace

constexpr size_t MaxAssumed = 1024, MaxSimplifiedPerBit = 200,
                 MaxSimplifyDepth = 600;

/// Signals that are 1 if \p S is, in rising order.
Bits Assumption::impliedBy(Signal S) {
  const Gate &G = View[S];
  if (!G.isLogic() || G.Op == Gate::Xor || Implied.size() > MaxAssumed)
    return {S};
  auto [Known, IsNew] = Implied.try_emplace(S);
  if (Bits &All = Known->second; IsNew) {
    const Bits A = impliedBy(G.A.invertedIf(S.isInverted())),
               B = impliedBy(G.B.invertedIf(S.isInverted()));
    if ((G.Op == Gate::And) != S.isInverted())
      std::set_union(A.begin(), A.end(), B.begin(), B.end(),
                     std::back_inserter(All));
    else
      std::set_intersection(A.begin(), A.end(), B.begin(), B.end(),
                            std::back_inserter(All));
    All.push_back(S);
  }
  return Known->second;
}

/// A sum folds away if one plain word is all that is left of it.
void Assumption::simplifySum(unsigned Index) {
  const Sum &S = View.D.sums()[Index];
  Bits Word(S.Width);
  unsigned NumLeft = 0;
  for (Addend A : S.Addends) {
    bool IsKnown = !A.Second;
    for (Signal &Bit : A.First.Word) {
      const std::optional<Signal> Own = IsKnown ? simplify(Bit) : std::nullopt;
      IsKnown = Own.has_value();
      Bit = Own.value_or(Bit);
    }
    if (IsKnown &&
        all_of(A.First.Word, [](Signal Bit) { return Bit.isZero(); }))
      continue;
    NumLeft += IsKnown && A.Scale.isPowerOf2() && !A.Scale.isNegative() ? 1 : 2;
    if (NumLeft > 1)
      break;
    A.First.Word.insert(A.First.Word.begin(), A.Scale.countr_zero(), Signal());
    Word = resize(A.First.Word, S.Width, A.First.IsSigned);
  }
  for (auto [Bit, Value] : enumerate(Word))
    Values.try_emplace(S.FirstGate + Bit,
                       NumLeft > 1 ? std::nullopt : std::optional(Value));
  Reason.Sums.emplace_back(Index, S.Width);
}

std::optional<Signal> Assumption::simplify(Signal S) {
  if (!Values.contains(S.gate())) {
    const Gate &G = View[S];
    const std::optional<unsigned> Index = View.D.sumOf(S);
    const bool ReadsKnown =
        G.isLogic() && any_of(std::array{G.A, G.B}, [&](Signal Input) {
          return Values.lookup(Input.gate()).value_or(Input).isConstant();
        });
    if ((S.gate() <= Floor && !ReadsKnown) || (!G.isLogic() && !Index))
      return S;
    if (Depth == MaxSimplifyDepth ||
        Values.size() > MaxSimplifiedPerBit * Width)
      return std::nullopt;
    const SaveAndRestore Deeper(Depth, Depth + 1);
    if (Index) {
      simplifySum(*Index);
    } else {
      const std::optional<Signal> A = simplify(G.A), B = simplify(G.B);
      const Signal Decides = Signal::constant(G.Op == Gate::Or);
      std::optional<Signal> Value;
      if (G.Op != Gate::Xor && (A == Decides || B == Decides))
        Value = Decides;
      else if (A && B &&
               (A->isConstant() || B->isConstant() || A->gate() == B->gate()))
        Value = View.D.Gates.createGate(G.Op, *A, *B);
      else if (A == G.A && B == G.B)
        Value = Signal(S.gate(), false);
      Values[S.gate()] = Value;
    }
  }
  const std::optional<Signal> Value = Values.lookup(S.gate());
  return Value ? std::optional(Value->invertedIf(S.isInverted()))
               : std::nullopt;
}

Proposals dropSelects(WordView &View) {
  Proposals Found;
  for (const SelectNote &Note : View.D.Notes.Selects) {
    if (!View.isLive(Note.Result))
      continue;
    for (auto [When, Taken, Other] :
         {std::tuple(Note.Condition, WordRef(Note.IfOne), WordRef(Note.IfZero)),
          {~Note.Condition, Note.IfZero, Note.IfOne}}) {
      Assumption Given(View, When, Taken);
      if (!all_of_zip(Other, Taken, [&](Signal X, Signal Y) {
            return X == Y || (Given.simplify(X) &&
                              Given.simplify(X) == Given.simplify(Y));
          }))
        continue;
      WordEquation Equation{{}, {}, std::move(Given.Reason), Note.Origin};
      for (auto [Old, New] : zip_equal(Note.Result, Other))
        if (View.isChosenBy(Old, When)) {
          Equation.Old.push_back(Old);
          Equation.New.push_back(New);
        }
      Found.push_back({std::move(Equation), Proposal::Sure});
      break;
    }
  }
  return Found;
}

} // namespace igef
