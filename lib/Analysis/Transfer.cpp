//===- Transfer.cpp - Arrival times through one instruction ---------------===//

#include "Transfer.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

class Transfer {
public:
  Transfer(const Instruction &I, const ArrivalInfo &Arrivals,
           const ArrivalModel &Model)
      : I(I), Arrivals(Arrivals), Model(Model), Width(timedWidth(I.getType())) {
  }

  Profile ofInstruction() const;

private:
  Profile operand(unsigned Index) const {
    return Arrivals[I.getOperand(Index)];
  }
  Profile bitwise(BitArrival (ArrivalModel::*Op)(BitArrival, BitArrival)
                      const) const;
  Profile shift(bool Left, bool Signed) const;
  Profile funnelShift(bool Left) const;
  Profile multiply(size_t ResultWidth) const;
  Profile add() const;
  Profile freeze() const;
  BitArrival compare(CmpInst::Predicate Predicate) const;
  Profile withOverflow(const BinaryOpIntrinsic &Op) const;
  Profile ofIntrinsic(const IntrinsicInst &Call) const;

  const Instruction &I;
  const ArrivalInfo &Arrivals;
  const ArrivalModel &Model;
  unsigned Width;
};

} // namespace

static Profile reversed(ProfileRef Word) {
  return {Word.rbegin(), Word.rend()};
}

Profile Transfer::bitwise(BitArrival (ArrivalModel::*Op)(BitArrival, BitArrival)
                              const) const {
  Profile Result = operand(0), Other = operand(1);
  for (auto [Bit, OtherBit] : zip_equal(Result, Other))
    Bit = (Model.*Op)(Bit, OtherBit);
  return Result;
}

Profile Transfer::shift(bool Left, bool Signed) const {
  Profile Word = Left ? reversed(operand(0)) : operand(0);
  BitArrival Fill = Signed ? Word.back() : BitArrival::constant(false);
  Word = Model.shiftDown(Word, operand(1), Log2_32_Ceil(Width), Fill);
  return Left ? reversed(Word) : Word;
}

Profile Transfer::funnelShift(bool Left) const {
  Profile Both = operand(1), Amount = operand(2);
  append_range(Both, operand(0));
  if (std::optional<APInt> Distance = constantValue(Amount))
    Amount = constantProfile(APInt(32, Distance->urem(Width)));
  else if (!isPowerOf2_32(Width))
    Amount =
        Model.divide(Amount, constantProfile(APInt(Width, Width)), false, true);
  Both = Model.shiftDown(Left ? reversed(Both) : Both, Amount,
                         Log2_32_Ceil(Width), {});
  Both.resize(Width);
  return Left ? reversed(Both) : Both;
}

/// x + x is as early as a shift. It has no more constants than any add, since
/// an undef can differ from itself.
Profile Transfer::add() const {
  const Profile Word = operand(0);
  Profile Sum = resize(Model.add(Word, operand(1)), Width);
  if (I.getOperand(0) == I.getOperand(1))
    for (auto [Index, Bit] : enumerate(Sum))
      if (!Bit.isConstant())
        Bit = Index ? std::max(Word[Index - 1].time(), Time(0)) : 0;
  return Sum;
}

/// Copies of a sign bit cost no rows, so they are cut off first.
Profile Transfer::multiply(size_t ResultWidth) const {
  Profile A = operand(0), B = operand(1);
  auto Significant = [&](unsigned Index) {
    return ComputeMaxSignificantBits(I.getOperand(Index), I.getDataLayout());
  };
  if (A.back().isZero() && B.back().isZero())
    return Model.multiply(A, B, ResultWidth);
  size_t BitsA = Significant(0), BitsB = Significant(1);
  if (BitsA + BitsB > A.size())
    return Model.multiply(A, B, ResultWidth);
  // Only the times carry over from the unsigned product, not its constants.
  Profile Product =
      Model.multiply(resize(A, BitsA), resize(B, BitsB), BitsA + BitsB);
  Time Soonest = 0;
  for (BitArrival &Bit : Product)
    Bit = Soonest = Bit.isConstant() ? Soonest : Bit.time();
  return resize(Product, ResultWidth, true);
}

/// Freezing poison may give any value, so its constant bits are lost.
Profile Transfer::freeze() const {
  Profile Word = operand(0);
  if (!isGuaranteedNotToBePoison(I.getOperand(0)))
    replace_if(
        Word.begin(), Word.end(),
        [](BitArrival Bit) { return Bit.isConstant(); }, BitArrival());
  return Word;
}

BitArrival Transfer::compare(CmpInst::Predicate Predicate) const {
  Profile A = operand(0), B = operand(1);
  if (ICmpInst::isEquality(Predicate))
    return Predicate == CmpInst::ICMP_EQ ? Model.equal(A, B)
                                         : ~Model.equal(A, B);
  if (ICmpInst::isGT(Predicate) || ICmpInst::isLE(Predicate))
    std::swap(A, B);
  BitArrival Less = Model.less(A, B, CmpInst::isSigned(Predicate));
  return CmpInst::isStrictPredicate(Predicate) ? Less : ~Less;
}

Profile Transfer::withOverflow(const BinaryOpIntrinsic &Op) const {
  Profile A = operand(0), B = operand(1);
  if (Op.getBinaryOp() == Instruction::Mul) {
    Profile Result = multiply(A.size());
    Profile Full = Model.multiply(A, B, 2 * A.size());
    Result.emplace_back(std::max(
        Model.equal(Full, resize(Result, Full.size())).time(), Time(0)));
    return Result;
  }
  bool Subtracts = Op.getBinaryOp() == Instruction::Sub;
  Profile Result = Subtracts ? Model.subtract(A, B) : Model.add(A, B);
  if (Op.isSigned())
    Result.back() = std::max(latest(Result), Time(0));
  else if (Subtracts)
    Result.back() = ~Result.back();
  return Result;
}

Profile Transfer::ofIntrinsic(const IntrinsicInst &Call) const {
  if (const auto *Op = dyn_cast<WithOverflowInst>(&Call))
    return withOverflow(*Op);
  if (const auto *Op = dyn_cast<SaturatingInst>(&Call)) {
    Profile Sum = withOverflow(*Op);
    BitArrival Limit =
        Op->isSigned()
            ? BitArrival()
            : BitArrival::constant(Op->getBinaryOp() == Instruction::Add);
    return Model.mux(Sum.back(), Profile(Width, Limit), resize(Sum, Width));
  }
  if (const auto *Op = dyn_cast<MinMaxIntrinsic>(&Call))
    return Model.mux(compare(Op->getPredicate()), operand(0), operand(1));

  switch (Call.getIntrinsicID()) {
  case Intrinsic::annotation:
  case Intrinsic::expect:
    return operand(0);
  case Intrinsic::bitreverse:
    return reversed(operand(0));
  case Intrinsic::bswap: {
    Profile Word = reversed(operand(0));
    for (auto Byte = Word.begin(); Byte != Word.end(); Byte += 8)
      std::reverse(Byte, Byte + 8);
    return Word;
  }
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    return funnelShift(Call.getIntrinsicID() == Intrinsic::fshl);
  case Intrinsic::abs: {
    Profile Word = operand(0);
    Profile Negated = Model.subtract(constantProfile(APInt(Width, 0)), Word);
    return Model.mux(Word.back(), resize(Negated, Width), Word);
  }
  case Intrinsic::scmp:
  case Intrinsic::ucmp:
    return Profile(Width, std::max(compare(CmpInst::ICMP_ULT).time(), Time(0)));
  case Intrinsic::ctpop:
    return Model.countOnes(operand(0));
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    return Model.countZeros(operand(0));
  default:
    return {};
  }
}

Profile Transfer::ofInstruction() const {
  if (I.getNumOperands() == 0 || !timedWidth(I.getOperand(0)->getType()))
    return {};
  switch (unsigned Opcode = I.getOpcode()) {
  case Instruction::And:
    return bitwise(&ArrivalModel::andOf);
  case Instruction::Or:
    return bitwise(&ArrivalModel::orOf);
  case Instruction::Xor:
    return bitwise(&ArrivalModel::xorOf);
  case Instruction::Shl:
  case Instruction::LShr:
  case Instruction::AShr:
    return shift(Opcode == Instruction::Shl, Opcode == Instruction::AShr);
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
  case Instruction::BitCast:
    return resize(operand(0), Width, Opcode == Instruction::SExt);
  case Instruction::Select:
    return Model.mux(operand(0).front(), operand(1), operand(2));
  case Instruction::Freeze:
    return freeze();
  case Instruction::Add:
    return add();
  case Instruction::Sub:
    return resize(Model.subtract(operand(0), operand(1)), Width);
  case Instruction::Mul:
    return multiply(Width);
  case Instruction::UDiv:
  case Instruction::SDiv:
    return Model.divide(operand(0), operand(1), Opcode == Instruction::SDiv,
                        false);
  case Instruction::URem:
  case Instruction::SRem:
    return Model.divide(operand(0), operand(1), Opcode == Instruction::SRem,
                        true);
  case Instruction::ICmp:
    return {compare(cast<ICmpInst>(I).getPredicate())};
  case Instruction::ExtractValue: {
    Profile Pair = operand(0);
    return cast<ExtractValueInst>(I).getIndices().front() == 0
               ? resize(Pair, Width)
               : Profile{Pair.back()};
  }
  default:
    const auto *Call = dyn_cast<IntrinsicInst>(&I);
    return Call ? ofIntrinsic(*Call) : Profile();
  }
}

Profile transfer(const Instruction &I, const ArrivalInfo &Arrivals,
                 const ArrivalModel &Model) {
  return Transfer(I, Arrivals, Model).ofInstruction();
}

} // namespace igef
