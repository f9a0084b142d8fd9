//===- Declaration.cpp - A function as its source declares it -------------===//

#include "Fields.h"
#include "Placement.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include <numeric>

using namespace llvm;

namespace igef {

uint64_t DeclaredValue::elementBytes() const {
  return Element ? plainType(Element)->getSizeInBits() / 8 : 1;
}

std::vector<std::pair<uint64_t, std::string>>
DeclaredValue::lowestBits() const {
  const Shape Own = expectedToOptional(shapeOf(*this)).value_or(Shape());
  std::vector<std::pair<uint64_t, std::string>> Places;
  const Field *Next = Own.Fields.data();
  for (const Port &P : Own.Ports)
    for (unsigned Bit = 0; Bit < P.Width; Bit += Next++->Width)
      if (!Next->MayBePadding)
        Places.emplace_back(Next->Offset, fieldName(P, Bit, *Next));
  return Places;
}

void DeclaredValue::declareLength(uint64_t Length) {
  Count = std::max(Count, Length);
  IsArray |= Length > 0;
}

static std::string parameterName(const Function &F, unsigned Index) {
  SmallVector<const DILocalVariable *> Variables;
  for (const auto *Node : F.getSubprogram()->getRetainedNodes())
    Variables.push_back(dyn_cast<DILocalVariable>(Node));
  for (const Instruction &I : F.getEntryBlock())
    for (const DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      Variables.push_back(Record.getVariable());
  for (const DILocalVariable *Variable : Variables)
    if (Variable && Variable->getArg() == Index + 1 &&
        !Variable->getName().empty() &&
        Variable->getScope() == F.getSubprogram())
      return Variable->getName().str();
  return "arg" + std::to_string(Index);
}

static DeclaredValue declareParameter(std::string Name, const DIType *Ty) {
  const DIType *Plain = plainType(Ty);
  const bool IsPointer = Plain->getTag() == dwarf::DW_TAG_pointer_type;
  if (!IsPointer && Plain->getTag() != dwarf::DW_TAG_reference_type &&
      Plain->getTag() != dwarf::DW_TAG_rvalue_reference_type)
    return {std::move(Name), Plain};
  const DIType *Element = plainType(cast<DIDerivedType>(Plain)->getBaseType());
  if (Element && Element->getSizeInBits() == 0 &&
      !isa<DISubroutineType, DIDerivedType>(Element))
    Element = nullptr;
  const bool IsOne =
      !IsPointer || Ty->isObjectPointer() || Plain->getName().starts_with("&");
  return {std::move(Name), Element, /*IsPointer=*/true, IsOne && Element};
}

/// The number that clang has noted for the result of \p F, which has the \p
/// Index 0, or for a parameter.
static uint64_t numberFor(const Function &F, StringRef List, unsigned Index) {
  const Function *Caller = F.getParent()->getFunction(
      F.getFnAttribute(CallerAttribute).getValueAsString());
  SmallVector<StringRef> Numbers;
  if (Caller)
    Caller->getFnAttribute(List).getValueAsString().split(Numbers, ',');
  uint64_t Number = 0;
  return Index < Numbers.size() && to_integer(Numbers[Index], Number) ? Number
                                                                      : 0;
}

Expected<Declaration> readDeclaration(const Function &F) {
  const DISubprogram *Debug = F.getSubprogram();
  if (!Debug || !Debug->getType() ||
      Debug->getType()->getTypeArray().size() == 0)
    return makeError(
        "declared ports need the function's types; build it with -g");
  if (F.getDataLayout().isBigEndian())
    return makeError("declared ports need a little-endian target");
  const auto Types = Debug->getType()->getTypeArray();
  Declaration Whole;
  if (Types[0]) {
    Whole.Result = {"result", plainType(Types[0])};
    Whole.Result->BitIntWidth = numberFor(F, WidthsAttribute, 0);
  }
  // A null type stands for "...".
  for (unsigned Index = 1; Index < Types.size() && Types[Index]; ++Index) {
    DeclaredValue &Value = Whole.Parameters.emplace_back(
        declareParameter(parameterName(F, Index - 1), Types[Index]));
    Value.BitIntWidth = numberFor(F, WidthsAttribute, Index);
    Value.declareLength(numberFor(F, LengthsAttribute, Index));
    if (Error E = shapeOf(Value).takeError())
      return makeError(SourceLine::ofStart(F).str() + ": " +
                       toString(std::move(E)) + ", or use --ports=abi");
  }
  Whole.IsPlaced = placeArguments(Whole, F);
  return Whole;
}

/// \p Widths has the ports that the calling convention gives \p Value.
static std::string findDifference(DeclaredValue Value,
                                  ArrayRef<unsigned> Widths) {
  const unsigned Total = std::accumulate(Widths.begin(), Widths.end(), 0U);
  if (Value.Count == 0)
    Value.Count =
        divideCeil(Total, 8 * std::max<uint64_t>(Value.elementBytes(), 1));
  const std::optional<Shape> Own = expectedToOptional(shapeOf(Value));
  if (!Own)
    return "";
  unsigned Declared = 0;
  for (const Port &P : Own->Ports)
    Declared += P.Width;
  const std::string Name = "'" + Value.Name + "' ";
  if (Declared != Total)
    return (Name + "has " + Twine(Total) + " bits here, and " +
            Twine(Declared) + " as declared")
        .str();
  if (Own->Ports.size() > 1)
    return Name + "has no port for each field";
  return Widths.size() > 1 ? Name + "is split over several ports" : "";
}

std::string findPortDifference(const Declaration &Declared,
                               const Extraction &Extracted) {
  if (!Declared.IsPlaced)
    return "the calling convention gives these types a layout of its own";
  auto WidthsOf = [&](const DeclaredValue &Value) {
    SmallVector<unsigned> Widths;
    for (auto [In, Out] : ArrayRef(Extracted.ArgumentBits)
                              .slice(Value.FirstArgument,
                                     Value.EndArgument - Value.FirstArgument))
      Widths.push_back(std::max(In, Out));
    return Widths;
  };
  for (const DeclaredValue &Value : Declared.Parameters)
    if (std::string Found = findDifference(Value, WidthsOf(Value));
        !Found.empty())
      return Found;
  if (!Declared.Result || (!Declared.Result->EndArgument &&
                           Extracted.OutputPorts.front().Name != "result"))
    return "";
  return findDifference(
      *Declared.Result,
      Declared.Result->EndArgument
          ? WidthsOf(*Declared.Result)
          : SmallVector<unsigned>{Extracted.OutputPorts.front().Width});
}

} // namespace igef
