//===- Storage.cpp - Memory that holds signals ----------------------------===//

#include "Storage.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace igef {

/// Marks a bit that still has its first value.
constexpr Signal Unwritten(INT32_MAX, false);

unsigned Storage::create(Object New) {
  Objects.push_back(std::move(New));
  return Objects.size() - 1;
}

Bits Storage::addressOf(unsigned Id) const {
  return resize(constantBits(APInt(64, uint64_t(Id) << OffsetBits)),
                PointerBits);
}

Bits Storage::advance(WordRef Pointer, std::vector<Addend> Steps) {
  Steps.push_back(
      Addend::plus(Number::modular(Pointer.take_front(OffsetBits))));
  Bits Result = D.sum(std::move(Steps), OffsetBits);
  append_range(Result, Pointer.drop_front(OffsetBits));
  return Result;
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

Expected<std::vector<Storage::Target>>
Storage::targetsOf(WordRef Pointer, uint64_t Bytes, bool Writes) {
  // Low zeros would hide the sum whose range is known.
  const WordRef Offset = Pointer.take_front(OffsetBits);
  WordRef Steps = Offset.drop_while([](Signal S) { return S.isZero(); });
  const unsigned Zeros = Offset.size() - Steps.size();
  while (!Steps.empty() && Steps.back().isZero())
    Steps = Steps.drop_back();
  const uint64_t Furthest =
      Steps.empty() ? 0 : D.rangeOf({Steps}).Most.getLimitedValue() << Zeros;

  std::vector<Target> Targets;
  Bits Picks;
  bool IsEndless = false;
  forEachValue(Pointer.drop_front(OffsetBits), 0, Objects.size() - 1, Picks,
               [&](uint64_t Id) {
                 const Object &Whole = Objects[Id];
                 uint64_t Last = Furthest;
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
                 if (Bytes <= Whole.Size && !IsEndless &&
                     Targets.size() < MaxBytes)
                   forEachValue(Offset, 0, std::min(Last, Whole.Size - Bytes),
                                Picks, [&](uint64_t At) {
                                  Targets.push_back({unsigned(Id), At, Picks});
                                });
               });
  if (IsEndless)
    return makeError(
        "this may reach more than " + Twine(MaxBytes) +
        " bytes into a pointer argument, whose size is not known; bound the "
        "index with an 'if', or with a mask as in p[i & 15]");
  Work += Targets.size() * Bytes * 8;
  if (Targets.size() >= MaxBytes ||
      (Targets.size() > 1 && Targets.size() * Bytes * 8 > MaxGates))
    return makeError("this access has too many places to choose from; use a "
                     "smaller array, or raise --max-gates");
  IsDeadEnd = Targets.empty() && !Conditions.empty();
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
    Bits Word;
    for (uint64_t Bit = 0; Bit < NumBits; ++Bit)
      Word.push_back(read(Written, First.Id, 8 * First.Offset + Bit));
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

Expected<Bits> Storage::load(const Contents &Now, WordRef Pointer,
                             uint64_t NumBits) {
  Expected<std::vector<Target>> Targets =
      targetsOf(Pointer, divideCeil(NumBits, 8), /*Writes=*/false);
  if (!Targets)
    return Targets.takeError();
  for (const Target &T : *Targets)
    if (!Objects[T.Id].NoRead.empty())
      return makeError(Objects[T.Id].NoRead);
  return pick(Now, *Targets, 0, NumBits);
}

Error Storage::store(Contents &Now, WordRef Pointer, WordRef Value) {
  const Bits Bytes = resize(Value, alignTo(Value.size(), 8));
  Expected<std::vector<Target>> Targets =
      targetsOf(Pointer, Bytes.size() / 8, /*Writes=*/true);
  if (!Targets)
    return Targets.takeError();
  for (const Target &T : *Targets) {
    if (!Objects[T.Id].NoWrite.empty())
      return makeError(Objects[T.Id].NoWrite);
    std::shared_ptr<Bits> &Written = Now[T.Id];
    if (Written.use_count() != 1) {
      Written = std::make_shared<Bits>(Written ? *Written : Bits());
      Work += Written->size() / 8;
    }
    const uint64_t Begin = 8 * T.Offset, End = Begin + Bytes.size();
    Written->resize(std::max<size_t>(Written->size(), End), Unwritten);
    Objects[T.Id].WrittenBits = std::max(Objects[T.Id].WrittenBits, End);
    const Signal IsHere =
        Targets->size() == 1 ? Signal::constant(true) : allOf(D, T.Conditions);
    for (auto [Bit, S] : zip_equal(seq(Begin, End), Bytes))
      (*Written)[Bit] =
          IsHere.isOne()
              ? S
              : D.Gates.createMux(IsHere, S, read(Written.get(), T.Id, Bit));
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
    Work += Word.size() / 8;
    Merged = std::make_shared<Bits>(std::move(Word));
  }
  return Result;
}

Bits Storage::finalValue(const Contents &Now, unsigned Id) {
  // A byte that is neither read nor written comes out as zero.
  Objects[Id].IsArgument = false;
  return pick(Now, Target{Id, 0, {}}, 0, Objects[Id].WrittenBits);
}

} // namespace igef
