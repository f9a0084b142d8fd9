//===- Fields.cpp - The bits of a type that mean something ----------------===//

#include "Fields.h"
#include "../Storage.h"
#include "HlsNumbers.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Dwarf.h"

using namespace llvm;

namespace igef {

const DIType *plainType(const DIType *Ty) {
  while (isa_and_nonnull<DIDerivedType>(Ty) &&
         is_contained({dwarf::DW_TAG_typedef, dwarf::DW_TAG_const_type,
                       dwarf::DW_TAG_volatile_type, dwarf::DW_TAG_restrict_type,
                       dwarf::DW_TAG_atomic_type, dwarf::DW_TAG_template_alias},
                      Ty->getTag()))
    Ty = cast<DIDerivedType>(Ty)->getBaseType();
  return Ty;
}

std::string fieldName(const Port &Whole, unsigned Bit, const Field &Part) {
  return Part.Width == Whole.Width
             ? Whole.Name
             : Whole.Name + "[" + utostr(Bit / Part.Width) + "]";
}

static const fltSemantics *floatFormatOf(const DIType &Ty, unsigned Size) {
  switch (Size) {
  case 16:
    return Ty.getName() == "__bf16" ? &APFloat::BFloat() : &APFloat::IEEEhalf();
  case 32:
    return &APFloat::IEEEsingle();
  case 64:
    return &APFloat::IEEEdouble();
  default:
    return nullptr;
  }
}

static std::optional<Field> asNumber(const DIType *Ty, unsigned BitIntWidth) {
  if (!Ty)
    return Field{0, 8, 8, false, nullptr, /*MayBePadding=*/true};
  const unsigned Size = Ty->getSizeInBits();
  if (const auto *Composite = dyn_cast<DICompositeType>(Ty)) {
    if (Ty->getTag() != dwarf::DW_TAG_enumeration_type)
      return asHlsNumber(Ty);
    return Composite->getBaseType()
               ? asNumber(plainType(Composite->getBaseType()), 0)
               : Field{0, Size, Size};
  }
  const auto *Basic = dyn_cast<DIBasicType>(Ty);
  if (!Basic || Size == 0 ||
      Basic->getEncoding() == dwarf::DW_ATE_complex_float)
    return std::nullopt;
  Field Found{0, Size, Size,
              Basic->getSignedness() == DIBasicType::Signedness::Signed};
  if (Basic->getEncoding() == dwarf::DW_ATE_boolean)
    Found.Width = 1;
  else if (Basic->getEncoding() == dwarf::DW_ATE_float)
    Found.Format = floatFormatOf(*Ty, Size);
  else if (Ty->getName().ends_with("_BitInt") && BitIntWidth)
    Found.Width = BitIntWidth;
  else
    Ty->getName()
        .split("_BitInt(")
        .second.rtrim(')')
        .getAsInteger(10, Found.Width);
  return Found;
}

static bool isDataMember(const DINode *Node) {
  const auto *Member = dyn_cast<DIDerivedType>(Node);
  return Member && !Member->isStaticMember() &&
         is_contained({dwarf::DW_TAG_member, dwarf::DW_TAG_inheritance},
                      Member->getTag());
}

static bool isVariants(const DINode *Node) {
  return Node->getTag() == dwarf::DW_TAG_variant_part;
}

static bool hasPointer(const DIType *Ty) {
  Ty = plainType(Ty);
  const auto *Composite = dyn_cast_or_null<DICompositeType>(Ty);
  if (!Composite)
    return isa_and_nonnull<DIDerivedType>(Ty);
  return hasPointer(Composite->getBaseType()) ||
         any_of(Composite->getElements(), [](const DINode *Node) {
           return isDataMember(Node)
                      ? hasPointer(cast<DIDerivedType>(Node)->getBaseType())
                      : isVariants(Node) && hasPointer(cast<DIType>(Node));
         });
}

/// What \p Member adds to the name of its port.
static StringRef nameOf(const DIDerivedType &Member,
                        const DICompositeType &Struct, bool IsAlone) {
  // An element of std::tuple has its index in the name of its holder.
  for (StringRef Holder : {"_Head_base<", "__tuple_leaf<"})
    if (StringRef Rest = Struct.getName(); Rest.consume_front(Holder))
      return Rest.take_while(isDigit);
  // The one member of std::array, or of a wrapper in Rust, has no name to show.
  return IsAlone && Member.getName().starts_with("_")
             ? ""
             : Member.getName().ltrim('_');
}

namespace {

class ShapeBuilder {
public:
  explicit ShapeBuilder(unsigned BitIntWidth) : BitIntWidth(BitIntWidth) {}

  Error add(const DIType *Ty, uint64_t Offset, const std::string &Name);
  Error addArray(const DIType *Element, uint64_t Count, uint64_t Offset,
                 const std::string &Name);

  Shape Result;

private:
  void addField(Field Number, uint64_t Offset, const std::string &Name);
  Error addMembers(const DICompositeType &Struct, uint64_t Offset,
                   const std::string &Name);

  const unsigned BitIntWidth;
};

} // namespace

void ShapeBuilder::addField(Field Number, uint64_t Offset,
                            const std::string &Name) {
  Number.Offset = Offset;
  Result.Ports.push_back(
      {Name, Number.Width, Number.IsSigned, !Result.Ports.empty()});
  Result.Fields.push_back(Number);
}

/// Elements of one port each make one long port.
Error ShapeBuilder::addArray(const DIType *Element, uint64_t Count,
                             uint64_t Offset, const std::string &Name) {
  Element = plainType(Element);
  const uint64_t Stride = Element ? Element->getSizeInBits() : 8;
  const size_t First = Result.Ports.size();
  bool IsOnePort = false;
  for (uint64_t Index = 0; Index < Count && Stride > 0; ++Index) {
    if (Error E = add(Element, Offset + Index * Stride,
                      Name + "_" + std::to_string(Index)))
      return E;
    if (Index == 0)
      IsOnePort = Result.Ports.size() == First + 1;
    if (!IsOnePort)
      continue;
    Port &Whole = Result.Ports[First];
    Whole = {Name,  unsigned(Index + 1) * Result.Ports.back().Width,
             false, Whole.Continues,
             false, Result.Fields.back().Width};
    Result.Ports.resize(First + 1);
  }
  return Error::success();
}

Error ShapeBuilder::addMembers(const DICompositeType &Struct, uint64_t Offset,
                               const std::string &Name) {
  SmallVector<const DIDerivedType *> Members;
  for (const DINode *Node : Struct.getElements())
    if (isDataMember(Node))
      Members.push_back(cast<DIDerivedType>(Node));
  // libstdc++ puts the rest of a tuple before its head.
  if (Struct.getName().starts_with("_Tuple_impl<"))
    std::reverse(Members.begin(), Members.end());
  for (const DIDerivedType *Member : Members) {
    const StringRef Own = nameOf(*Member, Struct, Members.size() == 1);
    const std::string Path = Own.empty() ? Name : Name + "_" + Own.str();
    const uint64_t At = Offset + Member->getOffsetInBits();
    const std::optional<Field> Number =
        asNumber(plainType(Member->getBaseType()), 0);
    if (Member->isBitField() && Number) {
      const unsigned Size = Member->getSizeInBits();
      addField({0, std::min(Size, Number->Width), Size, Number->IsSigned}, At,
               Path);
    } else if (Error E = add(Member->getBaseType(), At, Path)) {
      return E;
    }
  }
  return Error::success();
}

Error ShapeBuilder::add(const DIType *Ty, uint64_t Offset,
                        const std::string &Name) {
  Ty = plainType(Ty);
  if (const std::optional<Field> Number = asNumber(Ty, BitIntWidth)) {
    addField(*Number, Offset, Name);
    return Error::success();
  }
  const uint64_t Size = Ty->getSizeInBits();
  if (isa<DIBasicType>(Ty)) {
    const Field Half{0, unsigned(Size / 2), unsigned(Size / 2), false,
                     floatFormatOf(*Ty, Size / 2)};
    if (Size > 0) {
      addField(Half, Offset, Name + "_re");
      addField(Half, Offset + Size / 2, Name + "_im");
    }
    return Error::success();
  }
  const auto *Composite = dyn_cast<DICompositeType>(Ty);
  auto Refuse = [&](StringRef Verb) {
    return makeError("'" + Name + "' " + Verb +
                     " a pointer, and an address means nothing outside the "
                     "circuit; pass the data itself, with a fixed length");
  };
  if (!Composite)
    return Refuse("is");
  if (Ty->getTag() == dwarf::DW_TAG_array_type) {
    const DIType *Element = plainType(Composite->getBaseType());
    uint64_t Count = 1;
    for (const DINode *Node : Composite->getElements()) {
      const auto *Range = dyn_cast<DISubrange>(Node);
      const auto *Length =
          Range ? dyn_cast_if_present<ConstantInt *>(Range->getCount())
                : nullptr;
      Count *= Length && !Length->isNegative() ? Length->getZExtValue() : 0;
    }
    if (Element && Count * Element->getSizeInBits() <= Size)
      return addArray(Element, Count, Offset, Name);
  } else if (Ty->getTag() != dwarf::DW_TAG_union_type && !Ty->isForwardDecl() &&
             none_of(Composite->getElements(), isVariants)) {
    return addMembers(*Composite, Offset, Name);
  }
  // A union, or an enum of Rust's that holds data, is its bytes.
  if (hasPointer(Ty))
    return Refuse("may hold");
  Result.HasUnknownPart |= Ty->isForwardDecl();
  return addArray(nullptr, Size / 8, Offset, Name);
}

Expected<Shape> shapeOf(const DeclaredValue &Value) {
  ShapeBuilder Builder(Value.BitIntWidth);
  Builder.Result.Bytes = SaturatingMultiply(Value.elementBytes(),
                                            std::max<uint64_t>(Value.Count, 1));
  if (Builder.Result.Bytes >= Storage::MaxBytes / 2)
    return makeError("'" + Value.Name + "' has " +
                     Twine(Storage::MaxBytes / 2) + " bytes or more; split it");
  if (Error E = Value.Count > 1 ? Builder.addArray(Value.Element, Value.Count,
                                                   0, Value.Name)
                                : Builder.add(Value.Element, 0, Value.Name))
    return E;
  return std::move(Builder.Result);
}

} // namespace igef
