//===- Entry.cpp - A function around the top, for its ports ---------------===//

#include "igef/Synth/Entry.h"
#include "Fields.h"
#include "Globals.h"
#include "Writes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Support/Error.h"

#include "llvm/IR/IRBuilder.h"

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
  Error readStart(const GlobalRoles &Roles);
  void finish();

private:
  Value *addArgument(Type *Ty, const Twine &Name, AttributeSet Attributes = {});
  Value *allocate(uint64_t Bytes);
  Value *allocateArray(uint64_t Bytes, StringRef Name);
  Value *at(Value *Pointer, uint64_t Byte) {
    return Builder.CreateConstGEP1_64(Builder.getInt8Ty(), Pointer, Byte);
  }
  Value *load(Type *Ty, Value *Pointer);
  void store(Value *V, Value *Pointer);
  void fill(const Shape &Own, Value *Memory);
  std::vector<size_t> readBack(ArrayRef<Field> Fields, Value *Memory);
  Error passParameter(const DeclaredValue &Parameter, unsigned Index,
                      SmallVectorImpl<Value *> &Arguments);
  Expected<CallInst *> call(ArrayRef<Value *> Arguments,
                            const GlobalRoles &Roles);
  void readBackAll(const GlobalRoles &Roles);

  Function &Top;
  Entry &Door;
  const DataLayout &Layout;
  Function *Draft;
  IRBuilder<> Builder;
  std::vector<std::unique_ptr<Argument>> Loose;
  std::vector<std::string> Names;
  SmallVector<AttributeSet> LooseAttributes;
  std::unique_ptr<Argument> Outputs;
  uint64_t OutputBytes = 0;
  Value *Returned = nullptr;
  /// What may be written: its index among the values, its fields and its
  /// memory.
  std::vector<std::tuple<size_t, std::vector<Field>, Value *>> Writable;
};

} // namespace

EntryBuilder::EntryBuilder(Function &Top, Entry &Door)
    : Top(Top), Door(Door), Layout(Top.getDataLayout()),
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

/// Padding is zero.
Value *EntryBuilder::allocate(uint64_t Bytes) {
  AllocaInst *Memory =
      Builder.CreateAlloca(ArrayType::get(Builder.getInt8Ty(), Bytes));
  Memory->setAlignment(Align(64));
  Builder.CreateMemSet(Memory, Builder.getInt8(0), Bytes, Align(1));
  return Memory;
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

/// LLVM leaves it open what an odd-sized integer is in memory, so these two
/// take whole bytes.
Value *EntryBuilder::load(Type *Ty, Value *Pointer) {
  Type *Whole = Ty->isIntegerTy()
                    ? Builder.getIntNTy(Layout.getTypeStoreSizeInBits(Ty))
                    : Ty;
  return Builder.CreateTrunc(
      Builder.CreateAlignedLoad(Whole, Pointer, Align(1)), Ty);
}

void EntryBuilder::store(Value *V, Value *Pointer) {
  if (auto *Struct = dyn_cast<StructType>(V->getType())) {
    for (unsigned Index = 0; Index < Struct->getNumElements(); ++Index) {
      Value *Field = Builder.CreateStructGEP(Struct, Pointer, Index);
      store(Builder.CreateExtractValue(V, Index), Field);
    }
    return;
  }
  if (V->getType()->isIntegerTy())
    V = Builder.CreateZExt(
        V, Builder.getIntNTy(Layout.getTypeStoreSizeInBits(V->getType())));
  Builder.CreateAlignedStore(V, Pointer, Align(1));
}

/// Adds a value, whose fields are new arguments.
void EntryBuilder::fill(const Shape &Own, Value *Memory) {
  const unsigned First = Loose.size();
  const Field *Next = Own.Fields.data();
  for (const Port &P : Own.Ports)
    for (unsigned Bit = 0; Bit < P.Width; Bit += Next++->Width) {
      Type *Integer = Builder.getIntNTy(Next->Width);
      Value *V = addArgument(
          Next->Format
              ? Type::getFloatingPointTy(Top.getContext(), *Next->Format)
              : Integer,
          Next->Width == P.Width
              ? P.Name
              : P.Name + "[" + std::to_string(Bit / Next->Width) + "]");
      V = Builder.CreateIntCast(Builder.CreateBitCast(V, Integer),
                                Builder.getIntNTy(Next->StoredWidth),
                                Next->IsSigned);
      Value *Place = at(Memory, Next->Offset / 8);
      if (const unsigned Shift = Next->Offset % 8;
          Shift || Next->StoredWidth % 8) {
        Type *Cover = Builder.getIntNTy(alignTo(Shift + Next->StoredWidth, 8));
        V = Builder.CreateShl(Builder.CreateZExt(V, Cover), Shift);
        V = Builder.CreateOr(V, load(Cover, Place));
      }
      store(V, Place);
    }
  Door.Values.push_back({Own.Ports, First, unsigned(Loose.size())});
}

std::vector<size_t> EntryBuilder::readBack(ArrayRef<Field> Fields,
                                           Value *Memory) {
  std::vector<size_t> Places;
  for (const Field &Part : Fields) {
    const unsigned Shift = Part.Offset % 8;
    Value *V = load(Builder.getIntNTy(Shift + Part.Width),
                    at(Memory, Part.Offset / 8));
    store(Builder.CreateTrunc(Shift ? Builder.CreateLShr(V, Shift) : V,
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
  return firstUse(Top, Global).str() +
         (Global.hasInitializer()
              ? ": the result may depend on what "
                "an earlier call or other code has left in '" +
                    Name + "'"
              : ": '" + Name + "' is defined outside this file");
}

static Expected<Shape> shapeOfGlobal(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  return shapeOf({guardedBy(&Global) == &Global
                      ? sourceName(Global)
                      : sourceName(*guardedBy(&Global)) + "_is_set",
                  Debug ? Debug->getType() : nullptr, false,
                  Debug ? 1 : bytesOf(Global)});
}

/// Sets up the globals first.
Expected<CallInst *> EntryBuilder::call(ArrayRef<Value *> Arguments,
                                        const GlobalRoles &Roles) {
  SmallVector<Value *> Leftovers;
  for (GlobalVariable *Global : Roles.Changing) {
    Door.Suspects.push_back({complaintAbout(Top, *Global),
                             Roles.portName(*Global),
                             Loose.size(),
                             {},
                             Global->hasInitializer()});
    if (holdsPointer(Global->getValueType()))
      Door.PointerHolders.push_back(sourceName(*Global));
    makeFresh(*Global);
    Leftovers.push_back(addArgument(Builder.getPtrTy(), sourceName(*Global)));
  }
  auto CopyLeftovers = [&] {
    for (auto [Global, Leftover] : zip_equal(Roles.Changing, Leftovers))
      Builder.CreateMemCpy(Global, Align(1), Leftover, Align(1),
                           bytesOf(*Global));
  };
  CopyLeftovers();
  for (Function *F : Roles.Startup)
    Builder.CreateCall(F)->setCallingConv(F->getCallingConv());
  // What an initializer has left in them need not be there any more.
  if (!Roles.Startup.empty())
    CopyLeftovers();
  for (auto [Index, Global] : enumerate(Roles.given())) {
    Expected<Shape> Own = shapeOfGlobal(*Global);
    if (!Own)
      return Own.takeError();
    const bool IsPort = Index < Roles.Ports.size();
    if (IsPort && !debugInfoOf(*Global))
      Door.Untyped.push_back(sourceName(*Global));
    if (findWrites(*Global) != Written::Never)
      Writable.emplace_back(Door.Values.size(), Own->Fields, Global);
    Builder.CreateMemSet(Global, Builder.getInt8(0), bytesOf(*Global),
                         Align(1));
    fill(*Own, Global);
    if (!IsPort)
      Door.Values.back().StateName =
          Roles.State[Index - Roles.Ports.size()].second;
  }
  CallInst *Call = Builder.CreateCall(&Top, Arguments);
  Call->setCallingConv(Top.getCallingConv());
  Call->setAttributes(Top.getAttributes().removeFnAttributes(Top.getContext()));
  Call->addFnAttr(Attribute::AlwaysInline);
  return Call;
}

void EntryBuilder::readBackAll(const GlobalRoles &Roles) {
  for (const auto &[Index, Fields, Memory] : Writable)
    Door.Values[Index].OutputBits = readBack(Fields, Memory);
  for (auto [Global, Guard] : Roles.SetOnce) {
    std::vector<Field> Bytes;
    for (uint64_t Byte = 0; Byte < bytesOf(*Global); ++Byte)
      Bytes.push_back({8 * Byte, 8, 8});
    std::vector<size_t> Places = readBack(Field{0, 1, 8}, Guard);
    append_range(Places, readBack(Bytes, Global));
    Door.Suspects.push_back(
        {firstUse(Top, *Global).str() + ": the first call sets '" +
             sourceName(*Global) +
             "' from its inputs; take its 'static' or its 'const' away",
         "", std::nullopt, std::move(Places)});
  }
}

Error EntryBuilder::passParameter(const DeclaredValue &Parameter,
                                  unsigned Index,
                                  SmallVectorImpl<Value *> &Arguments) {
  if (Parameter.Count == 0) {
    Door.OpenPointers.emplace_back(Index, Loose.size());
    Arguments.push_back(addArgument(Builder.getPtrTy(), Parameter.Name));
    return Error::success();
  }
  Expected<Shape> Own = shapeOf(Parameter);
  if (!Own)
    return Own.takeError();
  const ArrayRef<Type *> Types = Top.getFunctionType()->params().slice(
      Parameter.FirstArgument, Parameter.EndArgument - Parameter.FirstArgument);
  StructType *Parts = StructType::get(Top.getContext(), Types);
  const bool IsInMemory = !Types.empty() && Types.front()->isPointerTy();
  const uint64_t Bytes = std::max<uint64_t>(
      Own->Bytes, IsInMemory ? 0 : Layout.getTypeAllocSize(Parts));
  Value *Memory = Parameter.IsArray ? allocateArray(Bytes, Parameter.Name)
                                    : allocate(Bytes);
  if (Parameter.IsPointer &&
      findWrites(*Top.getArg(Parameter.FirstArgument)) != Written::Never)
    Writable.emplace_back(Door.Values.size(), Own->Fields, Memory);
  fill(*Own, Memory);
  if (Own->Fields.size() == 1 && Types.size() == 1 &&
      Types[0] == Loose.back()->getType())
    LooseAttributes.back() =
        Top.getAttributes().getParamAttrs(Parameter.FirstArgument);
  for (auto [Part, Ty] : enumerate(Types))
    Arguments.push_back(
        IsInMemory ? Memory
                   : load(Ty, Builder.CreateStructGEP(Parts, Memory, Part)));
  return Error::success();
}

Error EntryBuilder::callAsDeclared(const Declaration &Declared,
                                   const GlobalRoles &Roles) {
  SmallVector<Value *> Arguments;
  Value *Result = nullptr;
  if (Declared.Result) {
    Expected<Shape> Own = shapeOf(*Declared.Result);
    if (!Own)
      return Own.takeError();
    const bool IsInMemory = Declared.Result->EndArgument > 0;
    Result = allocate(std::max<uint64_t>(
        Own->Bytes,
        IsInMemory ? 0 : Layout.getTypeAllocSize(Top.getReturnType())));
    Writable.emplace_back(0, Own->Fields, Result);
    Door.Values.push_back({Own->Ports});
    if (IsInMemory)
      Arguments.push_back(std::exchange(Result, nullptr));
  }
  for (auto [Index, Parameter] : enumerate(Declared.Parameters))
    if (Error E = passParameter(Parameter, Index, Arguments))
      return E;
  Expected<CallInst *> Call = call(Arguments, Roles);
  if (!Call)
    return Call.takeError();
  if (Result)
    store(*Call, Result);
  readBackAll(Roles);
  return Error::success();
}

Error EntryBuilder::callAsItIs(const GlobalRoles &Roles) {
  SmallVector<Value *> Arguments;
  for (auto [Index, Name] : enumerate(argumentNames(Top)))
    Arguments.push_back(addArgument(Top.getArg(Index)->getType(), Name,
                                    Top.getAttributes().getParamAttrs(Index)));
  Expected<CallInst *> Call = call(Arguments, Roles);
  if (!Call)
    return Call.takeError();
  if (!Top.getReturnType()->isVoidTy())
    Returned = *Call;
  readBackAll(Roles);
  return Error::success();
}

Error EntryBuilder::readStart(const GlobalRoles &Roles) {
  for (Function *F : Roles.Startup)
    Builder.CreateCall(F)->setCallingConv(F->getCallingConv());
  for (const auto &[Global, Name] : Roles.State) {
    Expected<Shape> Own = shapeOfGlobal(*Global);
    if (!Own)
      return Own.takeError();
    Door.Values.push_back(
        {Own->Ports, 0, 0, readBack(Own->Fields, Global), Name});
  }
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
  // Without debug information, a message names the function.
  if (Top.hasOneUse())
    Code->takeName(&Top);
}

Expected<Entry> createEntry(Function &Top, const Declaration *Declared,
                            ArrayRef<std::string> PortGlobals,
                            ArrayRef<std::string> StateGlobals) {
  Expected<GlobalRoles> Roles = sortGlobals(Top, PortGlobals, StateGlobals);
  if (!Roles)
    return Roles.takeError();
  Entry Door;
  Door.Code = &Top;
  Door.KeptArguments = Declared ? 0 : Top.arg_size();
  Door.Constants = Roles->ConstantNames;
  Door.Dropped = Roles->ChangingNames;
  Door.SharedState = Roles->SharedStateNames;
  if (!Declared && Roles->given().empty() && Roles->Changing.empty() &&
      Roles->SetOnce.empty() && Roles->Startup.empty())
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

Expected<Entry> createStartEntry(Function &Top,
                                 ArrayRef<std::string> StateGlobals) {
  Expected<GlobalRoles> Roles = sortForStart(Top, StateGlobals);
  if (!Roles)
    return Roles.takeError();
  Entry Door;
  EntryBuilder Builder(Top, Door);
  Error Failure = Builder.readStart(*Roles);
  Builder.finish();
  if (Failure)
    return Failure;
  return Door;
}

} // namespace igef
