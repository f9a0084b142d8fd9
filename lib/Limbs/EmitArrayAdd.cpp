//===- EmitArrayAdd.cpp - Limbs in arrays, as vectors and words -----------===//

#include "ArrayAdd.h"
#include "igef/Limbs/CarryCode.h"

using namespace llvm;

namespace igef {
namespace {

class ArrayEmitter {
public:
  ArrayEmitter(const ArrayAdd &Add, IRBuilderBase &Builder,
               const std::array<Value *, 3> &Addresses)
      : Add(Add), Builder(Builder), Addresses(Addresses) {}

  /// The next \p Count vectors or words of type \p Ty.
  Value *emitPieces(Type *Ty, unsigned Count, const VectorUnit *Unit,
                    Value *Carry);

private:
  Value *addressOf(ArrayAdd::Role Side, Type *Ty, uint64_t Offset);
  Align alignmentOf(ArrayAdd::Role Side) const;
  Value *reorder(ArrayAdd::Role Side, Value *Piece);
  Value *inEachLimb(Value *Limb, Type *Ty);
  Value *limbBits(Type *Ty);
  Value *load(ArrayAdd::Role Side, Type *Ty, uint64_t Offset);

  const ArrayAdd &Add;
  IRBuilderBase &Builder;
  const std::array<Value *, 3> &Addresses;
  /// The bytes so far.
  uint64_t Done = 0;
  DenseMap<std::pair<Value *, Type *>, Value *> Repeated;
};

} // namespace

static uint64_t bytesOf(Type *Ty) { return Ty->getPrimitiveSizeInBits() / 8; }

Value *ArrayEmitter::addressOf(ArrayAdd::Role Side, Type *Ty, uint64_t Offset) {
  if (Add.Arrays[Side].Descends)
    Offset = Add.Slot / 8 - Offset - bytesOf(Ty);
  return Offset ? Builder.CreateConstGEP1_64(Builder.getInt8Ty(),
                                             Addresses[Side], Offset)
                : Addresses[Side];
}

Align ArrayEmitter::alignmentOf(ArrayAdd::Role Side) const {
  Align Least(Add.Slot / 8);
  for (Instruction *Access : Add.Arrays[Side].Accesses)
    Least = std::min(Least, getLoadStoreAlignment(Access));
  return Least;
}

/// From the order in memory to that of a number, or back.
Value *ArrayEmitter::reorder(ArrayAdd::Role Side, Value *Piece) {
  if (Add.Arrays[Side].IsSwapped && bytesOf(Piece->getType()) > 1)
    Piece = Builder.CreateUnaryIntrinsic(Intrinsic::bswap, Piece);
  if (Add.Arrays[Side].Descends && Piece->getType()->isVectorTy())
    Piece = Builder.CreateVectorReverse(Piece);
  return Piece;
}

Value *ArrayEmitter::inEachLimb(Value *Limb, Type *Ty) {
  Value *&Piece = Repeated[{Limb, Ty}];
  if (Piece)
    return Piece;
  const unsigned Width = Ty->getScalarSizeInBits();
  Piece = Builder.CreateZExt(
      Builder.CreateIntCast(isa<Constant>(Limb) ? Limb
                                                : Builder.CreateFreeze(Limb),
                            Builder.getIntNTy(Add.Slot),
                            /*isSigned=*/Limb->getType()->isIntegerTy(1)),
      Ty->getScalarType());
  if (Width > Add.Slot)
    Piece = Builder.CreateMul(
        Piece, Builder.getInt(APInt::getSplat(Width, APInt(Add.Slot, 1))));
  if (auto *Vector = dyn_cast<VectorType>(Ty))
    Piece = Builder.CreateVectorSplat(Vector->getElementCount(), Piece);
  return Piece;
}

Value *ArrayEmitter::limbBits(Type *Ty) {
  return inEachLimb(
      Builder.getInt(APInt::getLowBitsSet(Add.Slot, Add.LimbWidth)), Ty);
}

Value *ArrayEmitter::load(ArrayAdd::Role Side, Type *Ty, uint64_t Offset) {
  const LimbArray &Array = Add.Arrays[Side];
  Value *Piece = Array.Mask ? inEachLimb(Array.Mask, Ty) : nullptr;
  if (!Array.Accesses.empty()) {
    // Each limb is frozen alone, since poison in one must not spread to those
    // below it.
    Type *Limbs = Builder.getIntNTy(Add.Slot);
    if (bytesOf(Ty) > Add.Slot / 8)
      Limbs = FixedVectorType::get(Limbs, 8 * bytesOf(Ty) / Add.Slot);
    Value *Loaded = Builder.CreateFreeze(Builder.CreateAlignedLoad(
        Limbs, addressOf(Side, Ty, Offset), alignmentOf(Side)));
    Loaded = reorder(Side, Builder.CreateBitCast(Loaded, Ty));
    Piece = Piece ? Builder.CreateAnd(Loaded, Piece) : Loaded;
  }
  if (Array.IsInverted)
    Piece = Builder.CreateNot(Piece);
  if (!Add.hasSpareBits())
    return Piece;
  // A carry passes through ones, and a borrow through zeros.
  return Side == ArrayAdd::Left && !Add.Subtracts
             ? Builder.CreateOr(Piece, Builder.CreateNot(limbBits(Ty)))
             : Builder.CreateAnd(Piece, limbBits(Ty));
}

Value *ArrayEmitter::emitPieces(Type *Ty, unsigned Count,
                                const VectorUnit *Unit, Value *Carry) {
  SmallVector<Value *> Sums, Terms;
  for (uint64_t Index = 0; Index < Count; ++Index) {
    Sums.push_back(load(ArrayAdd::Left, Ty, Done + Index * bytesOf(Ty)));
    Terms.push_back(load(ArrayAdd::Right, Ty, Done + Index * bytesOf(Ty)));
  }
  if (Unit)
    Carry =
        addVectors(Builder, Unit->Layout, Add.Subtracts, Sums, Terms, Carry);
  else
    for (auto [Sum, Term] : zip_equal(Sums, Terms))
      std::tie(Sum, Carry) =
          addWithCarry(Builder, Add.Subtracts, Sum, Term, Carry);
  for (Value *Sum : Sums) {
    if (Add.hasSpareBits())
      Sum = Builder.CreateAnd(Sum, limbBits(Ty));
    Sum = reorder(ArrayAdd::Result, Sum);
    Builder.CreateAlignedStore(Sum, addressOf(ArrayAdd::Result, Ty, Done),
                               alignmentOf(ArrayAdd::Result));
    Done += bytesOf(Ty);
  }
  return Carry;
}

Value *ArrayAdd::emit(IRBuilderBase &Builder,
                      const std::array<Value *, 3> &Addresses, uint64_t Limbs,
                      const VectorUnit *Unit, Value *Carry) const {
  ArrayEmitter Code(*this, Builder, Addresses);
  uint64_t Bits = Limbs * Slot;
  auto EmitAll = [&](Type *Ty, uint64_t AtOnce, const VectorUnit *With) {
    const uint64_t Width = Ty->getPrimitiveSizeInBits();
    while (const uint64_t Count = std::min(Bits / Width, AtOnce)) {
      Carry = Code.emitPieces(Ty, Count, With, Carry);
      Bits -= Count * Width;
    }
  };
  if (Unit) {
    Carry = Builder.CreateZExt(Carry, Builder.getInt64Ty());
    EmitAll(FixedVectorType::get(Builder.getInt64Ty(), Unit->Layout.Lanes),
            Unit->Layout.VectorsPerBlock, Unit);
    Carry = Builder.CreateTrunc(Carry, Builder.getInt1Ty());
  }
  // An AND between two adds would clear the carry flag on x86, so those of
  // several words come first.
  constexpr unsigned MaskedAtOnce = 8;
  for (unsigned Width = 64; Width >= Slot; Width /= 2)
    EmitAll(Builder.getIntNTy(Width), hasMasks() ? MaskedAtOnce : 1, nullptr);
  return Carry;
}

} // namespace igef
