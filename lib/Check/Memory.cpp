//===- Memory.cpp - The memory of one interpreted call --------------------===//

#include "Memory.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/Type.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxBlockBytes = 1 << 24;

Block *Memory::find(uint64_t Id) {
  if (!Blocks.count(Id))
    Provide(Id);
  auto Found = Blocks.find(Id);
  return Found == Blocks.end() ? nullptr : &Found->second;
}

Datum Memory::allocateAt(uint64_t Id, uint64_t Size) {
  Allocated += std::min(Size, MaxBlockBytes);
  if (Size >= std::min(MaxBlockBytes, uint64_t(1) << OffsetBits) ||
      Allocated > 16 * MaxBlockBytes ||
      !isUIntN(Layout.getPointerSizeInBits(), Id << OffsetBits))
    return Out.stop(Outcome::GaveUp, "it needs too much memory");
  Out.Steps += Size / 64;
  Blocks[Id] = {std::vector<uint8_t>(Size), std::vector(Size, Scalar::Unknown)};
  return addressOf(Id);
}

std::pair<Block *, uint64_t> Memory::access(const Datum &Pointer, uint64_t Size,
                                            bool Writes) {
  const APInt *Address = Out.require(Pointer, "an address");
  if (!Address)
    return {};
  Block *Target = find(Address->getLimitedValue() >> OffsetBits);
  uint64_t Offset =
      Address->getLimitedValue() & maskTrailingOnes<uint64_t>(OffsetBits);
  if (!Target || SaturatingAdd(Offset, Size) > Target->Bytes.size() ||
      (Writes && !Target->IsWritable))
    Out.stop(Outcome::Undefined, "it accesses memory out of bounds");
  if (!Out.isRunning())
    return {};
  Out.Steps += Size / 16;
  return {Target, Offset};
}

static bool fitsBytes(Type *Ty,
                      const std::optional<SmallVector<LaneType, 1>> &Lanes) {
  return Lanes && (!Ty->isVectorTy() || Lanes->front().Width % 8 == 0);
}

Datum Memory::load(const Datum &Pointer, Type *Ty) {
  auto Lanes = laneTypes(Ty, Layout);
  if (!fitsBytes(Ty, Lanes))
    return Out.unsupported("a load of this type");
  auto [Source, Offset] = access(Pointer, Layout.getTypeStoreSize(Ty), false);
  Datum Value;
  for (const LaneType &Part :
       Source ? ArrayRef(*Lanes) : ArrayRef<LaneType>()) {
    unsigned Size = divideCeil(Part.Width, 8);
    Scalar Lane{APInt(8 * Size, 0)};
    for (unsigned Byte = 0; Byte < Size; ++Byte) {
      uint64_t At = Offset + Part.ByteOffset +
                    (Layout.isBigEndian() ? Size - 1 - Byte : Byte);
      Lane.Bits.insertBits(Source->Bytes[At], 8 * Byte, 8);
      if (Source->States[At] == Scalar::Poison || KeepsUnknown)
        Lane.State = std::max(Lane.State, Source->States[At]);
    }
    Lane.Bits = Lane.Bits.trunc(Part.Width);
    Value.push_back(std::move(Lane));
  }
  return Value;
}

void Memory::store(const Datum &Pointer, Type *Ty, const Datum &Value) {
  auto Lanes = laneTypes(Ty, Layout);
  if (!fitsBytes(Ty, Lanes)) {
    Out.unsupported("a store of this type");
    return;
  }
  auto [Target, Offset] = access(Pointer, Layout.getTypeStoreSize(Ty), true);
  if (!Target)
    return;
  for (auto [Part, Lane] : zip_equal(*Lanes, Value)) {
    unsigned Size = divideCeil(Part.Width, 8);
    APInt Padded = Lane.Bits.zext(8 * Size);
    for (unsigned Byte = 0; Byte < Size; ++Byte) {
      uint64_t At = Offset + Part.ByteOffset +
                    (Layout.isBigEndian() ? Size - 1 - Byte : Byte);
      Target->Bytes[At] = Padded.extractBitsAsZExtValue(8, 8 * Byte);
      Target->States[At] = Lane.State;
    }
  }
}

void Memory::copy(const Datum &To, const Datum &From, uint64_t Size) {
  if (Size == 0)
    return;
  auto [Source, SourceOffset] = access(From, Size, false);
  auto [Target, TargetOffset] = access(To, Size, true);
  if (!Source || !Target)
    return;
  std::memmove(&Target->Bytes[TargetOffset], &Source->Bytes[SourceOffset],
               Size);
  std::memmove(&Target->States[TargetOffset], &Source->States[SourceOffset],
               Size);
}

} // namespace igef
