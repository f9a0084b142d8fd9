//===- TableLookup.cpp - A load from a constant array ---------------------===//

#include "igef/Lowering/TableLookup.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/Analysis/ConstantFolding.h"

using namespace llvm;

namespace igef {

SmallVector<Value *, 3> gateOperands(const Instruction &I) {
  if (!isa<LoadInst>(I))
    return to_vector_of<Value *, 3>(dataOperands(I));
  SmallVector<Value *, 3> Variables;
  if (const auto *Address = dyn_cast<GetElementPtrInst>(I.getOperand(0)))
    copy_if(Address->operands(), std::back_inserter(Variables),
            [](const Value *V) { return !isa<Constant>(V); });
  return Variables;
}

std::optional<TableLookup> TableLookup::match(const Instruction &I) {
  const auto *Load = dyn_cast<LoadInst>(&I);
  if (!Load || !Load->isSimple() || !I.getType()->isIntegerTy())
    return std::nullopt;
  const SmallVector<Value *, 3> Variables = gateOperands(I);
  if (Variables.size() != 1)
    return std::nullopt;
  const Value *Address = Load->getPointerOperand(),
              *Variable = Variables.front();
  const DataLayout &Layout = I.getDataLayout();
  const unsigned Width = Layout.getIndexTypeSizeInBits(Address->getType());
  auto OffsetAt = [&](int64_t Index, APInt &Offset) {
    Offset = APInt(Width, 0);
    return Address->stripAndAccumulateConstantOffsets(
        Layout, Offset, /*AllowNonInbounds=*/false,
        /*AllowInvariantGroup=*/false, [&](Value &V, APInt &Value) {
          Value = APInt(Width, Index, /*isSigned=*/true);
          return &V == Variable;
        });
  };
  APInt Start, Next;
  const auto *Table = dyn_cast<GlobalVariable>(OffsetAt(0, Start));
  if (!Table || !Table->isConstant() || !Table->hasDefinitiveInitializer() ||
      !Variable->getType()->isIntegerTy() || Width < 16 || Width > 64 ||
      OffsetAt(1, Next) != Table)
    return std::nullopt;
  const auto Bytes = int64_t(Layout.getTypeAllocSize(Table->getValueType())),
             Last = Bytes - int64_t(Layout.getTypeStoreSize(I.getType())),
             Stride = (Next - Start).getSExtValue();
  if (Stride <= 0 || Stride > Bytes || Last < 0 || Start.ugt(Last) ||
      Last / Stride >= MaxEntries)
    return std::nullopt;

  TableLookup Found{-(Start.getSExtValue() / Stride), {}};
  for (int64_t Offset = Start.getSExtValue() % Stride; Offset <= Last;
       Offset += Stride) {
    const auto *Entry =
        dyn_cast_if_present<ConstantInt>(ConstantFoldLoadFromConst(
            const_cast<Constant *>(Table->getInitializer()), I.getType(),
            APInt(Width, Offset), Layout));
    if (!Entry)
      return std::nullopt;
    Found.Entries.push_back(Entry->getValue());
  }
  return Found;
}

/// The entry at \p Index, whose bits above are those of \p High. Empty if none
/// of those indices is in bounds.
static Bits pickEntry(Datapath &D, const TableLookup &Table, WordRef Index,
                      uint64_t High, uint64_t Mask) {
  if (Index.empty()) {
    const uint64_t Place = (High - Table.First) & Mask;
    return Place < Table.Entries.size() ? constantBits(Table.Entries[Place])
                                        : Bits();
  }
  auto Half = [&](bool Value) {
    return Index.back() == Signal::constant(!Value)
               ? Bits()
               : pickEntry(D, Table, Index.drop_back(),
                           High | uint64_t(Value) << (Index.size() - 1), Mask);
  };
  const Bits IfZero = Half(false), IfOne = Half(true);
  return IfZero.empty()  ? IfOne
         : IfOne.empty() ? IfZero
                         : select(D, Index.back(), IfOne, IfZero);
}

Bits TableLookup::lower(Datapath &D, WordRef IndexBits) const {
  // So many low bits tell apart all indices that are in bounds.
  const unsigned Count = Log2_64_Ceil(Entries.size());
  return resize(pickEntry(D, *this, resize(IndexBits, Count, /*IsSigned=*/true),
                          0, maskTrailingOnes<uint64_t>(Count)),
                Entries.front().getBitWidth());
}

} // namespace igef
