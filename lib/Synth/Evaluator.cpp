//===- Evaluator.cpp - One instruction, on signals ------------------------===//

#include "Evaluator.h"
#include "igef/Lowering/Lowering.h"
#include "igef/Support/Error.h"

#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace igef {

static Error tooLarge() {
  return makeError("a value here has more than " + Twine(MaxNetworkWidth) +
                   " bits, or an array more than " +
                   Twine(Storage::MaxBytes - 1) + " bytes; use a smaller one");
}

static Words splitLanes(WordRef Whole, ArrayRef<LaneType> Lanes) {
  Words Result;
  for (const LaneType &Lane : Lanes) {
    Result.push_back(resize(Whole, Lane.Width));
    Whole = Whole.drop_front(std::min<size_t>(Lane.Width, Whole.size()));
  }
  return Result;
}

Error Evaluator::layOut(const Constant *C, uint64_t Offset, Bits &Image) {
  if (C->isNullValue() || isa<UndefValue>(C))
    return Error::success();
  if (!C->getType()->isAggregateType() && !C->getType()->isVectorTy()) {
    Expected<Words> Scalar = valueOf(C, Frame());
    if (Scalar)
      copy(Scalar->front(), Image.begin() + 8 * Offset);
    return Scalar.takeError();
  }
  auto *Struct = dyn_cast<StructType>(C->getType());
  for (unsigned Index = 0; const Constant *Part = C->getAggregateElement(Index);
       ++Index) {
    if (C->getType()->isVectorTy() &&
        Layout.getTypeSizeInBits(Part->getType()) !=
            Layout.getTypeAllocSizeInBits(Part->getType()))
      return makeError("a table of vectors of odd-sized lanes is not "
                       "supported; use an array");
    const uint64_t At =
        Struct
            ? uint64_t(Layout.getStructLayout(Struct)->getElementOffset(Index))
            : Index * uint64_t(Layout.getTypeAllocSize(Part->getType()));
    if (Error E = layOut(Part, Offset + At, Image))
      return E;
  }
  return Error::success();
}

Expected<Bits> Evaluator::addressOf(const GlobalVariable &Global) {
  if (auto Found = Globals.find(&Global); Found != Globals.end())
    return Memory.addressOf(Found->second);
  Storage::Object Table;
  Table.NoWrite =
      ("a circuit has no state, but this uses the global variable '" +
       demangle(Global.getName()) +
       "'; make it const, in C++ constexpr, or pass it as an argument");
  const bool IsTable = Global.isConstant() && Global.hasInitializer();
  if (!IsTable)
    Table.NoRead = Table.NoWrite;
  else if (Table.Size = Layout.getTypeAllocSize(Global.getValueType());
           Table.Size >= Storage::MaxBytes)
    return tooLarge();
  Bits Image(IsTable ? 8 * Table.Size : 0);
  const unsigned Id = Globals[&Global] = Memory.create(std::move(Table));
  if (IsTable)
    if (Error E = layOut(Global.getInitializer(), 0, Image))
      return E;
  Memory[Id].Initial = std::move(Image);
  return Memory.addressOf(Id);
}

static Expected<Words> asWords(Expected<Bits> Word) {
  if (!Word)
    return Word.takeError();
  return Words{std::move(*Word)};
}

Expected<Words> Evaluator::valueOf(const Value *V, const Frame &Values) {
  if (auto Found = Values.find(V); Found != Values.end())
    return Found->second;
  if (const auto *Global = dyn_cast<GlobalVariable>(V))
    return asWords(addressOf(*Global));
  if (isa<GlobalValue>(V))
    return makeError(
        "the address of '" + demangle(V->getName()) +
        "' is taken here; call functions by name, and make none virtual");
  auto Lanes = laneTypes(V->getType(), Layout);
  if (!Lanes || V->getType()->getScalarSizeInBits() > MaxNetworkWidth)
    return tooLarge();
  const auto *C = dyn_cast<Constant>(V);
  if (!C || C->isNullValue() || isa<UndefValue>(C))
    return splitLanes({}, *Lanes);
  if (const auto *Integer = dyn_cast<ConstantInt>(C))
    return Words(Lanes->size(), constantBits(Integer->getValue()));
  if (const auto *Real = dyn_cast<ConstantFP>(C))
    return Words(Lanes->size(),
                 constantBits(Real->getValueAPF().bitcastToAPInt()));

  SmallVector<const Constant *> Parts;
  const auto *Formula = dyn_cast<ConstantExpr>(C);
  if (Formula)
    for (const Value *Operand : Formula->operand_values())
      Parts.push_back(cast<Constant>(Operand));
  else if (!flattenConstant(C, Parts) || is_contained(Parts, C))
    return makeError("this constant cannot be turned into bits");
  SmallVector<Words> Operands;
  Words Result;
  for (const Constant *Part : Parts) {
    if (Error E = valueOf(Part, Values).moveInto(Operands.emplace_back()))
      return E;
    append_range(Result, Operands.back());
  }
  if (!Formula)
    return Result;
  if (const auto *GEP = dyn_cast<GEPOperator>(Formula))
    return index(*GEP, Operands);
  if (Formula->isCast() && Lanes->size() == 1)
    return splitLanes(Result.front(), *Lanes);
  return makeError(
      "this arithmetic on addresses cannot be turned into bits; use an index");
}

Expected<Bits> Evaluator::allocate(Type *Ty, WordRef Count) {
  std::optional<APInt> Elements = constantValue(Count);
  if (!Elements || Ty->isScalableTy())
    return makeError(
        "the size of this array depends on the inputs; give it a fixed size");
  const uint64_t Size = SaturatingMultiply<uint64_t>(
      Layout.getTypeAllocSize(Ty), Elements->getLimitedValue());
  if (Size >= Storage::MaxBytes)
    return tooLarge();
  return Memory.addressOf(Memory.create({false, Size}));
}

Expected<Bits> Evaluator::copyOf(WordRef Pointer, Type *Ty, Contents &Now) {
  Expected<Bits> Copy = allocate(Ty, Signal::constant(true));
  if (!Copy)
    return Copy;
  Expected<Bits> Old =
      Memory.load(Now, Pointer, Layout.getTypeStoreSizeInBits(Ty));
  if (Error E = Old ? Memory.store(Now, *Copy, *Old) : Old.takeError())
    return E;
  return Copy;
}

Expected<Words> Evaluator::index(const GEPOperator &GEP,
                                 ArrayRef<Words> Operands) {
  if (GEP.getType()->isVectorTy() || GEP.getSourceElementType()->isScalableTy())
    return makeError(
        "a vector of pointers is not supported; build with -fno-vectorize");
  std::vector<Addend> Steps;
  auto Step = gep_type_begin(GEP);
  for (const Words &Index : Operands.drop_front()) {
    if (StructType *Struct = Step.getStructTypeOrNull())
      Steps.push_back(
          {APInt(65, Layout.getStructLayout(Struct)->getElementOffset(
                         constantValue(Index.front())->getZExtValue()))});
    else
      Steps.push_back({APInt(65, Step.getSequentialElementStride(Layout)),
                       {Index.front(), true}});
    ++Step;
  }
  return Words{Memory.advance(Operands[0][0], std::move(Steps))};
}

Expected<Words> Evaluator::access(const Instruction &I,
                                  ArrayRef<Words> Operands, Contents &Now) {
  if (Layout.isBigEndian())
    return makeError("memory is little-endian in a netlist; compile for a "
                     "little-endian target");
  if (isa<MemIntrinsic>(I)) {
    std::optional<APInt> Length = constantValue(Operands[2][0]);
    if (!Length)
      return makeError("the length of this move depends on the inputs; use a "
                       "loop with a fixed bound and an 'if'");
    if (Length->uge(Storage::MaxBytes))
      return tooLarge();
    if (Length->isZero())
      return Words();
    Bits Data;
    if (isa<MemSetInst>(I))
      while (Data.size() < 8 * Length->getZExtValue())
        append_range(Data, Operands[1][0]);
    else if (Error E =
                 Memory.load(Now, Operands[1][0], 8 * Length->getZExtValue())
                     .moveInto(Data))
      return E;
    if (Error E = Memory.store(Now, Operands[0][0], Data))
      return E;
    return Words();
  }

  Type *Ty = isa<LoadInst>(I) ? I.getType() : I.getOperand(0)->getType();
  auto Lanes = laneTypes(Ty, Layout);
  if (!Lanes || Ty->getScalarSizeInBits() > MaxNetworkWidth)
    return tooLarge();
  if (Ty->isVectorTy() && Ty->getScalarSizeInBits() % 8)
    return makeError(
        "vectors of odd-sized lanes cannot be in memory; use an array");
  Words Result;
  for (auto [Index, Lane] : enumerate(*Lanes)) {
    const Bits Place =
        Lane.ByteOffset
            ? Memory.advance(Operands.back()[0], {{APInt(65, Lane.ByteOffset)}})
            : Operands.back()[0];
    if (Error E = isa<LoadInst>(I)
                      ? Memory.load(Now, Place, Lane.Width)
                            .moveInto(Result.emplace_back())
                      : Memory.store(Now, Place, Operands[0][Index]))
      return E;
  }
  return Result;
}

Expected<Words> Evaluator::setArrival(const Instruction &I, Words Value) {
  auto [Given, IsNew] = Arrivals.try_emplace(I.getFunction());
  if (IsNew)
    if (Error E = readGivenArrivals(*I.getFunction()).moveInto(Given->second))
      return E;
  const std::vector<Time> Times = Given->second.lookup(&I);
  for (auto [S, At] : zip(Value.front(), Times)) {
    if (D.Gates.gates()[S.gate()].isLogic() || D.sumOf(S))
      return makeError("this value is computed, so the circuit decides when it "
                       "arrives; put IGEF_ARRIVAL on an input");
    if (!S.isConstant())
      D.Gates.overrideTime(S, std::max(At, D.Gates.timeOf(S)));
  }
  return Value;
}

Words Evaluator::moveLanes(const Instruction &I, ArrayRef<Words> Operands) {
  Words All;
  for (const Words &Operand : Operands)
    append_range(All, Operand);
  const Words Zeros = splitLanes({}, *laneTypes(I.getType(), Layout));
  auto With = [&](std::optional<uint64_t> Index) {
    Words Result = Zeros;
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
  std::vector<Words> Choices;
  for (uint64_t Lane = 0; Lane < PowerOf2Ceil(Operands[0].size()); ++Lane)
    Choices.push_back(With(Lane));
  for (size_t Bit = 0, Span = 1; Span < Choices.size() && Bit < Index.size();
       ++Bit, Span *= 2)
    for (size_t Low = 0; Low < Choices.size(); Low += 2 * Span)
      for (auto [Zero, One] : zip_equal(Choices[Low], Choices[Low + Span]))
        Zero = select(D, Index[Bit], One, Zero);
  return Choices.front();
}

static Error whyNoCircuit(const Instruction &I) {
  auto IsReal = [](const Value *V) { return V->getType()->isFPOrFPVectorTy(); };
  if (IsReal(&I) || any_of(I.operand_values(), IsReal))
    return makeError(
        "floating point cannot become a circuit; use integers or fixed point");
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return makeError(
      "'" + (Call ? Call->getCalledFunction()->getName() : I.getOpcodeName()) +
      "' cannot become a circuit; write it with plain integer operations");
}

/// Lane by lane.
Expected<Words> Evaluator::compute(const Instruction &I,
                                   ArrayRef<Words> Operands) {
  Words Result, Flags;
  const size_t Count =
      Operands.empty() ? 1 : Operands[isa<SelectInst>(I)].size();
  for (size_t Lane = 0; Lane < Count; ++Lane) {
    SmallVector<Bits, 3> Scalars;
    for (const Words &Operand : Operands)
      Scalars.push_back(
          Operand.empty() ? Bits(1) : Operand[Operand.size() == 1 ? 0 : Lane]);
    Result.push_back(lowerOperation(D, I, Scalars, MaxGates));
    if (Result.back().empty())
      return whyNoCircuit(I);
    if (isa<WithOverflowInst>(I)) {
      Flags.push_back({Result.back().back()});
      Result.back().pop_back();
    }
  }
  append_range(Result, Flags);
  return Result;
}

/// The lanes of a vector reduction, joined; empty if \p I is none.
static Bits reduce(Datapath &D, const Instruction &I, Words Lanes) {
  const Intrinsic::ID Id = isa<IntrinsicInst>(I)
                               ? cast<IntrinsicInst>(I).getIntrinsicID()
                               : Intrinsic::not_intrinsic;
  const bool IsSigned = Id == Intrinsic::vector_reduce_smin ||
                        Id == Intrinsic::vector_reduce_smax;
  const bool TakesLess = Id == Intrinsic::vector_reduce_smin ||
                         Id == Intrinsic::vector_reduce_umin;
  const unsigned Opcode = reductionOpcode(I);
  if (!Opcode && !IsSigned && !TakesLess && Id != Intrinsic::vector_reduce_umax)
    return {};
  for (size_t Next = 0; Next + 1 < Lanes.size(); Next += 2) {
    const Bits &A = Lanes[Next], &B = Lanes[Next + 1];
    Lanes.push_back(
        Opcode
            ? lowerBinary(D, Opcode, A, B)
            : select(
                  D,
                  D.less({A, IsSigned}, {B, IsSigned}).invertedIf(!TakesLess),
                  A, B));
  }
  return Lanes.back();
}

Expected<Words> Evaluator::evaluate(const Instruction &I,
                                    ArrayRef<Words> Operands, Contents &Now) {
  if (isa<LoadInst, StoreInst, MemIntrinsic>(I))
    return access(I, Operands, Now);
  if (const auto *Local = dyn_cast<AllocaInst>(&I))
    return asWords(allocate(Local->getAllocatedType(), Operands[0][0]));
  if (const auto *GEP = dyn_cast<GEPOperator>(&I))
    return index(*GEP, Operands);
  auto Lanes = laneTypes(I.getType(), Layout);
  if (!Lanes || I.getType()->getScalarSizeInBits() > MaxNetworkWidth)
    return tooLarge();
  if (isa<FreezeInst>(I))
    return Operands.front();
  if (isa<ExtractElementInst, InsertElementInst, ShuffleVectorInst,
          ExtractValueInst, InsertValueInst>(I))
    return moveLanes(I, Operands);
  if (isa<BitCastInst>(I) ||
      (isa<PtrToIntInst, IntToPtrInst>(I) && Lanes->size() == 1)) {
    if (Layout.isBigEndian() && Lanes->size() != Operands[0].size())
      return makeError("lanes are little-endian in a netlist; compile for a "
                       "little-endian target");
    Bits Whole;
    for (const Bits &Lane : Operands.front())
      append_range(Whole, Lane);
    return splitLanes(Whole, *Lanes);
  }
  if (isa<IntrinsicInst>(I) && !Operands.empty())
    if (Bits Joined = reduce(D, I, Operands.front()); !Joined.empty())
      return Words{std::move(Joined)};
  switch (isa<IntrinsicInst>(I) ? cast<IntrinsicInst>(I).getIntrinsicID()
                                : Intrinsic::not_intrinsic) {
  case Intrinsic::annotation:
    return setArrival(I, Operands.front());
  case Intrinsic::is_constant:

    return splitLanes({}, *Lanes);
  default:
    return compute(I, Operands);
  }
}

} // namespace igef
