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

Error Evaluator::layOut(const Constant *C, uint64_t Offset, Bits &Image) {
  if (C->isNullValue() || isa<UndefValue>(C))
    return Error::success();
  if (!C->getType()->isAggregateType() && !C->getType()->isVectorTy()) {
    Expected<LaneBits> Scalar = valueOf(C, Frame());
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

static Expected<LaneBits> asLanes(Expected<Bits> Word) {
  if (!Word)
    return Word.takeError();
  return LaneBits{std::move(*Word)};
}

Expected<LaneBits> Evaluator::valueOf(const Value *V, const Frame &Values) {
  if (auto Found = Values.find(V); Found != Values.end())
    return Found->second;
  if (const auto *Global = dyn_cast<GlobalVariable>(V))
    return asLanes(addressOf(*Global));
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
    return LaneBits(Lanes->size(), constantBits(Integer->getValue()));
  if (const auto *Real = dyn_cast<ConstantFP>(C))
    return LaneBits(Lanes->size(),
                    constantBits(Real->getValueAPF().bitcastToAPInt()));

  SmallVector<const Constant *> Parts;
  const auto *Formula = dyn_cast<ConstantExpr>(C);
  if (Formula)
    for (const Value *Operand : Formula->operand_values())
      Parts.push_back(cast<Constant>(Operand));
  else if (!flattenConstant(C, Parts) || is_contained(Parts, C))
    return makeError("this constant cannot be turned into bits");
  SmallVector<LaneBits> Operands;
  LaneBits Result;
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

Expected<LaneBits> Evaluator::index(const GEPOperator &GEP,
                                    ArrayRef<LaneBits> Operands) {
  if (GEP.getType()->isVectorTy() || GEP.getSourceElementType()->isScalableTy())
    return makeError(
        "a vector of pointers is not supported; build with -fno-vectorize");
  std::vector<Addend> Steps;
  auto Step = gep_type_begin(GEP);
  for (const LaneBits &Index : Operands.drop_front()) {
    if (StructType *Struct = Step.getStructTypeOrNull())
      Steps.push_back(
          {APInt(65, Layout.getStructLayout(Struct)->getElementOffset(
                         constantValue(Index.front())->getZExtValue()))});
    else
      Steps.push_back({APInt(65, Step.getSequentialElementStride(Layout)),
                       {Index.front(), true}});
    ++Step;
  }
  return LaneBits{Memory.advance(Operands[0][0], std::move(Steps))};
}

Expected<LaneBits> Evaluator::access(const Instruction &I,
                                     ArrayRef<LaneBits> Operands,
                                     Contents &Now) {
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
      return LaneBits();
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
    return LaneBits();
  }

  Type *Ty = isa<LoadInst>(I) ? I.getType() : I.getOperand(0)->getType();
  auto Lanes = laneTypes(Ty, Layout);
  if (!Lanes || Ty->getScalarSizeInBits() > MaxNetworkWidth)
    return tooLarge();
  if (Ty->isVectorTy() && Ty->getScalarSizeInBits() % 8)
    return makeError(
        "vectors of odd-sized lanes cannot be in memory; use an array");
  LaneBits Result;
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

Expected<LaneBits> Evaluator::setArrival(const Instruction &I, LaneBits Value) {
  auto [Given, IsNew] = Arrivals.try_emplace(I.getFunction());
  if (IsNew)
    if (Error E = readGivenArrivals(*I.getFunction()).moveInto(Given->second))
      return E;
  const std::vector<Time> Times = Given->second.lookup(&I);
  for (auto [S, At] : zip(Value.front(), Times))
    S = D.Gates.createWire(S, At);
  return Value;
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

Expected<LaneBits> Evaluator::evaluate(const Instruction &I,
                                       ArrayRef<LaneBits> Operands,
                                       Contents &Now) {
  if (isa<LoadInst, StoreInst, MemIntrinsic>(I))
    return access(I, Operands, Now);
  if (const auto *Local = dyn_cast<AllocaInst>(&I))
    return asLanes(allocate(Local->getAllocatedType(), Operands[0][0]));
  if (const auto *GEP = dyn_cast<GEPOperator>(&I))
    return index(*GEP, Operands);
  auto Lanes = laneTypes(I.getType(), Layout);
  if (!Lanes || I.getType()->getScalarSizeInBits() > MaxNetworkWidth)
    return tooLarge();
  if (isa<BitCastInst>(I) && Layout.isBigEndian() &&
      Lanes->size() != Operands[0].size())
    return makeError("lanes are little-endian in a netlist; compile for a "
                     "little-endian target");
  if (isa<PtrToIntInst, IntToPtrInst>(I) && Lanes->size() == 1)
    return splitLanes(Operands[0][0], *Lanes);
  switch (isa<IntrinsicInst>(I) ? cast<IntrinsicInst>(I).getIntrinsicID()
                                : Intrinsic::not_intrinsic) {
  case Intrinsic::annotation:
    return setArrival(I, Operands.front());
  case Intrinsic::is_constant:
    return splitLanes({}, *Lanes);
  default:
    if (std::optional<LaneBits> Result = lowerLanes(D, I, Operands, MaxGates))
      return std::move(*Result);
    return whyNoCircuit(I);
  }
}

} // namespace igef
