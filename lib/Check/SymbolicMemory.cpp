//===- SymbolicMemory.cpp - Memory that holds formulas --------------------===//

#include "SymbolicMemory.h"

using namespace llvm;

namespace igef {

/// An address below this that is in no object comes from the null pointer.
constexpr unsigned NullPageBits = 12;

unsigned SymbolicMemory::create(Object New) {
  Objects.push_back(std::move(New));
  return Objects.size() - 1;
}

const SymbolicBytes &SymbolicMemory::contents(const MemoryState &Now,
                                              unsigned Id) const {
  auto Found = Now.find(Id);
  return Found == Now.end() ? Objects[Id].Initial : *Found->second;
}

SymbolicByte SymbolicMemory::choose(Lit Select, const SymbolicByte &IfTrue,
                                    const SymbolicByte &IfFalse) {
  if (Select <= True)
    return Select == True ? IfTrue : IfFalse;
  return {Meaning.choose(Select, IfTrue.Value, IfFalse.Value),
          F.choose(Select, IfTrue.IsAbsent, IfFalse.IsAbsent)};
}

MemoryState SymbolicMemory::choose(Lit Select, const MemoryState &IfTrue,
                                   const MemoryState &IfFalse) {
  MemoryState Result = IfTrue;
  Result.insert(IfFalse.begin(), IfFalse.end());
  for (auto &[Id, Merged] : Result) {
    const SymbolicBytes &One = contents(IfTrue, Id),
                        &Other = contents(IfFalse, Id);
    if (&One == &Other)
      continue;
    Merged = std::make_shared<SymbolicBytes>();
    for (auto [A, B] : zip_equal(One, Other))
      Merged->push_back(choose(Select, A, B));
  }
  return Result;
}

void SymbolicMemory::checkPointer(const Symbol &Pointer, AccessFaults &Faults) {
  const Lit Nowhere =
                negate(F.any(to_vector(make_second_range(Pointer.Objects)))),
            IsFar =
                Nowhere == False
                    ? False
                    : F.any(ArrayRef(Pointer.Bits).drop_front(NullPageBits));
  Faults.Undefined =
      F.any({Faults.Undefined, Pointer.Poison, F.both(Nowhere, negate(IsFar))});
  Faults.Unknown = F.either(Faults.Unknown, F.both(Nowhere, IsFar));
}

std::optional<SymbolicMemory::Reach>
SymbolicMemory::reach(const Symbol &Pointer, unsigned Id, Lit When,
                      uint64_t Size, AccessFaults &Faults) {
  const uint64_t Whole = Objects[Id].Initial.size(), Last = Whole - Size;
  const Lit IsBeyond =
      Size > Whole
          ? True
          : Reference(F).less(literalsOf(APInt(Pointer.Bits.size(), Last)),
                              Pointer.Bits, false);
  Lit &Fault = Objects[Id].IsWhole ? Faults.Undefined : Faults.Unknown;
  Fault = F.either(Fault, F.both(When, IsBeyond));
  if (IsBeyond == True)
    return std::nullopt;
  return Reach{ArrayRef(Pointer.Bits).take_front(bit_width(Last)), Last};
}

/// The bytes at the place whose low bits are \p Offset and whose others are
/// \p High. Empty if that is always beyond \p Last.
SymbolicBytes SymbolicMemory::pick(const SymbolicBytes &From,
                                   ArrayRef<Lit> Offset, uint64_t High,
                                   uint64_t Last, uint64_t Size) {
  if (High > Last || F.isFull())
    return {};
  if (Offset.empty())
    return ArrayRef(From).slice(High, Size);
  const Lit Top = Offset.back();
  Offset = Offset.drop_back();
  SymbolicBytes Low, Raised;
  if (Top != True)
    Low = pick(From, Offset, High, Last, Size);
  if (Top != False)
    Raised =
        pick(From, Offset, High | uint64_t(1) << Offset.size(), Last, Size);
  for (auto [Zero, One] : zip(Low, Raised))
    Zero = choose(Top, One, Zero);
  return Low.empty() ? Raised : Low;
}

Symbols SymbolicMemory::read(const MemoryState &Now, const Symbol &Pointer,
                             uint64_t Size, AccessFaults &Faults) {
  checkPointer(Pointer, Faults);
  SymbolicBytes Found;
  for (auto [Id, When] : Pointer.Objects) {
    const std::optional<Reach> Places = reach(Pointer, Id, When, Size, Faults);
    SymbolicBytes Here =
        Places ? pick(contents(Now, Id), Places->first, 0, Places->second, Size)
               : SymbolicBytes();
    for (auto [Other, Own] : zip(Found, Here))
      Other = choose(When, Own, Other);
    if (Found.empty())
      Found = std::move(Here);
  }
  Symbols Bytes(Size, {Lits(8)});
  for (auto [Byte, Stored] : zip(Bytes, Found)) {
    Byte = std::move(Stored.Value);
    Faults.Unknown = F.either(Faults.Unknown, Stored.IsAbsent);
  }
  return Bytes;
}

/// Calls \p Visit with each place up to \p Last that \p Offset may name, and
/// the condition that it does.
static void forEachPlace(Formula &F, ArrayRef<Lit> Offset, uint64_t High,
                         uint64_t Last, Lit When,
                         function_ref<void(uint64_t, Lit)> Visit) {
  if (High > Last || When == False || F.isFull())
    return;
  if (Offset.empty())
    return Visit(High, When);
  const Lit Top = Offset.back();
  Offset = Offset.drop_back();
  forEachPlace(F, Offset, High, Last, F.both(When, negate(Top)), Visit);
  forEachPlace(F, Offset, High | uint64_t(1) << Offset.size(), Last,
               F.both(When, Top), Visit);
}

void SymbolicMemory::write(MemoryState &Now, const Symbol &Pointer,
                           ArrayRef<Symbol> Bytes, AccessFaults &Faults) {
  checkPointer(Pointer, Faults);
  for (auto [Id, When] : Pointer.Objects) {
    const Object &Target = Objects[Id];
    if (!Target.IsWritable)
      Faults.Undefined = F.either(Faults.Undefined, When);
    const std::optional<Reach> Places =
        reach(Pointer, Id, When, Bytes.size(), Faults);
    if (!Places || !Target.IsWritable)
      continue;
    if (auto Own = Now.find(Id);
        Own == Now.end() || Own->second.use_count() > 1) {
      auto Copy = std::make_shared<SymbolicBytes>(contents(Now, Id));
      Now[Id] = std::move(Copy);
    }
    MutableArrayRef<SymbolicByte> All = *Now[Id];
    forEachPlace(F, Places->first, 0, Places->second, When,
                 [&](uint64_t At, Lit IsHere) {
                   for (auto [Old, New] : zip(All.drop_front(At), Bytes)) {
                     if (!Target.IsParameter)
                       Faults.Unknown = F.either(Faults.Unknown,
                                                 F.both(IsHere, Old.IsAbsent));
                     Old = choose(IsHere, {New}, Old);
                   }
                 });
  }
}

} // namespace igef
