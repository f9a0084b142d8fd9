//===- ExecuteOutside.cpp - Calls of code that is not here ----------------===//
//
// Such code may read and write all that its attributes allow and that it can
// get at. The two sides have different locals, so memory is matched by the way
// that leads to it, such as "argument 2".
//
//===----------------------------------------------------------------------===//

#include "Difference.h"
#include "Machine.h"
#include "Symbols.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace igef {

constexpr uint64_t ReturnedBytes = 512;
constexpr size_t MaxOutsideCalls = 256;

const GlobalValue *Machine::globalOf(uint32_t Id) const {
  return Id >= FirstGlobal && Id < FirstBlock
             ? Top.getParent()->getNamedValue(
                   Opts.GlobalNames[Id - FirstGlobal])
             : nullptr;
}

const Function *Machine::functionAt(const Scalar &Address) const {
  const GlobalValue *Global = globalOf(Address.Object);
  return Global && Address.Bits == Objects.addressOf(Address.Object).Bits
             ? dyn_cast_or_null<Function>(Global->getAliaseeObject())
             : nullptr;
}

/// Whether the optimizer may pass another object in place of this one.
bool Machine::isPrivate(uint32_t Id) const {
  if (const GlobalValue *Global = globalOf(Id)) {
    const auto *Data = dyn_cast<GlobalVariable>(Global);
    return Data && Data->isConstant() && Data->hasLocalLinkage();
  }
  return Id && none_of(Shared, [&](const View &Seen) {
           return Seen.Start.Object == Id;
         });
}

MutableArrayRef<Byte> Machine::bytesOf(const View &Seen) {
  const uint32_t Id = Seen.Start.Object;
  const auto *Data = dyn_cast_or_null<GlobalVariable>(globalOf(Id));
  if (!Id || Seen.Start.State != Scalar::Defined ||
      !(Objects[Id].Block || (Data && Data->hasDefinitiveInitializer())))
    return {};
  const Object *Based = Objects.objectOf(Seen.Start);
  if (!Based || !Objects[Based->Block].IsAlive)
    return {};
  const MutableArrayRef<Byte> Bytes = Objects[Based->Block].Bytes;
  const uint64_t At =
      Objects.offsetIn(*Based, Seen.Start).getLimitedValue(Bytes.size());
  Out.Steps += (Bytes.size() - At) / 64;
  return Bytes.slice(At, std::min<uint64_t>(Bytes.size() - At, Seen.MaxSize));
}

std::vector<Byte> Machine::snapshot(const View &Seen) {
  std::vector<Byte> Bytes = bytesOf(Seen).vec();
  for (Byte &Part : Bytes)
    if (Part.Object && Part.State == Scalar::Defined && isPrivate(Part.Object))
      Part.State = Scalar::Unknown;
  // 'initializes' has made poison of what the caller left there, but it says
  // nothing of outside code.
  if (const auto *Arg =
          dyn_cast_or_null<Argument>(Objects[Seen.Start.Object].Source);
      Arg && Arg->hasAttribute(Attribute::Initializes))
    for (Byte &Part : Bytes)
      if (Part.State == Scalar::Poison)
        Part.State = Scalar::Unknown;
  return Bytes;
}

static bool isOfAddress(const Byte &Part) {
  return Part.Object && Part.State == Scalar::Defined;
}

/// Appends the private objects that the addresses in \p Views lead to.
void Machine::followPointers(std::vector<View> &Views, ModRefInfo Rights) {
  Type *Pointer = PointerType::getUnqual(Top.getContext());
  const size_t Size = Layout.getPointerSize();
  DenseSet<uint32_t> Seen;
  for (size_t Next = 0; Next < Views.size(); ++Next) {
    const ArrayRef<Byte> Bytes =
        isRefSet(Views[Next].Rights) ? bytesOf(Views[Next]) : ArrayRef<Byte>();
    for (size_t At = 0; At + Size <= Bytes.size(); ++At) {
      if (!isOfAddress(Bytes[At]))
        continue;
      if (isPrivate(Bytes[At].Object) && Seen.insert(Bytes[At].Object).second)
        Views.push_back({"what byte " + utostr(At) + " of " + Views[Next].Name +
                             " points to",
                         Objects.decode(Bytes.slice(At, Size), Pointer)[0],
                         Rights});
      At += Size - 1;
    }
  }
}

/// One side may have one local where the other has several in turn. Both agree
/// on the latest name.
void Machine::capture(View Kept) {
  if (!isPrivate(Kept.Start.Object) || globalOf(Kept.Start.Object))
    return;
  erase_if(Captured, [&](const View &Known) {
    return Known.Start.Bits.getLimitedValue() ==
           Kept.Start.Bits.getLimitedValue();
  });
  Kept.Name += " of call " + utostr(Actions + 1);
  Captured.push_back(std::move(Kept));
}

void Machine::placeBlock(size_t Index) {
  const auto &[Source, Bytes] = Opts.Outside->Blocks[Index];
  const uint32_t Id = FirstBlock + Index;
  if (!Objects.allocateAt(Id, Bytes.size(), *Source))
    return;
  Objects[Id].Bytes = Bytes;
  if (!Source->returnDoesNotAlias())
    Shared.push_back(
        {"returned memory " + utostr(Index + 1), Objects.addressOf(Id)});
}

static bool isFamiliar(const CallBase &Call, const Function *Callee) {
  static const TargetLibraryInfoImpl Library{Triple()};
  LibFunc Known;
  // The optimizer merges equal calls that write nothing, even if they may
  // throw.
  return Call.isInlineAsm() || Call.hasFnAttr(Attribute::AllocKind) ||
         (Call.mayHaveSideEffects() && Call.onlyReadsMemory()) ||
         (Callee && !Callee->doesNotReturn() &&
          Library.getLibFunc(Callee->getName(), Known));
}

static bool limitsCapture(const CallBase &Call, unsigned Index) {
  // By name, since LLVM 21 has replaced the one by the other.
  return any_of(
      ArrayRef<StringRef>{"nocapture", "captures", "byval"},
      [&](StringRef Name) {
        const Attribute::AttrKind Kind = Attribute::getAttrKindFromName(Name);
        return Kind != Attribute::None && Call.paramHasAttr(Index, Kind);
      });
}

/// Gives \p Request the arguments and what the callee can read. Returns all
/// that it can get at.
std::vector<Machine::View> Machine::prepareCall(const CallBase &Call,
                                                MemoryEffects Does,
                                                Operands Ops, Effect &Request) {
  const ModRefInfo ToOthers = Does.getModRef(IRMemLocation::Other);
  std::vector<View> Views, Kept;
  for (auto [Index, Given] : enumerate(Ops)) {
    Datum Value = *Given;
    applyAttributes(Call.getAttributes().getParamAttrs(Index), Value);
    if (const Function *Callee = Call.getCalledFunction())
      applyAttributes(Callee->getAttributes().getParamAttrs(Index), Value);
    for (auto [Place, Lane] : enumerate(Value)) {
      if (!Lane.Object || Lane.State != Scalar::Defined)
        continue;
      View Seen{
          (Place ? "lane " + utostr(Place) + " of argument " : "argument ") +
              utostr(Index + 1),
          Lane, Does.getModRef(IRMemLocation::ArgMem)};
      if (Type *Ty = Call.getParamByValType(Index)) {
        Seen.MaxSize = Layout.getTypeAllocSize(Ty);
        Seen.Rights = ModRefInfo::Ref;
        (void)Objects.access(Value, Seen.MaxSize, Align(), ModRefInfo::Ref);
      } else if (Call.onlyReadsMemory(Index)) {
        Seen.Rights &= ModRefInfo::Ref;
      }
      if (Call.onlyWritesMemory(Index) ||
          Call.paramHasAttr(Index, Attribute::Initializes))
        Seen.Rights &= ModRefInfo::Mod;
      Views.push_back(Seen);
      // Such an address does not count, but what it points to does.
      if (limitsCapture(Call, Index)) {
        Lane.State = Scalar::Unknown;
        continue;
      }
      Kept.push_back(Seen);
      if (isPrivate(Lane.Object))
        Lane.Bits.setAllBits();
    }
    append_range(Request.Value, Value);
  }
  for (View Seen : concat<View>(Shared, Captured)) {
    const GlobalValue *Global = globalOf(Seen.Start.Object);
    Seen.Rights &= ToOthers;
    if (!Global || !Global->hasLocalLinkage() ||
        !Call.hasFnAttr(Attribute::NoCallback))
      Views.push_back(std::move(Seen));
  }
  const size_t Direct = Views.size();
  followPointers(Views, ToOthers);
  append_range(Kept, drop_begin(Views, Direct));
  if (!Does.onlyReadsMemory() && !Does.onlyAccessesArgPointees())
    for (View &Seen : Kept)
      capture(std::move(Seen));
  for (const View &Seen : Views)
    if (isRefSet(Seen.Rights))
      Request.Memory[Seen.Name] = snapshot(Seen);
  return Views;
}

static bool readsUndef(const Effect &Request) {
  return any_of(Request.Value,
                [](const Scalar &Lane) {
                  return Lane.State == Scalar::Unknown && !Lane.Object;
                }) ||
         any_of(make_second_range(Request.Memory), [](ArrayRef<Byte> Bytes) {
           return any_of(Bytes, [](const Byte &Part) {
             return Part.State == Scalar::Unknown;
           });
         });
}

static std::vector<Byte> pickBytes(ValuePicker &Values, size_t Count) {
  const APInt Bits = Values.anyValue(8 * Count);
  std::vector<Byte> Bytes(Count);
  for (auto [At, Part] : enumerate(Bytes))
    Part.Bits = Bits.extractBitsAsZExtValue(8, 8 * At);
  return Bytes;
}

void Machine::pickReply(OutsideWorld::Reply &Made, ArrayRef<View> Views) {
  OutsideWorld &World = *Opts.Outside;
  const CallBase &Call = *Made.Site;
  for (const View &Seen : Views) {
    const ArrayRef<Byte> Bytes =
        isModSet(Seen.Rights) ? bytesOf(Seen) : ArrayRef<Byte>();
    if (Bytes.empty() ||
        (Bytes[0].State == Scalar::Defined && World.Values.below(3) == 0))
      continue;
    std::vector<Byte> &Written = Made.Written[Seen.Name] =
        pickBytes(World.Values, Bytes.size());
    // Random bits in place of an address would only end the run.
    for (auto [New, Old] : zip_equal(Written, Bytes))
      if (isOfAddress(Old))
        New.State = Scalar::Unknown;
  }
  if (Call.getType()->isVoidTy())
    return;
  const auto Lanes = laneTypes(Call.getType(), Layout);
  std::deque<APInt> &Wanted = World.Wanted[calleeName(Call)];
  for (const LaneType &Lane : *Lanes) {
    Scalar &Part = Made.Result.emplace_back(Scalar{APInt(Lane.Width, 0)});
    if (!Lane.Ty->isPointerTy() && Wanted.empty()) {
      Part.Bits = World.Values.anyValue(Lane.Width);
    } else if (!Lane.Ty->isPointerTy()) {
      Part.Bits = Wanted.front().zextOrTrunc(Lane.Width);
      Wanted.pop_front();
    } else if (World.Blocks.size() == OutsideWorld::MaxBlocks) {
      Out.stop(Outcome::GaveUp, "it gets too many pointers from outside code");
    } else if (Call.isReturnNonNull() || World.Values.below(8)) {
      const uint64_t Size = std::clamp(Call.getRetDereferenceableBytes(),
                                       ReturnedBytes, Objects.maxSize());
      World.Blocks.push_back({&Call, pickBytes(World.Values, Size)});
      placeBlock(World.Blocks.size() - 1);
      Part = Objects.addressOf(FirstBlock + World.Blocks.size() - 1);
    }
  }
}

Datum Machine::callOutside(const CallBase &Call, const Function *Callee,
                           const Datum *Target, Operands Ops) {
  OutsideWorld &World = *Opts.Outside;
  if (!Call.getType()->isVoidTy() && !laneTypes(Call.getType(), Layout))
    return Out.unsupported("a result of this type");
  if (Actions == MaxOutsideCalls || World.Queries.size() > MaxOutsideCalls)
    return Out.stop(Outcome::GaveUp, "it calls outside code too often");
  const std::string Name =
      Callee ? "'" + Callee->getName().str() + "'"
      : Target
          ? "the code at " + show(Target->front())
          : "the assembly '" +
                StringRef(
                    cast<InlineAsm>(Call.getCalledOperand())->getAsmString())
                    .str() +
                "'";
  if (isFamiliar(Call, Callee))
    World.Familiar = Name;
  MemoryEffects Does = Call.getMemoryEffects();
  // What a caller has promised holds of all that it calls.
  if (any_of(Running,
             [](const auto &Frame) { return Frame.first->onlyReadsMemory(); }))
    Does &= MemoryEffects::readOnly() | MemoryEffects::argMemOnly();
  const ModRefInfo ToHidden = Does.getModRef(IRMemLocation::InaccessibleMem);
  OutsideWorld::Reply Own{
      {"calls " + Name}, &Call, isRefSet(ToHidden) ? Age : 0};
  const std::vector<View> Views = prepareCall(Call, Does, Ops, Own.Request);
  if (!Out.isRunning())
    return {};

  const bool IsAction = Call.mayHaveSideEffects() || Call.doesNotReturn();
  auto IsAlike = [&](const OutsideWorld::Reply &Known) {
    return Known.Request.What == Own.Request.What &&
           areSameType(Known.Site->getType(), Call.getType());
  };
  std::deque<OutsideWorld::Reply> &Replies =
      IsAction ? World.Actions : World.Queries;
  size_t Index = Actions;
  if (IsAction) {
    Out.Effects.push_back(std::move(Own.Request));
    Own.Request = {"calls " + Name};
    ++Actions;
    Age += isModSet(ToHidden);
    if (!Call.willReturn() && !isFamiliar(Call, Callee))
      World.MayExit = Index;
    // Where the sides have parted, their effects already differ.
    if (World.Exit == Index ||
        (Index < Replies.size() && !IsAlike(Replies[Index])))
      return Out.stop(Outcome::Trapped,
                      "its call of " + Name + " does not return");
  } else {
    Out.Steps += Replies.size() / 8;
    Index = find_if(Replies,
                    [&](const OutsideWorld::Reply &Known) {
                      return IsAlike(Known) && Known.Age == Own.Age &&
                             !findDifference(Known.Request, Own.Request);
                    }) -
            Replies.begin();
  }
  // Undef may or may not be what an earlier call has read.
  const bool IsOpen = !IsAction && !Opts.ChoiceSeed &&
                      any_of(Replies, IsAlike) && readsUndef(Own.Request);
  if (Index == Replies.size())
    pickReply(Replies.emplace_back(std::move(Own)), Views);

  const OutsideWorld::Reply &Given = Replies[Index];
  for (const View &Seen : Views) {
    const auto Written = Given.Written.find(Seen.Name);
    if (Written != Given.Written.end())
      for (auto [Old, New] : zip(bytesOf(Seen), Written->second))
        if (New.State == Scalar::Defined &&
            Objects[Objects[Seen.Start.Object].Block].IsWritable)
          Old = New;
  }
  Datum Result = Given.Result;
  for (Scalar &Lane : Result)
    if (IsOpen)
      Lane.State = Scalar::Unknown;
  for (auto [Place, Value] : enumerate(Ops))
    if (Call.paramHasAttr(Place, Attribute::Returned) &&
        Call.getArgOperand(Place)->getType() == Call.getType())
      Result = *Value;
  if (Call.doesNotReturn() && !(Callee && Callee->doesNotReturn()))
    return Out.stop(Outcome::Trapped, "it calls " + Name);
  if (!Out.isRunning())
    return {};
  applyAttributes(Call.getAttributes().getRetAttrs(), Result);
  if (Callee)
    applyAttributes(Callee->getAttributes().getRetAttrs(), Result);
  return Result;
}

/// Adds to the outputs the memory that is no parameter, and that the caller can
/// still get at.
void Machine::noteReachableMemory() {
  std::vector<View> Views = Shared;
  append_range(Views, Captured);
  for (auto [Place, Lane] : enumerate(Out.Result))
    if (Lane.Object >= FirstGlobal)
      Views.push_back(
          {"what result " + utostr(Place + 1) + " points to", Lane});
  followPointers(Views, ModRefInfo::ModRef);
  for (const View &Seen : Views)
    if (Seen.Start.Object >= FirstBlock ||
        (Seen.Start.Object >= FirstGlobal && isPrivate(Seen.Start.Object)))
      Out.Memory[Seen.Name] = snapshot(Seen);
}

} // namespace igef
