//===- AddLike.h - The instructions that are one adder --------------------===//

#ifndef IGEF_LOWERING_ADDLIKE_H
#define IGEF_LOWERING_ADDLIKE_H

#include "igef/Circuit/Adder.h"
#include <optional>

namespace llvm {
class Instruction;
class Value;
} // namespace llvm

namespace igef {

/// An add, a sub, or one of their four overflow intrinsics.
struct AddLike {
  llvm::Value *Left;
  llvm::Value *Right;
  bool Subtracts;
  AdderRequest::FlagKind Flag;

  /// Also matches vectors.
  static std::optional<AddLike> match(const llvm::Instruction &I);

  unsigned width() const;
  llvm::StringRef name() const { return Subtracts ? "sub" : "add"; }
  /// An unsigned subtraction overflows when its adder does not carry.
  bool invertsFlag() const {
    return Subtracts && Flag == AdderRequest::CarryOut;
  }

  /// a - b is a + ~b + 1.
  AdderRequest request(const Bits &A, const Bits &B) const {
    return {A, Subtracts ? invert(B) : B, Subtracts, Flag};
  }

  /// The bits of the instruction's value, given the outputs of its adder.
  Bits result(Bits Outputs) const {
    Outputs.back() = Outputs.back().invertedIf(invertsFlag());
    return Outputs;
  }
};

} // namespace igef

#endif // IGEF_LOWERING_ADDLIKE_H
