//===- Lanes.h - IR values as flat lists of scalars -----------------------===//
//
// The checker and the synthesizer each have their own arithmetic. They share
// only how vectors and aggregates fall into lanes.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_LANES_H
#define IGEF_ANALYSIS_LANES_H

#include "llvm/IR/Constants.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/Instructions.h"
#include <optional>

namespace igef {

struct LaneType {
  llvm::Type *Ty;
  unsigned Width;
  /// Where it lies when the value is in memory.
  uint64_t ByteOffset;
};

/// The scalars of \p Ty in order; none if it is unsized, scalable or huge.
std::optional<llvm::SmallVector<LaneType, 1>>
laneTypes(llvm::Type *Ty, const llvm::DataLayout &Layout);

/// How many lanes \p Ty has.
uint64_t countLanes(llvm::Type *Ty);

/// The first lane of the member of \p Aggregate that \p Indices name.
uint64_t firstLane(llvm::Type *Aggregate, llvm::ArrayRef<unsigned> Indices);

/// Appends the scalars of \p C to \p Scalars; false if it cannot be taken
/// apart.
bool flattenConstant(const llvm::Constant *C,
                     llvm::SmallVectorImpl<const llvm::Constant *> &Scalars);

/// Whether \p V is a constant, or a vector of them, without globals or
/// expressions.
bool isLiteral(const llvm::Value *V);

/// For an instruction that only moves lanes: the index of each result lane
/// among the lanes of all operands in a row, or -1 for poison. \p Index is the
/// value of an extractelement's or insertelement's index.
std::optional<llvm::SmallVector<int>>
laneSources(const llvm::Instruction &I, std::optional<uint64_t> Index);

/// The index operand of an extractelement or insertelement, or null.
const llvm::Value *laneIndexOperand(const llvm::Instruction &I);

inline bool holdsPointer(const llvm::Type *Ty) {
  return Ty->isPointerTy() || llvm::any_of(Ty->subtypes(), holdsPointer);
}

/// The operands that carry data: all but a call's callee.
inline llvm::iterator_range<const llvm::Use *>
dataOperands(const llvm::Instruction &I) {
  const auto *Call = llvm::dyn_cast<llvm::CallBase>(&I);
  return Call ? Call->args() : I.operands();
}

/// Whether \p I is an intrinsic that does nothing a check could see.
bool isInert(const llvm::Instruction &I);

/// For x86's `_addcarry` and `_subborrow`, Add or Sub; else 0. They take a byte
/// that is 0 unless there is a carry, and two words. They give the carry out as
/// a byte, and then the result.
unsigned carryIntrinsicOpcode(const llvm::Instruction &I);

/// The operation that a vector reduction repeats, or 0.
unsigned reductionOpcode(const llvm::Instruction &I);

/// For a reduction to the least or the greatest lane: the compare that holds if
/// its first operand is to be kept.
std::optional<llvm::CmpInst::Predicate>
reductionOrder(const llvm::Instruction &I);

} // namespace igef

#endif // IGEF_ANALYSIS_LANES_H
