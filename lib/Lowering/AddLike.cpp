//===- AddLike.cpp - The instructions that are one adder ------------------===//

#include "igef/Lowering/AddLike.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

std::optional<AddLike> AddLike::match(const Instruction &I) {
  unsigned Opcode = I.getOpcode();
  AdderRequest::FlagKind Flag = AdderRequest::NoFlag;
  if (const auto *Call = dyn_cast<WithOverflowInst>(&I)) {
    Opcode = Call->getBinaryOp();
    Flag = Call->isSigned() ? AdderRequest::SignedOverflow
                            : AdderRequest::CarryOut;
  }
  if (Opcode != Instruction::Add && Opcode != Instruction::Sub)
    return std::nullopt;
  return AddLike{I.getOperand(0), I.getOperand(1), Opcode == Instruction::Sub,
                 Flag};
}

unsigned AddLike::width() const {
  return Left->getType()->getScalarSizeInBits();
}

} // namespace igef
