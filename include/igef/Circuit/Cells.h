//===- Cells.h - The logic of each adder cell -----------------------------===//
//
// The equations of the paper's sections 2, 4 and 5, written once over any logic
// with NOT, AND, OR and XOR. The gate builder applies them to single signals
// and the word emitter to whole operands, so the two give the same circuit.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_CIRCUIT_CELLS_H
#define IGEF_CIRCUIT_CELLS_H

#include "igef/Circuit/Circuit.h"
#include "igef/Network/Timing.h"

namespace igef {

/// What a term holds. Whatever no output needs is dropped later.
template <typename Value> struct CellSignals {
  /// The carry out if none comes in.
  Value G;
  /// Whether a carry passes; for a selecting cell, the carry out if one comes
  /// in.
  Value R;
  /// The sum bit above the term without and with a carry into the term.
  Value Sum0;
  Value Sum1;
};

template <typename Logic> class CellLogic {
public:
  using Value = typename Logic::Value;
  using Signals = CellSignals<Value>;

  CellLogic(Logic &L, AdderCell Kind, const DelayModel &Model)
      : L(L), Kind(Kind), XorIsFree(Model.hasFreeXor()) {}

  /// Whether the sum bits come out of the network itself, as Sum0.
  bool carriesSums() const {
    return Kind == AdderCell::Csma || Kind == AdderCell::Elma;
  }

  /// Whether terms join by joinMajority(). G then has to be the carry out only
  /// where R is 0, so either operand will do for a bit, and costs no AND.
  bool usesMajority() const { return Kind == AdderCell::Xor && XorIsFree; }

  /// The term of one bit. \p HalfSum is A ^ B, and \p HalfSumAbove that of the
  /// next bit.
  Signals bit(Value A, Value B, Value CarryIn, Value HalfSum,
              Value HalfSumAbove) {
    Signals S{};
    Value Either = L.createOr(A, B);
    S.R = propagatesWithOr(Kind) ? Either : HalfSum;
    // A carry-in is constant, so this folds to A | B or to A & B.
    Value With = L.createAnd(Either, CarryIn);
    S.G =
        L.createOr(With, L.createAnd(L.createAnd(A, B), L.createNot(CarryIn)));
    if (carriesSums())
      S.Sum0 = L.createXor(HalfSumAbove, S.G);
    if (Kind == AdderCell::Csma)
      S.Sum1 = L.createXor(HalfSumAbove, S.R);
    return S;
  }

  /// Joins two adjacent terms. A low term with G = 0 and R = 1 changes nothing.
  Signals join(const Signals &Low, const Signals &High) {
    Signals S{};
    if (selects(Kind)) {
      S.G = mux(Low.G, High.R, High.G);
      S.R = mux(Low.R, High.R, High.G);
      if (Kind == AdderCell::Csma) {
        S.Sum0 = mux(Low.G, High.Sum1, High.Sum0);
        S.Sum1 = mux(Low.R, High.Sum1, High.Sum0);
      }
      return S;
    }
    Value Passed = L.createAnd(High.R, Low.G);
    S.G = Kind == AdderCell::Xor ? L.createXor(High.G, Passed)
                                 : L.createOr(High.G, Passed);
    S.R = L.createAnd(High.R, Low.R);
    if (Kind == AdderCell::Elma)
      S.Sum0 = L.createXor(High.Sum0, Passed);
    return S;
  }

  /// Joins as a ^ p & (a ^ carry), where \p A is High.G. For a single bit that
  /// is the majority.
  Signals joinMajority(Signals Low, const Signals &High, Value A) {
    Low.G = L.createXor(Low.G, A);
    return join(Low, High);
  }

  /// Whether the signed sum overflows, given the top bits and their carry-in.
  Value signedOverflow(Value A, Value B, Value Carry) {
    if (XorIsFree) {
      Value Differs = L.createXor(A, Carry);
      return L.createAnd(Differs, L.createXor(B, Carry));
    }
    Value BothClear = L.createNot(L.createOr(A, B));
    return mux(Carry, BothClear, L.createAnd(A, B));
  }

private:
  Value mux(Value Select, Value IfOne, Value IfZero) {
    return L.createMux(Select, IfOne, IfZero);
  }

  Logic &L;
  AdderCell Kind;
  bool XorIsFree;
};

} // namespace igef

#endif // IGEF_CIRCUIT_CELLS_H
