//===- RowTotal.cpp - A total as unsigned rows ----------------------------===//

#include "igef/Datapath/Arithmetic.h"
#include "igef/Datapath/LimbChains.h"

using namespace llvm;

namespace igef {

std::optional<std::pair<Signal, APInt>> asBitPlusConstant(WordRef Word) {
  if (const std::optional<TwoValues> Two = asTwoValues(Word)) {
    if (Two->IfOne == Two->IfZero + 1)
      return {{Two->Chooser, Two->IfZero}};
    if (Two->IfZero == Two->IfOne + 1)
      return {{~Two->Chooser, Two->IfOne}};
  }
  return std::nullopt;
}

static APInt negated(const APInt &Value) {
  return -Value.sext(Value.getBitWidth() + 1);
}

void RowTotal::add(const Addend &A) {
  // Two more bits keep every value below from wrapping.
  const Bits Wide =
      resize(A.First.Word, A.First.Word.size() + 2, A.First.IsSigned);
  if (const std::optional<APInt> Value = constantValue(Wide);
      Value && !A.Second) {
    Constant = addExactly(Constant, multiplyExactly(*Value, A.Scale));
    return;
  }
  if (A.Second || !A.Scale.abs().isPowerOf2()) {
    Others.push_back(A);
    return;
  }
  RowTotal Own{{{A.First.Word, 0}}};
  Bits &Word = Own.Rows.front().Word;
  if (const auto Step = asBitPlusConstant(Wide)) {
    Word = {Step->first};
    Own.Constant = Step->second;
  } else if (A.First.IsSigned) {
    Word.back() = ~Word.back();
    Own.Constant = APInt::getSignedMinValue(Word.size());
  }
  if (A.Scale.isNegative())
    Own.negate();
  add(Own, A.Scale.countr_zero());
}

void RowTotal::add(const RowTotal &Other, unsigned Shift) {
  for (const Row &R : Other.Rows) {
    WordRef Word = R.Word;
    while (!Word.empty() && Word.back().isZero())
      Word = Word.drop_back();
    if (!Word.empty())
      Rows.push_back({Word, R.Shift + Shift});
  }
  for (const Addend &A : Other.Others)
    Others.push_back({shiftExactly(A.Scale, Shift), A.First, A.Second});
  Constant = addExactly(Constant, shiftExactly(Other.Constant, Shift));
}

void RowTotal::negate() {
  for (Row &R : Rows) {
    R.Word = invert(R.Word);
    const unsigned End = R.Shift + R.Word.size();
    Constant = addExactly(Constant, APInt::getBitsSet(End + 1, R.Shift, End));
  }
  for (Addend &A : Others)
    A.Scale = negated(A.Scale);
  Constant = negated(Constant);
}

Signal RowTotal::carryIn() const {
  for (const Row &R : Rows)
    if (R.Shift == 0 && R.Word.size() == 1)
      return R.Word.front();
  return {};
}

std::vector<Addend> RowTotal::addends() const {
  std::vector<Addend> All = Others;
  for (const Row &R : Rows)
    All.push_back({APInt::getOneBitSet(R.Shift + 2, R.Shift), {R.Word}});
  if (!Constant.isZero())
    All.push_back({Constant});
  return All;
}

} // namespace igef
