//===- Declaration.cpp - A function as its source declares it -------------===//

#include "Fields.h"
#include "igef/Support/Error.h"

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include <numeric>

using namespace llvm;

namespace igef {

uint64_t DeclaredValue::elementBytes() const {
  return Element ? plainType(Element)->getSizeInBits() / 8 : 1;
}

void DeclaredValue::declareLength(uint64_t Length) {
  Count = std::max(Count, Length);
  IsArray |= Length > 0;
}

bool DeclaredValue::isIncomplete() const {
  const DIType *Ty = plainType(Element);
  while (Ty && Ty->getTag() == dwarf::DW_TAG_array_type)
    Ty = plainType(cast<DICompositeType>(Ty)->getBaseType());
  return Count == 0 || IsArray || (Ty && Ty->getName().ends_with("_BitInt"));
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

/// Gives \p Value the arguments from \p Next on. In registers, a value is split
/// as a struct of those arguments would lie over it.
static Expected<bool> takeArguments(DeclaredValue &Value, const Function &F,
                                    unsigned Next) {
  Value.FirstArgument = Value.EndArgument = Next;
  Expected<Shape> Own = shapeOf(Value);
  if (!Own)
    return Own.takeError();
  if (Own->Fields.empty() && !Value.IsPointer)
    return true;
  if (Next < F.arg_size() && F.getArg(Next)->getType()->isPointerTy()) {
    const Argument &Arg = *F.getArg(Value.EndArgument++);
    if (Value.Count == 0)
      Value.declareLength(Arg.getDereferenceableBytes() /
                          std::max<uint64_t>(Value.elementBytes(), 1));
    // The argument may be the address of such a value, or a pointer inside it.
    return Value.IsPointer || !Own->HasUnknownPart || Arg.hasByValAttr();
  }
  uint64_t End = 0;
  for (const Field &Part : Own->Fields)
    End = std::max(End, Part.Offset + Part.StoredWidth);
  SmallVector<Type *> Types;
  while (!Value.IsPointer && Value.EndArgument < F.arg_size()) {
    const Argument &Arg = *F.getArg(Value.EndArgument++);
    Types.push_back(Arg.getType());
    const auto [Stem, Part] = Arg.getName().split(".coerce");
    const bool IsPromoted =
        Own->Fields.size() == 1 && Own->Fields[0].Format &&
        Arg.getType()->isFloatingPointTy() &&
        &Arg.getType()->getFltSemantics() != Own->Fields[0].Format;
    if (Arg.getType()->isPointerTy() || Arg.getType()->isScalableTy() ||
        IsPromoted || (!Part.empty() && !Stem.empty() && Stem != Value.Name))
      return false;
    if (F.getDataLayout().getTypeAllocSizeInBits(
            StructType::get(F.getContext(), Types)) >= End)
      return true;
  }
  return false;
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
  unsigned Next = F.hasParamAttribute(0, Attribute::StructRet);
  bool Fits = true;
  if (Next || !F.getReturnType()->isVoidTy()) {
    Whole.Result = {"result", plainType(Types[0]), false, 1, 0, 0, Next};
    Fits = Types[0] && !F.getReturnType()->isScalableTy();
  }
  // A null type stands for "...".
  for (unsigned Index = 1; Fits && Index < Types.size() && Types[Index];
       ++Index) {
    DeclaredValue &Value = Whole.Parameters.emplace_back(
        declareParameter(parameterName(F, Index - 1), Types[Index]));
    if (Error E = takeArguments(Value, F, Next).moveInto(Fits))
      return makeError(SourceLine::ofStart(F).str() + ": " +
                       toString(std::move(E)) + ", or use --ports=abi");
    Next = Value.EndArgument;
  }
  if (!Fits || Next != F.arg_size())
    return makeError(SourceLine::ofStart(F).str() +
                     ": the arguments in the IR do not fit the declared types; "
                     "use --ports=abi");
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
  if (!Declared.Result)
    return "";
  return findDifference(
      *Declared.Result,
      Declared.Result->EndArgument
          ? WidthsOf(*Declared.Result)
          : SmallVector<unsigned>{Extracted.OutputPorts.front().Width});
}

} // namespace igef
