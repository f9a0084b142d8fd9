//===- Timing.h - When each term of a network is ready --------------------===//

#ifndef IGEF_NETWORK_TIMING_H
#define IGEF_NETWORK_TIMING_H

#include "igef/Network/PrefixNetwork.h"
#include "igef/Support/DelayModel.h"

namespace igef {

/// The adder families of the paper: which operator joins terms, and how the sum
/// is formed.
enum class AdderCell : uint8_t {
  Cla2, ///< G = Gh | Rh & Gl, with r = a | b.
  Cla1, ///< The same with p = a ^ b.
  Xor,  ///< G = Gh ^ Ph & Gl: one AND.
  Cca,  ///< Conditional carry: the low term selects from the high one.
  Csma, ///< Conditional sum: it selects sum bits too.
  Elma, ///< As Cla1, with partial sums carried through the tree.
};
using Cell = AdderCell; ///< Its name in release 0.1.

constexpr bool selects(AdderCell C) {
  return C == AdderCell::Cca || C == AdderCell::Csma;
}
constexpr bool propagatesWithOr(AdderCell C) {
  return C == AdderCell::Cla2 || selects(C);
}

/// The times of a term's generate and propagate signals. A constant G is taken
/// to be 0 and a constant R to be 1: any other constant ends the carry chain.
struct TermTime {
  Time G;
  Time R;

  Time latest() const { return std::max(G, R); }
  friend bool operator==(TermTime A, TermTime B) {
    return A.G == B.G && A.R == B.R;
  }
};

inline TermTime earliest(TermTime A, TermTime B) {
  return {std::min(A.G, B.G), std::min(A.R, B.R)};
}

/// The pin-to-pin delays of one cell under one model.
struct OperatorDelays {
  /// From R or the low G to their product. With \c AllPinsAlike, the whole
  /// delay.
  Time Product;
  /// From that product or the high G to the result.
  Time Merge;
  Time Load;
  bool AllPinsAlike = false;
  /// Whether a node may have three inputs.
  bool HasBlocks = false;

  OperatorDelays(const DelayModel &Model, AdderCell Kind);

  /// The delay from the slowest pin.
  Time step() const { return Product + Merge; }

  Time loadDelay(unsigned Fanout) const {
    return Fanout > 1 ? Load * (Fanout - 1) : 0;
  }

  TermTime join(TermTime Low, TermTime High) const {
    if (AllPinsAlike)
      return {std::max(High.latest(), Low.G) + Product,
              std::max(High.latest(), Low.R) + Product};
    Time R = afterGate(High.R, Low.R, Product);
    if (Low.G.isConstant())
      return {High.G, R};
    return {afterGate(High.G, afterGate(High.R, Low.G, Product), Merge), R};
  }

  /// The earliest that G can be ready in a node with this high input.
  Time afterHighInput(TermTime High) const {
    return AllPinsAlike ? High.latest() + Product
                        : std::max(High.G, High.R + Product) + Merge;
  }

  /// The inverse of join(): when the low and the high input are required for a
  /// result at \p Due. Of the inputs it matters only which signals are
  /// constant.
  std::pair<TermTime, TermTime> split(TermTime Due, TermTime Low,
                                      TermTime High) const {
    if (AllPinsAlike) {
      Time HighDue = std::min(Due.G, Due.R) - Product;
      return {{Due.G - Product, Due.R - Product}, {HighDue, HighDue}};
    }
    Time R =
        High.R.isConstant() || Low.R.isConstant() ? Due.R : Due.R - Product;
    if (Low.G.isConstant())
      return {{Time::never(), R}, {Due.G, R}};
    Time Merged = High.G.isConstant() ? Due.G : Due.G - Merge;
    Time Factor = High.R.isConstant() ? Merged : Merged - Product;
    return {{Factor, R}, {Merged, std::min(Factor, R)}};
  }

  /// Whether Low . (Middle . High) is ready before (Low . Middle) . High.
  bool joinsHighPairFirst(TermTime Low, TermTime Middle, TermTime High) const {
    return join(Low, join(Middle, High)).G < join(join(Low, Middle), High).G;
  }
};

/// What a scheduler is asked for.
struct CarryProblem {
  std::vector<TermTime> Bits;
  OperatorDelays Delays;
  /// When each carry is required; Time::never() if it is unused. Empty asks for
  /// the least time at which all are ready. Only `optimal` heeds it.
  std::vector<Time> Required = {};
  /// How many nodes may read one term; 0 for any number.
  unsigned MaxFanout = 0;
  /// Whether only the times of the carries matter, and not size or fan-out.
  bool IsDraft = false;
  /// Whether `optimal` should search only briefly for a small network.
  bool IsHurried = false;

  /// The problem for bits whose operands both arrive as in \p Profile.
  static CarryProblem fromProfile(llvm::ArrayRef<Time> Profile,
                                  const DelayModel &Model,
                                  AdderCell Kind = AdderCell::Cla2);

  unsigned width() const { return Bits.size(); }
};

/// The time of every term, by id.
std::vector<TermTime> timeTerms(const PrefixNetwork &Network,
                                const CarryProblem &Problem);

/// The time of every carry, by bit.
std::vector<Time> timeCarries(const PrefixNetwork &Network,
                              const CarryProblem &Problem);

/// The time of the latest carry.
Time carryDelay(const PrefixNetwork &Network, const CarryProblem &Problem);

/// Makes each three-input node two operators, associated by arrival time.
PrefixNetwork splitBlocks(const PrefixNetwork &Network,
                          const CarryProblem &Problem);

} // namespace igef

#endif // IGEF_NETWORK_TIMING_H
