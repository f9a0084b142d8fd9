//===- Semantics.h - The meaning of one instruction as a formula ----------===//

#ifndef IGEF_LIB_CHECK_SEMANTICS_H
#define IGEF_LIB_CHECK_SEMANTICS_H

#include "Contract.h"
#include "Reference.h"
#include "llvm/IR/Instruction.h"

namespace llvm {
class BinaryOperator;
class Constant;
class IntrinsicInst;
} // namespace llvm

namespace igef {

/// The objects that an address may lie in, each with the condition that it
/// does, in rising order.
using Pointees = std::vector<std::pair<unsigned, Lit>>;

/// One lane of a value.
struct Symbol {
  Lits Bits;
  Lit Poison = False;
  /// Whether the old code could give any value here, as it can for undef + x.
  Lit IsOpen = False;
  /// Where one of these holds, the bits are an offset into that object.
  Pointees Objects = {};
};

using Symbols = llvm::SmallVector<Symbol, 1>;

class Semantics {
public:
  explicit Semantics(Formula &F) : F(F), Math(F) {}

  /// Undef becomes zero on the old side, which is one thing it may be, and
  /// poison on the new, which is worse than anything it may be.
  static std::optional<Symbols> ofConstant(const llvm::Constant &C, bool IsOld);

  /// Encodes an instruction that only computes; freeze is the caller's. Sets
  /// \p Undefined to when it has undefined behaviour.
  std::optional<Symbols> encode(const llvm::Instruction &I,
                                llvm::ArrayRef<Symbols> Operands,
                                Lit &Undefined);

  /// When one lane of a division has undefined behaviour.
  Lit cannotDivide(unsigned Opcode, const Symbol &Dividend,
                   const Symbol &Divisor);

  Symbol choose(Lit Select, const Symbol &IfTrue, const Symbol &IfFalse);

  /// Reinterprets lanes as a bitcast does.
  Symbols regroup(llvm::ArrayRef<Symbol> From, unsigned Width,
                  bool IsBigEndian);

  /// Makes poison of what is out of range, and returns when noundef is
  /// violated.
  Lit restrict(const Restriction &Allowed, Symbols &Value);

private:
  using Operands = llvm::ArrayRef<const Symbol *>;

  bool encodeLane(const llvm::Instruction &I, Operands Ops, Symbols &Result,
                  Lit &Undefined);
  Symbol encodeBinary(const llvm::BinaryOperator &Op, const Symbol &A,
                      const Symbol &B, Lit &Undefined);
  Symbol encodeCast(const llvm::Instruction &Cast, const Lits &A);
  bool encodeIntrinsic(const llvm::IntrinsicInst &Call, Operands Ops,
                       Symbols &Result);
  Lit isOutside(const Lits &Word, const llvm::ConstantRange &Range);
  Lit compare(unsigned Predicate, const Lits &A, const Lits &B);
  Lit equals(const Lits &A, const llvm::APInt &Value) {
    return negate(Math.differ(A, literalsOf(Value)));
  }

  Formula &F;
  Reference Math;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_SEMANTICS_H
