//===- LoweredBlock.h - The integer code of a block -------------*- C++ -*-===//

#ifndef IGEF_LIB_LOWERING_LOWEREDBLOCK_H
#define IGEF_LIB_LOWERING_LOWEREDBLOCK_H

#include "igef/Datapath/LimbChains.h"
#include "igef/Lowering/Lowering.h"
#include "igef/Lowering/WideAdd.h"
#include "llvm/ADT/MapVector.h"

namespace igef {

/// The instructions of \p Blocks that may be a carry, or follow from one.
llvm::SmallPtrSet<const llvm::Value *, 16>
findPossibleCarries(llvm::ArrayRef<llvm::BasicBlock *> Blocks);
/// Whether \p I adds or subtracts.
bool isLimbArithmetic(const llvm::Instruction &I);

/// A block as a datapath, with the chains in it.
class LoweredBlock {
public:
  /// What a phi is taken to hold: one of two values, of which the first is 0.
  struct Guess {
    llvm::PHINode *Phi;
    llvm::APInt IfSet;
  };

  /// \p Blocks are one, or those of a loop from its header to its latch. More
  /// rounds show what a loop hands on to its next.
  LoweredBlock(llvm::ArrayRef<llvm::BasicBlock *> Blocks,
               const Guess *Carry = nullptr, unsigned Rounds = 1);

  const LimbChains &found() const { return Found; }
  llvm::Instruction &sourceOf(uint32_t Origin) const {
    return *Lowered[Origin - 1];
  }
  std::vector<llvm::Instruction *> membersOf(const LimbChain &Chain) const;
  std::optional<WideAdd> readAsAdd(const LimbChain &Chain);

private:
  LaneBits read(llvm::Value *V);
  void lower(llvm::BasicBlock &Block);

  // In ReadWideAdd.cpp.
  std::optional<LimbOperand> operandFor(const Bits &Word);
  std::optional<LimbOperand> carryFor(Signal Bit) const;
  std::optional<WideAdd::Limb> limbFor(llvm::SmallVector<Bits, 2> Words,
                                       const llvm::APInt &Constant);
  std::vector<WideAdd::Output> outputsOf(const LimbChain &Chain,
                                         const WideAdd &Add) const;

  llvm::LLVMContext &Context;
  Datapath D{DelayModel()};
  /// Each after its operands. Integers have no aliases in the end.
  llvm::MapVector<llvm::Value *, LaneBits> Values;
  /// By their origin, less 1.
  std::vector<llvm::Instruction *> Lowered;
  LimbChains Found;
  /// By their width, the words that are the low bits of a value.
  std::map<size_t, std::map<Bits, LimbOperand>> LowWords;
};

} // namespace igef

#endif // IGEF_LIB_LOWERING_LOWEREDBLOCK_H
