//===- ChainRewrites.h - The ways to rewrite a chain of limbs ---*- C++ -*-===//

#ifndef IGEF_LIB_LIMBS_CHAINREWRITES_H
#define IGEF_LIB_LIMBS_CHAINREWRITES_H

#include "Processor.h"
#include "igef/Limbs/CpuCode.h"
#include "igef/Lowering/WideAdd.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/ValueMap.h"

namespace igef {

/// Keeps code from being rewritten again, as under LTO: a property of a loop,
/// and metadata on the branch of another block.
constexpr llvm::StringLiteral RewrittenLoop = "igef.limbs.rewritten";

struct CpuContext {
  llvm::Function &F;
  const Options &Opts;
  llvm::FunctionAnalysisManager &Analyses;
  const CpuListener &Listener;
  InstructionBudget Budget;
  /// Values that are proved to be 0 or the given one, as carries are.
  llvm::ValueMap<const llvm::Value *, llvm::APInt> Carries;

  template <typename Analysis> typename Analysis::Result &get() const {
    return Analyses.getResult<Analysis>(F);
  }
  /// Always false, for a caller that returns whether it has changed anything.
  bool leave(llvm::Instruction &Root, llvm::StringRef Kind,
             const llvm::Twine &Reason) const {
    Listener.OnRefusal({&Root, Kind, Reason.str()});
    return false;
  }
  /// Whether the options and the listener let \p R go ahead. \p Width is 0 if
  /// it is known only at run time.
  bool admits(const CpuRewrite &R, uint64_t Width, uint64_t Instructions);
};

/// Each returns whether it has changed the function.
bool rewriteLoop(const LoopAdd &Add, CpuContext &Context);
/// This one lets the old code stand, since the next chain may read it. It
/// appends to \p New each instruction that is to go, with its new value if any.
bool rewriteStraight(
    const BlockChain &Chain, CpuContext &Context,
    std::vector<std::pair<llvm::Instruction *, llvm::Value *>> &New);

/// For a web in one block with one store: tests at run time whether that store
/// overlaps a part of an operand, where nothing else tells.
void separateOperands(LimbWeb &Web, CpuContext &Context);

/// Whether LLVM's own code for such a chain is as good, and needs no remark.
inline bool isTooShort(uint64_t Width, unsigned LimbWidth) {
  return Width <= (LimbWidth < 32 ? NativeWidth / 2 : NativeWidth);
}
/// Whether \p I only claims to have effects, so that accesses may move past it.
bool canBePassed(const llvm::Instruction &I);
/// For a value that is used in the block of \p Place, or null.
bool isThereBefore(const llvm::Value *V, const llvm::Instruction &Place);
/// "384-bit add in 6 limbs".
std::string describeLimbs(const WideAdd &Add, uint64_t Rounds);
llvm::Value *readOperand(llvm::IRBuilderBase &Builder,
                         const LimbOperand &Operand, unsigned Width);
llvm::Value *readCarryIn(llvm::IRBuilderBase &Builder, const WideAdd &Add);
/// One of two constants, by the i1 \p Carry, and with no branch.
llvm::Value *chooseByCarry(llvm::IRBuilderBase &Builder, llvm::Value *Carry,
                           const std::array<llvm::APInt, 2> &Values);

} // namespace igef

#endif // IGEF_LIB_LIMBS_CHAINREWRITES_H
