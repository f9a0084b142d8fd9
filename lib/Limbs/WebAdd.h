//===- WebAdd.h - What is one add in a web of wide integers -----*- C++ -*-===//

#ifndef IGEF_LIB_LIMBS_WEBADD_H
#define IGEF_LIB_LIMBS_WEBADD_H

#include "igef/Lowering/AddLike.h"
#include "llvm/IR/Instructions.h"

namespace igef {

/// An add, a subtraction, or an unsigned compare, with its carry in.
struct WebAdd : AddLike {
  /// A narrow value that is 0 or 1, or null.
  llvm::Value *CarryIn = nullptr;
  /// The add whose operands it has taken over, as in (a + carry) + b.
  const llvm::Value *Inner = nullptr;

  static std::optional<WebAdd> match(const llvm::Instruction &I);
};

/// Whether \p I is the inner add of its reader, and so needs no code.
bool isInnerAdd(const llvm::Instruction &I);
/// The narrow value that \p V extends, if that is 0 or 1.
llvm::Value *findCarryBit(llvm::Value *V);
/// The add whose carry out \p Compare tests, as in a + b < a; or null.
const llvm::Instruction *findTestedAdd(const llvm::ICmpInst &Compare);

/// For x - (x < m ? 0 : m): the compare, whose own difference will serve. Else
/// null.
const llvm::ICmpInst *findReducingCompare(const llvm::Instruction &I);

/// For either half of shl and ashr, which extend the sign of a _BitInt that has
/// padding: how many low bits stay as they are. Else 0.
unsigned bitsBelowSign(const llvm::Instruction &I);
/// For any other shift to the left by less than a limb, such as x + x, its
/// amount. Else 0.
unsigned shortShiftOf(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_LIB_LIMBS_WEBADD_H
