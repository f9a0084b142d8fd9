//===- LimbChains.h - The wide add in limb code -----------------*- C++ -*-===//
//
// Both targets and igef-synth find their chains here, in two stages.
//
// 1. The carry of a sum is whatever signal has that value. Decision diagrams
//    tell, so it may come from a flag, a compare, a select or the top bits.
// 2. Where all that one sum has above some column goes into the next, and
//    nowhere else, the two are the low and the high part of one wider sum:
//
//      r0 + 2^64 c = a0 + b0
//      r1          = a1 + b1 + c      r0 + 2^64 r1 = a0 + b0 + 2^64 (a1 + b1)
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_DATAPATH_LIMBCHAINS_H
#define IGEF_DATAPATH_LIMBCHAINS_H

#include "igef/Datapath/StepHints.h"

namespace igef {

constexpr unsigned MinLimbWidth = 8;

/// \p Word as one bit plus a constant, modulo its size. So is a carry, minus a
/// borrow, and `c ? 6 : 5`.
std::optional<std::pair<Signal, llvm::APInt>>
asBitPlusConstant(llvm::ArrayRef<Signal> Word);

/// A total with no sign in its rows: minus a word is its complement plus a
/// constant. So a carry and a borrow look alike.
struct RowTotal {
  /// An unsigned word times 2^Shift.
  struct Row {
    Bits Word;
    unsigned Shift;
  };
  std::vector<Row> Rows = {};
  /// Products, and multiples by other than a power of two.
  std::vector<Addend> Others = {};
  /// Signed, and of any width.
  llvm::APInt Constant = llvm::APInt(1, 0);

  void add(const Addend &A);
  /// Adds \p Other times 2^Shift.
  void add(const RowTotal &Other, unsigned Shift);
  void negate();
  /// The first row that is one bit in the lowest column; else 0.
  Signal carryIn() const;
  std::vector<Addend> addends() const;
};

/// One limb or more, as one sum.
struct LimbChain {
  /// Unsigned, with the carry out on top. It is the low bits of \c Total.
  Bits Result;
  RowTotal Total;
  /// Whether it is all of \c Total.
  bool IsExact;
  /// The columns at which the second limb and each later one start.
  std::vector<unsigned> Cuts = {};
  std::vector<ByCarries::Part> Parts = {};
  uint32_t Origin = 0;

  /// What the chain was before it got its last limb.
  struct Stem {
    Bits Carry;
    size_t Rows;
    llvm::APInt Constant;
  };
  std::optional<Stem> Shorter = std::nullopt;
  /// Nothing if it has one limb, or products.
  std::optional<LimbChain> withoutLastLimb() const;
};

/// Why two sums that look like neighbouring limbs are no chain.
struct BrokenLink {
  enum Cause : uint8_t {
    Wraps,       ///< The lower sum may lose a carry.
    Shared,      ///< Something else reads those bits too.
    NotTheCarry, ///< A bit that only looks like its carry goes on.
  };
  Cause Why;
  /// The origin of the higher sum.
  uint32_t Origin;
};

/// The carries that were found, and the other signals that have their values.
struct Carries {
  std::shared_ptr<std::vector<LimbCarry>> Limbs =
      std::make_shared<std::vector<LimbCarry>>();
  /// By the index of its sum, the index of a limb.
  llvm::DenseMap<unsigned, unsigned> LimbOfSum;
  llvm::DenseMap<uint32_t, Signal> Aliases;

  /// The one signal that stands for all of the value of \p S.
  Signal operator()(Signal S) const;
  Bits operator()(llvm::ArrayRef<Signal> Word) const;
};

/// The first stage, on what \p Outputs need.
Carries findCarries(const Datapath &D, llvm::ArrayRef<Signal> Outputs);

struct LimbChains {
  Carries Named;
  /// Every sum that is needed is in one, most of them alone. Their signals are
  /// no aliases.
  std::vector<LimbChain> Chains = {};
  std::vector<BrokenLink> Broken = {};
};

/// With \p MergesChains, a chain that only one other reads becomes part of it.
LimbChains findLimbChains(const Datapath &D, llvm::ArrayRef<Signal> Outputs,
                          bool MergesChains);

} // namespace igef

#endif // IGEF_DATAPATH_LIMBCHAINS_H
