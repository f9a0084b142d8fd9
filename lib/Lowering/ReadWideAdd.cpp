//===- ReadWideAdd.cpp - From the signals of a chain to values ------------===//

#include "LoweredBlock.h"

using namespace llvm;

namespace igef {

static bool isAllZero(WordRef Word) {
  return all_of(Word, [](Signal S) { return S.isZero(); });
}

std::optional<LimbOperand> LoweredBlock::operandFor(const Bits &Word) {
  if (const std::optional<APInt> Fixed = constantValue(Word))
    return LimbOperand{ConstantInt::get(Context, *Fixed)};
  auto [Entry, IsNew] = LowWords.try_emplace(Word.size());
  std::map<Bits, LimbOperand> &Known = Entry->second;
  // A value with more bits may be the accumulator of another chain, and would
  // keep that alive.
  if (IsNew)
    for (bool MayHaveMore : {false, true})
      for (const auto &[V, Lanes] : Values)
        for (auto [Lane, All] : enumerate(Lanes))
          if (!V->getType()->isStructTy() &&
              (MayHaveMore || isAllZero(WordRef(All).drop_front(
                                  std::min(All.size(), Word.size())))))
            Known.try_emplace(resize(All, Word.size()),
                              LimbOperand{V, false, 0, unsigned(Lane)});
  // Of a value and its complement, the one that is not computed from the other.
  const bool StartsInverted =
      find_if(Word, [](Signal S) { return !S.isConstant(); })->isInverted();
  for (bool IsInverted : {StartsInverted, !StartsInverted})
    if (auto Match = Known.find(IsInverted ? invert(Word) : Word);
        Match != Known.end())
      return LimbOperand{Match->second.V, IsInverted, 0, Match->second.Lane};
  return std::nullopt;
}

std::optional<LimbOperand> LoweredBlock::carryFor(Signal Bit) const {
  if (Bit.isConstant())
    return LimbOperand{ConstantInt::getBool(Context, Bit.isOne())};
  for (bool MayHaveMore : {false, true})
    for (const auto &[V, Lanes] : Values) {
      const Bits &Word = Lanes.front();
      const auto Place =
          find_if(Word, [&](Signal S) { return S.gate() == Bit.gate(); });
      if (V->getType()->isIntegerTy() && Place != Word.end() &&
          (MayHaveMore || asTwoValues(Word)))
        return LimbOperand{V, *Place != Bit, unsigned(Place - Word.begin())};
    }
  return std::nullopt;
}

/// \p Constant has to fit where one of the words has zeros.
std::optional<WideAdd::Limb> LoweredBlock::limbFor(SmallVector<Bits, 2> Words,
                                                   const APInt &Constant) {
  const unsigned Width = Constant.getBitWidth();
  if (Words.size() > 2)
    return std::nullopt;
  Words.resize(2, Bits(Width));
  for (unsigned Taker : {1, 0}) {
    Bits Filled = Words[Taker];
    bool Fits = true;
    for (unsigned Bit = 0; Bit < Width; ++Bit)
      if (Constant[Bit])
        Fits &= std::exchange(Filled[Bit], Signal::constant(true)).isZero();
    const std::optional<LimbOperand> Left = operandFor(Words[!Taker]),
                                     Right = operandFor(Filled);
    if (Fits && Left && Right)
      return Left->IsInverted ? WideAdd::Limb{*Right, *Left, Width}
                              : WideAdd::Limb{*Left, *Right, Width};
  }
  return std::nullopt;
}

/// Says a + ~b + c as a - b - ~c, if the code has b.
static void findSubtraction(WideAdd &Add) {
  Add.Subtracts = any_of(
      Add.Limbs, [](const WideAdd::Limb &L) { return L.Right.IsInverted; });
  if (!Add.Subtracts)
    return;
  Add.CarryIn.IsInverted ^= true;
  for (WideAdd::Limb &L : Add.Limbs)
    L.Right.IsInverted ^= true;
  for (WideAdd::Output &Out : Add.Outputs)
    std::swap(Out.ByCarry[0], Out.ByCarry[1]);
}

std::vector<WideAdd::Output> LoweredBlock::outputsOf(const LimbChain &Chain,
                                                     const WideAdd &Add) const {
  const WordRef Result = Chain.Result;
  const Signal Carry = Result.size() > Add.width() ? Result.back() : Signal();
  std::map<Signal, unsigned> LimbByFirstBit;
  for (unsigned Index = 0; Index < Add.Limbs.size(); ++Index)
    LimbByFirstBit[Result[Index * Add.limbWidth()]] = Index;

  std::vector<WideAdd::Output> Outputs;
  for (Instruction *I : Lowered) {
    Bits Rest = Values.find(I)->second.front();
    std::optional<unsigned> Limb;
    if (auto Match = LimbByFirstBit.find(Rest.front());
        Match != LimbByFirstBit.end()) {
      Limb = Match->second;
      const WordRef Own =
          Result.slice(*Limb * Add.limbWidth(), Add.Limbs[*Limb].Width);
      if (WordRef(Rest).take_front(Own.size()) != Own)
        continue;
      std::fill_n(Rest.begin(), Own.size(), Signal());
    }
    std::optional<TwoValues> Two = asTwoValues(Rest);
    if (!Two || !I->getType()->isIntegerTy() ||
        (Two->Chooser.isConstant() ? !Limb
                                   : Two->Chooser.gate() != Carry.gate()))
      continue;
    if (Carry.isInverted())
      std::swap(Two->IfZero, Two->IfOne);
    Outputs.push_back({I, Limb, {Two->IfZero, Two->IfOne}});
  }
  return Outputs;
}

std::optional<WideAdd> LoweredBlock::readAsAdd(const LimbChain &Chain) {
  const unsigned Size = Chain.Result.size(),
                 Step = Chain.Cuts.empty() ? Size - 1 : Chain.Cuts.front();
  if (!Chain.Total.Others.empty() || Step < MinLimbWidth)
    return std::nullopt;
  const unsigned Count = Chain.Cuts.size() + 1;
  for (auto [Index, Cut] : enumerate(Chain.Cuts))
    if (Cut != (Index + 1) * Step)
      return std::nullopt;
  APInt Constant = Chain.Total.Constant.sextOrTrunc(Size);
  const bool HasCarryOut =
      Size == Count * Step + 1 && !Constant.isSignBitSet() &&
      all_of(Chain.Total.Rows, [&](const RowTotal::Row &Row) {
        return Row.Shift + Row.Word.size() < Size;
      });
  auto WidthOf = [&](unsigned Limb) {
    return Limb + 1 < Count ? Step : Size - HasCarryOut - Limb * Step;
  };

  std::optional<Signal> CarryIn;
  std::vector<SmallVector<Bits, 2>> Words(Count);
  for (const RowTotal::Row &Row : Chain.Total.Rows) {
    const unsigned Limb = std::min(Row.Shift / Step, Count - 1);
    Bits Word(Row.Shift - Limb * Step);
    append_range(Word, Row.Word);
    if (Row.Shift == 0 && Word.size() == 1 && !CarryIn)
      CarryIn = Word.front();
    else if (Limb + 1 < Count && Word.size() > Step)
      return std::nullopt;
    else
      Words[Limb].push_back(resize(Word, WidthOf(Limb)));
  }

  // The 1 of a + ~b + 1 is a carry in.
  for (bool TakesOne : {false, true}) {
    const APInt Rest = Constant - TakesOne;
    const std::optional<LimbOperand> In =
        carryFor(CarryIn.value_or(Signal::constant(TakesOne)));
    if (!In || (TakesOne && (CarryIn || Constant.isZero())))
      break;
    WideAdd Add{false, {}, *In, {}, &sourceOf(Chain.Origin)};
    for (unsigned Index = 0; Index == Add.Limbs.size() && Index < Count;
         ++Index)
      if (const std::optional<WideAdd::Limb> Limb = limbFor(
              Words[Index], Rest.extractBits(WidthOf(Index), Index * Step)))
        Add.Limbs.push_back(*Limb);
    if (Add.Limbs.size() < Count)
      continue;
    Add.Outputs = outputsOf(Chain, Add);
    findSubtraction(Add);
    return Add;
  }
  return std::nullopt;
}

} // namespace igef
