//===- Scalar.h - The meaning of one operation on known values ------------===//

#ifndef IGEF_LIB_CHECK_SCALAR_H
#define IGEF_LIB_CHECK_SCALAR_H

#include "llvm/ADT/APInt.h"
#include "llvm/IR/Instruction.h"

namespace igef {

struct Scalar {
  /// An unknown value is undef, or a choice that the old code leaves open.
  enum StateKind : uint8_t { Defined, Unknown, Poison };

  llvm::APInt Bits;
  StateKind State = Defined;
  /// The object that an address is based on, or 0.
  uint32_t Object = 0;
  /// If it is unknown, and this has its width: the bits that are defined all
  /// the same. A circuit keeps them, since padding shares registers with data.
  llvm::APInt Partly = llvm::APInt::getZeroWidth();

  llvm::APInt definedBits() const {
    if (State == Unknown && Partly.getBitWidth() == Bits.getBitWidth())
      return Partly;
    return llvm::APInt(Bits.getBitWidth(), 0) - (State == Defined);
  }
  /// Says which bits of an unknown value are defined.
  void defineBits(llvm::APInt Mask) {
    if (State == Unknown && Mask.isAllOnes())
      State = Defined;
    Partly = std::move(Mask);
  }

  static Scalar poison(unsigned Width) {
    return {llvm::APInt(Width, 0), Poison};
  }
};

/// The lanes of a value.
using Datum = llvm::SmallVector<Scalar, 1>;

enum class ScalarStatus : uint8_t { Done, Undefined, Unsupported };

/// Computes one lane of \p I. An overflow intrinsic appends two scalars. A NaN
/// is unknown, unless \p IsCircuit.
ScalarStatus evaluateScalar(const llvm::Instruction &I,
                            llvm::ArrayRef<const Scalar *> Operands,
                            unsigned Width, Datum &Result,
                            bool IsCircuit = false);

/// A binary operator without flags, on operands for which it is defined.
llvm::APInt evaluateBinary(unsigned Opcode, const llvm::APInt &A,
                           const llvm::APInt &B);

/// Whether an add, sub, mul or shl loses information.
bool overflows(unsigned Opcode, bool Signed, const llvm::APInt &A,
               const llvm::APInt &B);

} // namespace igef

#endif // IGEF_LIB_CHECK_SCALAR_H
