//===- HlsNumbers.cpp - What ac_int and ac_fixed promise ------------------===//

#include "HlsNumbers.h"
#include "Writes.h"

#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace igef {

constexpr unsigned HlsWordWidth = 32;

std::optional<Field> asHlsNumber(const DIType *Ty) {
  const auto *Class = dyn_cast_if_present<DICompositeType>(Ty);
  const bool IsFixed = Class && Class->getName().starts_with("ac_fixed<");
  if (!Class || (!IsFixed && !Class->getName().starts_with("ac_int<")))
    return std::nullopt;
  SmallVector<uint64_t> Values;
  for (const DITemplateParameter *Parameter : Class->getTemplateParams())
    if (const auto *Given = dyn_cast<DITemplateValueParameter>(Parameter))
      if (const auto *Value =
              mdconst::dyn_extract_or_null<ConstantInt>(Given->getValue()))
        Values.push_back(Value->getLimitedValue());
  if (Values.size() < 2U + IsFixed)
    return std::nullopt;
  const bool IsSigned = Values[1 + IsFixed];
  if (Values[0] == 0 ||
      alignTo(Values[0] + !IsSigned, HlsWordWidth) != Class->getSizeInBits())
    return std::nullopt;
  return Field{0, unsigned(Values[0]), unsigned(Class->getSizeInBits()),
               IsSigned};
}

/// \p Word starts at bit \p Low of \p Number, and has its end.
static Value *extend(IRBuilder<> &Builder, Value *Word, unsigned Low,
                     const Field &Number) {
  if (Low == Number.Width)
    return Constant::getNullValue(Word->getType());
  return Builder.CreateIntCast(
      Builder.CreateTrunc(Word, Builder.getIntNTy(Number.Width - Low)),
      Word->getType(), Number.IsSigned);
}

/// What is to be read in place of \p Last, the last of the arguments \p Parts.
static Value *extendArgument(IRBuilder<> &Builder, Argument &Last,
                             ArrayRef<Type *> Parts, const Field &Number) {
  if (Last.getType()->isPointerTy()) {
    if (!Last.hasByValAttr() && isWritten(Last))
      return &Last;
    const unsigned Low = Number.StoredWidth - HlsWordWidth;
    Value *Copy = Builder.CreateAlloca(
        Builder.getInt32Ty(),
        Builder.getInt32(Number.StoredWidth / HlsWordWidth));
    Builder.CreateMemCpy(Copy, Align(1), &Last, Align(1),
                         Number.StoredWidth / 8);
    Value *Top = Builder.CreateConstGEP1_32(Builder.getInt8Ty(), Copy, Low / 8);
    Builder.CreateStore(extend(Builder,
                               Builder.CreateLoad(Builder.getInt32Ty(), Top),
                               Low, Number),
                        Top);
    return Copy;
  }
  unsigned Low = 0;
  for (const Type *Part : Parts.drop_back())
    Low += Part->getScalarSizeInBits();
  return Last.getType()->isIntegerTy() && Low <= Number.Width
             ? extend(Builder, &Last, Low, Number)
             : &Last;
}

void ignoreSpareBits(Function &Top, const Declaration &Declared) {
  if (!Declared.IsPlaced)
    return;
  IRBuilder<> Builder(&Top.front().front());
  Builder.SetCurrentDebugLocation({});
  for (const DeclaredValue &Parameter : Declared.Parameters) {
    const std::optional<Field> Number =
        asHlsNumber(plainType(Parameter.Element));
    if (!Number || Parameter.Count != 1 || Number->Width == Number->StoredWidth)
      continue;
    Argument &Last = *Top.getArg(Parameter.EndArgument - 1);
    const auto Readers = to_vector(make_pointer_range(Last.uses()));
    Value *Extended =
        extendArgument(Builder, Last,
                       Top.getFunctionType()->params().slice(
                           Parameter.FirstArgument,
                           Parameter.EndArgument - Parameter.FirstArgument),
                       *Number);
    for (Use *Reader : Readers)
      Reader->set(Extended);
  }
}

} // namespace igef
