//===- Entry.cpp - A function around the top, for its ports ---------------===//

#include "igef/Synth/Entry.h"
#include "Fields.h"
#include "Globals.h"
#include "RunAhead.h"
#include "WholeBytes.h"
#include "Writes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {
namespace {

/// Its type is known only at the end. So the code goes into a draft, in which a
/// loose argument stands for each real one.
class EntryBuilder {
public:
  EntryBuilder(Function &Top, Entry &Door);

  Error callAsDeclared(const Declaration &Declared, const GlobalRoles &Roles);
  Error callAsItIs(const GlobalRoles &Roles);
  void finish();

private:
  Value *addArgument(Type *Ty, const Twine &Name, AttributeSet Attributes = {});
  Value *allocateArray(uint64_t Bytes, StringRef Name);
  Value *at(Value *Pointer, uint64_t Byte) {
    return Builder.CreateConstGEP1_64(Builder.getInt8Ty(), Pointer, Byte);
  }
  void fill(const Shape &Own, Value *Memory);
  std::vector<size_t> readBack(ArrayRef<Field> Fields, Value *Memory);
  Expected<Value *> passParameter(const DeclaredValue &Parameter,
                                  unsigned Index);
  Error setUpGlobals(const GlobalRoles &Roles);
  void readBackAll();

  Function &Top;
  Entry &Door;
  Function *Draft;
  WholeBytesBuilder Builder;
  std::vector<std::unique_ptr<Argument>> Loose;
  std::vector<std::string> Names;
  SmallVector<AttributeSet> LooseAttributes;
  std::unique_ptr<Argument> Outputs;
  uint64_t OutputBytes = 0;
  Value *Returned = nullptr;
  /// The call that hands the declared values to the top.
  CallInst *ThroughCaller = nullptr;
  /// What may be written: its index among the values, and its memory.
  std::vector<std::pair<size_t, Value *>> Writable;
};

} // namespace

EntryBuilder::EntryBuilder(Function &Top, Entry &Door)
    : Top(Top), Door(Door),
      Draft(Function::Create(
          FunctionType::get(Type::getVoidTy(Top.getContext()), false),
          GlobalValue::ExternalLinkage, "", Top.getParent())),
      Builder(BasicBlock::Create(Top.getContext(), "", Draft)),
      Outputs(std::make_unique<Argument>(Builder.getPtrTy())) {
  if (const DISubprogram *Debug = Top.getSubprogram()) {
    DISubprogram *Copy = MDNode::replaceWithDistinct(Debug->clone());
    Copy->replaceRetainedNodes({});
    Draft->setSubprogram(Copy);
    Builder.SetCurrentDebugLocation(
        DILocation::get(Top.getContext(), Copy->getLine(), 0, Copy));
  }
}

Value *EntryBuilder::addArgument(Type *Ty, const Twine &Name,
                                 AttributeSet Attributes) {
  Names.push_back(Name.str());
  LooseAttributes.push_back(Attributes);
  return Loose.emplace_back(std::make_unique<Argument>(Ty)).get();
}

/// In a local, LLVM would drop an access past the end without a word.
Value *EntryBuilder::allocateArray(uint64_t Bytes, StringRef Name) {
  auto *Memory = new GlobalVariable(
      *Top.getParent(), ArrayType::get(Builder.getInt8Ty(), Bytes),
      /*isConstant=*/false, GlobalValue::ExternalLinkage, nullptr,
      "igef.array");
  Memory->setAlignment(Align(64));
  Memory->addAttribute(ArrayParameterAttribute, Name);
  makeFresh(*Memory);
  return Memory;
}

/// Adds a value, whose fields are new arguments.
void EntryBuilder::fill(const Shape &Own, Value *Memory) {
  const unsigned First = Loose.size();
  const Field *Next = Own.Fields.data();
  for (const Port &P : Own.Ports)
    for (unsigned Bit = 0; Bit < P.Width; Bit += Next++->Width) {
      Type *Integer = Builder.getIntNTy(Next->Width);
      Value *V = addArgument(Next->Format ? Type::getFloatingPointTy(
                                                Top.getContext(), *Next->Format)
                                          : Integer,
                             fieldName(P, Bit, *Next));
      V = Builder.CreateIntCast(Builder.CreateBitCast(V, Integer),
                                Builder.getIntNTy(Next->StoredWidth),
                                Next->IsSigned);
      Value *Place = at(Memory, Next->Offset / 8);
      if (const unsigned Shift = Next->Offset % 8;
          Shift || Next->StoredWidth % 8) {
        Type *Cover = Builder.getIntNTy(alignTo(Shift + Next->StoredWidth, 8));
        V = Builder.CreateShl(Builder.CreateZExt(V, Cover), Shift);
        V = Builder.CreateOr(V, Builder.load(Cover, Place));
      }
      Builder.store(V, Place);
    }
  Door.Values.push_back(
      {Own.Ports, First, unsigned(Loose.size()), {}, Own.Fields});
  Door.Values.back().Bytes = Own.Bytes;
}

std::vector<size_t> EntryBuilder::readBack(ArrayRef<Field> Fields,
                                           Value *Memory) {
  std::vector<size_t> Places;
  for (const Field &Part : Fields) {
    const unsigned Shift = Part.Offset % 8;
    Value *V = Builder.load(Builder.getIntNTy(Shift + Part.Width),
                            at(Memory, Part.Offset / 8));
    Builder.store(Builder.CreateTrunc(Shift ? Builder.CreateLShr(V, Shift) : V,
                                      Builder.getIntNTy(Part.Width)),
                  at(Outputs.get(), OutputBytes));
    append_range(Places,
                 seq<size_t>(8 * OutputBytes, 8 * OutputBytes + Part.Width));
    OutputBytes += divideCeil(Part.Width, 8);
  }
  return Places;
}

static uint64_t bytesOf(const GlobalVariable &Global) {
  return Global.getParent()->getDataLayout().getTypeAllocSize(
      Global.getValueType());
}

static std::string complaintAbout(const Function &Top,
                                  const GlobalVariable &Global) {
  const std::string Name = sourceName(*guardedBy(&Global));
  const std::string Start = firstUse(Top, Global).str() + ": ";
  if (Global.hasAttribute(UnknownAttribute))
    return Start +
           Global.getAttribute(UnknownAttribute).getValueAsString().str();
  if (!Global.hasInitializer())
    return Start + "'" + Name +
           "' is defined outside this file; give its file too";
  return Start +
         "the result may depend on what an earlier call or other code has left "
         "in '" +
         Name + "'";
}

static Expected<Shape> shapeOfGlobal(const GlobalVariable &Global) {
  const DIType *Declared = declaredTypeOf(Global);
  return shapeOf({guardedBy(&Global) == &Global
                      ? sourceName(Global)
                      : sourceName(*guardedBy(&Global)) + "_is_set",
                  Declared, false, Declared ? 1 : bytesOf(Global)});
}

static Expected<std::vector<bool>> firstBitsOf(const GlobalVariable &Global,
                                               ArrayRef<Field> Fields) {
  const std::optional<BitVector> Image = initialBits(Global);
  if (!Image)
    return makeError("'" + sourceName(Global) +
                     "' starts with an address, which cannot be in registers; "
                     "keep an index");
  std::vector<bool> First;
  for (const Field &Part : Fields)
    for (unsigned Bit = 0; Bit < Part.Width; ++Bit)
      First.push_back((*Image)[Part.Offset + Bit]);
  return First;
}

Error EntryBuilder::setUpGlobals(const GlobalRoles &Roles) {
  for (GlobalVariable *Global : Roles.Changing) {
    Door.Suspects.push_back(
        {complaintAbout(Top, *Global), Roles.portName(*Global),
         unsigned(Loose.size()),
         Global->hasInitializer() && !Global->hasAttribute(UnknownAttribute)});
    if (holdsPointer(Global->getValueType()))
      Door.PointerHolders.push_back(sourceName(*Global));
    makeFresh(*Global);
    Builder.CreateMemCpy(Global, Align(1),
                         addArgument(Builder.getPtrTy(), sourceName(*Global)),
                         Align(1), bytesOf(*Global));
  }
  for (auto [Index, Global] : enumerate(Roles.given())) {
    Expected<Shape> Own = shapeOfGlobal(*Global);
    if (!Own)
      return Own.takeError();
    const bool IsPort = Index < Roles.Ports.size();
    if (IsPort && !debugInfoOf(*Global))
      Door.Untyped.push_back(sourceName(*Global));
    if (!IsPort || isWritten(*Global))
      Writable.emplace_back(Door.Values.size(), Global);
    Builder.CreateMemSet(Global, Builder.getInt8(0), bytesOf(*Global),
                         Align(1));
    fill(*Own, Global);
    Entry::Value &Added = Door.Values.back();
    Added.Global = Global->getName();
    if (IsPort)
      continue;
    Added.StateName = Roles.State[Index - Roles.Ports.size()].second;
    Added.HasInitializer = !Global->hasAttribute(UnsetAttribute);
    if (Error E = firstBitsOf(*Global, Own->Fields).moveInto(Added.FirstBits))
      return E;
  }
  return Error::success();
}

void EntryBuilder::readBackAll() {
  for (auto [Index, Memory] : Writable)
    Door.Values[Index].OutputBits = readBack(Door.Values[Index].Fields, Memory);
}

/// Returns the address that the caller gets for it.
Expected<Value *> EntryBuilder::passParameter(const DeclaredValue &Parameter,
                                              unsigned Index) {
  if (Parameter.Count == 0) {
    Door.OpenPointers.emplace_back(Index, Loose.size());
    return addArgument(Builder.getPtrTy(), Parameter.Name);
  }
  Expected<Shape> Own = shapeOf(Parameter);
  if (!Own)
    return Own.takeError();
  Value *Memory = Parameter.IsArray ? allocateArray(Own->Bytes, Parameter.Name)
                                    : Builder.allocate(Own->Bytes);
  if (Parameter.IsPointer &&
      isWritten(*findCaller(*Top.getParent())->getArg(1 + Index)))
    Writable.emplace_back(Door.Values.size(), Memory);
  fill(*Own, Memory);
  Door.Values.back().CallerArgument = 1 + Index;
  // An argument may say when it arrives.
  if (Own->Fields.size() == 1 &&
      Parameter.EndArgument == Parameter.FirstArgument + 1 &&
      Top.getArg(Parameter.FirstArgument)->getType() == Loose.back()->getType())
    LooseAttributes.back() =
        Top.getAttributes().getParamAttrs(Parameter.FirstArgument);
  return Memory;
}

Error EntryBuilder::callAsDeclared(const Declaration &Declared,
                                   const GlobalRoles &Roles) {
  Expected<Shape> Result =
      Declared.Result ? shapeOf(*Declared.Result) : Shape();
  if (!Result)
    return Result.takeError();
  SmallVector<Value *> Addresses = {Builder.allocate(Result->Bytes)};
  Door.Values.push_back(
      {Result->Ports, 0, 0, {}, Result->Fields, "", 0, Result->Bytes});
  Writable.emplace_back(0, Addresses.front());
  for (auto [Index, Parameter] : enumerate(Declared.Parameters))
    if (Error E =
            passParameter(Parameter, Index).moveInto(Addresses.emplace_back()))
      return E;
  if (Error E = setUpGlobals(Roles))
    return E;
  ThroughCaller = Builder.CreateCall(findCaller(*Top.getParent()), Addresses);
  readBackAll();
  return Error::success();
}

Error EntryBuilder::callAsItIs(const GlobalRoles &Roles) {
  SmallVector<Value *> Arguments;
  for (auto [Index, Name] : enumerate(argumentNames(Top)))
    Arguments.push_back(addArgument(Top.getArg(Index)->getType(), Name,
                                    Top.getAttributes().getParamAttrs(Index)));
  if (Error E = setUpGlobals(Roles))
    return E;
  CallInst *Call = Builder.CreateCall(&Top, Arguments);
  inlineLater(*Call, Top);
  if (!Top.getReturnType()->isVoidTy())
    Returned = Call;
  readBackAll();
  return Error::success();
}

void EntryBuilder::finish() {
  Returned ? Builder.CreateRet(Returned) : Builder.CreateRetVoid();
  Door.HasOutputArgument = OutputBytes > 0;
  if (Door.HasOutputArgument)
    Outputs->replaceAllUsesWith(addArgument(Builder.getPtrTy(), "outputs"));
  SmallVector<Type *> Types;
  for (const std::unique_ptr<Argument> &Arg : Loose)
    Types.push_back(Arg->getType());
  Function *Code = Door.Code = Function::Create(
      FunctionType::get(Returned ? Returned->getType() : Builder.getVoidTy(),
                        Types, false),
      GlobalValue::ExternalLinkage, "igef.entry", Top.getParent());
  Code->setAttributes(
      AttributeList::get(Top.getContext(), {}, {}, LooseAttributes));
  // The inliner wants the two to be for one processor.
  for (Attribute Own : Top.getAttributes().getFnAttrs())
    if (Own.isStringAttribute())
      Code->addFnAttr(Own);
  Code->splice(Code->begin(), Draft);
  Code->setSubprogram(Draft->getSubprogram());
  Draft->eraseFromParent();
  for (auto [Arg, StandIn, Name] : zip_equal(Code->args(), Loose, Names)) {
    Arg.setName(Name);
    StandIn->replaceAllUsesWith(&Arg);
  }
  if (ThroughCaller) {
    Function *Caller = ThroughCaller->getCalledFunction();
    InlineFunctionInfo Unused;
    InlineFunction(*ThroughCaller, Unused, /*MergeAttributes=*/false, nullptr,
                   /*InsertLifetime=*/false);
    Caller->eraseFromParent();
  }
  // Without debug information, a message names the function.
  if (Top.hasOneUse())
    Code->takeName(&Top);
}

Expected<Entry> createEntry(Function &Top, const Declaration *Declared,
                            ArrayRef<std::string> PortSymbols,
                            ArrayRef<std::string> StateNames) {
  Expected<GlobalRoles> Roles = sortGlobals(Top, PortSymbols, StateNames);
  if (!Roles)
    return Roles.takeError();
  Entry Door;
  Door.Code = &Top;
  Door.KeptArguments = Declared ? 0 : Top.arg_size();
  Door.Dropped = Roles->ChangingNames;
  Door.Shared = Roles->Shared;
  if (!Declared && Roles->given().empty() && Roles->Changing.empty())
    return Door;
  EntryBuilder Builder(Top, Door);
  Error Failure = Declared ? Builder.callAsDeclared(*Declared, *Roles)
                           : Builder.callAsItIs(*Roles);
  const SourceLine Start = SourceLine::ofStart(Top);
  Builder.finish();
  if (Failure)
    return inContext(Start.str(), std::move(Failure));
  return Door;
}

std::vector<Assumption> findNullTests(const Function &Top) {
  std::vector<Assumption> All;
  for (auto [Arg, Name] : zip_equal(Top.args(), argumentNames(Top)))
    // A reference is never null, though a library's code may test it.
    if (Arg.getType()->isPointerTy() && !Arg.hasNonNullAttr() &&
        !Arg.hasPointeeInMemoryValueAttr())
      for (const Instruction *Test : followAddress(Arg).NullTests)
        All.push_back({SourceLine::isKnownFor(*Test) ? SourceLine::of(*Test)
                                                     : SourceLine::ofStart(Top),
                       "'" + Name + "' is not null"});
  return All;
}

} // namespace igef
