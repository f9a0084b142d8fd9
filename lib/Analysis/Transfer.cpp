//===- Transfer.cpp - Arrival times through one instruction ---------------===//

#include "Transfer.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

/// Times one lane of an instruction that works lane by lane.
class Transfer {
public:
  Transfer(const Instruction &I, ArrayRef<Profile> Operands, unsigned Lane,
           const ArrivalModel &Model)
      : I(I), Operands(Operands), Lane(Lane), Model(Model),
        Width(timedWidth(I.getType()->getScalarType())) {}

  Profile ofInstruction() const;

private:
  Profile operand(unsigned Index) const {
    const Type *Ty = I.getOperand(Index)->getType();
    const size_t Size = Ty->getScalarSizeInBits();
    return Ty->isVectorTy()
               ? ProfileRef(Operands[Index]).slice(Lane * Size, Size).vec()
               : Operands[Index];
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
  ArrayRef<Profile> Operands;
  unsigned Lane;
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
  case Intrinsic::ushl_sat:
  case Intrinsic::sshl_sat: {
    // The bits that leave are compared, and steer a multiplexer.
    const Profile Moved =
        Profile(Width, std::max(latest(shift(true, false)), Time(0)));
    const bool IsSigned = Call.getIntrinsicID() == Intrinsic::sshl_sat;
    const Profile Fill(Width,
                       IsSigned ? Moved.back() : BitArrival::constant(false));
    return Profile(Width, Model.equal(Moved, Fill).time() + Model.delays().And);
  }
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

/// For an instruction that moves lanes of a vector.
static Profile moveLanes(const Instruction &I, ArrayRef<Profile> Operands,
                         const ArrivalModel &Model) {
  const size_t Width = I.getType()->getScalarSizeInBits();
  Profile All = Operands[0], Result;
  append_range(All, Operands[1]);
  std::optional<uint64_t> Index;
  if (const auto *Literal = dyn_cast_or_null<ConstantInt>(laneIndexOperand(I)))
    Index = Literal->getLimitedValue();
  if (std::optional<SmallVector<int>> Sources = laneSources(I, Index)) {
    for (int Source : *Sources)
      append_range(Result,
                   Source < 0
                       ? Profile(Width)
                       : ProfileRef(All).slice(Source * Width, Width).vec());
    return Result;
  }
  // Each bit of a variable index steers a level of multiplexers.
  const Time Start = std::max({latest(All), latest(Operands.back()), Time(0)});
  return Profile(timedWidth(I.getType()),
                 Start + Model.delays().mux() *
                             Log2_64_Ceil(Operands[0].size() / Width));
}

/// Empty unless \p I is a vector reduction.
static Profile reduce(const Instruction &I, ProfileRef Vector,
                      const ArrivalModel &Model) {
  const unsigned Opcode = reductionOpcode(I);
  const std::optional<CmpInst::Predicate> Order = reductionOrder(I);
  if (!Opcode && !Order)
    return {};
  const size_t Width = I.getType()->getIntegerBitWidth();
  std::vector<Profile> Queue;
  for (; !Vector.empty(); Vector = Vector.drop_front(Width))
    Queue.push_back(Vector.take_front(Width));
  if (Opcode == Instruction::Add)
    return Model.addRows(Queue);
  for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2) {
    Profile A = Queue[Next], B = Queue[Next + 1];
    if (Order)
      A = Model.mux(std::max(Model.less(A, B, false).time(), Time(0)), A, B);
    else if (Opcode == Instruction::Mul)
      A = Model.multiply(A, B, Width);
    else
      for (auto [X, Y] : zip_equal(A, B))
        X = Opcode == Instruction::And  ? Model.andOf(X, Y)
            : Opcode == Instruction::Or ? Model.orOf(X, Y)
                                        : Model.xorOf(X, Y);
    Queue.push_back(std::move(A));
  }
  return Queue.back();
}

Profile transfer(const Instruction &I, const ArrivalInfo &Arrivals,
                 const ArrivalModel &Model) {
  if (I.getNumOperands() == 0 || !timedWidth(I.getOperand(0)->getType()))
    return {};
  SmallVector<Profile, 3> Operands;
  for (const Value *Operand : I.operand_values())
    Operands.push_back(timedWidth(Operand->getType()) ? Arrivals[Operand]
                                                      : Profile());
  // A vector may be too long to time although its result or condition is not.
  if (any_of(zip(I.operand_values(), Operands), [](const auto &Pair) {
        return std::get<0>(Pair)->getType()->isVectorTy() &&
               std::get<1>(Pair).empty();
      }))
    return {};
  if (isa<BitCastInst>(I))
    return I.getDataLayout().isBigEndian() &&
                   I.getType() != I.getOperand(0)->getType()
               ? Profile()
               : Operands.front();
  if (isa<ShuffleVectorInst>(I) || laneIndexOperand(I))
    return moveLanes(I, Operands, Model);
  if (Profile Total = reduce(I, Operands.front(), Model); !Total.empty())
    return Total;

  Profile Result;
  const auto *Vector = dyn_cast<FixedVectorType>(I.getType());
  for (unsigned Lane : seq(Vector ? Vector->getNumElements() : 1))
    append_range(Result, Transfer(I, Operands, Lane, Model).ofInstruction());
  return Result;
}

} // namespace igef
