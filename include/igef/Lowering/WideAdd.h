//===- WideAdd.h - A chain of limbs in IR, as one operation -----*- C++ -*-===//
//
// A block is lowered to a datapath, findLimbChains() looks at that, and the
// signals of each chain are traced back to values. Memory plays no part here:
// an operand is a value, wherever it was loaded.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LOWERING_WIDEADD_H
#define IGEF_LOWERING_WIDEADD_H

#include "igef/Lowering/Refusal.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/PassManager.h"

namespace igef {

/// The bits of a value, or of one lane, from \c Shift on; or their complement.
struct LimbOperand {
  llvm::Value *V;
  bool IsInverted = false;
  unsigned Shift = 0;
  unsigned Lane = 0;
};

/// Left + Right + CarryIn, or Left - Right - CarryIn.
struct WideAdd {
  struct Limb {
    LimbOperand Left;
    LimbOperand Right;
    /// Only the last may differ from the first.
    unsigned Width;
  };
  /// An instruction whose value is a limb of the result or 0, ORed with one of
  /// two constants that the carry out chooses.
  struct Output {
    llvm::Instruction *I;
    std::optional<unsigned> Limb;
    std::array<llvm::APInt, 2> ByCarry;

    bool readsCarry() const { return ByCarry[0] != ByCarry[1]; }
  };

  bool Subtracts = false;
  std::vector<Limb> Limbs = {};
  LimbOperand CarryIn = {nullptr};
  /// In the order of the block.
  std::vector<Output> Outputs = {};
  /// The add of the last limb, for remarks.
  llvm::Instruction *Root = nullptr;

  unsigned limbWidth() const { return Limbs.front().Width; }
  unsigned width() const {
    return limbWidth() * (Limbs.size() - 1) + Limbs.back().Width;
  }
  /// Null unless \p V is an output that the carry out changes.
  const Output *carryOutputFor(const llvm::Value *V) const {
    for (const Output &Out : Outputs)
      if (Out.I == V && Out.readsCarry())
        return &Out;
    return nullptr;
  }
};

/// A chain of two limbs or more.
struct BlockChain {
  /// All between its operands and its results, in the order of the block.
  std::vector<llvm::Instruction *> Members;
  llvm::Instruction *Root;
  unsigned Width;
  /// Nothing if a limb is more than two words and a carry.
  std::optional<WideAdd> Add;
  /// Whether code outside needs a sum or a carry from its inside.
  bool IsReadInside = false;
};

struct BlockChains {
  std::vector<BlockChain> Chains;
  /// Where limbs are nearly a chain.
  std::vector<Refusal> Breaks;
};

BlockChains findChains(llvm::BasicBlock &Block);

/// A loop of one block, each round of which adds some limbs.
struct LoopAdd {
  WideAdd Round;
  llvm::PHINode *Carry;
  /// What that holds for a carry of 0 and of 1, in the bits that are read. That
  /// it starts with one of them is left to the caller.
  std::array<llvm::APInt, 2> Values;
};

/// \p Block must be a loop.
std::optional<LoopAdd> findLoopAdd(llvm::BasicBlock &Block,
                                   llvm::FunctionAnalysisManager &Analyses);
/// Why there is none, if the loop hands on something like a carry. \p Blocks go
/// from its header to its latch.
std::optional<Refusal> explainLoop(llvm::ArrayRef<llvm::BasicBlock *> Blocks);
/// The same for each innermost loop of several blocks.
std::vector<Refusal>
explainBranchingLoops(llvm::Function &F,
                      llvm::FunctionAnalysisManager &Analyses);

/// The remark for a chain that has no WideAdd.
Refusal refuseAsNoAdd(llvm::Instruction &Root);
/// The remark for a chain that stays cut into the rounds of a loop.
Refusal refuseInLoop(llvm::Instruction &Root, const llvm::Twine &Why);

} // namespace igef

#endif // IGEF_LOWERING_WIDEADD_H
