//===- Vectors.cpp - Inputs that are hard on an adder ---------------------===//

#include "Vectors.h"
#include "Literals.h"

using namespace llvm;

namespace igef {
namespace {

constexpr unsigned MaxExhaustiveBits = 16;
/// Up to this width every start and length of a carry chain is tried.
constexpr unsigned MaxUnsampledWidth = 64;
constexpr unsigned Rounds = MaxUnsampledWidth * (MaxUnsampledWidth + 1) / 2;
constexpr unsigned OddRounds = 256, MutantRounds = 8192;
constexpr size_t TriesPerLiteral = 16, MinLiteralRounds = 1024,
                 MaxLiteralRounds = 4096;

class Generator : ValuePicker {
public:
  Generator(const Signature &Parameters, uint64_t Seed,
            ArrayRef<APInt> Literals = {})
      : ValuePicker(Seed, Literals), Parameters(Parameters) {
    for (const Parameter &P : Parameters)
      Width = std::max(Width, P.Width);
  }

  InputVector randomValues() {
    return each([&](unsigned Bits) { return randomBits(Bits); });
  }

  InputVector edgeValues() {
    return each([&](unsigned Bits) { return edgeValue(Bits); });
  }

  /// Puts \p Literal into parameter \p Index, and any values into the others.
  InputVector withLiteral(const APInt &Literal, size_t Index) {
    InputVector Inputs = each([&](unsigned Bits) { return anyValue(Bits); });
    if (Index < Inputs.size())
      Inputs[Index].Bits = place(Literal, Parameters[Index].Width);
    return Inputs;
  }

  /// One of \p Seeds, with another value for one input, or with other overlaps.
  InputVector mutate(ArrayRef<InputVector> Seeds) {
    // The later ones have come further.
    const size_t First = below(Seeds.size());
    InputVector Inputs = Seeds[First + below(Seeds.size() - First)];
    if (below(2)) {
      const size_t Index = below(Inputs.size());
      Inputs[Index].Bits = anyValue(Parameters[Index].Width);
      return Inputs;
    }
    for (InputValue &Input : Inputs)
      Input = {std::move(Input.Bits)};
    return withAliases(std::move(Inputs));
  }

  /// The next run of bits for a carry to cross.
  void nextChain() {
    if (Width <= MaxUnsampledWidth) {
      if (++End > Width)
        End = (Begin = (Begin + 1) % Width) + 1;
      return;
    }
    // Half of the ends lie at the edge of a limb.
    auto Position = [&] {
      unsigned At = below(Width);
      return below(2) ? At
                      : std::min(Width - 1, At / 64 * 64 + (below(2) ? 63 : 0));
    };
    std::tie(Begin, End) = std::minmax<unsigned>({Position(), Position()});
    ++End;
  }

  /// Makes two inputs generate a carry, or a borrow, and pass it along the run.
  /// The bits around are zero or random.
  InputVector chain(bool Borrows, bool IsClean) {
    InputVector Inputs = each([&](unsigned Bits) {
      return IsClean ? APInt(Bits, 0) : randomBits(Bits);
    });
    // With just two, the order is fixed so that every chain is really met.
    size_t First = Inputs.size() > 2 ? below(Inputs.size()) : 0;
    size_t Second =
        (First + 1 + (Inputs.size() > 2 ? below(Inputs.size() - 1) : 0)) %
        Inputs.size();
    APInt &A = Inputs[First].Bits, &B = Inputs[Second].Bits;
    for (unsigned Bit = Begin; Bit < End; ++Bit) {
      bool InA = Bit == Begin || IsClean || Bit >= A.getBitWidth() || A[Bit]
                     ? !Borrows
                     : Borrows;
      if (Bit < B.getBitWidth())
        B.setBitVal(Bit, Bit == Begin || InA == Borrows);
      if (Bit < A.getBitWidth())
        A.setBitVal(Bit, InA);
    }
    return Inputs;
  }

  /// Points some pointers at the memory of another parameter, or into it.
  InputVector withAliases(InputVector Inputs) {
    SmallVector<unsigned> Shared;
    for (auto [Index, P] : enumerate(Parameters))
      if (P.MayAlias)
        Shared.push_back(Index);
    if (Shared.size() < 2)
      return Inputs;
    const unsigned Owner = Shared[below(Shared.size())],
                   Size = Parameters[Owner].Width / 8;
    for (unsigned Index : Shared) {
      if (Index == Owner || !Parameters[Index].globalName().empty() ||
          below(4) == 0)
        continue;
      // Mostly a few elements of some size away, since others are misaligned.
      const unsigned Distance =
          below(4) ? below(below(2) ? 4 : 18) << below(5) : below(Size);
      Inputs[Index].Alias = {Owner, Distance % Size};
    }
    return Inputs;
  }

  /// Spoils one input; false if none can be.
  bool spoil(InputVector &Inputs) {
    SmallVector<unsigned> Open;
    for (auto [Index, P] : enumerate(Parameters))
      if (P.PoisonParts)
        Open.push_back(Index);
    if (Open.empty())
      return false;
    const unsigned Index = Open[below(Open.size())];
    const Parameter &P = Parameters[Index];
    InputValue &Input = Inputs[Index];
    const unsigned How = P.IsMemory && P.globalName().empty() ? below(8) : 2;
    if (How == 0) {
      Input.IsNull = true;
    } else if (How == 1) {
      Input.Offer = {0, P.Width / 8, uint64_t(1) << below(4), true};
    } else {
      Input.Poison.resize(P.PoisonParts);
      Input.Poison.set(
          below(below(2) ? P.PoisonParts : std::min(P.PoisonParts, 16U)));
    }
    return true;
  }

private:
  InputVector each(function_ref<APInt(unsigned)> Make) {
    InputVector Inputs;
    for (const Parameter &P : Parameters)
      Inputs.push_back({Make(P.Width)});
    return Inputs;
  }

  const Signature &Parameters;
  unsigned Width = 1;
  unsigned Begin = 0;
  unsigned End = 0;
};

} // namespace

static uint64_t totalWidth(const Signature &Parameters) {
  uint64_t Total = 0;
  for (const Parameter &P : Parameters)
    Total += P.Width;
  return Total;
}

bool isExhaustive(const Signature &Parameters) {
  return totalWidth(Parameters) <= MaxExhaustiveBits &&
         count_if(Parameters, [](const Parameter &P) { return P.MayAlias; }) <
             2;
}

void forEachVector(const Signature &Parameters, uint64_t Seed,
                   function_ref<bool(const InputVector &)> Visit) {
  if (isExhaustive(Parameters)) {
    for (uint64_t Code = 0; Code >> totalWidth(Parameters) == 0; ++Code) {
      InputVector Inputs;
      // An odd factor mixes the order, for a caller that stops early.
      uint64_t Rest = Code * 0x9e37;
      for (const Parameter &P : Parameters) {
        Inputs.push_back({APInt(64, Rest).trunc(P.Width)});
        Rest >>= P.Width;
      }
      if (!Visit(Inputs))
        return;
    }
    return;
  }
  Generator Make(Parameters, Seed);
  for (unsigned Round = 0; Round < Rounds; ++Round) {
    Make.nextChain();
    if (!Visit(Make.edgeValues()) || !Visit(Make.chain(false, true)) ||
        !Visit(Make.chain(true, true)) ||
        !Visit(Make.chain(Round % 2, false)) ||
        !Visit(Make.withAliases(Make.randomValues())))
      return;
  }
}

void forEachLiteralVector(const Signature &Parameters, ArrayRef<APInt> Literals,
                          uint64_t Seed,
                          function_ref<bool(const InputVector &)> Visit) {
  Generator Make(Parameters, Seed, Literals);
  const APInt Zero(1, 0);
  if (Literals.empty())
    Literals = Zero;
  const size_t Places = std::max<size_t>(Parameters.size(), 1),
               Count = std::clamp(Literals.size() * Places *
                                      ValuePicker::Variations * TriesPerLiteral,
                                  MinLiteralRounds, MaxLiteralRounds);
  for (size_t Round = 0; Round < Count; ++Round) {
    const size_t Turn = Round / Places;
    const APInt Value =
        ValuePicker::vary(Literals[Turn % Literals.size()],
                          Turn / Literals.size() % ValuePicker::Variations);
    if (!Visit(Make.withLiteral(Value, Round % Places)))
      return;
  }
}

void forEachMutant(const Signature &Parameters,
                   const std::vector<InputVector> &Seeds,
                   ArrayRef<APInt> Literals, uint64_t Seed,
                   function_ref<bool(const InputVector &)> Visit) {
  Generator Make(Parameters, Seed, Literals);
  for (unsigned Round = 0;
       Round < MutantRounds && !Seeds.empty() && !Parameters.empty(); ++Round)
    if (!Visit(Make.mutate(Seeds)))
      return;
}

void forEachOddVector(const Signature &Parameters, uint64_t Seed,
                      function_ref<bool(const InputVector &)> Visit) {
  Generator Make(Parameters, Seed);
  for (unsigned Round = 0; Round < OddRounds; ++Round) {
    InputVector Inputs = Round % 2 ? Make.randomValues() : Make.edgeValues();
    if (!Make.spoil(Inputs) || !Visit(Inputs))
      return;
  }
}

} // namespace igef
