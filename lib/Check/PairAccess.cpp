//===- PairAccess.cpp - What an access of a pair relies on ----------------===//

#include "PairSide.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"

using namespace llvm;

namespace igef {

using Fact = Grants::Fact;

/// A pointer at a constant offset from an argument, a global or a local.
struct FixedPlace {
  const Value *Base;
  int64_t Offset = 0;
  /// The offsets that 'inbounds' has claimed to be in the object.
  int64_t Least = INT64_MAX;
  int64_t Most = INT64_MIN;
  /// It went down under 'nuw', or has a flag that the offsets do not settle.
  bool MayBePoison = false;

  void claim(int64_t At) {
    Least = std::min(Least, At);
    Most = std::max(Most, At);
  }
};

static std::optional<FixedPlace> placeOf(const Value *Pointer,
                                         const DataLayout &Layout) {
  SmallVector<const GEPOperator *> Chain;
  for (; const auto *GEP = dyn_cast<GEPOperator>(Pointer);
       Pointer = GEP->getPointerOperand())
    Chain.push_back(GEP);
  if (any_of(Chain, [](const GEPOperator *GEP) { return GEP->getInRange(); }) ||
      !isa<Argument, GlobalVariable, AllocaInst>(Pointer) ||
      Pointer->getType()->getPointerAddressSpace())
    return std::nullopt;

  // Far from any overflow, even where a pointer has 32 bits.
  constexpr unsigned MaxBits = 24;
  FixedPlace At{Pointer};
  for (const GEPOperator *GEP : reverse(Chain))
    for (auto Step = gep_type_begin(GEP); Step != gep_type_end(GEP); ++Step) {
      const auto *Index = dyn_cast<ConstantInt>(Step.getOperand());
      if (!Index || !Index->getValue().isSignedIntN(MaxBits))
        return std::nullopt;
      if (Index->isZero())
        continue;
      StructType *Struct = Step.getStructTypeOrNull();
      const uint64_t Size =
          Struct ? Layout.getStructLayout(Struct)->getElementOffset(
                       Index->getZExtValue())
                 : Step.getSequentialElementStride(Layout);
      const int64_t From = At.Offset;
      At.Offset += std::min<uint64_t>(Size, 1 << MaxBits) *
                   (Struct ? 1 : Index->getSExtValue());
      if (!isIntN(MaxBits, At.Offset) || !isIntN(MaxBits, Size))
        return std::nullopt;
      if (GEP->isInBounds()) {
        At.claim(From);
        At.claim(At.Offset);
      }
      At.MayBePoison |= (GEP->hasNoUnsignedWrap() && Index->isNegative()) ||
                        (!GEP->isInBounds() &&
                         GEP->getNoWrapFlags() != GEPNoWrapFlags::none());
    }
  return At;
}

/// The old side shows that a fact holds, and the new side needs it shown.
void PairEncoder::Side::rely(const Fact &On) {
  if (IsRefined)
    Pair.Granted.add(On, Reached);
  else
    doubt(negate(Pair.Granted.whenHolds(On)), On.describe(Pair.Parameters));
}

std::optional<unsigned>
PairEncoder::Side::parameterOf(const Value *Base) const {
  if (const auto *Arg = dyn_cast<Argument>(Base))
    return Arg->getArgNo();
  auto Found = find_if(Pair.Parameters, [&](const Parameter &P) {
    return isa<GlobalVariable>(Base) && Base->hasName() &&
           P.globalName() == Base->getName();
  });
  if (Found == Pair.Parameters.end())
    return std::nullopt;
  return Found - Pair.Parameters.begin();
}

void PairEncoder::Side::checkRights(const Value *Base, bool Writes) {
  ModRefInfo Rights = ModRefInfo::ModRef;
  const auto *Global = dyn_cast<GlobalVariable>(Base);
  if (const auto *Arg = dyn_cast<Argument>(Base))
    Rights = rightsThrough(*Arg);
  else if (Global && Global->isConstant())
    Rights = ModRefInfo::Ref;
  else if (Global)
    for (const Function *Fn : Running)
      Rights &= rightsToGlobals(*Fn);
  undefinedIf(!(Writes ? isModSet(Rights) : isRefSet(Rights)));
}

/// For a local, a constant, or a copy by 'byval', of which all is known.
void PairEncoder::Side::checkOwnObject(const FixedPlace &At, Align Alignment) {
  uint64_t Size = 0;
  if (!getObjectSize(At.Base, Size, *Layout, /*TLI=*/nullptr))
    fail("it accesses an object of no known size");
  undefinedIf(At.Least < 0 || uint64_t(At.Most) > Size ||
              !isAligned(Alignment, At.Offset));
  doubt(At.Base->getPointerAlignment(*Layout) < Alignment,
        "the new code needs more alignment than an object has");
}

/// An integer that does not fill its last byte leaves the rest of it open, and
/// cannot be read from what was written otherwise. So every access to a byte,
/// on both sides, must fill it alike.
void PairEncoder::Side::checkFill(const FixedPlace &At, uint64_t Size,
                                  Type *Ty) {
  const unsigned Spare = Ty ? -Ty->getScalarSizeInBits() % 8 : 0;
  const auto *Global = dyn_cast<GlobalVariable>(At.Base);
  if (Spare && Global && Global->isConstant())
    fail("it loads part of a byte from a constant");
  const std::optional<unsigned> Index = parameterOf(At.Base);
  const void *Object =
      Index ? &Pair.Parameters[*Index] : static_cast<const void *>(At.Base);
  bool Differs = false;
  for (uint64_t Byte = 0; Byte < Size; ++Byte) {
    const unsigned Own =
        Byte == (Layout->isBigEndian() ? 0 : Size - 1) ? Spare : 0;
    Differs |= Pair.SpareBits.try_emplace({Object, At.Offset + Byte}, Own)
                   .first->second != Own;
  }
  doubt(Differs, "a byte is accessed both in part and otherwise");
}

void PairEncoder::Side::checkOverlap(const MemCpyInst &Copy, uint64_t Size) {
  const std::optional<FixedPlace> To = placeOf(Copy.getRawDest(), *Layout),
                                  From = placeOf(Copy.getRawSource(), *Layout);
  if (!To || !From)
    return;
  if (To->Base == From->Base)
    return undefinedIf(To->Offset != From->Offset &&
                       uint64_t(std::abs(To->Offset - From->Offset)) < Size);
  const std::optional<unsigned> Target = parameterOf(To->Base),
                                Source = parameterOf(From->Base);
  if (Target && Source && Pair.Parameters[*Target].MayAlias &&
      Pair.Parameters[*Source].MayAlias)
    rely({Fact::Apart,
          *Target,
          {uint64_t(To->Offset), *Source, uint64_t(From->Offset), Size}});
}

/// One poison byte makes a whole lane poison. A load sees its inputs alone if
/// the old side reads them in the same lanes, and the new side in no other way.
void PairEncoder::Side::noteLanes(const Instruction &I, unsigned Parameter,
                                  uint64_t Offset, uint64_t Size, bool Writes) {
  const unsigned LaneBits =
      isa<LoadInst>(I) ? I.getType()->getScalarSizeInBits() : 0;
  const uint64_t Step = LaneBits % 8 ? 0 : LaneBits / 8;
  bool IsSole = Step && I.hasOneUse() && isa<FreezeInst>(I.user_back()) &&
                !I.hasPoisonGeneratingMetadata();
  for (uint64_t Byte = 0; Byte < Size; ++Byte) {
    const std::pair Key(Parameter, Offset + Byte);
    const std::pair Lane(Offset + (Step ? Byte / Step * Step : 0), Step);
    if (!IsRefined) {
      const auto Old = Pair.OldLanes.find(Key);
      IsSole &= !Accessed.contains(Key) && Old != Pair.OldLanes.end() &&
                Old->second == Lane;
    } else if (!Writes &&
               Pair.OldLanes.try_emplace(Key, Lane).first->second != Lane) {
      Pair.OldLanes[Key].second = 0;
    }
  }
  if (IsRefined)
    return;
  for (uint64_t Byte = Offset; Byte < Offset + Size; ++Byte) {
    bool &IsFrozen = Accessed[{Parameter, Byte}];
    if (IsFrozen && !Writes)
      fail("it reads memory again that it has frozen");
    IsFrozen |= IsSole;
  }
  if (IsSole)
    SoleLoads.insert(&I);
}

static Align alignmentOf(const Use &Pointer) {
  if (const auto *Call = dyn_cast<CallBase>(Pointer.getUser()))
    return Call->getParamAlign(Pointer.getOperandNo()).valueOrOne();
  return getLoadStoreAlignment(Pointer.getUser());
}

void PairEncoder::Side::noteAccess(const Instruction &I, const Use &Pointer,
                                   uint64_t Size, bool Writes) {
  std::optional<FixedPlace> At = placeOf(Pointer, *Layout);
  const std::optional<unsigned> Index =
      At ? parameterOf(At->Base) : std::nullopt;
  const auto *Global = At ? dyn_cast<GlobalVariable>(At->Base) : nullptr;
  if (At) {
    At->claim(At->Offset);
    At->claim(At->Offset + Size);
  }
  if (!At || (Index ? At->Least < 0 ||
                          At->Offset + Size > Pair.Parameters[*Index].Width / 8
                    : Global && !Global->isConstant())) {
    fail("it accesses memory other than a fixed part of an argument, a global "
         "or a local");
    return;
  }
  if (Index && Pair.Parameters[*Index].MayAlias) {
    // What was written through one pointer could be seen through another.
    if (any_of(SharedWritten, [&](const Value *Other) {
          return Other != At->Base && !(Global && isa<GlobalVariable>(Other));
        }))
      fail("its pointers may overlap");
    if (Writes)
      SharedWritten.insert(At->Base);
  }
  if (const auto *Copy = dyn_cast<MemCpyInst>(&I); Copy && Writes)
    checkOverlap(*Copy, Size);

  Type *Ty = isa<CallBase>(I) ? nullptr
                              : getLoadStoreType(const_cast<Instruction *>(&I));
  if (Ty && Ty->isAggregateType())
    fail("it loads or stores a struct or an array");
  checkFill(*At, Size, Ty);
  if (Index)
    noteLanes(I, *Index, At->Offset, Size, Writes);
  const Align Alignment = alignmentOf(Pointer);
  if (!IsRefined) {
    if (At->MayBePoison)
      fail("it has a getelementptr whose flags may make it poison");
    checkRights(At->Base, Writes);
  }
  const auto *Arg = dyn_cast<Argument>(At->Base);
  if (!Index || (Arg && Arg->hasByValAttr())) {
    if (!IsRefined)
      checkOwnObject(*At, Alignment);
    return;
  }

  const uint64_t Offset = At->Offset;
  rely({Fact::Starts, *Index, {uint64_t(At->Least)}});
  rely({Fact::Ends, *Index, {uint64_t(At->Most)}});
  // A file that defines a global also aligns it.
  if (Alignment > 1 && !(Global && Global->isStrongDefinitionForLinker() &&
                         isAligned(Alignment, Offset) &&
                         Global->getPointerAlignment(*Layout) >= Alignment))
    rely({Fact::Aligned,
          *Index,
          {Alignment.value(), Offset % Alignment.value()}});
  for (uint64_t Byte = Offset; Writes && Byte < Offset + Size; ++Byte)
    rely({Fact::Writable, *Index, {Byte}});
}

} // namespace igef
