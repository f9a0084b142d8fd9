//===- WholeSums.cpp - The instructions of one compressor tree ------------===//
//
// A synthesis tool makes one tree of a sum and of all the sums and products
// that only it reads. To rewrite a part of those would cut that tree in two, so
// they are rewritten whole or left whole.
//
//===----------------------------------------------------------------------===//

#include "WholeSums.h"
#include "Region.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

bool addsUp(const Instruction &I) {
  return I.getOpcode() == Instruction::Add ||
         I.getOpcode() == Instruction::Sub ||
         reductionOpcode(I) == Instruction::Add;
}

bool makesRows(const Instruction &I) {
  return addsUp(I) || I.getOpcode() == Instruction::Mul;
}

bool passesRowsOn(const Instruction &I) {
  return isa<TruncInst, ZExtInst, SExtInst>(I) ||
         (I.getOpcode() == Instruction::Shl && isa<Constant>(I.getOperand(1)));
}

/// The instructions from the only reader of \p I to the sum that reads its
/// rows. Empty if there is no such sum.
static SmallVector<const Instruction *, 4> pathToSum(const Instruction &I) {
  // In dead code, an instruction may read itself.
  constexpr unsigned MaxLength = 8;
  SmallVector<const Instruction *, 4> Path;
  for (const Instruction *Last = &I;
       Path.size() < MaxLength && Last->hasOneUse() &&
       (Path.empty() ? makesRows(I) : passesRowsOn(*Last));) {
    Path.push_back(Last = cast<Instruction>(*Last->user_begin()));
    if (addsUp(*Last))
      return Path;
  }
  return {};
}

const Instruction *onlyReadingSum(const Instruction &I) {
  const auto Path = pathToSum(I);
  return Path.empty() ? nullptr : Path.back();
}

/// The bits of \p V without copies of its sign, and without high zeros.
static uint64_t activeBits(const Value *V, const Instruction &Reader) {
  const unsigned Bits = ComputeMaxSignificantBits(V, Reader.getDataLayout());
  return Bits - (Bits > 1 && isa<ZExtInst>(V));
}

bool isMergedByTools(const Instruction &I) {
  const auto Path = pathToSum(I);
  if (Path.empty() || any_of(Path, [](auto *Step) { return Step->isShift(); }))
    return false;
  if (any_of(Path, IsaPred<SExtInst>))
    return all_of(I.operands(), IsaPred<SExtInst, Constant>);
  if (!I.isBinaryOp() || none_of(I.operands(), IsaPred<SExtInst>) ||
      any_of(Path.back()->operands(), IsaPred<SExtInst>))
    return true;
  // They narrow a signed result, and then miss it behind the copies of its
  // sign.
  const uint64_t A = activeBits(I.getOperand(0), I),
                 B = activeBits(I.getOperand(1), I);
  return (isProduct(I) ? A + B : std::max(A, B) + 1) >=
         I.getType()->getScalarSizeInBits();
}

uint64_t countPartialProducts(const Instruction &I) {
  using namespace PatternMatch;
  if (!isProduct(I))
    return 0;
  Type *Ty = I.getOperand(0)->getType();
  const uint64_t Width =
      Ty->getScalarSizeInBits() * (I.getType()->isStructTy() ? 2 : 1);
  const Value *Factor = dataOperands(I).end()[-1];
  const uint64_t Columns = activeBits(I.getOperand(0), I);
  APInt Rows = APInt::getLowBitsSet(Width, activeBits(Factor, I));
  // A constant has a row for each digit of its shortest signed form.
  if (const APInt *Fixed = nullptr; match(Factor, m_APInt(Fixed)))
    Rows = ((Fixed->sext(Width + 2) * 3) ^ Fixed->sext(Width + 2)).lshr(1);
  uint64_t Count = 0;
  for (unsigned Row = 0; Row < Width; ++Row)
    if (Rows[Row])
      Count += std::min(Columns, Width - Row);
  return Count * countLanes(Ty);
}

uint64_t estimateGates(const Instruction &I) {
  constexpr uint64_t PerAdderBit = 6, PerMultiplexer = 3;
  if (isProduct(I))
    return PerAdderBit * countPartialProducts(I);
  if (!isArithmetic(I) && !combinesValues(I))
    return 0;
  const Value *Operand = I.getOperand(isa<SelectInst>(I));
  Type *Ty = Operand->getType();
  if (!Ty->isIntOrIntVectorTy())
    return 0;
  const uint64_t Width = Ty->getScalarSizeInBits(), Lanes = countLanes(Ty);
  if (isArithmetic(I))
    return PerAdderBit * Lanes *
           std::max(activeBits(Operand, I),
                    I.isBinaryOp() ? activeBits(I.getOperand(1), I) : 0);
  return Lanes * Width *
         (I.isBitwiseLogicOp() ? 1
          : isa<SelectInst, ICmpInst>(I)
              ? PerMultiplexer
              : PerMultiplexer * Log2_64_Ceil(Width));
}

} // namespace igef
