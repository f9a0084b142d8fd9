//===- EncodeMemory.cpp - Addresses and accesses as formulas --------------===//

#include "Encoder.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxObjectBytes = 1 << 17;

Symbol Encoder::addressOf(unsigned Object) const {
  return {Lits(Layout->getPointerSizeInBits()), False, False, {{Object, True}}};
}

Symbols Encoder::ofGlobal(const GlobalVariable &Global) {
  if (auto Found = Globals.find(&Global); Found != Globals.end())
    return {addressOf(Found->second)};
  // Of any other nothing is known, but its address may still go unused.
  const bool IsFresh =
      IsForCircuit && Global.hasAttribute(FreshGlobalAttribute);
  const bool IsTable =
      (IsFresh || Global.isConstant()) && Global.hasDefinitiveInitializer() &&
      Layout->getTypeAllocSize(Global.getValueType()) <= MaxObjectBytes;
  const unsigned Id = Globals[&Global] =
      Memory.create({{}, IsTable, /*IsWritable=*/IsFresh || !IsTable});
  if (IsTable) {
    Symbols Bytes =
        toBytes(Global.getValueType(), ofConstant(*Global.getInitializer()));
    Bytes.resize(Layout->getTypeAllocSize(Global.getValueType()), {Lits(8)});
    for (Symbol &Byte : Bytes)
      Memory[Id].Initial.push_back({std::move(Byte)});
  }
  return {addressOf(Id)};
}

Symbols Encoder::ofConstant(const Constant &C) {
  if (std::optional<Symbols> Plain = Semantics::ofConstant(C, IsRefined))
    return std::move(*Plain);
  SmallVector<const Constant *> Parts;
  if (!flattenConstant(&C, Parts))
    return fail("it has a huge or unusual constant");
  if (!is_contained(Parts, &C)) {
    Symbols Lanes;
    for (const Constant *Part : Parts)
      append_range(Lanes, ofConstant(*Part));
    return Lanes;
  }

  const size_t Width = Layout->getPointerSizeInBits();
  if (Layout->getTypeSizeInBits(C.getType()) != Width)
    return fail("it has a part of an address as a constant");
  if (C.isNullValue() || isa<UndefValue>(C))
    return {{Lits(Width),
             isa<PoisonValue>(C) || (isa<UndefValue>(C) && !IsRefined)}};
  if (const auto *Global = dyn_cast<GlobalVariable>(&C))
    return ofGlobal(*Global);
  const auto *Expression = dyn_cast<ConstantExpr>(&C);
  if (!Expression)
    return fail("it takes the address of a function");
  Symbols Address = ofConstant(*Expression->getOperand(0));
  const auto *GEP = dyn_cast<GEPOperator>(&C);
  APInt Offset(Width, 0);
  if (Address.size() != 1 || Address[0].Bits.size() != Width ||
      !(GEP ? Layout->getIndexTypeSizeInBits(C.getType()) == Width &&
                  GEP->accumulateConstantOffset(*Layout, Offset)
            : Expression->isCast()))
    return fail("it computes with addresses");
  Address[0].Bits = literalsOf(*valueOf(Address[0].Bits) + Offset);
  return Address;
}

Lits Encoder::advance(const Lits &Offset, ArrayRef<Stride> Steps) {
  Reference Math(F);
  Lits Total = Offset;
  for (const auto &[Index, Size] : Steps)
    Total = Math.binary(Instruction::Add, Total,
                        Math.multiply(Index, literalsOf(Size)));
  return Total;
}

Symbols Encoder::ofIndex(const GEPOperator &GEP, ArrayRef<Symbols> Operands) {
  Symbol Address = Operands[0][0];
  const unsigned Width = Address.Bits.size();
  if (GEP.getType()->isVectorTy() ||
      GEP.getSourceElementType()->isScalableTy() ||
      Layout->getIndexTypeSizeInBits(GEP.getType()) != Width)
    return fail("it has an unusual getelementptr");
  SmallVector<Stride> Steps;
  auto Step = gep_type_begin(GEP);
  for (const Symbols &Operand : Operands.drop_front()) {
    const Symbol &Index = Operand[0];
    if (!Index.Objects.empty())
      return fail("it computes with addresses");
    Address.Poison = F.either(Address.Poison, Index.Poison);
    StructType *Struct = Step.getStructTypeOrNull();
    const uint64_t Size =
        Struct ? Layout->getStructLayout(Struct)->getElementOffset(
                     valueOf(Index.Bits)->getZExtValue())
               : Step.getSequentialElementStride(*Layout);
    Steps.emplace_back(Struct ? literalsOf(APInt(Width, 1))
                              : resized(Index.Bits, Width, /*Signed=*/true),
                       APInt(64, Size).zextOrTrunc(Width));
    ++Step;
  }
  Address.Bits = advance(Address.Bits, Steps);
  Address.IsOpen = False;
  return {Address};
}

static SymbolicByte freshByte(bool IsRefined, bool IsDead) {
  return {{Lits(8), !IsRefined}, IsDead};
}

Symbols Encoder::allocate(const Instruction &I, Type *Ty, uint64_t Count) {
  if (Ty->isScalableTy() ||
      SaturatingMultiply<uint64_t>(Layout->getTypeAllocSize(Ty), Count) >
          MaxObjectBytes)
    return fail("it has a large local");
  return {addressOf(Memory.create(
      {SymbolicBytes(Layout->getTypeAllocSize(Ty) * Count,
                     freshByte(IsRefined, !IsRefined && startsDead(I)))}))};
}

/// A refined function may keep the old bytes, since they could be anything.
void Encoder::markLifetime(const IntrinsicInst &Marker) {
  const Value *Local = Marker.getArgOperand(Marker.arg_size() - 1);
  if (IsRefined || isa<PoisonValue>(Local))
    return;
  if (!isa<AllocaInst>(Local)) {
    fail("it marks the lifetime of what is no local");
    return;
  }
  const unsigned Id = read(Local)[0].Objects[0].first;
  Here.Memory[Id] = std::make_shared<SymbolicBytes>(
      Memory[Id].Initial.size(),
      freshByte(false, Marker.getIntrinsicID() == Intrinsic::lifetime_end));
}

static bool fitsBytes(Type *Ty) {
  if (Ty->isAggregateType())
    return all_of(Ty->subtypes(), fitsBytes);
  return !Ty->isVectorTy() || Ty->isPtrOrPtrVectorTy() ||
         Ty->getScalarSizeInBits() % 8 == 0;
}

Symbols Encoder::toBytes(Type *Ty, ArrayRef<Symbol> Value) {
  const auto Lanes = laneTypes(Ty, *Layout);
  if (!Lanes || !fitsBytes(Ty) || Lanes->size() != Value.size())
    return fail("it stores a type that does not fill its bytes");
  Symbols Bytes(Layout->getTypeStoreSize(Ty),
                freshByte(IsRefined, false).Value);
  for (auto [Part, Lane] : zip_equal(*Lanes, Value)) {
    const Symbol Padded{resized(Lane.Bits, alignTo(Part.Width, 8)),
                        Lane.Poison};
    for (auto [Index, Byte] :
         enumerate(Meaning.regroup(Padded, 8, Layout->isBigEndian())))
      Bytes[Part.ByteOffset + Index] = {Byte.Bits, Byte.Poison, False,
                                        Lane.Objects};
  }
  return Bytes;
}

/// When two addresses lie in different objects.
static Lit differ(Formula &F, const Pointees &A, const Pointees &B) {
  if (A == B)
    return False;
  std::map<unsigned, Lit> Differences(A.begin(), A.end());
  for (auto [Object, When] : B)
    Differences[Object] = F.differ(Differences[Object], When);
  return F.any(to_vector(make_second_range(Differences)));
}

Symbols Encoder::fromBytes(Type *Ty, ArrayRef<Symbol> Bytes) {
  Symbols Value;
  const auto Lanes = laneTypes(Ty, *Layout);
  for (const LaneType &Part : *Lanes) {
    ArrayRef<Symbol> Own =
        Bytes.slice(Part.ByteOffset, divideCeil(Part.Width, 8));
    for (const Symbol &Byte : Own.drop_front())
      doubt(differ(F, Byte.Objects, Own.front().Objects),
            "it may mix the bytes of addresses");
    Symbol &Lane = Value.emplace_back(
        Meaning.regroup(Own, 8 * Own.size(), Layout->isBigEndian()).front());
    Lane.Bits.resize(Part.Width);
    Lane.Objects = Own.front().Objects;
  }
  return Value;
}

void Encoder::report(const AccessFaults &Faults) {
  undefinedIf(Faults.Undefined);
  doubt(Faults.Unknown,
        "it may access a dead local, or memory that is no input");
}

Symbols Encoder::readBytes(const Use &From, const Symbol &Pointer,
                           uint64_t Size) {
  noteAccess(*Current, From, Size, /*Writes=*/false);
  AccessFaults Faults;
  Symbols Bytes = Memory.read(Here.Memory, Pointer, Size, Faults);
  report(Faults);
  return Bytes;
}

void Encoder::writeBytes(const Use &To, const Symbol &Pointer,
                         ArrayRef<Symbol> Bytes) {
  noteAccess(*Current, To, Bytes.size(), /*Writes=*/true);
  AccessFaults Faults;
  Memory.write(Here.Memory, Pointer, Bytes, Faults);
  report(Faults);
}

void Encoder::moveBlock(const MemIntrinsic &Move, ArrayRef<Symbols> Operands) {
  const std::optional<APInt> Length = valueOf(Operands[2][0].Bits);
  if (!Length || Length->ugt(MaxObjectBytes)) {
    fail("it copies memory of a large or unknown length");
    return;
  }
  undefinedIf(Operands[2][0].Poison);
  const uint64_t Size = Length->getZExtValue();
  const Symbol &Source = Operands[1][0];
  if (Size > 0)
    writeBytes(
        Move.getArgOperandUse(0), Operands[0][0],
        isa<MemSetInst>(Move)
            ? Symbols(Size, {Source.Bits, Source.Poison, False, Source.Objects})
            : readBytes(Move.getArgOperandUse(1), Source, Size));
}

std::optional<Symbols> Encoder::compute(const Instruction &I,
                                        MutableArrayRef<Symbols> Operands,
                                        Lit &Undefined) {
  if (!isa<FreezeInst>(I))
    return Meaning.encode(I, Operands, Undefined);
  // Frozen poison may be any value, and so the one that the bits have.
  for (Symbol &Lane : Operands[0])
    Lane.Poison = False;
  return Operands[0];
}

Symbols Encoder::computeOrFail(const Instruction &I,
                               MutableArrayRef<Symbols> Operands) {
  Lit Undefined = False;
  std::optional<Symbols> Value = compute(I, Operands, Undefined);
  undefinedIf(Undefined);
  if (Value)
    return std::move(*Value);
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return fail("it uses " + (Call ? Call->getCalledFunction()->getName()
                                 : I.getOpcodeName()));
}

/// What needs only the offsets of addresses, and not where their objects lie.
Symbols Encoder::computeOnAddresses(const Instruction &I,
                                    MutableArrayRef<Symbols> Operands) {
  if (isa<SelectInst, FreezeInst, ExtractValueInst, InsertValueInst>(I) &&
      (!isa<SelectInst>(I) || Operands[0][0].Objects.empty()))
    return computeOrFail(I, Operands);
  const auto *Compare = dyn_cast<ICmpInst>(&I);
  const bool Adds = I.getOpcode() == Instruction::Add;
  if (I.getType()->isVectorTy() ||
      !(Compare ? !Compare->isSigned()
                : Adds || I.getOpcode() == Instruction::Sub) ||
      Operands[0][0].Bits.size() != Layout->getPointerSizeInBits())
    return fail("it computes with addresses");

  Symbol &A = Operands[0][0], &B = Operands[1][0];
  const Pointees OfA = std::exchange(A.Objects, {}),
                 OfB = std::exchange(B.Objects, {});
  const Lit HasA = F.any(to_vector(make_second_range(OfA))),
            HasB = F.any(to_vector(make_second_range(OfB)));
  Lit IsSame = negate(F.either(HasA, HasB));
  for (auto [X, InX] : OfA)
    for (auto [Y, InY] : OfB)
      if (X == Y)
        IsSame = F.either(IsSame, F.both(InX, InY));

  Lit Depends = negate(IsSame);
  Pointees Kept;
  if (Compare && Compare->isEquality()) {
    // No object lies at null, or where another does.
    const Lit IsOtherSet = F.any(Reference(F).choose(HasA, B.Bits, A.Bits));
    Depends = F.both(F.differ(HasA, HasB), IsOtherSet);
    // As an integer, one may have been moved to anywhere.
    if (!I.getOperand(0)->getType()->isPointerTy())
      for (auto [Lane, Has] : {std::pair(&A, HasA), {&B, HasB}}) {
        const ArrayRef<Lit> High =
            ArrayRef(Lane->Bits).drop_front(Lane->Bits.size() / 2);
        Depends = F.either(Depends, allOf({Has, negate(IsSame), F.any(High),
                                           negate(allOf(High))}));
      }
    A.Bits.push_back(IsSame);
    B.Bits.push_back(True);
  } else if (Compare) {
    // C orders pointers only within their object. As integers they may also be
    // so far apart that one has wrapped.
    if (!I.getOperand(0)->getType()->isPointerTy())
      Depends = F.either(Depends,
                         F.both(HasA, F.either(A.Bits.back(), B.Bits.back())));
    // An offset whose high half is all ones lies below its object.
    for (auto [Lane, Has] : {std::pair(&A, HasA), {&B, HasB}})
      if (Lane->Bits.size() >= 64)
        Lane->Bits.push_back(
            negate(F.both(Has, allOf(ArrayRef(Lane->Bits).drop_front(32)))));
  } else if (OfB.empty() || (Adds && OfA.empty())) {
    Depends = False;
    Kept = OfB.empty() ? OfA : OfB;
  } else if (Adds) {
    return fail("it computes with addresses");
  }
  doubt(Depends, "its result may depend on where objects lie");
  Symbols Value = computeOrFail(I, Operands);
  for (Symbol &Lane : Value)
    Lane.Objects = Kept;
  return Value;
}

Symbols Encoder::evaluate(const Instruction &I,
                          MutableArrayRef<Symbols> Operands) {
  if (isa<LoadInst>(I)) {
    Type *Ty = I.getType();
    if (!laneTypes(Ty, *Layout) || !fitsBytes(Ty))
      return fail("it loads a type that does not fill its bytes");
    return fromBytes(Ty, readBytes(I.getOperandUse(0), Operands[0][0],
                                   Layout->getTypeStoreSize(Ty)));
  }
  if (isa<StoreInst>(I)) {
    writeBytes(I.getOperandUse(1), Operands[1][0],
               toBytes(I.getOperand(0)->getType(), Operands[0]));
    return {};
  }
  if (isa<MemSetInst, MemTransferInst>(I)) {
    moveBlock(cast<MemIntrinsic>(I), Operands);
    return {};
  }
  if (const auto *Local = dyn_cast<AllocaInst>(&I)) {
    const std::optional<APInt> Count = valueOf(Operands[0][0].Bits);
    undefinedIf(Operands[0][0].Poison);
    return allocate(I, Local->getAllocatedType(),
                    Count ? Count->getLimitedValue() : UINT64_MAX);
  }
  if (const auto *GEP = dyn_cast<GEPOperator>(&I))
    return ofIndex(*GEP, Operands);
  if (isa<AssumeInst>(I)) {
    undefinedIf(
        F.either(Operands[0][0].Poison, negate(Operands[0][0].Bits[0])));
    return {};
  }
  if (isa<PtrToIntInst, IntToPtrInst>(I) && !I.getType()->isVectorTy() &&
      Layout->getTypeSizeInBits(I.getType()) == Operands[0][0].Bits.size())
    return Operands[0];
  const bool HasAddress = any_of(Operands, [](const Symbols &Operand) {
    return any_of(Operand,
                  [](const Symbol &Lane) { return !Lane.Objects.empty(); });
  });
  return HasAddress ? computeOnAddresses(I, Operands)
                    : computeOrFail(I, Operands);
}

} // namespace igef
