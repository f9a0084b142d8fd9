//===- LowerLanes.cpp - Vectors and aggregates, lane by lane --------------===//

#include "igef/Lowering/Lowering.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

LaneBits splitLanes(WordRef Whole, ArrayRef<LaneType> Lanes) {
  LaneBits Result;
  for (const LaneType &Lane : Lanes) {
    Result.push_back(resize(Whole, Lane.Width));
    Whole = Whole.drop_front(std::min<size_t>(Lane.Width, Whole.size()));
  }
  return Result;
}

static LaneBits moveLanes(Datapath &D, const Instruction &I,
                          ArrayRef<LaneBits> Operands) {
  LaneBits All;
  for (const LaneBits &Operand : Operands)
    append_range(All, Operand);
  const LaneBits Zeros =
      splitLanes({}, *laneTypes(I.getType(), I.getDataLayout()));
  auto With = [&](std::optional<uint64_t> Index) {
    LaneBits Result = Zeros;
    const SmallVector<int> Sources = *laneSources(I, Index);
    for (auto [Lane, Source] : zip_equal(Result, Sources))
      if (Source >= 0)
        Lane = All[Source];
    return Result;
  };
  if (!laneIndexOperand(I))
    return With(std::nullopt);
  const Bits &Index = Operands.back().front();
  if (std::optional<APInt> Fixed = constantValue(Index))
    return With(Fixed->getLimitedValue());
  std::vector<LaneBits> Choices;
  for (uint64_t Lane = 0; Lane < PowerOf2Ceil(Operands[0].size()); ++Lane)
    Choices.push_back(With(Lane));
  for (size_t Bit = 0, Span = 1; Span < Choices.size() && Bit < Index.size();
       ++Bit, Span *= 2)
    for (size_t Low = 0; Low < Choices.size(); Low += 2 * Span)
      for (auto [Zero, One] : zip_equal(Choices[Low], Choices[Low + Span]))
        Zero = select(D, Index[Bit], One, Zero);
  return Choices.front();
}

/// The lanes of a vector reduction, joined; empty if \p I is none.
static Bits reduce(Datapath &D, const Instruction &I, LaneBits Lanes) {
  const unsigned Opcode = reductionOpcode(I);
  const std::optional<CmpInst::Predicate> Order = reductionOrder(I);
  if (!Opcode && !Order)
    return {};
  for (size_t Next = 0; Next + 1 < Lanes.size(); Next += 2) {
    const Bits &A = Lanes[Next], &B = Lanes[Next + 1];
    if (Opcode) {
      Lanes.push_back(lowerBinary(D, Opcode, A, B));
      continue;
    }
    const bool IsSigned = CmpInst::isSigned(*Order);
    const Signal KeepsFirst = D.less({A, IsSigned}, {B, IsSigned})
                                  .invertedIf(!ICmpInst::isLT(*Order));
    Lanes.push_back(select(D, KeepsFirst, A, B));
  }
  return Lanes.back();
}

static LaneBits lowerWithCarry(Datapath &D, bool Subtracts,
                               ArrayRef<LaneBits> Operands) {
  const Bits &CarryIn = Operands[0].front(), &Left = Operands[1].front();
  const auto Term = Subtracts ? Addend::minus : Addend::plus;
  const Bits Exact = D.sum({Addend::plus({Left}), Term({Operands[2].front()}),
                            Term({{anyOf(D, CarryIn)}})},
                           Left.size() + 1);
  return {resize(Exact.back(), CarryIn.size()), resize(Exact, Left.size())};
}

std::optional<LaneBits> lowerLanes(Datapath &D, const Instruction &I,
                                   ArrayRef<LaneBits> Operands,
                                   uint64_t MaxSize) {
  if (Operands.empty())
    return std::nullopt;
  if (isa<FreezeInst>(I))
    return Operands.front();
  if (isa<ExtractElementInst, InsertElementInst, ShuffleVectorInst,
          ExtractValueInst, InsertValueInst>(I))
    return moveLanes(D, I, Operands);
  if (isa<BitCastInst>(I)) {
    const auto Lanes = *laneTypes(I.getType(), I.getDataLayout());
    if (I.getDataLayout().isBigEndian() && Lanes.size() != Operands[0].size())
      return std::nullopt;
    Bits Whole;
    for (const Bits &Lane : Operands.front())
      append_range(Whole, Lane);
    return splitLanes(Whole, Lanes);
  }
  if (const unsigned Opcode = carryIntrinsicOpcode(I))
    return lowerWithCarry(D, Opcode == Instruction::Sub, Operands);
  if (Bits Joined = reduce(D, I, Operands.front()); !Joined.empty())
    return LaneBits{std::move(Joined)};

  // The flags of an overflow intrinsic come after all its results.
  LaneBits Result, Flags;
  for (size_t Lane : seq(Operands[isa<SelectInst>(I)].size())) {
    SmallVector<Bits, 3> Scalars;
    for (const LaneBits &Operand : Operands)
      Scalars.push_back(
          Operand.empty() ? Bits(1) : Operand[Operand.size() == 1 ? 0 : Lane]);
    Result.push_back(lowerOperation(D, I, Scalars, MaxSize));
    if (Result.back().empty())
      return std::nullopt;
    if (isa<WithOverflowInst>(I)) {
      Flags.push_back({Result.back().back()});
      Result.back().pop_back();
    }
  }
  append_range(Result, Flags);
  return Result;
}

} // namespace igef
