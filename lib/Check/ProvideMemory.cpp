//===- ProvideMemory.cpp - The memory that a run starts with --------------===//

#include "Machine.h"
#include "llvm/Support/SwapByteOrder.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace igef {

uint32_t Machine::objectOfGlobal(StringRef Name) const {
  return FirstGlobal +
         (lower_bound(Opts.GlobalNames, Name) - Opts.GlobalNames.begin());
}

/// The numbers of a table, if they lie in the target's memory as they do in
/// ours. Otherwise it is empty.
static StringRef rawTable(const Constant *Initializer,
                          const DataLayout &Layout) {
  if (isa<ConstantStruct>(Initializer) && Initializer->getNumOperands() == 1)
    return rawTable(Initializer->getAggregateElement(0U), Layout);
  const auto *Table = dyn_cast<ConstantDataArray>(Initializer);
  return Table && Layout.isBigEndian() == sys::IsBigEndianHost
             ? Table->getRawDataValues()
             : "";
}

/// A global that is no parameter gets its memory when it is first touched.
void Machine::provideGlobal(uint32_t Id) {
  if (Id < FirstGlobal || Id - FirstGlobal >= Opts.GlobalNames.size())
    return;
  const GlobalVariable *Global =
      Top.getParent()->getNamedGlobal(Opts.GlobalNames[Id - FirstGlobal]);
  if (!Global || !(Opts.IsCircuit ? Global->hasInitializer()
                                  : Global->hasDefinitiveInitializer())) {
    Out.stop(Outcome::GaveUp, "it reads memory that is defined elsewhere");
    return;
  }
  Type *Ty = Global->getValueType();
  if (!Objects.allocateAt(Id, Layout.getTypeAllocSize(Ty), *Global))
    return;
  Objects[Id].IsWritable = !Global->isConstant();
  // Each run makes its tables again, so that has to be quick.
  if (const StringRef Raw = rawTable(Global->getInitializer(), Layout);
      Raw.size() == Objects[Id].Bytes.size())
    copy(Raw.bytes(), Objects[Id].Bytes.begin());
  else if (const Datum Value = ofConstant(Global->getInitializer());
           Out.isRunning())
    Objects.encode(Objects[Id].Bytes, Ty, Value);
}

/// A huge global has the bytes of its input in random places. Random bits would
/// be of no use as addresses, so those are the initializer's.
void Machine::completeGlobal(const GlobalVariable &Global,
                             std::vector<Byte> &Bytes) {
  Type *Ty = Global.getValueType();
  const uint64_t Given = Bytes.size(), Size = Layout.getTypeAllocSize(Ty);
  if (Size >= Objects.maxSize()) {
    Out.stop(Outcome::GaveUp, "it needs too much memory");
    return;
  }
  Bytes.resize(std::max(Given, Size));
  if (Given < Size) {
    const auto Input = map_range(ArrayRef(Bytes).take_front(Given),
                                 [](Byte B) { return B.Bits; });
    std::minstd_rand Pick(xxh3_64bits(to_vector(Input)));
    for (Byte &Further : drop_begin(Bytes, Given))
      Further = Bytes[Pick() % Given];
  }
  Out.Steps += (Bytes.size() - Given) / 64;
  if (!Global.hasInitializer() || !Global.getInitializer()->needsRelocation())
    return;
  std::vector<Byte> Initial(Size);
  if (const Datum Value = ofConstant(Global.getInitializer()); Out.isRunning())
    Objects.encode(Initial, Ty, Value);
  for (auto [Own, First] : zip(Bytes, Initial))
    if (First.Object)
      Own = First;
}

/// \p Ids has the object of each parameter.
void Machine::placeMemory(const Signature &Parameters,
                          const InputVector &Inputs, ArrayRef<uint32_t> Ids) {
  const bool Overlaps =
      any_of(Inputs, [](const InputValue &Input) { return Input.Alias; });
  // Those that own their bytes go first.
  for (bool IsAlias : {false, true})
    for (auto [Index, P, Input, Id] : enumerate(Parameters, Inputs, Ids)) {
      if (!P.IsMemory || Input.Alias.has_value() != IsAlias)
        continue;
      const Argument *Arg =
          Index < Top.arg_size() ? Top.getArg(Index) : nullptr;
      const GlobalVariable *Global =
          Arg ? nullptr : Top.getParent()->getNamedGlobal(P.globalName());
      Object &Own = Objects[Id];
      Own.Block = IsAlias ? Ids[Input.Alias->first] : Id;
      Own.Start = IsAlias ? Input.Alias->second : 0;
      Own.Source = Arg ? cast<Value>(Arg) : Global;
      Own.Rights = Arg ? rightsThrough(*Arg) : ModRefInfo::ModRef;
      Own.IsWritable = !Global || !Global->isConstant();

      // A global cannot grow to make room for what points into it.
      std::vector<Byte> &Bytes = Objects[Own.Block].Bytes;
      if (!IsAlias || Own.Block < FirstGlobal)
        for (uint64_t At = Bytes.size() - Own.Start; At < P.Width / 8; ++At)
          Bytes.push_back(
              {uint8_t(Input.Bits.extractBitsAsZExtValue(8, 8 * At)),
               Input.isPoison(At) || (Arg && !Opts.IsCircuit && !Overlaps &&
                                      initializes(*Arg, At))
                   ? Scalar::Poison
                   : Scalar::Defined});
      Out.Steps += P.Width / 128;
      if (const std::optional<Footprint> &Offer = Input.Offer) {
        Bytes.resize(std::min<uint64_t>(Bytes.size(), Offer->End));
        Own.Begin = Offer->Begin;
        Own.Skew = Offer->Alignment;
        Own.IsWritable &= Offer->IsWritten;
      }
    }
  for (uint32_t Id : Ids.drop_front(Top.arg_size()))
    if (const auto *Global = cast_or_null<GlobalVariable>(Objects[Id].Source))
      completeGlobal(*Global, Objects[Id].Bytes);
}

} // namespace igef
