//===- MaskLogic.cpp - Conditional updates of bits ------------------------===//
//
//   c ? p ^ t : p  becomes  p ^ (c & t)
//
// and likewise for AND and OR. A loop of such updates is then one wide gate.
//
//===----------------------------------------------------------------------===//

#include "Arms.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// The operands of \p Root as one wide AND or XOR, as far as \p Side has it.
static Bits operandsOf(const WordView &View, const Arm &Side, Signal Root,
                       Gate::Kind Op) {
  constexpr size_t MaxOperands = 16;
  Bits Operands = {Root};
  for (size_t Next = 0;
       Next < Operands.size() && Operands.size() < MaxOperands;) {
    const Signal S = Operands[Next];
    const Gate &G = View[S];
    const bool IsOr = Op == Gate::And && S.isInverted();
    if (G.Op != (IsOr ? Gate::Or : Op) || !Side.has(S) ||
        !View.D.Gates.isPlainLogic(G)) {
      ++Next;
      continue;
    }
    Operands[Next] = G.A.invertedIf(S.isInverted());
    Operands.push_back(G.B.invertedIf(IsOr));
  }
  return Operands;
}

/// The choice between \p Values with their common operands taken out, if they
/// have any.
static std::optional<Signal> factorOut(WordView &View,
                                       const std::array<Arm, 2> &Arms,
                                       std::array<Signal, 2> Values,
                                       Gate::Kind Op, Bits &Leaves) {
  Circuit &C = View.D.Gates;
  const Bits Ones = operandsOf(View, Arms[0], Values[0], Op);
  Bits Zeros = operandsOf(View, Arms[1], Values[1], Op);
  const Signal Neutral = Signal::constant(Op == Gate::And);
  Bits Common, Rest;
  for (Signal S : Ones) {
    const auto Twin = find_if(Zeros, [&](Signal Other) {
      return Other == S || (Op == Gate::Xor && Other == ~S);
    });
    (Twin == Zeros.end() || S.isConstant() ? Rest : Common).push_back(S);
    if (Twin != Zeros.end() && !S.isConstant())
      *Twin = Neutral.invertedIf(*Twin != S);
  }
  if (Common.empty())
    return std::nullopt;
  auto Join = [&](WordRef Operands) {
    Signal All = Neutral;
    for (Signal S : Operands) {
      All = C.createGate(Op, All, S);
      Leaves.push_back(S);
    }
    return All;
  };
  const Signal One = Join(Rest), Zero = Join(Zeros);
  Common.push_back(select(View.D, Arms[0].When, One, Zero).front());
  const Signal Result = Join(Common);
  Leaves.pop_back();
  return Result;
}

Proposals maskLogic(WordView &View) {
  Proposals Found;
  for (const SelectNote &Choice : View.choices()) {
    const std::array<Arm, 2> Arms = armsOf(View, Choice);
    View.D.Gates.setOrigin(Choice.Origin);
    Bits Old, New, Leaves;
    for (auto [One, Zero, Result] :
         zip_equal(Choice.IfOne, Choice.IfZero, Choice.Result))
      for (auto [Op, Invert] : {std::pair(Gate::Xor, false),
                                {Gate::And, false},
                                {Gate::And, true}}) {
        if (One.gate() == Zero.gate())
          break;
        if (const std::optional<Signal> Masked = factorOut(
                View, Arms, {One.invertedIf(Invert), Zero.invertedIf(Invert)},
                Op, Leaves)) {
          Old.push_back(Result);
          New.push_back(Masked->invertedIf(Invert));
          break;
        }
      }
    Leaves.push_back(Choice.Condition);
    // A few bits of a wide select are chance, and would hide it from other
    // steps.
    if (4 * Old.size() >= Choice.Result.size())
      Found.push_back({{std::move(Old), std::move(New),
                        ByLogic{std::move(Leaves)}, Choice.Origin},
                       Proposal::Likely});
  }
  return Found;
}

} // namespace igef
