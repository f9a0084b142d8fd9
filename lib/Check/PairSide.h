//===- PairSide.h - The encoder of one function of a pair -------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_PAIRSIDE_H
#define IGEF_LIB_CHECK_PAIRSIDE_H

#include "PairEncoder.h"

namespace igef {

struct FixedPlace;

class PairEncoder::Side : public Encoder {
public:
  Side(PairEncoder &Pair, bool IsOld)
      : Encoder(Pair.F, IsOld, Pair.Limit), Pair(Pair) {}

private:
  bool enter(const llvm::Instruction &I) override;
  bool entersLoop() override {
    fail("it has a loop");
    return false;
  }
  std::optional<Symbols> compute(const llvm::Instruction &I,
                                 llvm::MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override;
  void noteAccess(const llvm::Instruction &I, const llvm::Use &Pointer,
                  uint64_t Size, bool Writes) override;
  void noteReturn(const llvm::Function &Fn, const Symbols &Value) override;

  Symbol freeze(const llvm::Value &Source, const Symbol &Operand);
  void checkCall(const llvm::CallBase &Call);

  // Accesses, in PairAccess.cpp.
  void rely(const Grants::Fact &On);
  std::optional<unsigned> parameterOf(const llvm::Value *Base) const;
  void checkRights(const llvm::Value *Base, bool Writes);
  void checkOwnObject(const FixedPlace &At, llvm::Align Alignment);
  void checkFill(const FixedPlace &At, uint64_t Size, llvm::Type *Ty);
  void noteLanes(const llvm::Instruction &I, unsigned Parameter,
                 uint64_t Offset, uint64_t Size, bool Writes);
  void checkOverlap(const llvm::MemCpyInst &Copy, uint64_t Size);

  PairEncoder &Pair;
  llvm::SmallPtrSet<const llvm::Value *, 4> SharedWritten;
  /// The loads whose one reader is a freeze, and that alone see their inputs.
  llvm::SmallPtrSet<const llvm::Value *, 16> SoleLoads;
  /// The bytes that the new side has accessed; true if by such a load.
  llvm::DenseMap<std::pair<unsigned, uint64_t>, bool> Accessed;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_PAIRSIDE_H
