//===- JoinLimbs.cpp - A chain of limbs as one sum ------------------------===//

#include "WordSteps.h"
#include "igef/Datapath/LimbChains.h"

using namespace llvm;

namespace igef {

/// Makes one row of the limbs of one number. The result of another chain, or of
/// a product, can then be merged as a whole.
static RowTotal joinRows(RowTotal Total,
                         const DenseMap<uint32_t, Signal> &NextInChain) {
  stable_sort(Total.Rows, [](const RowTotal::Row &A, const RowTotal::Row &B) {
    return A.Shift < B.Shift;
  });
  std::vector<RowTotal::Row> Joined;
  // By the column and the signal with which a row would go on.
  std::map<std::pair<unsigned, Signal>, size_t> Open;
  for (RowTotal::Row &Row : Total.Rows) {
    auto Below = Open.extract({Row.Shift, Row.Word.front()});
    const size_t Index = Below ? Below.mapped() : Joined.size();
    if (!Below)
      Joined.push_back({{}, Row.Shift});
    append_range(Joined[Index].Word, Row.Word);
    const Signal Top = Row.Word.back();
    const auto Next = NextInChain.find(Top.gate());
    Open[{Row.Shift + Row.Word.size(),
          (Next == NextInChain.end() ? Signal(Top.gate() + 1, false)
                                     : Next->second)
              .invertedIf(Top.isInverted())}] = Index;
  }
  Total.Rows = std::move(Joined);
  return Total;
}

/// A lone limb gains only if its carry in and out take several sums to spell.
static bool isWorthJoining(const LimbChain &Chain) {
  return !Chain.Cuts.empty() || (Chain.Parts.front().IsLimb && Chain.IsExact &&
                                 Chain.Total.Rows.size() > 2);
}

Proposals joinLimbs(WordView &View) {
  Datapath &D = View.D;
  LimbChains Found = findLimbChains(D, View.Outputs, /*MergesChains=*/true);
  erase_if(Found.Chains, std::not_fn(isWorthJoining));
  DenseMap<uint32_t, Signal> NextInChain;
  for (const LimbChain &Chain : Found.Chains)
    for (auto [Bit, Next] : zip(Chain.Result, drop_begin(Chain.Result)))
      NextInChain[Bit.gate()] = Next.invertedIf(Bit.isInverted());

  Proposals All;
  for (const LimbChain &Chain : Found.Chains) {
    const ByCarries Reason{Found.Named.Limbs, Chain.Parts,
                           joinRows(Chain.Total, NextInChain).addends(),
                           unsigned(Chain.Result.size())};
    D.Gates.setOrigin(Chain.Origin);
    WordEquation Equation{Chain.Result, D.sum(Reason.Total, Reason.Width),
                          Reason, Chain.Origin};
    const Signal Top = Chain.Result.back(), NewTop = Equation.New.back();
    for (const ByCarries::Part &Part : Chain.Parts) {
      if (!Part.IsLimb)
        continue;
      for (auto [Alias, Value] : (*Reason.Limbs)[Part.Index].Aliases)
        if (Value.isConstant() || Value.gate() == Top.gate()) {
          Equation.Old.push_back(Alias);
          Equation.New.push_back(
              Value.isConstant() ? Value : NewTop.invertedIf(Value != Top));
        }
    }
    All.push_back({std::move(Equation),
                   Chain.Cuts.empty() ? Proposal::Likely : Proposal::Sure});
  }
  return All;
}

} // namespace igef
