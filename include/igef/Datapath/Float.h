//===- Float.h - Floating point, in any format ------------------*- C++ -*-===//
//
// The operations of IEEE 754, rounded to nearest even, as logic and sums of a
// Datapath. Every NaN that they make is positive and quiet, with no payload.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_DATAPATH_FLOAT_H
#define IGEF_DATAPATH_FLOAT_H

#include "igef/Datapath/Arithmetic.h"
#include "llvm/ADT/FloatingPointMode.h"

namespace igef {

/// From the low bit up: a fraction of at least 2 bits, an exponent of at least
/// 3, and the sign.
struct FloatFormat {
  unsigned ExponentBits;
  unsigned FractionBits;

  unsigned width() const { return 1 + ExponentBits + FractionBits; }
  /// With the hidden bit.
  unsigned precision() const { return FractionBits + 1; }
  int bias() const { return (1 << (ExponentBits - 1)) - 1; }
};

Bits addFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B);
Bits multiplyFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B);
Bits divideFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B);
Bits floatSquareRoot(Datapath &D, FloatFormat F, WordRef A);
/// A * B + C, rounded once.
Bits fusedMultiplyAdd(Datapath &D, FloatFormat F, WordRef A, WordRef B,
                      WordRef C);

/// It changes only that bit, also of a NaN.
Bits withSign(WordRef A, Signal Sign);

/// Exactly one of these is 1.
struct FloatOrder {
  Signal IsEqual;
  Signal IsGreater;
  Signal IsLess;
  Signal IsUnordered;
};
FloatOrder compareFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B);
/// -0 counts as less than +0. With \p SkipsNaN, the result is a NaN only if
/// both operands are.
Bits extremeOfFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B,
                     bool IsMaximum, bool SkipsNaN);
Signal isInClasses(Datapath &D, FloatFormat F, WordRef A,
                   llvm::FPClassTest Classes);

Bits convertFloat(Datapath &D, FloatFormat From, FloatFormat To, WordRef A);
Bits integerToFloat(Datapath &D, FloatFormat F, const Number &N);
/// Rounds toward zero. What does not fit gives any bits; with \p Saturates it
/// gives the nearest that does, and a NaN gives 0.
Bits floatToInteger(Datapath &D, FloatFormat F, WordRef A, unsigned Width,
                    bool IsSigned, bool Saturates);
/// As floor, ceil, trunc, round and rint do.
Bits roundToIntegral(Datapath &D, FloatFormat F, WordRef A,
                     llvm::RoundingMode Mode);

} // namespace igef

#endif // IGEF_DATAPATH_FLOAT_H
