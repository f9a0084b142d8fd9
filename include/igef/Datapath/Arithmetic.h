//===- Arithmetic.h - Operations on words -----------------------*- C++ -*-===//
//
// Each is logic and sums of a Datapath. Results are as wide as the operands.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_DATAPATH_ARITHMETIC_H
#define IGEF_DATAPATH_ARITHMETIC_H

#include "igef/Datapath/Datapath.h"

namespace igef {

using WordRef = llvm::ArrayRef<Signal>;

/// Truncates or extends to \p Width.
Bits resize(WordRef Word, size_t Width, bool IsSigned = false);
inline Bits mirrored(WordRef Word) { return {Word.rbegin(), Word.rend()}; }
std::optional<llvm::APInt> constantValue(WordRef Word);

/// A word whose bits are constants, or one gate, or its complement.
struct TwoValues {
  /// Constant if the word is.
  Signal Chooser;
  llvm::APInt IfZero;
  llvm::APInt IfOne;
};
std::optional<TwoValues> asTwoValues(WordRef Word);

Bits bitwise(Datapath &D, Gate::Kind Op, WordRef A, WordRef B);
Bits select(Datapath &D, Signal Condition, WordRef IfOne, WordRef IfZero);
Signal anyOf(Datapath &D, WordRef Word);
Signal allOf(Datapath &D, WordRef Word);
Signal equal(Datapath &D, WordRef A, WordRef B);
Bits negateIf(Datapath &D, Signal Condition, WordRef Word);

/// Shifts toward bit 0. Only the low \p Stages bits of \p Amount count.
Bits shiftDown(Datapath &D, WordRef Word, WordRef Amount, unsigned Stages,
               Signal Fill);
/// Notes that \p Result is the high bits of \p Word shifted to the left, or its
/// low bits shifted to the right. All bits of \p Amount count.
void noteShift(Datapath &D, WordRef Word, WordRef Amount, bool IsLeft,
               Signal Fill, WordRef Result);
/// A shift as ShiftNote has it. \p Order lists the bits of the amount, in the
/// order of their stages.
Bits shiftWindow(Datapath &D, WordRef Window, WordRef Amount, size_t Width,
                 llvm::ArrayRef<unsigned> Order);
/// The same with the widest stage first, which takes the fewest gates.
Bits shiftWindow(Datapath &D, WordRef Window, WordRef Amount, size_t Width);
Bits countOnes(Datapath &D, WordRef Word);
Bits countTrailingZeros(Datapath &D, WordRef Word);

struct Division {
  Bits Quotient;
  Bits Remainder;
};

/// Rounds toward zero. Stops short, with a wrong result, once the datapath has
/// more than \p MaxSize gates.
Division divide(Datapath &D, WordRef A, WordRef B, bool IsSigned,
                uint64_t MaxSize);

} // namespace igef

#endif // IGEF_DATAPATH_ARITHMETIC_H
