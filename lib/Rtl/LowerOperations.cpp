//===- LowerOperations.cpp - From operations to a datapath ----------------===//
//
// An undefined bit may take any value. It takes the one that saves gates in a
// multiplexer or a slice, and is 0 elsewhere.
//
//===----------------------------------------------------------------------===//

#include "Orderings.h"
#include "RtlSteps.h"
#include "igef/Datapath/Arithmetic.h"

using namespace llvm;

namespace igef {

Bits LoweredRtl::operator[](ArrayRef<Net> Word) const {
  Bits Result;
  for (Net N : Word)
    Result.push_back(Values[N]);
  return Result;
}

namespace {

class OperationLowering {
public:
  OperationLowering(LoweredRtl &Lowered, Orderings &Compares,
                    const RtlOperation &Op)
      : D(Lowered.Words), Compares(Compares), Op(Op), Width(Op.Result.size()) {
    for (const RtlOperand &Operand : Op.Operands) {
      Bits Word = Lowered[Operand.Word];
      In.push_back(
          {Operand.IsInverted ? invert(Word) : Word, Operand.IsSigned});
    }
  }

  Bits lower();

private:
  Bits combine(Gate::Kind Kind);
  Bits lowerMajority();
  Bits lowerMux();
  Bits lowerOneHotMux();
  Bits lowerSum();
  Bits lowerAdder();
  Bits lowerCarries();
  Bits lowerShift();
  Bits lowerDivision();
  Bits lowerOpaque();

  Datapath &D;
  Orderings &Compares;
  const RtlOperation &Op;
  const size_t Width;
  std::vector<Number> In;
};

} // namespace

Bits OperationLowering::combine(Gate::Kind Kind) {
  Bits Result = In.front().Word;
  for (const Number &Next : drop_begin(In))
    Result = bitwise(D, Kind, Result, Next.Word);
  return Result;
}

Bits OperationLowering::lowerMajority() {
  Bits Result;
  for (auto [A, B, C] : zip_equal(In[0].Word, In[1].Word, In[2].Word))
    Result.push_back(D.Gates.createMajority(A, B, C));
  return Result;
}

Bits OperationLowering::lowerMux() {
  std::vector<Bits> Values;
  std::vector<BitVector> IsOpen;
  for (auto [Value, Given] : zip(In, Op.values())) {
    Values.push_back(Value.Word);
    IsOpen.emplace_back();
    for (Net N : Given.Word)
      IsOpen.back().push_back(N == NetUndefined);
  }
  for (Signal Choice : In.back().Word) {
    for (size_t Pair = 0; 2 * Pair < Values.size(); ++Pair) {
      const size_t Zero = 2 * Pair, One = Zero + 1;
      for (auto [Own, Other] : {std::pair(Zero, One), {One, Zero}})
        for (unsigned Bit : IsOpen[Own].set_bits())
          Values[Own][Bit] = Values[Other][Bit];
      Values[Pair] = select(D, Choice, Values[One], Values[Zero]);
      IsOpen[Zero] &= IsOpen[One];
      IsOpen[Pair].swap(IsOpen[Zero]);
    }
    Values.resize(Values.size() / 2);
  }
  return Values.front();
}

Bits OperationLowering::lowerOneHotMux() {
  Bits Choices = In.back().Word;
  if (Choices.size() == 1)
    return lowerMux();
  Choices.insert(Choices.begin(), ~anyOf(D, Choices));
  Bits Result;
  for (size_t Bit = 0; Bit < Width; ++Bit) {
    // Choices of the same signal share its AND.
    std::map<Signal, Signal> Masks;
    for (auto [Choice, Value] : zip(Choices, In))
      if (const Signal S = Value.Word[Bit]; !S.isZero())
        Masks[S] = D.Gates.createOr(Masks[S], Choice);
    Bits Terms;
    for (auto [Value, Mask] : Masks)
      Terms.push_back(D.Gates.createAnd(Value, Mask));
    Result.push_back(anyOf(D, Terms));
  }
  if (D.Gates.model().hasFreeXor() &&
      all_of(drop_end(In), [](const Number &Value) {
        return constantValue(Value.Word).has_value();
      }))
    D.Notes.Cases.push_back({In.back().Word, Result, D.Gates.origin()});
  return Result;
}

/// The reading of \p N with the fewest bits, for a result of \p Width bits.
static Number narrowed(const Number &N, size_t Width) {
  return Number::modular(resize(N.Word, Width, N.IsSigned));
}

Bits OperationLowering::lowerSum() {
  std::vector<Addend> Addends;
  for (size_t Index = 0; Index < In.size(); Index += 3) {
    const Number First = narrowed(In[Index], Width);
    Addends.push_back(In[Index + 2].Word.front().isOne() ? Addend::minus(First)
                                                         : Addend::plus(First));
    Addends.back().Second = narrowed(In[Index + 1], Width);
  }
  return D.sum(std::move(Addends), Width);
}

Bits OperationLowering::lowerAdder() {
  const size_t Size = In[0].Word.size();
  const bool HasCarries = Width > Size, IsSigned = In[0].IsSigned;
  const Signal Invert = In[2].Word.front(), CarryIn = In[3].Word.front();
  const Bits Second = bitwise(D, Gate::Xor, In[1].Word, Bits(Size, Invert));
  const bool Subtracts = Invert.isOne() && CarryIn.isOne();
  auto Read = [&](WordRef Word) {
    return HasCarries ? Number{Word, IsSigned} : Number::modular(Word);
  };
  std::vector<Addend> Addends = {Addend::plus(Read(In[0].Word))};
  if (Subtracts)
    Addends.push_back(Addend::minus(Read(In[1].Word)));
  else
    append_values(Addends, Addend::plus(Read(Second)),
                  Addend::plus({{CarryIn}}));
  Bits Result = D.sum(std::move(Addends), Size + HasCarries);
  if (!HasCarries)
    return Result;

  // A sum bit is the XOR of the operands' bits and the carry into it.
  const Signal Top = Result.back();
  Result.pop_back();
  if (Subtracts)
    Compares.add(In[0], In[1]);
  const Bits Differ = bitwise(D, Gate::Xor, In[0].Word, Second);
  for (size_t Bit = 1; Bit < Size; ++Bit)
    Result.push_back(D.Gates.createXor(Result[Bit], Differ[Bit]));
  Result.push_back(IsSigned ? D.Gates.createXor(Top, Differ.back())
                            : Top.invertedIf(Subtracts));
  return Result;
}

Bits OperationLowering::lowerCarries() {
  Bits Result;
  Signal Carry = In[2].Word.front();
  for (auto [Passes, Makes] : zip_equal(In[0].Word, In[1].Word)) {
    Carry = D.Gates.createOr(Makes, D.Gates.createAnd(Passes, Carry));
    Result.push_back(Carry);
  }
  return Result;
}

Bits OperationLowering::lowerShift() {
  const WordRef Word = In[0].Word;
  const bool IsUp = Op.Op == RtlOperation::ShiftUp,
             IsSlice = Op.Op == RtlOperation::Slice;
  WordRef Distance = In[1].Word;
  // With a negative distance, a slice of one bit is undefined.
  const Signal IsNegative =
      In[1].IsSigned && !(IsSlice && Width == 1) ? Distance.back() : Signal();
  while (!Distance.empty() && Distance.back() == IsNegative)
    Distance = Distance.drop_back();
  const size_t Reach = IsUp                  ? Width
                       : IsNegative.isZero() ? Word.size()
                                             : std::max(Width, Word.size());
  Bits Amount = Distance.take_front(Log2_64_Ceil(Reach));
  const WordRef Excess = Distance.drop_front(Amount.size());

  // The window has this many bits below the word.
  const size_t Span = size_t(1) << Amount.size(), Below = IsUp ? Span - 1
                                                          : IsNegative.isZero()
                                                              ? 0
                                                              : Span;
  if (IsUp)
    Amount = invert(Amount);
  else if (Below)
    Amount.push_back(~IsNegative);
  const size_t Widest = (size_t(1) << Amount.size()) / 2;
  Bits Window(Below);
  append_range(Window, Word);
  Window =
      resize(Window, Width + (size_t(1) << Amount.size()) - 1, In[0].IsSigned);
  if (IsSlice) {
    // These copies leave the widest stage little to choose.
    for (size_t Bit = std::max(Below + Word.size(), Widest);
         Bit < Window.size(); ++Bit)
      Window[Bit] = Window[Bit - Widest];
    for (size_t Bit = 0; Bit < Below && Bit + Widest < Window.size(); ++Bit)
      Window[Bit] = Window[Bit + Widest];
    return shiftWindow(D, Window, Amount, Width);
  }

  const Bits Shifted = shiftWindow(D, Window, Amount, Width);
  const Signal IsBeyond =
      anyOf(D, bitwise(D, Gate::Xor, Excess, Bits(Excess.size(), IsNegative)));
  const Signal Fill = In[0].IsSigned && !IsUp
                          ? D.Gates.createAnd(Word.back(), ~IsNegative)
                          : Signal();
  return select(D, IsBeyond, Bits(Width, Fill), Shifted);
}

Bits OperationLowering::lowerDivision() {
  const WordRef A = In[0].Word, B = In[1].Word;
  const bool IsSigned = In[0].IsSigned,
             WantsQuotient = Op.Op == RtlOperation::Quotient ||
                             Op.Op == RtlOperation::FloorQuotient;
  const Division Both = divide(D, A, B, IsSigned, MaxRtlGates);
  Bits Result = WantsQuotient ? Both.Quotient : Both.Remainder;
  if (IsSigned && Op.Op >= RtlOperation::FloorQuotient) {
    const Signal IsInexact = anyOf(D, Both.Remainder),
                 IsRoundedUp = D.Gates.createAnd(
                     IsInexact, D.Gates.createXor(A.back(), B.back()));
    const Bits Step =
        WantsQuotient ? Bits(B.size(), IsRoundedUp)
                      : bitwise(D, Gate::And, B, Bits(B.size(), IsRoundedUp));
    Result = D.sum({Addend::plus(Number::modular(Result)),
                    Addend::plus(Number::modular(Step))},
                   A.size());
  }
  return resize(Result, Width, IsSigned);
}

/// A tree over the bits of each operand, and a multiplexer.
Bits OperationLowering::lowerOpaque() {
  Signal Data = D.Gates.createInput();
  for (const Number &Operand : In) {
    const Signal Other = D.Gates.createInput();
    Data = D.Gates.createMux(anyOf(D, Operand.Word), Data, Other);
  }
  Bits Result(Width, Data);
  // Equal bits would fold in whatever reads them.
  for (Signal &S : Result)
    S = D.Gates.createAnd(S, D.Gates.createInput());
  return Result;
}

Bits OperationLowering::lower() {
  switch (Op.Op) {
  case RtlOperation::And:
    return combine(Gate::And);
  case RtlOperation::Or:
    return combine(Gate::Or);
  case RtlOperation::Xor:
    return combine(Gate::Xor);
  case RtlOperation::Majority:
    return lowerMajority();
  case RtlOperation::Mux:
    return lowerMux();
  case RtlOperation::OneHotMux:
    return lowerOneHotMux();
  case RtlOperation::NonZero: {
    Bits Each;
    for (const Number &Operand : In)
      Each.push_back(anyInOrder(D, Operand.Word));
    return {allOf(D, Each)};
  }
  case RtlOperation::Parity: {
    Signal IsOdd;
    for (Signal S : In[0].Word)
      IsOdd = D.Gates.createXor(IsOdd, S);
    return {IsOdd};
  }
  case RtlOperation::Equal:
    return {Compares.equal(In[0], In[1])};
  case RtlOperation::Less:
    return {Compares.add(In[0], In[1])};
  case RtlOperation::Sum:
    return lowerSum();
  case RtlOperation::Adder:
    return lowerAdder();
  case RtlOperation::Carries:
    return lowerCarries();
  case RtlOperation::ShiftUp:
  case RtlOperation::ShiftDown:
  case RtlOperation::Slice:
    return lowerShift();
  case RtlOperation::Quotient:
  case RtlOperation::Remainder:
  case RtlOperation::FloorQuotient:
  case RtlOperation::FloorRemainder:
    return lowerDivision();
  case RtlOperation::Opaque:
    return lowerOpaque();
  }
  llvm_unreachable("every kind has a case");
}

std::optional<LoweredRtl> lowerOperations(const RtlModule &Module,
                                          const DenseMap<Net, Time> &Arrivals,
                                          const DelayModel &Model,
                                          bool TakesKept) {
  LoweredRtl Lowered{Datapath(Model), Bits(Module.NumNets)};
  Lowered.Words.Calls.emplace();
  Lowered.Values[NetOne] = Signal::constant(true);
  Circuit &C = Lowered.Words.Gates;
  auto Taken =
      make_filter_range(Module.Operations, [&](const RtlOperation &Op) {
        return TakesKept || !Module.IsKept[Op.Cell];
      });

  // The inputs come first, since a proof by algebra ends at the last of them.
  BitVector IsKnown(Module.NumNets);
  IsKnown.set(0, FirstWire);
  for (const RtlOperation &Op : Taken) {
    for (const RtlOperand &Operand : Op.Operands)
      for (Net N : Operand.Word)
        if (!IsKnown[N]) {
          IsKnown.set(N);
          Lowered.Inputs.push_back(N);
          Lowered.Values[N] = C.createInput(Arrivals.lookup(N));
        }
    for (Net N : Op.Result)
      IsKnown.set(N);
  }

  Orderings Compares(Lowered.Words);
  for (const RtlOperation &Op : Taken) {
    C.setOrigin(Op.Origin);
    Bits Word = OperationLowering(Lowered, Compares, Op).lower();
    if (Word.size() == 1 &&
        (Op.Op <= RtlOperation::Xor || Op.Op == RtlOperation::NonZero))
      Word.front() = Compares.simplify(Word.front());
    if (Lowered.Words.size() > MaxRtlGates)
      return std::nullopt;
    Lowered.CallEnds.push_back(Lowered.Words.Calls->size());
    for (auto [N, S] : zip_equal(Op.Result, Word)) {
      Signal &Value = Lowered.Values[N] = S.invertedIf(Op.IsInverted);
      if (auto Late = Arrivals.find(N); Late != Arrivals.end())
        Value = C.createWire(Value, Late->second);
    }
  }
  return Lowered;
}

} // namespace igef
