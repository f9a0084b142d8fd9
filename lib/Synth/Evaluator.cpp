//===- Evaluator.cpp - One instruction, on signals ------------------------===//

#include "Evaluator.h"
#include "Refusal.h"
#include "igef/Analysis/Fold.h"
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

Error Evaluator::layOut(const Constant *C, uint64_t Offset, Data &Image) {
  if (C->isNullValue() || isa<UndefValue>(C))
    return Error::success();
  if (!C->getType()->isAggregateType() && !C->getType()->isVectorTy()) {
    Expected<LaneBits> Scalar = valueOf(C, Frame());
    if (!Scalar)
      return Scalar.takeError();
    const Data Bytes = Data::of(
        {Scalar->front(), unsigned(Layout.getTypeSizeInBits(C->getType()))});
    copy(Bytes.Word, Image.Word.begin() + 8 * Offset);
    if (!Bytes.Tags.empty()) {
      Image.Tags.resize(Image.Word.size() / 8 * Address::TagBits);
      copy(Bytes.Tags, Image.Tags.begin() + Address::TagBits * Offset);
    }
    return Error::success();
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
  if (const unsigned Known = Globals.lookup(&Global))
    return addressOf(Known);
  Storage::Object Table;
  const std::string Name = "'" + demangle(Global.getName()) + "'";
  const bool IsFresh = MayUseAhead
                           ? Global.hasInitializer() && !Global.isConstant() &&
                                 !Global.hasAttribute(UnknownAttribute) &&
                                 MayUseAhead(Global)
                           : Global.hasAttribute(FreshGlobalAttribute),
             IsTable =
                 IsFresh || (Global.isConstant() && Global.hasInitializer());
  if (!IsFresh && Global.hasAttribute(UnknownAttribute))
    Table.NoWrite = Global.getAttribute(UnknownAttribute).getValueAsString();
  else if (!Global.hasInitializer())
    Table.NoWrite = Name + " is defined outside this file; give its file too";
  else if (!IsFresh)
    Table.NoWrite =
        "a circuit has no state, but this uses the global variable " + Name +
        "; make it const, in C++ constexpr, or pass it as an argument";
  Table.Parameter =
      Global.getAttribute(ArrayParameterAttribute).getValueAsString();
  if (!IsTable)
    Table.NoRead = Table.NoWrite;
  else if (Table.Size = Layout.getTypeAllocSize(Global.getValueType());
           Table.Size >= Storage::MaxBytes)
    return tooLarge();
  // The start-up may write such a variable, though nobody learns its value.
  if (MayUseAhead && Global.hasAttribute(UnknownAttribute) &&
      MayUseAhead(Global))
    Table.NoWrite.clear();
  Data Image{Bits(IsTable ? 8 * Table.Size : 0)};
  const unsigned Id = Globals[&Global] = Memory.create(std::move(Table));
  if (IsTable)
    if (Error E = layOut(Global.getInitializer(), 0, Image))
      return E;
  Memory.setInitial(Id, std::move(Image));
  return addressOf(Id);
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
  if (const auto *Code = dyn_cast<Function>(V)) {
    unsigned &Id = Globals[Code];
    Id = Id ? Id : Memory.create({false, 0});
    return LaneBits{addressOf(Id)};
  }
  if (isa<GlobalValue>(V))
    return makeError(
        "the address of '" + demangle(V->getName()) +
        "' is taken here; call functions by name, and make none virtual");
  if (V->getType()->isScalableTy())
    return makeError(NoScalableVectors);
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
  else if (isa<BlockAddress>(C))
    return makeError("the address of a label cannot become a circuit; use a "
                     "'switch' for the computed goto");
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
    return LaneBits{
        castAddress(D,
                    {Result.front(),
                     unsigned(Layout.getTypeSizeInBits(Parts[0]->getType()))},
                    Lanes->front(), Layout.getPointerSizeInBits())};
  return makeError(
      "this arithmetic on addresses cannot be turned into bits; use an index");
}

const Function *Evaluator::calleeOf(const CallBase &Site, const Frame &Values) {
  const auto Pointer = Values.find(Site.getCalledOperand());
  if (Pointer == Values.end())
    return Site.getCalledFunction();
  for (auto [Global, Id] : Globals)
    if (Global->getValueType() == Site.getFunctionType() &&
        Pointer->second.front() == addressOf(Id))
      return cast<Function>(Global);
  return nullptr;
}

bool Evaluator::foldAhead(const Instruction &I, Frame &Values) {
  if (!MayUseAhead || !isOutsideMath(I))
    return false;
  SmallVector<APInt, 3> Words;
  for (const Value *Operand : dataOperands(I)) {
    const std::optional<LaneBits> Lanes =
        expectedToOptional(valueOf(Operand, Values));
    const std::optional<APInt> Word =
        Lanes ? constantValue(Lanes->front()) : std::nullopt;
    if (!Word ||
        Word->getBitWidth() != Operand->getType()->getScalarSizeInBits())
      return false;
    Words.push_back(*Word);
  }
  const Constant *Folded = foldOnWords(I, Words);
  return Folded && !errorToBool(valueOf(Folded, Values).moveInto(Values[&I]));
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
  return addressOf(Memory.create({false, Size}));
}

Expected<Bits> Evaluator::copyOf(WordRef Pointer, Type *Ty, Contents &Now) {
  Expected<Bits> Copy = allocate(Ty, Signal::constant(true));
  if (!Copy)
    return Copy;
  Expected<Data> Old =
      Memory.load(Now, addressIn(Pointer), Layout.getTypeStoreSize(Ty));
  if (Error E =
          Old ? Memory.store(Now, addressIn(*Copy), *Old) : Old.takeError())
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
  Address Pointer = addressIn(Operands[0][0]);
  for (const LaneBits &Operand : Operands.drop_front()) {
    const Address Index(Operand.front(),
                        Step.getOperand()->getType()->getScalarSizeInBits());
    Pointer.IsForeign =
        D.Gates.createOr(Pointer.IsForeign, anyOf(D, Index.tag()));
    if (StructType *Struct = Step.getStructTypeOrNull())
      Steps.push_back(
          {APInt(65, Layout.getStructLayout(Struct)->getElementOffset(
                         constantValue(Index.Word)->getZExtValue()))});
    else
      Steps.push_back({APInt(65, Step.getSequentialElementStride(Layout)),
                       {Index.Word, true}});
    ++Step;
  }
  Pointer = Memory.advance(std::move(Pointer), std::move(Steps));
  // An offset from null is one more way to spell a fixed address.
  if (isa<ConstantPointerNull>(GEP.getPointerOperand()))
    Pointer = asPointer(D, std::move(Pointer), Layout.getPointerSizeInBits());
  return LaneBits{Pointer.lane()};
}

Error Evaluator::moveBlock(const Instruction &I, ArrayRef<LaneBits> Operands,
                           Contents &Now) {
  const std::optional<APInt> Length = constantValue(
      WordRef(Operands[2][0])
          .take_front(I.getOperand(2)->getType()->getIntegerBitWidth()));
  if (!Length)
    return makeError("no bound below 4096 was found for the length of this "
                     "move; limit it with an 'if' or a mask");
  if (Length->uge(Storage::MaxBytes))
    return tooLarge();
  const uint64_t Size = Length->getZExtValue();
  if (Size == 0)
    return Error::success();
  Data Bytes;
  if (isa<MemSetInst>(I)) {
    const Data Byte = Data::of({Operands[1][0], 8});
    for (uint64_t Count = 0; Count < Size; ++Count) {
      append_range(Bytes.Word, Byte.Word);
      append_range(Bytes.Tags, Byte.Tags);
    }
  } else if (Error E = Memory.load(Now, addressIn(Operands[1][0]), Size)
                           .moveInto(Bytes)) {
    return E;
  }
  return Memory.store(Now, addressIn(Operands[0][0]), Bytes);
}

Expected<LaneBits> Evaluator::access(const Instruction &I,
                                     ArrayRef<LaneBits> Operands,
                                     Contents &Now) {
  if (Layout.isBigEndian())
    return makeError("memory is little-endian in a netlist; compile for a "
                     "little-endian target");
  if (isa<MemIntrinsic>(I)) {
    if (Error E = moveBlock(I, Operands, Now))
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
    Address Place = addressIn(Operands.back()[0]);
    // Address 0 is a device's, if it is accessed as one.
    if (I.isVolatile())
      Place.IsForeign = ~anyOf(D, Place.Object);
    if (Lane.ByteOffset)
      Place = Memory.advance(std::move(Place), {{APInt(65, Lane.ByteOffset)}});
    if (isa<StoreInst>(I)) {
      if (Error E = Memory.store(Now, Place,
                                 Data::of({Operands[0][Index], Lane.Width})))
        return E;
      continue;
    }
    Expected<Data> Bytes = Memory.load(Now, Place, divideCeil(Lane.Width, 8));
    if (!Bytes)
      return Bytes.takeError();
    const Address Value = Bytes->asLane(D, Lane.Width);
    Result.push_back(Lane.Ty->isPointerTy()
                         ? asPointer(D, Value, Lane.Width).lane()
                         : Value.lane());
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
  auto IsLong = [](const Value *V) {
    const Type *Ty = V->getType()->getScalarType();
    return Ty->isX86_FP80Ty() || Ty->isPPC_FP128Ty();
  };
  if (IsLong(&I) || any_of(I.operand_values(), IsLong))
    return makeError("this target's 'long double' cannot become a circuit; use "
                     "'double'");
  if (isa<ConstrainedFPIntrinsic>(I))
    return makeError("a circuit has one rounding mode and no exceptions; build "
                     "without -frounding-math, -ftrapping-math, "
                     "-ffp-model=strict and FENV_ACCESS");
  if (I.getOpcode() == Instruction::FRem)
    return makeError("'fmod' cannot become a circuit; define it in C");
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return makeError(
      "'" + (Call ? Call->getCalledFunction()->getName() : I.getOpcodeName()) +
      "' cannot become a circuit; write it with plain " +
      (I.getType()->isFPOrFPVectorTy() ? "arithmetic" : "integer operations"));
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
  // As in keepWideShifts(), for an amount that only unrolling makes constant.
  if (I.isLogicalShift() && Lanes->size() == 1)
    if (const std::optional<APInt> Amount = constantValue(Operands[1].front());
        Amount && Amount->getBitWidth() == Lanes->front().Width &&
        Amount->uge(Lanes->front().Width))
      return splitLanes({}, *Lanes);
  if (Memory.mayBeSet(meetsForeignAddress(D, I, Operands)))
    return makeAddressError(
        "this compares an address with input bits, but in a circuit nothing "
        "has an address; use an index");
  switch (isa<IntrinsicInst>(I) ? cast<IntrinsicInst>(I).getIntrinsicID()
                                : Intrinsic::not_intrinsic) {
  case Intrinsic::annotation:
    return setArrival(I, Operands.front());
  case Intrinsic::is_constant:
    return splitLanes({}, *Lanes);
  default:
    if (std::optional<LaneBits> Result =
            isa<PtrToIntInst, IntToPtrInst>(I) || hasAddress(I, Operands)
                ? lowerOnAddresses(D, I, Operands, MaxGates)
                : lowerLanes(D, I, Operands, MaxGates))
      return std::move(*Result);
    return whyNoCircuit(I);
  }
}

} // namespace igef
