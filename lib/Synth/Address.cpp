//===- Address.cpp - Lanes that hold an address ---------------------------===//

#include "Address.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

/// Every object is aligned to this many bits.
constexpr unsigned AlignmentBits = 12;

static bool isZero(WordRef Word) {
  return all_of(Word, [](Signal S) { return S.isZero(); });
}

Address::Address(WordRef Lane, unsigned Width) : Word(Lane.take_front(Width)) {
  Object = resize(Lane.drop_front(Width), TagBits);
  IsForeign = Object[ObjectBits];
  IsScrambled = Object[ObjectBits + 1];
  Object.resize(ObjectBits);
}

Address Address::of(unsigned Object, unsigned Width) {
  Address Start(Bits(Width), Width);
  Start.Object = constantBits(APInt(ObjectBits, Object));
  return Start;
}

Bits Address::tag() const {
  Bits Tag = Object;
  Tag.insert(Tag.end(), {IsForeign, IsScrambled});
  return isZero(Tag) ? Bits() : Tag;
}

Bits Address::lane() const {
  Bits Lane = Word;
  append_range(Lane, tag());
  return Lane;
}

/// Where code asks for the bits of an address, object N lies at N shifted up by
/// this much.
static unsigned spacing(unsigned PointerBits) {
  return PointerBits >= 64 ? 32 : PointerBits / 2 + 2;
}

/// \p Value with its object's place added in.
static Address placed(Datapath &D, Address Value, unsigned PointerBits) {
  Value.IsForeign = Signal();
  if (isZero(Value.Object))
    return Value;
  Value.Word =
      D.sum({Addend::plus(Number::modular(Value.Word)),
             {APInt::getOneBitSet(34, spacing(PointerBits)), {Value.Object}}},
            Value.Word.size());
  Value.IsScrambled =
      D.Gates.createOr(Value.IsScrambled, anyOf(D, Value.Object));
  Value.Object = Bits(Address::ObjectBits);
  return Value;
}

Address asPointer(Datapath &D, Address Value, unsigned PointerBits) {
  if (Value.Word.size() != PointerBits)
    Value = placed(D, std::move(Value), PointerBits);
  Value.Word.resize(PointerBits);
  if (const Signal IsPlaced = std::exchange(Value.IsScrambled, Signal());
      !IsPlaced.isZero()) {
    const WordRef Whole = Value.Word;
    const unsigned Split = spacing(PointerBits);
    Value.Object = select(D, IsPlaced,
                          resize(Whole.drop_front(Split), Address::ObjectBits),
                          Value.Object);
    Value.Word = select(D, IsPlaced,
                        resize(Whole.take_front(Split), PointerBits), Whole);
  }
  const Signal HasObject = anyOf(D, Value.Object);
  Value.IsForeign = HasObject.isOne()
                        ? Signal()
                        : D.Gates.createAnd(~HasObject, anyOf(D, Value.Word));
  return Value;
}

Bits castAddress(Datapath &D, Address Value, const LaneType &To,
                 unsigned PointerBits) {
  if (To.Ty->isPointerTy())
    return asPointer(D, std::move(Value), PointerBits).lane();
  if (To.Width != Value.Word.size())
    Value = placed(D, std::move(Value), PointerBits);
  Value.IsForeign = Signal();
  Value.Word.resize(To.Width);
  return Value.lane();
}

Bits selectLane(Datapath &D, Signal Condition, WordRef IfOne, WordRef IfZero) {
  if (IfOne.size() == IfZero.size())
    return select(D, Condition, IfOne, IfZero);
  const size_t Width = std::max(IfOne.size(), IfZero.size());
  return select(D, Condition, resize(IfOne, Width), resize(IfZero, Width));
}

static SmallVector<LaneType, 1> lanesOf(const Instruction &I, const Value &V) {
  return laneTypes(V.getType(), I.getDataLayout())
      .value_or(SmallVector<LaneType, 1>());
}

bool hasAddress(const Instruction &I, ArrayRef<LaneBits> Operands) {
  for (auto [Operand, Lanes] : zip(dataOperands(I), Operands))
    for (auto [Type, Lane] : zip(lanesOf(I, *Operand), Lanes))
      if (Lane.size() > Type.Width)
        return true;
  return false;
}

/// Words that compare as the addresses do: by object, and then by offset.
static SmallVector<Bits, 2> ranksOf(Datapath &D, const ICmpInst &Compare,
                                    ArrayRef<Address> Sides) {
  SmallVector<Bits, 2> Ranks;
  for (const Address &Side : Sides) {
    Bits &Rank = Ranks.emplace_back(Side.Word);
    // With 64 bits there is room below an object, for a loop that counts down.
    if (Compare.isRelational() && Rank.size() >= 64)
      Rank.push_back(~D.Gates.createAnd(
          anyOf(D, Side.Object), allOf(D, WordRef(Side.Word).drop_front(32))));
    if (Sides[0].Object == Sides[1].Object)
      continue;
    append_range(Rank, Side.Object);
    // Objects lie above small integers, and below large ones.
    if (Compare.isRelational())
      Rank.push_back(D.Gates.createAnd(
          ~anyOf(D, Side.Object),
          anyOf(D, WordRef(Side.Word).drop_front(Side.Word.size() / 2))));
  }
  return Ranks;
}

/// No object lies at a constant, or at a small or a large integer.
static Signal mayBePlaceOfObject(Datapath &D, WordRef Word) {
  const WordRef High = Word.drop_front(Word.size() / 2);
  return constantValue(High)
             ? Signal()
             : D.Gates.createAnd(anyOf(D, High), ~allOf(D, High));
}

Signal meetsForeignAddress(Datapath &D, const Instruction &I,
                           ArrayRef<LaneBits> Operands) {
  const unsigned Width = I.getDataLayout().getPointerSizeInBits();
  const bool Compares = isa<ICmpInst>(I);
  if ((!Compares && I.getOpcode() != Instruction::Sub) ||
      !hasAddress(I, Operands) ||
      lanesOf(I, *I.getOperand(0)).front().Width != Width)
    return Signal();
  auto IsAddress = [&](const Address &Side) {
    return D.Gates.createOr(anyOf(D, Side.Object), Side.IsScrambled);
  };
  Bits Cases;
  for (unsigned Side : {0, 1}) {
    const Value *Other = I.getOperand(1 - Side);
    // An integer that is taken from an address only moves it.
    if (!Compares && Side == 0 && !isa<PtrToIntInst>(Other))
      continue;
    for (auto [OwnLane, OtherLane] :
         zip_equal(Operands[Side], Operands[1 - Side])) {
      const Address Own(OwnLane, Width), Plain(OtherLane, Width);
      if (IsAddress(Plain).isOne())
        continue;
      Cases.push_back(allOf(D, {IsAddress(Own), ~IsAddress(Plain),
                                mayBePlaceOfObject(D, Plain.Word)}));
      // Such an integer may be in the offset by now, as in p - x == 0.
      if (Compares && Other->getType()->isIntOrIntVectorTy())
        Cases.push_back(allOf(D, {anyOf(D, Own.Object), ~IsAddress(Plain),
                                  mayBePlaceOfObject(D, Own.Word)}));
    }
  }
  return anyOf(D, Cases);
}

/// Whether \p I keeps only bits that are the same wherever an object lies.
static bool keepsLowBits(const Instruction &I) {
  using namespace PatternMatch;
  const APInt *Mask = nullptr;
  return (match(&I, m_c_And(m_Value(), m_APInt(Mask))) ||
          (match(&I, m_URem(m_Value(), m_APInt(Mask))) &&
           Mask->isPowerOf2())) &&
         Mask->ule(1 << AlignmentBits);
}

/// A compare, an add or a subtraction that needs only offsets; else nothing.
static std::optional<Bits> lowerOnOffsets(Datapath &D, const Instruction &I,
                                          SmallVector<Address, 2> Sides) {
  const Address &A = Sides[0], &B = Sides[1];
  const bool IsPlaced = !A.IsScrambled.isZero() || !B.IsScrambled.isZero();
  if (const auto *Compare = dyn_cast<ICmpInst>(&I)) {
    if (IsPlaced || Compare->isSigned())
      return std::nullopt;
    return lowerOperation(D, I, ranksOf(D, *Compare, Sides));
  }
  const bool Adds = I.getOpcode() == Instruction::Add,
             IsDistance = !Adds && !IsPlaced && A.Object == B.Object;
  if ((!Adds && I.getOpcode() != Instruction::Sub) ||
      !(IsDistance || B.tag().empty() || (Adds && A.tag().empty())))
    return std::nullopt;
  Address Result = B.tag().empty() ? A : B;
  Result.Word = lowerBinary(D, I.getOpcode(), A.Word, B.Word);
  return IsDistance ? Result.Word : Result.lane();
}

std::optional<LaneBits> lowerOnAddresses(Datapath &D, const Instruction &I,
                                         ArrayRef<LaneBits> Operands,
                                         uint64_t MaxSize) {
  const unsigned PointerBits = I.getDataLayout().getPointerSizeInBits();
  SmallVector<Address, 2> Parts;
  for (auto [Operand, Lanes] : zip(dataOperands(I), Operands))
    for (auto [Type, Lane] : zip(lanesOf(I, *Operand), Lanes))
      Parts.emplace_back(Lane, Type.Width);

  LaneBits Result;
  if (isa<PtrToIntInst, IntToPtrInst>(I)) {
    for (auto [Part, To] : zip_equal(Parts, lanesOf(I, I)))
      Result.push_back(castAddress(D, Part, To, PointerBits));
    return Result;
  }

  const Value *Index = laneIndexOperand(I);
  if (isa<FreezeInst, ShuffleVectorInst, ExtractValueInst, InsertValueInst>(
          I) ||
      isa_and_nonnull<Constant>(Index))
    return lowerLanes(D, I, Operands, MaxSize);
  if (isa<SelectInst>(I)) {
    for (auto [Lane, One, Zero] : enumerate(Operands[1], Operands[2]))
      Result.push_back(selectLane(
          D, Operands[0][Operands[0].size() > 1 ? Lane : 0][0], One, Zero));
    return Result;
  }
  if (Parts.size() == 2 && Operands.size() == 2)
    if (std::optional<Bits> Lane = lowerOnOffsets(D, I, Parts))
      return LaneBits{std::move(*Lane)};

  SmallVector<LaneBits, 3> Plain;
  Bits AreScrambled;
  const Address *Next = Parts.data();
  for (const LaneBits &Operand : Operands)
    for (Bits &Lane : Plain.emplace_back(Operand.size())) {
      Address Part = placed(D, *Next++, PointerBits);
      Lane = std::move(Part.Word);
      AreScrambled.push_back(Part.IsScrambled);
    }
  std::optional<LaneBits> Lanes = lowerLanes(D, I, Plain, MaxSize);
  if (!Lanes || isa<ICmpInst>(I) || keepsLowBits(I))
    return Lanes;
  Signal IsScrambled = anyOf(D, AreScrambled);
  // A distance within one object is plain data. A scrambled address has lost
  // its object, which is taken to be the other's.
  if (I.getOpcode() == Instruction::Sub && Parts.size() == 2)
    IsScrambled =
        anyOf(D, {D.Gates.createXor(AreScrambled[0], AreScrambled[1]),
                  allOf(D, {~Parts[0].IsScrambled, ~Parts[1].IsScrambled,
                            ~equal(D, Parts[0].Object, Parts[1].Object)})});
  for (Bits &Lane : *Lanes) {
    Address Part(Lane, Lane.size());
    Part.IsScrambled = IsScrambled;
    Lane = Part.lane();
  }
  return Lanes;
}

} // namespace igef
