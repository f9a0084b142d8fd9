//===- ArrayAdd.h - A wide add from memory to memory ------------*- C++ -*-===//
//
// Limbs that lie next to each other can be loaded as words or vectors, whatever
// their own size.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_LIMBS_ARRAYADD_H
#define IGEF_LIB_LIMBS_ARRAYADD_H

#include "ChainRewrites.h"

namespace llvm {
class SCEV;
} // namespace llvm

namespace igef {

/// Where the limbs of one number are.
struct LimbArray {
  /// One for each limb; none if all limbs are \c Mask.
  std::vector<llvm::Instruction *> Accesses = {};
  /// What each limb is ANDed with, if anything. An i1 stands for all bits.
  llvm::Value *Mask = nullptr;
  bool IsInverted = false;
  /// Whether higher limbs have lower addresses.
  bool Descends = false;
  /// Whether the high byte of a limb comes first.
  bool IsSwapped = false;
  /// The address of the lowest limb.
  const llvm::SCEV *First = nullptr;
};

struct ArrayAdd {
  enum Role : uint8_t { Left, Right, Result };
  enum class Overlap : uint8_t { Apart, Same, Unknown };

  std::array<LimbArray, 3> Arrays;
  bool Subtracts;
  unsigned LimbWidth;
  /// The bits that a limb takes in memory.
  unsigned Slot;

  /// Nothing, with the reason in \p Why, unless all limbs are in arrays.
  static std::optional<ArrayAdd> match(const WideAdd &Add, CpuContext &Context,
                                       llvm::StringRef &Why);

  bool hasSpareBits() const { return LimbWidth < Slot; }
  /// Whether its limbs are ANDed with something on their way.
  bool hasMasks() const;
  /// Whether emit() without vectors accesses memory as the old code does, so
  /// that any overlap is safe.
  bool keepsOrderInWords() const;
  Overlap overlapWithResult(Role Operand, CpuContext &Context) const;
  /// The vectors that beat adc on \p Limbs, or null.
  const VectorUnit *chooseVectors(uint64_t Limbs, CpuContext &Context) const;

  /// Adds \p Limbs limbs, of which the lowest are at \p Addresses. The result
  /// must be apart from each operand, or the same. Takes and returns an i1.
  llvm::Value *emit(llvm::IRBuilderBase &Builder,
                    const std::array<llvm::Value *, 3> &Addresses,
                    uint64_t Limbs, const VectorUnit *Unit,
                    llvm::Value *Carry) const;
  /// An upper bound on what emit() emits.
  uint64_t countInstructions(uint64_t Limbs) const {
    return 24 * llvm::divideCeil(Limbs * Slot, 64) + 64;
  }
};

} // namespace igef

#endif // IGEF_LIB_LIMBS_ARRAYADD_H
