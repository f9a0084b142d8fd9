//===- Reference.h - Arithmetic as in a textbook --------------------------===//
//
// The reference that rewrites are held against: ripple adders, shift-and-add,
// long division. It shares nothing with the adder builders.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_REFERENCE_H
#define IGEF_LIB_CHECK_REFERENCE_H

#include "Formula.h"
#include "llvm/ADT/APInt.h"

namespace igef {

Lits literalsOf(const llvm::APInt &Value);
Lits negated(llvm::ArrayRef<Lit> Word);
Lits resized(llvm::ArrayRef<Lit> Word, size_t Width, bool Signed = false);
std::optional<llvm::APInt> valueOf(llvm::ArrayRef<Lit> Word);

class Reference {
public:
  using Word = llvm::ArrayRef<Lit>;

  explicit Reference(Formula &F) : F(F) {}

  Lits choose(Lit Select, Word IfTrue, Word IfFalse);
  Lit differ(Word A, Word B);
  Lit less(Word A, Word B, bool Signed);
  /// The sum, and above it the carry-out.
  Lits add(Word A, Word B, Lit Carry = False);
  Lits negateIf(Lit Condition, Word A);
  Lits multiply(Word A, Word B);
  /// Anything if \p B is zero.
  Lits divide(Word A, Word B, bool Signed, bool Remainder);
  /// Reads only as many bits of \p Amount as a distance below \p Limit needs.
  Lits shift(Word A, Word Amount, unsigned Limit, bool Left, Lit Fill);
  Lits countOnes(Word A);
  Lits countTrailingZeros(Word A);

  /// An LLVM binary operator without its flags.
  Lits binary(unsigned Opcode, Word A, Word B);
  /// Whether an add, sub, mul or shl loses information.
  Lit overflows(unsigned Opcode, bool Signed, Word A, Word B);

private:
  /// Marks the bits of \p Result that are no older than node \p First.
  Lits hard(Lits Result, size_t First);

  Formula &F;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_REFERENCE_H
