//===- Carries.cpp - Which signal is the carry of a sum -------------------===//
//
// A sum is read as a limb: two words and a bit, or whatever else stays below
// twice its range. Their bits become variables, and all logic that reads only
// those is evaluated on them. A signal that comes out as the top bit of the
// total is the carry, whatever its spelling.
//
//===----------------------------------------------------------------------===//

#include "Diagrams.h"
#include "igef/Datapath/Arithmetic.h"
#include "igef/Datapath/LimbChains.h"

#include "llvm/ADT/SetVector.h"

#include <set>

using namespace llvm;

namespace igef {

constexpr unsigned MaxLimbWidth = 128;
/// How many inner sums a limb may be spelled with.
constexpr unsigned MaxReadings = 8;
/// For each bit of a limb, so that a hash or a shift cannot run away.
constexpr size_t StepsPerBit = 600, GatesPerBit = 64;
/// A carry stands near its sum. Without this limit on the readers to each side,
/// an operand that all rounds of a hash share would take quadratic time.
constexpr size_t NearReaders = 12;

namespace {

/// What a sum adds up, modulo the size of the limb.
struct Reading {
  std::vector<Bits> Words;
  Bits Singles;
  APInt Constant;

  unsigned width() const { return Constant.getBitWidth(); }
  bool add(const Sum &S, bool Subtracts, const Carries &Named);
  bool carriesOneAtMost() const;
};

class CarryFinder {
public:
  CarryFinder(const Datapath &D, ArrayRef<Signal> Outputs);
  Carries run();

private:
  std::vector<Reading> readingsOf(const Sum &S) const;
  std::optional<Signal> valueOf(Signal S) const;
  void queueReaders(uint32_t Id);
  void assign(uint32_t Id, Signal Value);
  Bits evaluate(ArrayRef<Addend> Addends, unsigned Width,
                Diagrams &Functions) const;
  std::vector<uint32_t> evaluateReaders(Diagrams &Functions, unsigned Width);
  void declare(const Reading &Limb, function_ref<Signal()> Next);
  bool mayHaveCarry(unsigned Index, const Reading &Limb);
  bool match(unsigned Index, const Reading &Limb);

  const Datapath &D;
  Carries Named;
  BitVector IsLive;
  /// The gates that read each gate, and the sums by their first gate, with the
  /// latest in front.
  std::vector<SmallVector<uint32_t, 2>> Readers;
  /// Each carry, with the gates that are its aliases.
  DenseMap<uint32_t, SmallVector<uint32_t, 2>> Claimed;

  /// The first gate of the sum whose carry is looked for.
  uint32_t Current = 0;
  // For one reading: the diagram of each gate so far, and who reads those.
  DenseMap<uint32_t, Signal> Values;
  std::set<uint32_t> Waiting;
};

} // namespace

Signal Carries::operator()(Signal S) const {
  const auto Found = Aliases.find(S.gate());
  return Found == Aliases.end() ? S : Found->second.invertedIf(S.isInverted());
}

Bits Carries::operator()(ArrayRef<Signal> Word) const {
  Bits Result;
  for (Signal S : Word)
    Result.push_back((*this)(S));
  return Result;
}

/// The low bits of \p A, or of its negative, but for a carry in; nothing if it
/// is no plain row.
static std::optional<Bits> rowOf(const Addend &A, unsigned Width) {
  if (A.First.Word == Number::one().Word && !A.Second)
    return constantBits(A.Scale.abs().zextOrTrunc(Width));
  if (A.Second || !A.Scale.abs().isPowerOf2())
    return std::nullopt;
  Bits Row(A.Scale.countr_zero());
  append_range(Row, resize(A.First.Word, Width, A.First.IsSigned));
  Row.resize(Width);
  return Row;
}

bool Reading::add(const Sum &S, bool Subtracts, const Carries &Named) {
  for (const Addend &A : S.Addends) {
    std::optional<Bits> Row = rowOf(A, width());
    if (!Row)
      return false;
    Row = Named(*Row);
    if (A.Scale.isNegative() != Subtracts) {
      Row = invert(*Row);
      ++Constant;
    }
    if (const std::optional<APInt> Value = constantValue(*Row)) {
      Constant += *Value;
    } else if (const auto Step = asBitPlusConstant(*Row)) {
      Singles.push_back(Step->first);
      Constant += Step->second;
    } else {
      Words.push_back(std::move(*Row));
    }
  }
  return true;
}

bool Reading::carriesOneAtMost() const {
  APInt Most = Constant.zext(width() + 32) + Singles.size();
  for (const Bits &Word : Words)
    for (auto [Bit, S] : enumerate(Word))
      if (!S.isZero())
        Most += APInt::getOneBitSet(Most.getBitWidth(), Bit);
  return Most.isIntN(width() + 1);
}

CarryFinder::CarryFinder(const Datapath &D, ArrayRef<Signal> Outputs)
    : D(D), IsLive(D.Gates.gates().size()), Readers(IsLive.size()) {
  for (Signal S : Outputs)
    IsLive.set(S.gate());
  auto Read = [&](uint32_t Reader, Signal S) {
    IsLive.set(S.gate());
    if (auto &Known = Readers[S.gate()];
        !S.isConstant() && (Known.empty() || Known.back() != Reader))
      Known.push_back(Reader);
  };
  for (uint32_t Id = IsLive.size(); Id-- > 1;) {
    if (!IsLive[Id])
      continue;
    if (const Gate &G = D.Gates.gates()[Id]; G.isLogic()) {
      Read(Id, G.A);
      Read(Id, G.B);
    } else if (const std::optional<unsigned> Index = D.sumOf({Id, false})) {
      const Sum &S = D.sums()[*Index];
      IsLive.set(Id = S.FirstGate);
      forEachBit(S.Addends, [&](Signal Bit) { Read(Id, Bit); });
    }
  }
}

/// With more and more of its inner sums put in, as in (a + c) + b.
std::vector<Reading> CarryFinder::readingsOf(const Sum &S) const {
  // C adds narrow limbs as ints, and cuts the sum off afterwards.
  const unsigned Width = std::min<unsigned>(
      S.Width - S.isExact(),
      IsLive.find_last_in(S.FirstGate, S.FirstGate + S.Width) + 1 -
          S.FirstGate);
  std::vector<Reading> All = {{{}, {}, APInt(Width, 0)}};
  if (Width < MinLimbWidth || Width > MaxLimbWidth ||
      !All.front().add(S, /*Subtracts=*/false, Named))
    return {};
  for (size_t Next = 0; Next < All.size() && All.size() < MaxReadings; ++Next)
    for (size_t Index = 0; Index < All[Next].Words.size(); ++Index) {
      Reading Deeper = All[Next];
      const bool Subtracts = Deeper.Words[Index].front().isInverted();
      const Bits Word =
          Subtracts ? invert(Deeper.Words[Index]) : Deeper.Words[Index];
      const std::optional<unsigned> Inner = D.sumOf(Word.front());
      if (!Inner || D.sums()[*Inner].lowBits(Width) != Word)
        continue;
      Deeper.Words.erase(Deeper.Words.begin() + Index);
      Deeper.Constant -= Subtracts;
      if (Deeper.add(D.sums()[*Inner], Subtracts, Named) &&
          Deeper.Words.size() <= 2)
        All.push_back(std::move(Deeper));
    }

  // What looks like minus a bit may be a word of all ones, under a mask.
  std::vector<Reading> Fitting;
  for (const Reading &Plain : reverse(All)) {
    Fitting.push_back(Plain);
    for (size_t Index = 0;
         Plain.Words.size() < 2 && Index < Plain.Singles.size(); ++Index) {
      Reading &Masked = Fitting.emplace_back(Plain);
      Masked.Words.emplace_back(Width, ~Plain.Singles[Index]);
      Masked.Singles.erase(Masked.Singles.begin() + Index);
      ++Masked.Constant;
    }
  }
  erase_if(Fitting, [](const Reading &R) { return !R.carriesOneAtMost(); });
  return Fitting;
}

std::optional<Signal> CarryFinder::valueOf(Signal S) const {
  S = Named(S);
  if (S.isConstant())
    return S;
  const auto Found = Values.find(S.gate());
  if (Found == Values.end())
    return std::nullopt;
  return Found->second.invertedIf(S.isInverted());
}

void CarryFinder::queueReaders(uint32_t Id) {
  const ArrayRef<uint32_t> All = Readers[Id];
  const size_t Later = lower_bound(All, Current, std::greater()) - All.begin();
  for (uint32_t Reader : All.take_front(Later + NearReaders)
                             .drop_front(Later - std::min(Later, NearReaders)))
    Waiting.insert(Reader);
}

void CarryFinder::assign(uint32_t Id, Signal Value) {
  Values[Id] = Value;
  queueReaders(Id);
  if (const auto Found = Claimed.find(Id); Found != Claimed.end())
    for (uint32_t Alias : Found->second)
      queueReaders(Alias);
}

/// The low bits of the total, as far as they read only what has a value.
Bits CarryFinder::evaluate(ArrayRef<Addend> Addends, unsigned Width,
                           Diagrams &Functions) const {
  std::vector<Bits> Rows;
  for (const Addend &A : Addends) {
    Bits &Row = Rows.emplace_back();
    for (Signal Bit : rowOf(A, Width).value_or(Bits())) {
      const std::optional<Signal> Value = valueOf(Bit);
      if (!Value)
        break;
      Row.push_back(Value->invertedIf(A.Scale.isNegative()));
    }
    Width = Row.size();
    if (Width == 0)
      return {};
  }
  Bits Total(Width);
  for (auto [A, Row] : zip_equal(Addends, Rows))
    Total = Functions.add(Total, resize(Row, Width),
                          Signal::constant(A.Scale.isNegative()));
  return Total;
}

/// Gives a value to all that reads only what has one, and returns those gates.
std::vector<uint32_t> CarryFinder::evaluateReaders(Diagrams &Functions,
                                                   unsigned Width) {
  std::vector<uint32_t> Evaluated;
  while (!Waiting.empty() && Evaluated.size() < GatesPerBit * Width) {
    const uint32_t First = Waiting.extract(Waiting.begin()).value();
    Bits Own;
    const Gate &G = D.Gates.gates()[First];
    if (const Sum *S =
            G.isLogic() ? nullptr : &D.sums()[*D.sumOf({First, false})])
      Own = evaluate(S->Addends, S->Width, Functions);
    else if (valueOf(G.A) && valueOf(G.B))
      Own = {Functions.apply(G.Op, *valueOf(G.A), *valueOf(G.B))};
    if (Functions.isExhausted())
      break;
    for (auto [Bit, Value] : enumerate(Own))
      if (const uint32_t Id = First + Bit;
          !Values.contains(Id) && !Named.Aliases.contains(Id)) {
        assign(Id, Value);
        Evaluated.push_back(Id);
      }
  }
  return Evaluated;
}

/// Starts anew, with a value from \p Next for each bit of \p Limb.
void CarryFinder::declare(const Reading &Limb, function_ref<Signal()> Next) {
  Values.clear();
  Waiting.clear();
  // Column by column, which keeps the diagrams of sums and compares linear.
  auto Declare = [&](Signal Bit) {
    if (!valueOf(Bit))
      assign(Bit.gate(), Next());
  };
  for_each(Limb.Singles, Declare);
  for (unsigned Bit = 0; Bit < Limb.width(); ++Bit)
    for (const Bits &Word : Limb.Words)
      Declare(Word[Bit]);
}

/// Whether anything but sum \p Index and its inner sums reads only \p Limb. For
/// most sums nothing does, and a run on zeros shows that without any diagram.
bool CarryFinder::mayHaveCarry(unsigned Index, const Reading &Limb) {
  declare(Limb, [] { return Signal(); });
  Diagrams Constants(0);
  SmallSetVector<unsigned, MaxReadings> Own;
  Own.insert(Index);
  for (size_t Next = 0; Next < std::min<size_t>(Own.size(), MaxReadings);
       ++Next)
    for (const Addend &A : D.sums()[Own[Next]].Addends)
      if (const std::optional<unsigned> Inner = D.sourceOf(A.First.Word);
          Inner && A.First.Word.size() >= Limb.width())
        Own.insert(*Inner);
  return any_of(evaluateReaders(Constants, Limb.width()), [&](uint32_t Id) {
    const std::optional<unsigned> Source = D.sumOf({Id, false});
    return IsLive[Id] && !(Source && Own.contains(*Source));
  });
}

/// Whether it has found the carry of sum \p Index, read as \p Limb.
bool CarryFinder::match(unsigned Index, const Reading &Limb) {
  const Sum &S = D.sums()[Index];
  const unsigned Width = Limb.width();
  Diagrams Functions(StepsPerBit * Width);
  declare(Limb, [&] { return Functions.variable(); });

  std::vector<Addend> Exact = {{Limb.Constant.zext(Width + 1)}};
  for (const Bits &Word : Limb.Words)
    Exact.push_back(Addend::plus({Word}));
  for (Signal Bit : Limb.Singles)
    Exact.push_back(Addend::plus({{Bit}}));
  const Signal Carry = evaluate(Exact, Width + 1, Functions).back();
  if (Functions.isExhausted() || Carry.isConstant())
    return false;

  Bits Equal;
  std::vector<std::pair<Signal, Signal>> Aliases;
  for (uint32_t Id : evaluateReaders(Functions, Width)) {
    const Signal Own(Id, false), Value = Values[Id];
    const std::optional<unsigned> Source = D.sumOf(Own);
    if (!IsLive[Id] || Claimed.contains(Id) ||
        (Source == Index && Id < S.FirstGate + Width))
      continue;
    if (Value.gate() == Carry.gate())
      Equal.push_back(Own.invertedIf(Value != Carry));
    // Two carries that are added up never come together.
    else if (Value.isConstant() && Source && !Equal.empty() &&
             D.sumOf(Equal.back()) == Source)
      Aliases.emplace_back(Own, Value);
  }
  if (all_of(Equal, [&](Signal Bit) { return D.sumOf(Bit) == Index; }))
    return false;

  SmallVector<uint32_t, 2> &Others = Claimed[Equal.front().gate()];
  for (Signal Other : drop_begin(Equal)) {
    Aliases.emplace_back(Other, Equal.front());
    Others.push_back(Other.gate());
  }
  for (auto [Alias, Value] : Aliases)
    Named.Aliases[Alias.gate()] = Value.invertedIf(Alias.isInverted());
  Bits Result = S.lowBits(Width);
  Result.push_back(Equal.front());
  Named.LimbOfSum[Index] = Named.Limbs->size();
  Named.Limbs->push_back(
      {std::move(Result), std::move(Exact), std::move(Aliases)});
  return true;
}

Carries CarryFinder::run() {
  for (auto [Index, S] : enumerate(D.sums())) {
    Current = S.FirstGate;
    if (IsLive[Current])
      for (const Reading &Limb : readingsOf(S))
        if (mayHaveCarry(Index, Limb) && match(Index, Limb))
          break;
  }
  return std::move(Named);
}

Carries findCarries(const Datapath &D, ArrayRef<Signal> Outputs) {
  return CarryFinder(D, Outputs).run();
}

} // namespace igef
