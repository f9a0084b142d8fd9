//===- FloatOperation.h - What an instruction does to floats ----*- C++ -*-===//
//
// The checker and the synthesizer share these names, and not the arithmetic.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_FLOATOPERATION_H
#define IGEF_ANALYSIS_FLOATOPERATION_H

#include "llvm/ADT/FloatingPointMode.h"
#include "llvm/IR/Instruction.h"
#include <optional>

namespace igef {

struct FloatOperation {
  enum Kind : uint8_t {
    Negate,
    Absolute,
    CopySign,
    Classify,
    Compare,
    Minimum,
    Maximum,
    Add,
    Subtract,
    Multiply,
    Divide,
    SquareRoot,
    FusedMultiplyAdd,
    MultiplyThenAdd,
    Convert,
    FromInteger,
    ToInteger,
    RoundToIntegral,
  };
  Kind Does;
  /// Of the integer in a conversion.
  bool IsSigned = false;
  /// A conversion saturates, and a minimum or maximum passes over a NaN.
  bool IsTotal = false;
  llvm::RoundingMode Rounding = llvm::RoundingMode::NearestTiesToEven;

  llvm::StringRef name() const;
};

/// Nothing unless \p I is one that circuits have, on the formats of IEEE 754 or
/// on bfloat16.
std::optional<FloatOperation> floatOperationOf(const llvm::Instruction &I);

/// Whether \p I is one of those, or other arithmetic on floats, such as frem.
bool computesWithFloats(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_ANALYSIS_FLOATOPERATION_H
