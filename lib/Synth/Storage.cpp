//===- Storage.cpp - Memory that holds signals ----------------------------===//

#include "Storage.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace igef {

/// Marks a bit that still has its first value.
constexpr Signal Unwritten(INT32_MAX, false);

Data Data::of(Address Lane) {
  // Whether a pointer is foreign is found again when it is loaded.
  Lane.IsForeign = Signal();
  Data Bytes{resize(Lane.Word, alignTo(Lane.Word.size(), 8))};
  for (size_t Byte = 0; Byte < Bytes.Word.size() / 8; ++Byte)
    append_range(Bytes.Tags, Lane.tag());
  return Bytes;
}

Address Data::asLane(Datapath &D, unsigned Width) const {
  Bits Lane = resize(Word, Width);
  const WordRef All = Tags;
  // The bytes of one address have one tag. Any other mix points nowhere.
  const bool IsOneAddress =
      All.drop_front(std::min<size_t>(All.size(), Address::TagBits)) ==
      All.drop_back(std::min<size_t>(All.size(), Address::TagBits));
  if (IsOneAddress)
    append_range(Lane, All.take_front(Address::TagBits));
  Address Result(Lane, Width);
  if (!IsOneAddress)
    Result.IsScrambled = anyOf(D, All);
  return Result;
}

unsigned Storage::create(Object New) {
  Objects.push_back(std::move(New));
  return Objects.size() - 1;
}

void Storage::setInitial(unsigned Id, Data Image) {
  Objects[Id].Initial = std::move(Image.Word);
  if (Image.Tags.empty())
    return;
  const unsigned Tags = create({false, 0, std::move(Image.Tags)});
  Objects[Id].Tags = Tags;
}

Progression Storage::progressionOf(const Bits &Offset) const {
  auto Found = Progressions.find(Offset);
  return Found == Progressions.end() ? Progression(D, Offset) : Found->second;
}

Address Storage::advance(Address Pointer, std::vector<Addend> Steps) {
  const Bits Start = Pointer.Word;
  Steps.push_back(Addend::plus(Number::modular(Start)));
  Pointer.Word = D.sum(Steps, Start.size());
  if (!constantValue(Pointer.Word)) {
    Progression Offsets = progressionOf(Start);
    for (const Addend &Step : drop_end(Steps))
      Offsets.add(D, Step);
    Progressions.try_emplace(Pointer.Word, std::move(Offsets));
  }
  return Pointer;
}

void Storage::release(Contents &Now, const Address &Pointer) const {
  const unsigned Id = constantValue(Pointer.Object)->getZExtValue();
  Now.erase(Id);
  Now.erase(Objects[Id].Tags);
}

bool Storage::mayBeSet(WordRef Signals) {
  const Signal Any = anyOf(D, Signals);
  if (Any.isZero())
    return false;
  Bits Given = Conditions;
  Given.push_back(Any);
  return Guards.isPossible(Given);
}

Signal Storage::read(const Bits *Written, unsigned Id, uint64_t Bit) {
  if (Written && Bit < Written->size() && (*Written)[Bit] != Unwritten)
    return (*Written)[Bit];
  while (Objects[Id].IsArgument &&
         Objects[Id].Initial.size() < alignTo(Bit + 1, 8))
    Objects[Id].Initial.push_back(D.Gates.createInput());
  return Bit < Objects[Id].Initial.size() ? Objects[Id].Initial[Bit] : Signal();
}

static const Bits *writtenTo(const Contents &Now, unsigned Id) {
  auto Found = Now.find(Id);
  return Found == Now.end() ? nullptr : Found->second.get();
}

/// Calls \p Visit with each value up to \p Most that \p Word can have, in
/// rising order. The bits that pick it are then at the end of \p Conditions.
static void forEachValue(WordRef Word, uint64_t High, uint64_t Most,
                         Bits &Conditions, function_ref<void(uint64_t)> Visit) {
  if (Word.empty())
    return Visit(High);
  const Signal Top = Word.back();
  const uint64_t Raised = High | uint64_t(1) << (Word.size() - 1);
  // A value above the most is undefined behaviour, so its bit need not be read.
  const bool CanRaise =
      !Top.isZero() && Raised <= Most && !is_contained(Conditions, ~Top);
  const bool CanStay = !Top.isOne() && !is_contained(Conditions, Top);
  for (bool Raises : {false, true}) {
    if (!(Raises ? CanRaise : CanStay))
      continue;
    if (CanRaise && CanStay)
      Conditions.push_back(Top.invertedIf(!Raises));
    forEachValue(Word.drop_back(), Raises ? Raised : High, Most, Conditions,
                 Visit);
    if (CanRaise && CanStay)
      Conditions.pop_back();
  }
}

bool Storage::mayPointAt(const Address &Pointer, const Target &Place) {
  Bits Given = Conditions;
  append_range(Given, Place.Conditions);
  for (auto [Bit, S] : enumerate(WordRef(Pointer.Word).take_front(64)))
    Given.push_back(S.invertedIf(!(Place.Offset >> Bit & 1)));
  return Members.isPossible(Given);
}

bool Storage::mayHoldAddress(const Contents &Now, const Target &Place,
                             uint64_t Bytes) {
  return any_of(pick(Now, tagsOf(Place), 0, Address::TagBits * Bytes),
                [](Signal S) { return !S.isZero(); });
}

/// The bits of an offset also allow places between the elements of an array.
/// Those would mix its addresses with its other members.
void Storage::keepMembersApart(const Contents &Now, const Address &Pointer,
                               uint64_t Bytes, std::vector<Target> &Targets) {
  const Progression Offsets = progressionOf(Pointer.Word);
  erase_if(Targets, [&](const Target &T) {
    return Objects[T.Id].Tags && !Offsets.mayContain(T.Offset);
  });
  if (any_of(Targets, [&](const Target &T) {
        return Objects[T.Id].Tags && mayHoldAddress(Now, T, Bytes);
      }))
    erase_if(Targets, [&](const Target &T) {
      return Objects[T.Id].Tags && !mayPointAt(Pointer, T);
    });
}

Expected<std::vector<Storage::Target>>
Storage::targetsOf(const Contents &Now, const Address &Pointer, uint64_t Bytes,
                   bool Writes) {
  if (mayBeSet(Pointer.IsForeign))
    return makeAddressError(
        "this pointer is made from input bits or a fixed address, and a "
        "circuit has no memory there; pass the data itself as an argument");
  // Low zeros would hide the sum whose range is known.
  const WordRef Offset = WordRef(Pointer.Word).take_front(64);
  WordRef Steps = Offset.drop_while([](Signal S) { return S.isZero(); });
  const unsigned Zeros = Offset.size() - Steps.size();
  while (!Steps.empty() && Steps.back().isZero())
    Steps = Steps.drop_back();
  const uint64_t Furthest =
      Steps.empty()
          ? 0
          : SaturatingMultiply(D.rangeOf({Steps}).Most.getLimitedValue(),
                               uint64_t(1) << Zeros);

  std::vector<Target> Targets;
  Bits Picks;
  bool IsEndless = false;
  StringRef Missed;
  forEachValue(Pointer.Object, 0, Objects.size() - 1, Picks, [&](uint64_t Id) {
    const Object &Whole = Objects[Id];
    uint64_t Last = std::min(Furthest, MaxBytes);
    // A port must not grow for what the guards rule out.
    if (Whole.Size == MaxBytes && Whole.IsArgument &&
        8 * (Last + Bytes) >
            (Writes ? Whole.WrittenBits : Whole.Initial.size())) {
      Bits Given = Conditions;
      append_range(Given, Picks);
      if (!Guards.isPossible(Given))
        return;
      Last = std::min(Last, Guards.most(Offset, Given));
      IsEndless |= Last + Bytes > MaxBytes;
    }
    const size_t Before = Targets.size();
    if (Bytes <= Whole.Size && !IsEndless && Targets.size() < MaxBytes)
      forEachValue(
          Offset, 0, std::min(Last, Whole.Size - Bytes), Picks,
          [&](uint64_t At) { Targets.push_back({unsigned(Id), At, Picks}); });
    if (Targets.size() == Before && !Whole.Parameter.empty())
      Missed = Whole.Parameter;
    if (WatchesBounds && Id != 0 && Whole.Size < MaxBytes &&
        SaturatingAdd(Furthest, Bytes) > Whole.Size) {
      Bits Given = Conditions;
      append_range(Given, Picks);
      if (Bytes > Whole.Size
              ? Bounds.isPossible(Given)
              : Bounds.mayExceed(Offset, Whole.Size - Bytes, Given))
        Overruns.push_back({Whole.Parameter, Targets.size() == Before});
    }
  });
  if (IsEndless && Offset.back().isOne())
    return makeError("this lies below a pointer argument, whose port starts "
                     "where it points; pass a pointer to the first element");
  if (IsEndless)
    return makeError(
        "this may reach more than " + Twine(MaxBytes) +
        " bytes into a pointer argument, whose size is not known; bound the "
        "index with an 'if', or with a mask as in p[i & 15]");
  // A multiplexer takes far longer than a copy.
  Work += Targets.size() == 1 ? Bytes * 8 : Targets.size() * (256 + Bytes * 64);
  if (Targets.size() >= MaxBytes ||
      (Targets.size() > 1 && Targets.size() * Bytes * 8 > MaxGates))
    return makeError("this access has too many places to choose from; use a "
                     "smaller array, or raise --max-gates");
  if (Targets.size() > 1)
    keepMembersApart(Now, Pointer, Bytes, Targets);
  IsDeadEnd = Targets.empty() && !Conditions.empty();
  if (Targets.empty() && !Missed.empty())
    return makeError("this access is beyond the declared length of '" + Missed +
                     "'; declare it longer, or mend the index");
  if (Targets.empty())
    return makeError("this access is outside any array or variable; mend the "
                     "index or the pointer");
  return Targets;
}

Bits Storage::pick(const Contents &Now, ArrayRef<Target> Targets, size_t Level,
                   uint64_t NumBits) {
  const Target &First = Targets.front();
  if (Targets.size() == 1) {
    const Bits *Written = writtenTo(Now, First.Id);
    const uint64_t Begin = 8 * First.Offset;
    Bits Word;
    if (Written && Begin < Written->size())
      Word = WordRef(*Written).drop_front(Begin).take_front(NumBits);
    Word.resize(NumBits, Unwritten);
    for (auto [Bit, S] : enumerate(Word))
      if (S == Unwritten)
        S = read(nullptr, First.Id, Begin + Bit);
    return Word;
  }
  ArrayRef<Target> Low = Targets.take_while([&](const Target &T) {
    return T.Conditions[Level] == First.Conditions[Level];
  });
  Bits Word = pick(Now, Low, Level + 1, NumBits);
  if (Low.size() == Targets.size())
    return Word;
  return select(D, First.Conditions[Level], Word,
                pick(Now, Targets.drop_front(Low.size()), Level + 1, NumBits));
}

/// An object without tags gives the null object, which reads as zeros.
Storage::Target Storage::tagsOf(Target Place) const {
  Place.Id = Objects[Place.Id].Tags;
  Place.Offset *= Address::TagBits / 8;
  return Place;
}

Data Storage::pickData(const Contents &Now, std::vector<Target> Targets,
                       uint64_t Bytes) {
  Data Result{pick(Now, Targets, 0, 8 * Bytes)};
  if (none_of(Targets, [&](const Target &T) { return Objects[T.Id].Tags; }))
    return Result;
  for (Target &T : Targets)
    T = tagsOf(std::move(T));
  Result.Tags = pick(Now, Targets, 0, Address::TagBits * Bytes);
  Work += Targets.size() * Result.Tags.size();
  if (all_of(Result.Tags, [](Signal S) { return S.isZero(); }))
    Result.Tags.clear();
  return Result;
}

Expected<Data> Storage::load(const Contents &Now, const Address &Pointer,
                             uint64_t Bytes) {
  Expected<std::vector<Target>> Targets =
      targetsOf(Now, Pointer, Bytes, /*Writes=*/false);
  if (!Targets)
    return Targets.takeError();
  for (const Target &T : *Targets)
    if (!Objects[T.Id].NoRead.empty())
      return makeError(Objects[T.Id].NoRead);
  return pickData(Now, std::move(*Targets), Bytes);
}

void Storage::put(Contents &Now, const Target &Place, Signal IsHere,
                  WordRef Word) {
  std::shared_ptr<Bits> &Written = Now[Place.Id];
  if (Written.use_count() != 1) {
    Written = std::make_shared<Bits>(Written ? *Written : Bits());
    Work += Written->size() / 8;
  }
  const uint64_t Begin = 8 * Place.Offset, End = Begin + Word.size();
  Written->resize(std::max<size_t>(Written->size(), End), Unwritten);
  Objects[Place.Id].WrittenBits = std::max(Objects[Place.Id].WrittenBits, End);
  if (IsHere.isOne())
    copy(Word, Written->begin() + Begin);
  else
    for (auto [Bit, S] : zip_equal(seq(Begin, End), Word))
      (*Written)[Bit] =
          D.Gates.createMux(IsHere, S, read(Written.get(), Place.Id, Bit));
}

Error Storage::store(Contents &Now, const Address &Pointer, const Data &Value) {
  const uint64_t Bytes = Value.Word.size() / 8;
  Expected<std::vector<Target>> Targets =
      targetsOf(Now, Pointer, Bytes, /*Writes=*/true);
  if (!Targets)
    return Targets.takeError();
  for (const Target &T : *Targets) {
    if (!Objects[T.Id].NoWrite.empty())
      return makeError(Objects[T.Id].NoWrite);
    const Signal IsHere =
        Targets->size() == 1 ? Signal::constant(true) : allOf(D, T.Conditions);
    put(Now, T, IsHere, Value.Word);
    if (!Value.Tags.empty()) {
      const unsigned Tags =
          Objects[T.Id].Tags ? Objects[T.Id].Tags : create({false, 0});
      Objects[T.Id].Tags = Tags;
      Objects[T.Id].TaggedAt = D.Gates.origin();
    }
    if (Objects[T.Id].Tags) {
      put(Now, tagsOf(T), IsHere, resize(Value.Tags, Address::TagBits * Bytes));
      Work += Address::TagBits * Bytes;
    }
  }
  return Error::success();
}

Contents Storage::merge(Signal Select, const Contents &IfOne,
                        const Contents &IfZero) {
  Contents Result = IfOne;
  Result.insert(IfZero.begin(), IfZero.end());
  for (auto &[Id, Merged] : Result) {
    const Bits *One = writtenTo(IfOne, Id), *Zero = writtenTo(IfZero, Id);
    if (One == Zero)
      continue;
    auto Raw = [](const Bits *Word, size_t Bit) {
      return Word && Bit < Word->size() ? (*Word)[Bit] : Unwritten;
    };
    Bits Word(std::max(One ? One->size() : 0, Zero ? Zero->size() : 0));
    for (auto [Bit, S] : enumerate(Word))
      if (S = Raw(One, Bit); S != Raw(Zero, Bit)) {
        S = read(One, Id, Bit);
        S = D.Gates.createMux(Select, S, read(Zero, Id, Bit));
      }
    Work += Word.size() / 4;
    Merged = std::make_shared<Bits>(std::move(Word));
  }
  return Result;
}

bool Storage::isUntouched(const Contents &Now, unsigned Id,
                          uint64_t Byte) const {
  const Bits *Written = writtenTo(Now, Id);
  return 8 * Byte >= Objects[Id].Initial.size() &&
         (!Written || 8 * Byte >= Written->size() ||
          (*Written)[8 * Byte] == Unwritten);
}

Data Storage::finalValue(const Contents &Now, unsigned Id) {
  // A byte that is neither read nor written comes out as zero.
  Objects[Id].IsArgument = false;
  return pickData(Now, {{Id, 0, {}}}, Objects[Id].WrittenBits / 8);
}

} // namespace igef
