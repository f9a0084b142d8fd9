//===- Placement.cpp - Declared values among the arguments in IR ----------===//
//
// In registers, a calling convention passes the bytes of a value in order, or
// its fields one by one, and it may leave out what holds no field. The IR does
// not say which. So a layout counts as sure only where all of those come to the
// same.
//
//===----------------------------------------------------------------------===//

#include "Placement.h"
#include "Fields.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace igef {

StructType *partsOf(const DeclaredValue &Value, const Function &F) {
  const ArrayRef<Type *> Types = F.getFunctionType()->params().slice(
      Value.FirstArgument, Value.EndArgument - Value.FirstArgument);
  return !Types.empty() && Types.front()->isPointerTy()
             ? nullptr
             : StructType::get(F.getContext(), Types);
}

/// Whether each of \p Parts starts in a field of \p Own, and they hold all
/// fields.
static bool liesOver(StructType *Parts, const Shape &Own,
                     const DataLayout &Layout) {
  if (Parts->isScalableTy() || holdsPointer(Parts))
    return false;
  // A definition in the old style of C takes a float as a double.
  if (Own.Fields.size() == 1 && Own.Fields[0].Format &&
      Parts->getNumElements() == 1 &&
      Parts->getElementType(0)->isFloatingPointTy() &&
      &Parts->getElementType(0)->getFltSemantics() != Own.Fields[0].Format)
    return false;
  const StructLayout &Places = *Layout.getStructLayout(Parts);
  BitVector IsField(std::max<uint64_t>(Own.Bytes, Places.getSizeInBytes()) + 1),
      IsMissing = IsField;
  for (const Field &Part : Own.Fields) {
    const unsigned Begin = Part.Offset / 8,
                   End = divideCeil(Part.Offset + Part.StoredWidth, 8);
    IsField.set(Begin, End);
    if (!Part.MayBePadding)
      IsMissing.set(Begin, End);
  }
  for (auto [Offset, Part] :
       zip_equal(Places.getMemberOffsets(), Parts->elements())) {
    if (!IsField[Offset])
      return false;
    IsMissing.reset(Offset, Offset + Layout.getTypeAllocSize(Part));
  }
  return IsMissing.none();
}

/// Gives \p Value as few arguments from \p Next on as have room for it.
static bool takeArguments(DeclaredValue &Value, const Function &F,
                          unsigned Next) {
  Value.FirstArgument = Value.EndArgument = Next;
  const Shape Own = cantFail(shapeOf(Value));
  if (Own.Fields.empty() && !Value.IsPointer)
    return true;
  if (Next < F.arg_size() && F.getArg(Next)->getType()->isPointerTy()) {
    const Argument &Arg = *F.getArg(Value.EndArgument++);
    if (Value.Count == 0)
      Value.declareLength(Arg.getDereferenceableBytes() /
                          std::max<uint64_t>(Value.elementBytes(), 1));
    // The argument may be the address of such a value, or a pointer inside it.
    return Value.IsPointer || !Own.HasUnknownPart || Arg.hasByValAttr();
  }
  uint64_t End = 0;
  for (const Field &Part : Own.Fields)
    End = std::max(End, Part.Offset + Part.StoredWidth);
  while (!Value.IsPointer && Value.EndArgument < F.arg_size()) {
    ++Value.EndArgument;
    StructType *Parts = partsOf(Value, F);
    if (Parts->isScalableTy() ||
        F.getDataLayout().getTypeAllocSizeInBits(Parts) >= End)
      return liesOver(Parts, Own, F.getDataLayout());
  }
  return false;
}

bool placeArguments(Declaration &Declared, const Function &F) {
  unsigned Next = F.hasParamAttribute(0, Attribute::StructRet);
  bool IsSure = Declared.Result || (!Next && F.getReturnType()->isVoidTy());
  if (Declared.Result) {
    Declared.Result->EndArgument = Next;
    auto *Parts = dyn_cast<StructType>(F.getReturnType());
    // A result that can be no port gets its error later.
    const std::optional<Shape> Own =
        expectedToOptional(shapeOf(*Declared.Result));
    IsSure = Next || !Own || Own->Fields.empty() ||
             (!F.getReturnType()->isVoidTy() &&
              liesOver(Parts ? Parts : StructType::get(F.getReturnType()), *Own,
                       F.getDataLayout()));
  }
  for (DeclaredValue &Value : Declared.Parameters) {
    if (!takeArguments(Value, F, Next))
      return false;
    Next = Value.EndArgument;
  }
  // A value that has taken too few leaves an argument over.
  return IsSure && Next == F.arg_size();
}

} // namespace igef
