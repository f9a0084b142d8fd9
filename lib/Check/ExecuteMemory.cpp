//===- ExecuteMemory.cpp - Addresses and accesses on known values ---------===//

#include "Machine.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

Datum Machine::offsetPointer(const GEPOperator &GEP, Operands Ops) {
  Scalar Address = Ops.front()->front();
  const unsigned Width = Address.Bits.getBitWidth();
  if (GEP.getType()->isVectorTy() ||
      GEP.getSourceElementType()->isScalableTy() ||
      Layout.getIndexTypeSizeInBits(GEP.getType()) != Width)
    return Out.unsupported("an unusual getelementptr");
  const GEPNoWrapFlags Flags =
      Opts.IsCircuit ? GEPNoWrapFlags::none() : GEP.getNoWrapFlags();
  bool IsPoison = false;
  APInt Total(Width, 0);
  auto Step = gep_type_begin(GEP);
  for (const Datum *Operand : Ops.drop_front()) {
    const Scalar &Index = Operand->front();
    StructType *Struct = Step.getStructTypeOrNull();
    const APInt Count =
                    Struct ? APInt(Width, 1) : Index.Bits.sextOrTrunc(Width),
                Size =
                    APInt(
                        64,
                        Struct
                            ? Layout.getStructLayout(Struct)->getElementOffset(
                                  Index.Bits.getZExtValue())
                            : Step.getSequentialElementStride(Layout))
                        .zextOrTrunc(Width),
                Offset = Count * Size;
    ++Step;
    Address.State = std::max(Address.State, Index.State);
    if (Index.Bits.isZero())
      continue;
    if (Flags.hasNoUnsignedSignedWrap())
      IsPoison |= !Index.Bits.isSignedIntN(Width) ||
                  overflows(Instruction::Mul, true, Count, Size) ||
                  overflows(Instruction::Add, true, Total, Offset) ||
                  overflows(Instruction::Add, false, Address.Bits, Offset) !=
                      Offset.isNegative();
    if (Flags.hasNoUnsignedWrap())
      IsPoison |= !Index.Bits.isIntN(Width) ||
                  overflows(Instruction::Mul, false, Count, Size) ||
                  overflows(Instruction::Add, false, Address.Bits, Offset);
    IsPoison |= Flags.isInBounds() && !Objects.claimInBounds(Address);
    Address.Bits += Offset;
    Total += Offset;
    IsPoison |= Flags.isInBounds() && !Objects.claimInBounds(Address);
  }
  if (IsPoison)
    Address.State = Scalar::Poison;
  return {Address};
}

/// Nothing if the addresses themselves give the answer.
std::optional<bool> Machine::compareInCircuit(const ICmpInst &Compare,
                                              const Scalar &A,
                                              const Scalar &B) {
  const unsigned Width = Layout.getPointerSizeInBits();
  if (Compare.isSigned() || !(A.Object || B.Object) ||
      A.Bits.getBitWidth() != Width)
    return std::nullopt;
  auto Rank = [&](const Scalar &Address) {
    const APInt Offset = Address.Bits - Objects.addressOf(Address.Object).Bits;
    const bool IsBelow =
        Address.Object && Width >= 64 && Offset.countl_one() >= Width - 32;
    const bool IsLarge = !Address.Object && !Offset.isIntN(Width / 2);
    return APInt(32, IsLarge ? UINT32_MAX : Address.Object)
        .concat(APInt(1, !IsBelow))
        .concat(Offset);
  };
  return ICmpInst::compare(Rank(A), Rank(B), Compare.getPredicate());
}

void Machine::noteEffect(const Instruction &I, StringRef Does,
                         const Datum &Pointer, uint64_t Size, Datum Value) {
  const Object *Based = Objects.objectOf(Pointer[0]);
  const bool IsLocal = isa<Instruction>(Based->Source);
  const auto *Load = dyn_cast<LoadInst>(&I);
  const AtomicOrdering Order = !I.isAtomic() ? AtomicOrdering::NotAtomic
                               : Load        ? Load->getOrdering()
                                             : cast<StoreInst>(I).getOrdering();
  if (Opts.IsCircuit ||
      !(I.isVolatile() || (isStrongerThanUnordered(Order) && !IsLocal)))
    return;
  std::string Kind = I.isVolatile() ? "volatile " : "";
  if (const std::optional<SyncScope::ID> Scope = getAtomicSyncScopeID(&I)) {
    SmallVector<StringRef> Names;
    I.getContext().getSyncScopeNames(Names);
    Kind += (Names[*Scope] + (Names[*Scope].empty() ? "" : " ") +
             toIRString(Order) + " ")
                .str();
  }
  const auto *Arg = dyn_cast<Argument>(Based->Source);
  Out.Effects.push_back(
      {formatv("{0}{1} of {2} bytes at {3} + {4}", Kind, Does, Size,
               IsLocal ? "a local"
               : Arg   ? "argument " + std::to_string(Arg->getArgNo() + 1)
                       : "@" + Based->Source->getName().str(),
               IsLocal ? 0
                       : Objects.offsetIn(*Based, Pointer[0]).getZExtValue() -
                             Based->Start),
       std::move(Value)});
}

/// Notes a volatile access to a fixed address, which needs no object.
bool Machine::accessesDevice(const Instruction &I, const Datum &Pointer,
                             const Datum &Value) {
  const Scalar &Address = Pointer[0];
  if (!I.isVolatile() || Address.Object || Address.State != Scalar::Defined ||
      !isa<Constant>(getUnderlyingObject(getLoadStorePointerOperand(&I))))
    return false;
  Out.Effects.push_back(
      {formatv("volatile {0} of {1} bytes at {2:x}", I.getOpcodeName(),
               Layout
                   .getTypeStoreSize(
                       getLoadStoreType(const_cast<Instruction *>(&I)))
                   .getFixedValue(),
               Address.Bits.getLimitedValue()),
       Value});
  return true;
}

MutableArrayRef<Byte> Machine::access(const Instruction &I,
                                      const Datum &Pointer, uint64_t Size,
                                      Align Alignment, ModRefInfo Does) {
  const MutableArrayRef<Byte> Bytes =
      Objects.access(Pointer, Size, Alignment, Does);
  if (const uint32_t Id = Pointer[0].Object; Opts.Accesses && Id)
    Opts.Accesses->note({&I, Id, isModSet(Does), Restricted},
                        Pointer[0].Bits.getLimitedValue(), Bytes.size());
  return Bytes;
}

/// \p Value outlives the call.
void Machine::noteEscape(const Datum &Value) {
  for (const Scalar &Lane : Value)
    if (const auto *Arg =
            dyn_cast_or_null<Argument>(Objects[Lane.Object].Source);
        Arg && !Opts.IsCircuit && Arg->hasNoCaptureAttr())
      Out.stop(Outcome::Undefined, "it captures an argument that it must not");
}

Datum Machine::load(const LoadInst &Load, const Datum &Pointer) {
  Type *Ty = Load.getType();
  if (!laneTypes(Ty, Layout))
    return Out.unsupported("a load of this type");
  if (Ty->isIntegerTy() && accessesDevice(Load, Pointer, {}))
    return {{APInt(64, 0x9e3779b97f4a7c15 * Out.Effects.size())
                 .zextOrTrunc(Ty->getIntegerBitWidth())}};
  const MutableArrayRef<Byte> Bytes =
      access(Load, Pointer, Layout.getTypeStoreSize(Ty), Load.getAlign(),
             ModRefInfo::Ref);
  if (!Out.isRunning())
    return {};
  Datum Value = Objects.decode(Bytes, Ty);
  if (!Opts.IsCircuit && !Ty->isPtrOrPtrVectorTy())
    for (const Byte &Part : Bytes)
      if (Part.Object && Part.State == Scalar::Defined)
        Objects[Part.Object].IsExposed = true;
  if (Opts.ReadUnset && Ty->isIntegerTy() &&
      all_of(Bytes, [](Byte B) { return B.State == Scalar::Unknown; }))
    if (const auto *Local =
            dyn_cast_or_null<AllocaInst>(Objects[Bytes[0].Object].Source))
      Value[0].Bits = Opts.ReadUnset(Load, *Local, Ty->getIntegerBitWidth());

  if (Load.isSimple())
    return Value;
  const size_t Count = Out.Effects.size();
  noteEffect(Load, "load", Pointer, Bytes.size());
  // A device or another thread may change it, so two such loads differ.
  const Object &Based = *Objects.objectOf(Pointer[0]);
  if (Out.Effects.size() > Count && Load.isVolatile() && !Bytes.empty() &&
      !isa<Instruction>(Based.Source) && Objects[Based.Block].IsWritable &&
      !Bytes[0].Object)
    ++Bytes[0].Bits;
  return Value;
}

void Machine::store(const StoreInst &Store, const Datum &Pointer,
                    const Datum &Value) {
  if (accessesDevice(Store, Pointer, Value))
    return;
  Type *Ty = Store.getValueOperand()->getType();
  const MutableArrayRef<Byte> Bytes =
      access(Store, Pointer, Layout.getTypeStoreSize(Ty), Store.getAlign(),
             ModRefInfo::Mod);
  if (!Out.isRunning())
    return;
  Objects.encode(Bytes, Ty, Value);
  if (!Store.isSimple())
    noteEffect(Store, "store", Pointer, Bytes.size(), Value);
  if (Ty->isPointerTy() &&
      !isa<Instruction>(Objects.objectOf(Pointer[0])->Source))
    noteEscape(Value);
}

void Machine::moveBlock(const MemIntrinsic &Move, Operands Ops) {
  const APInt *Length = Out.require(*Ops[2], "a length");
  if (!Length || Length->isZero())
    return;
  const uint64_t Size = Length->getLimitedValue();
  const auto *Copy = dyn_cast<MemTransferInst>(&Move);
  const ArrayRef<Byte> From =
      Copy ? access(Move, *Ops[1], Size, Copy->getSourceAlign().valueOrOne(),
                    ModRefInfo::Ref)
           : ArrayRef<Byte>();
  const MutableArrayRef<Byte> To = access(
      Move, *Ops[0], Size, Move.getDestAlign().valueOrOne(), ModRefInfo::Mod);
  if (!Out.isRunning())
    return;
  const Scalar &Target = Ops[0]->front(), &Source = Ops[1]->front();
  if (isa<MemCpyInst>(Move) && Source.Bits != Target.Bits &&
      APIntOps::abdu(Source.Bits, Target.Bits).ult(Size)) {
    Out.stop(Outcome::Undefined, "it has a memcpy whose ranges overlap");
    return;
  }
  if (Copy) {
    std::memmove(To.data(), From.data(), Size * sizeof(Byte));
    noteEffect(Move, "load", *Ops[1], Size);
  } else {
    std::fill(To.begin(), To.end(),
              Byte{uint8_t(Source.Bits.getZExtValue()), Source.State});
  }
  Datum Written;
  if (Move.isVolatile())
    for (const Byte &B : To)
      Written.push_back({APInt(8, B.Bits), B.State});
  noteEffect(Move, "store", *Ops[0], Size, std::move(Written));
}

void Machine::markLifetime(const IntrinsicInst &Marker, const Datum &Pointer) {
  const Scalar &Address = Pointer.front();
  if (Address.State == Scalar::Poison)
    return;
  if (!isa_and_nonnull<AllocaInst>(Objects[Address.Object].Source) ||
      Address.Bits != Objects.addressOf(Address.Object).Bits) {
    Out.unsupported("the lifetime of what is no local");
    return;
  }
  Objects[Address.Object].IsAlive =
      Marker.getIntrinsicID() == Intrinsic::lifetime_start;
  Objects.forget(Address.Object);
}

Datum Machine::allocate(const AllocaInst &Local, const Datum &Count) {
  if (Local.getAllocatedType()->isScalableTy())
    return Out.unsupported("a local of no fixed size");
  const APInt *Elements = Out.require(Count, "a size");
  const uint32_t Id =
      Elements ? Objects.allocate(
                     SaturatingMultiply<uint64_t>(
                         Elements->getLimitedValue(),
                         Layout.getTypeAllocSize(Local.getAllocatedType())),
                     Local)
               : 0;
  Objects[Id].IsAlive = !startsDead(Local);
  // It is aligned no better than it asks to be.
  if (Id && !Opts.IsCircuit && Local.getAlign() < 4096)
    Objects[Id].Skew = Local.getAlign().value();
  return {Objects.addressOf(Id)};
}

} // namespace igef
