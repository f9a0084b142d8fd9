//===- Contract.h - What a function asks and promises -----------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_CONTRACT_H
#define IGEF_LIB_CHECK_CONTRACT_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/Support/ModRef.h"

namespace igef {

/// What attributes or metadata allow a value to be.
struct Restriction {
  Restriction(llvm::AttributeSet Attributes);
  /// By the metadata of \p I.
  explicit Restriction(const llvm::Instruction &I);

  /// It is poison unless it lies in one of these, or there are none.
  llvm::SmallVector<llvm::ConstantRange, 1> Ranges;
  bool IsNoUndef;
};

/// Why a caller of \p Before could not call \p After instead; empty if it can.
std::string findChangedInterface(const llvm::Function &Before,
                                 const llvm::Function &After);

/// Whether \p Call passes its arguments as its callee expects them.
bool suitsCallee(const llvm::CallBase &Call);

/// What \p Arg's function may do to memory through it.
llvm::ModRefInfo rightsThrough(const llvm::Argument &Arg);
/// What \p F may do to a global that it names.
llvm::ModRefInfo rightsToGlobals(const llvm::Function &F);
/// Whether the attributes of \p F let it trap.
bool mayTrap(const llvm::Function &F);
/// How a call that does not return stops the program, in words that are equal
/// if the effect is.
std::string describeTrap(const llvm::CallBase &Call);
/// Whether \p Arg's function says that it writes \p Byte before it reads it.
bool initializes(const llvm::Argument &Arg, uint64_t Byte);
/// Behind the last such byte. It is huge if one lies below the pointer.
uint64_t initializedEnd(const llvm::Argument &Arg);
bool isDeadOnReturn(const llvm::Argument &Arg);
/// Whether \p Local must not be used before its lifetime is marked to start.
bool startsDead(const llvm::Instruction &Local);

} // namespace igef

#endif // IGEF_LIB_CHECK_CONTRACT_H
