//===- FloatValue.h - Floating point as a circuit has it --------*- C++ -*-===//
//
// LLVM leaves open which NaN comes out, and which of two zeros is the least. A
// circuit does not, so its check has these rules in place of LLVM's folder.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_FLOATVALUE_H
#define IGEF_LIB_CHECK_FLOATVALUE_H

#include "igef/Analysis/FloatOperation.h"
#include "llvm/ADT/APFloat.h"

namespace igef {

/// An operation with all that its instruction says of it.
struct FloatCall {
  FloatOperation Op;
  /// Of the operands and of the result; for an integer, that of the other.
  const llvm::fltSemantics *From;
  const llvm::fltSemantics *To;
  unsigned ResultWidth;
  /// That of an fcmp.
  unsigned Predicate = 0;

  static std::optional<FloatCall> of(const llvm::Instruction &I);
};

/// By APFloat. Nothing stands for poison.
std::optional<llvm::APInt> evaluateFloat(const FloatCall &Call,
                                         llvm::ArrayRef<llvm::APInt> Operands);

} // namespace igef

#endif // IGEF_LIB_CHECK_FLOATVALUE_H
