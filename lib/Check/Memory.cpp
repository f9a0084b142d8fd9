//===- Memory.cpp - The memory of one interpreted call --------------------===//

#include "Memory.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxBlockBytes = 1 << 24;

Object *Memory::objectOf(const Scalar &Pointer) {
  // An address that was put together from bits has only its value to go by.
  const uint64_t Id = Pointer.Object
                          ? Pointer.Object
                          : Pointer.Bits.getLimitedValue() >> OffsetBits;
  if (Id == 0 || Id >= Objects.size())
    return nullptr;
  if (!Objects[Id].Block)
    Provide(Id);
  return Objects[Id].Block ? &Objects[Id] : nullptr;
}

Scalar Memory::addressOf(uint32_t Id) const {
  const Object &Own = Objects[Id];
  const uint64_t Block = Own.Block ? Own.Block : Id;
  return {APInt(64, (Block << OffsetBits) + Objects[Block].Skew + Own.Start)
              .zextOrTrunc(Layout.getPointerSizeInBits()),
          Scalar::Defined, Id};
}

APInt Memory::offsetIn(const Object &Based, const Scalar &Pointer) const {
  return Pointer.Bits -
         addressOf(Based.Block).Bits.zextOrTrunc(Pointer.Bits.getBitWidth());
}

bool Memory::claimInBounds(const Scalar &Pointer) {
  Object *Based = objectOf(Pointer);
  if (!Based)
    return false;
  const Object &Whole = Objects[Based->Block];
  const uint64_t At = offsetIn(*Based, Pointer).getLimitedValue();
  if (At < Whole.Begin || At > Whole.Bytes.size())
    return false;
  Based->Used.include(At, At);
  return true;
}

void Memory::forget(uint32_t Id) {
  uint64_t Noise = Opts.ChoiceSeed.value_or(0) + Id;
  for (Byte &Fresh : Objects[Id].Bytes) {
    Noise = Noise * 6364136223846793005 + 1442695040888963407;
    Fresh = Opts.ChoiceSeed ? Byte{uint8_t(Noise >> 56)}
                            : Byte{0, Scalar::Unknown, Id};
  }
  Out.Steps += Objects[Id].Bytes.size() / 64;
}

uint64_t Memory::maxSize() const {
  return std::min(MaxBlockBytes, uint64_t(1) << OffsetBits);
}

bool Memory::allocateAt(uint32_t Id, uint64_t Size, const Value &Source) {
  Allocated += std::min(Size, MaxBlockBytes);
  if (Size >= maxSize() || Allocated > 4 * MaxBlockBytes ||
      !isUIntN(Layout.getPointerSizeInBits(), uint64_t(Id) << OffsetBits)) {
    Out.stop(Outcome::GaveUp, "it needs too much memory");
    return false;
  }
  Objects[Id] = {Id, 0, std::vector<Byte>(Size)};
  Objects[Id].Source = &Source;
  forget(Id);
  return true;
}

void Memory::release(uint32_t Id) {
  Objects[Id].IsAlive = false;
  Allocated -= std::exchange(Objects[Id].Bytes, {}).size();
}

uint32_t Memory::allocate(uint64_t Size, const Value &Source) {
  Objects.emplace_back();
  return allocateAt(size() - 1, Size, Source) ? size() - 1 : 0;
}

MutableArrayRef<Byte> Memory::access(const Datum &Pointer, uint64_t Size,
                                     Align Alignment, ModRefInfo Does) {
  auto Refuse = [&](const Twine &Why) {
    Out.stop(Outcome::Undefined, "it " + Why);
    return MutableArrayRef<Byte>();
  };
  if (!Out.require(Pointer, "an address"))
    return {};
  Object *Based = objectOf(Pointer[0]);
  if (!Based)
    return Refuse("accesses memory out of bounds");
  Object &Whole = Objects[Based->Block];
  const uint64_t At = offsetIn(*Based, Pointer[0]).getLimitedValue();
  if (!Whole.IsAlive)
    return Refuse("accesses a local outside its lifetime");
  if (At < Whole.Begin || SaturatingAdd(At, Size) > Whole.Bytes.size())
    return Refuse("accesses memory out of bounds");
  if (isModSet(Does) && !Whole.IsWritable)
    return Refuse("writes to constant memory");
  if (!Opts.IsCircuit) {
    // Input bits that happen to be an address are not based on an argument, and
    // cannot know of a local.
    const bool IsGuessed = !Pointer[0].Object && !Based->IsExposed;
    if (IsGuessed && isa_and_nonnull<Instruction>(Based->Source))
      return Refuse("accesses memory out of bounds");
    ModRefInfo Rights = IsGuessed ? ModRefInfo::ModRef : Based->Rights;
    if (isa_and_nonnull<GlobalVariable>(Based->Source) && Whole.IsWritable)
      Rights &= RightsToGlobals;
    if (!isAligned(Alignment, Pointer[0].Bits.getLimitedValue()))
      return Refuse("has a misaligned access");
    if ((Does & Rights) != Does)
      return Refuse(Twine(isModSet(Does) ? "writes" : "reads") +
                    " memory that its attributes rule out");
  }
  Based->Used.include(At, At + Size);
  Based->Used.Alignment = std::max(Based->Used.Alignment, Alignment.value());
  Based->Used.IsWritten |= isModSet(Does);
  Out.Steps += Size / 16;
  return MutableArrayRef(Whole.Bytes).slice(At, Size);
}

/// Calls \p Visit with each byte of each lane of \p Ty, from the lowest. False
/// if the lanes do not fill bytes.
static bool forEachByte(Type *Ty, const DataLayout &Layout,
                        function_ref<void(size_t Lane, const LaneType &,
                                          unsigned Index, uint64_t At)>
                            Visit) {
  const auto Lanes = laneTypes(Ty, Layout);
  if (!Lanes || (Ty->isVectorTy() && Lanes->front().Width % 8))
    return false;
  for (auto [Lane, Part] : enumerate(*Lanes))
    for (unsigned Size = divideCeil(Part.Width, 8), Index = 0; Index < Size;
         ++Index)
      Visit(Lane, Part, Index,
            Part.ByteOffset +
                (Layout.isBigEndian() ? Size - 1 - Index : Index));
  return true;
}

Datum Memory::decode(ArrayRef<Byte> Bytes, Type *Ty) {
  Datum Value;
  const bool Fits = forEachByte(
      Ty, Layout,
      [&](size_t, const LaneType &Part, unsigned Index, uint64_t At) {
        const Byte &From = Bytes[At];
        const bool IsSet = From.State != Scalar::Unknown;
        if (Index == 0)
          Value.push_back(
              {APInt(Part.Width, 0), Scalar::Defined, IsSet ? From.Object : 0});
        Scalar &Lane = Value.back();
        Lane.Bits.insertBits(From.Bits, 8 * Index,
                             std::min(8U, Part.Width - 8 * Index));
        if (IsSet || !(Opts.ChoiceSeed || Opts.ReadUnset))
          Lane.State = std::max(Lane.State, From.State);
        if (Opts.IsCircuit && Lane.State == Scalar::Unknown) {
          if (Lane.Partly.getBitWidth() == 0)
            Lane.Partly = APInt::getLowBitsSet(Part.Width, 8 * Index);
          Lane.Partly.insertBits(IsSet ? UINT8_MAX : From.Partly, 8 * Index,
                                 std::min(8U, Part.Width - 8 * Index));
        }
      });
  return Fits ? Value : Out.unsupported("a load of this type");
}

void Memory::encode(MutableArrayRef<Byte> Bytes, Type *Ty, const Datum &Value) {
  if (!forEachByte(
          Ty, Layout,
          [&](size_t Lane, const LaneType &Part, unsigned Index, uint64_t At) {
            const Scalar &From = Value[Lane];
            const unsigned Size = std::min(8U, Part.Width - 8 * Index);
            Byte &To = Bytes[At] = {
                uint8_t(From.Bits.extractBitsAsZExtValue(Size, 8 * Index)),
                From.State, From.Object};
            if (From.State != Scalar::Unknown)
              return;
            To.Partly =
                From.definedBits().extractBitsAsZExtValue(Size, 8 * Index);
            if (To.Partly == maskTrailingOnes<uint8_t>(Size))
              To.State = Scalar::Defined;
          }))
    Out.unsupported("a store of this type");
}

} // namespace igef
