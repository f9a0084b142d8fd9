//===- Parts.h - Taking floats apart, and rounding them ---------*- C++ -*-===//
//
// Each operation computes an exact word, or one whose lowest bit stands for all
// below it, and hands it to one of the two ways to round.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_DATAPATH_FLOAT_PARTS_H
#define IGEF_LIB_DATAPATH_FLOAT_PARTS_H

#include "igef/Datapath/Float.h"

namespace igef {

struct FloatParts {
  FloatParts(Datapath &D, FloatFormat F, WordRef Word);

  Signal Sign;
  /// Biased. That of a subnormal or a zero is 1, as its value has it.
  Bits Exponent;
  /// The fraction, and above it the hidden bit.
  Bits Significand;
  Signal IsZero;
  /// An infinity or a NaN.
  Signal IsSpecial;
  Signal IsNaN;
};

/// What is known of a result without its arithmetic. Of the three cases, the
/// first that holds counts.
struct FloatCases {
  Signal Sign;
  Signal IsNaN;
  Signal IsInfinite;
  Signal IsZero;
};

/// A number before it is rounded.
struct Unrounded {
  Bits Word;
  /// The biased exponent of the word's top bit, less 1: how far the word may
  /// move up before the number is subnormal.
  Number Room;
  FloatCases Cases;
};

/// For a word with any number of leading zeros. The room must not be negative,
/// and a word of zeros must be among the cases.
Bits normalizeAndRound(Datapath &D, FloatFormat F, const Unrounded &Exact);

/// For a word that has \p Zeros leading zeros, or with \p MayHaveMore one more,
/// unless the room is too small for that to matter.
Bits shiftAndRound(Datapath &D, FloatFormat F, const Unrounded &Exact,
                   WordRef Zeros, bool MayHaveMore);

/// \p Word, or the NaN if \p IsNaN.
Bits unlessNaN(Datapath &D, FloatFormat F, Signal IsNaN, WordRef Word);

/// The parts from the lowest up.
Bits joined(llvm::ArrayRef<WordRef> Parts);
Addend constantAddend(int64_t Value);
/// A signed sum of exponents, as wide as it needs to be.
Number addExponents(Datapath &D, std::vector<Addend> Addends);
Signal isAtLeast(Datapath &D, const Number &N, int64_t Bound);

/// Only as many bits as a word that is not zero needs.
Bits countLeadingZeros(Datapath &D, WordRef Word);
/// The high bits of \p Amount come first, since those of a count are earliest.
Bits shiftUp(Datapath &D, WordRef Word, WordRef Amount);
/// Shifts toward bit 0 by any amount. Bit 0 of the result is the OR of all that
/// reach or pass it.
Bits shiftDownSticky(Datapath &D, WordRef Word, WordRef Amount);

} // namespace igef

#endif // IGEF_LIB_DATAPATH_FLOAT_PARTS_H
