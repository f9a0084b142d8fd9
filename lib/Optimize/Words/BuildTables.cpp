//===- BuildTables.cpp - Constant tables, with few ANDs -------------------===//
//
// The values of a table are read off its gates, and it is built anew from those
// alone.
//
//===----------------------------------------------------------------------===//

#include "../Tables/TableForms.h"
#include "FindTables.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// The ANDs of a circuit, and its time after the latest input.
struct AndCost {
  unsigned Ands;
  Time Delay;
  unsigned Xors;
};

class TableBuilder {
public:
  explicit TableBuilder(WordView &View)
      : View(View), IsCovered(View.numGates()) {}

  Proposals run();

private:
  ArrayRef<uint8_t> inversionOf(ArrayRef<Column> Columns);
  bool prefers(AndCost A, AndCost B) const;
  std::optional<TableCircuit> solve(const TableProblem &Table, AndCost Given,
                                    unsigned MaxAnds);
  std::optional<Proposal> rebuild(const TableSite &Site);

  WordView &View;
  /// The gates of the tables that have been built anew.
  BitVector IsCovered;
  using Key = std::vector<uint64_t>;
  std::map<Key, std::vector<uint8_t>> Inversions;
  std::map<Key, std::optional<TableCircuit>> Solved;
  /// For the search for indices, in gates.
  int64_t EffortLeft = 2'000'000;
};

} // namespace

static std::vector<uint64_t> keyOfTable(ArrayRef<Column> Columns) {
  std::vector<uint64_t> Key = {Columns.size(), Columns.front().getBitWidth()};
  for (const Column &Values : Columns)
    append_range(Key, ArrayRef(Values.getRawData(), Values.getNumWords()));
  return Key;
}

ArrayRef<uint8_t> TableBuilder::inversionOf(ArrayRef<Column> Columns) {
  auto [Known, IsNew] = Inversions.try_emplace(keyOfTable(Columns));
  if (IsNew)
    Known->second = findInversion(Columns);
  return Known->second;
}

static AndCost andCostOf(const TableCircuit &Part) {
  const CircuitStats Stats = measure(Part.Gates, Part.Outputs);
  return {
      Stats.Ands,
      std::max(Stats.Depth - Part.Gates.latest(Part.Gates.inputs()), Time(0)),
      Stats.Xors};
}

/// The last layer that can be saved nearly doubles a table, so only the goal of
/// depth takes it.
bool TableBuilder::prefers(AndCost A, AndCost B) const {
  auto Rank = [&](AndCost Own) {
    const Objective Goal = View.Goal.goal();
    const int64_t Delay = Own.Delay.ticks();
    return std::tuple(Goal == Objective::Size    ? 0
                      : Goal == Objective::Depth ? Delay
                                                 : Delay * Own.Ands,
                      Own.Ands, Delay, Own.Xors);
  };
  return Rank(A) < Rank(B);
}

/// Nothing unless it gains on \p Given.
std::optional<TableCircuit> TableBuilder::solve(const TableProblem &Table,
                                                AndCost Given,
                                                unsigned MaxAnds) {
  std::optional<TableCircuit> Best;
  AndCost Least = Given;
  auto Wins = [&](TableCircuit Other) {
    const AndCost Own = andCostOf(Other);
    if (Own.Ands > MaxAnds || !prefers(Own, Least))
      return false;
    Least = Own;
    Best = std::move(Other);
    return true;
  };
  const unsigned NumBits = Table.Arrivals.size();
  std::optional<TableSplit> Split;
  for (bool Decodes : {false, true})
    for (unsigned LowBits = NumBits / 2; LowBits <= NumBits; ++LowBits)
      if (Wins(buildFromTerms(Table, {Decodes, LowBits}, false)))
        Split = {Decodes, LowBits};
  if (Split)
    Wins(buildFromTerms(Table, *Split, true));

  const ArrayRef<uint8_t> Elements = inversionOf(Table.Columns);
  for (unsigned Layers : {2, 3, 4}) {
    if (!Elements.empty())
      Wins(buildInversion(Table, Elements, Layers));
    if (NumBits <= MaxSearchedBits)
      if (std::optional<TableCircuit> Found = searchProducts(Table, Layers))
        Wins(std::move(*Found));
  }
  return Best;
}

std::optional<Proposal> TableBuilder::rebuild(const TableSite &Site) {
  // Only all its outputs show that a table is an inversion.
  Bits Old;
  copy_if(Site.Result, std::back_inserter(Old),
          [&](Signal S) { return Site.StandsAlone || View.isLive(S); });
  Bits Index = findIndex(View, Site, EffortLeft);
  if (Index.size() < 2 || Index.size() > MaxIndexBits)
    return std::nullopt;
  stable_sort(Index,
              [&](Signal A, Signal B) { return View.at(A) < View.at(B); });
  std::optional<CutOut> Given = cutOut(View, Index, Old);
  if (!Given)
    return std::nullopt;

  // What is many layers early is as good as any other.
  const Time Start = View.latest(Index) - View.model().And * 4;
  std::vector<Time> Arrivals;
  for (auto [S, Input] : zip_equal(Index, Given->Gates.inputs())) {
    Arrivals.push_back(std::max(View.at(S) - Start, Time(0)));
    Given->Gates.overrideTime(Input, Arrivals.back());
  }
  Given->Gates.updateTimes();
  const std::vector<Column> Columns = tabulate(*Given);
  const AndCost Before = andCostOf(*Given);
  // Later steps make a chain shallow at little cost.
  const unsigned MaxAnds =
      Site.IsChain && Index.size() == Site.Conditions.size() ? Before.Ands
                                                             : UINT_MAX;
  Key Whole = keyOfTable(Columns);
  append_values(Whole, Before.Ands, Before.Delay.ticks(), MaxAnds);
  for (Time At : Arrivals)
    Whole.push_back(At.ticks());
  auto [Known, IsNew] = Solved.try_emplace(std::move(Whole));
  if (IsNew)
    Known->second = solve({View.model(), Arrivals, Columns}, Before, MaxAnds);
  if (!Known->second)
    return std::nullopt;
  for (Signal S : Given->Inner)
    if (View.isLive(S))
      IsCovered.set(S.gate());
  Bits New = paste(View, *Known->second, Index, Site.Origin);
  return Proposal{
      {std::move(Old), std::move(New), std::move(Given->Reason), Site.Origin},
      Proposal::Likely};
}

Proposals TableBuilder::run() {
  auto IsInversion = [&](const TableCircuit &Part) {
    return !inversionOf(tabulate(Part)).empty();
  };
  Proposals Found;
  for (const TableSite &Site : findTableSites(View, IsInversion))
    if (any_of(Site.Result, [&](Signal S) {
          return View.isLive(S) && View[S].isLogic() && !IsCovered[S.gate()] &&
                 !is_contained(Site.Conditions, Signal(S.gate(), false));
        }))
      if (std::optional<Proposal> Better = rebuild(Site))
        Found.push_back(std::move(*Better));
  return Found;
}

Proposals buildTables(WordView &View) { return TableBuilder(View).run(); }

} // namespace igef
