//===- BuildTables.cpp - Constant tables, with few ANDs -------------------===//
//
// A lookup, a switch or a shifted constant is a tree of selects over constants.
// Its values are read off its gates, and it is built anew from those alone.
//
//===----------------------------------------------------------------------===//

#include "../Tables/TableForms.h"
#include "Cone.h"
#include "WordSteps.h"

#include <deque>

using namespace llvm;

namespace igef {
namespace {

/// A select whose arms are constants or such selects, or a shifted constant.
struct ConstantTree {
  WordRef Result;
  uint32_t Origin;
  /// Those of the selects nearest the constants come first.
  Bits Conditions;
  SmallVector<ConstantTree *, 2> Arms = {};
  /// Whether each of its selects has a constant arm.
  bool IsChain = false;
  /// Whether it would lose its cheap form as a part of a larger table.
  bool StandsAlone = false;
  /// Whether a larger table that has it is built anew.
  bool IsCovered = false;
};

/// The ANDs of a circuit, and its time after the latest input.
struct AndCost {
  unsigned Ands;
  Time Delay;
  unsigned Xors;
};

class TableBuilder {
public:
  explicit TableBuilder(WordView &View) : View(View) {}

  Proposals run();

private:
  void findTrees();
  Bits indexOf(const ConstantTree &Tree);
  ArrayRef<uint8_t> inversionOf(ArrayRef<Column> Columns);
  bool prefers(AndCost A, AndCost B) const;
  std::optional<TableCircuit> solve(const TableProblem &Table, AndCost Given,
                                    unsigned MaxAnds);
  std::optional<Proposal> rebuild(const ConstantTree &Tree);

  WordView &View;
  std::deque<ConstantTree> Trees;
  using Key = std::vector<uint64_t>;
  std::map<Key, std::vector<uint8_t>> Inversions;
  std::map<Key, std::optional<TableCircuit>> Solved;
  /// For the search for the index of a switch, in gates.
  int64_t EffortLeft = 2'000'000;
};

} // namespace

/// A larger table is a tree of selects over tables of this size.
constexpr size_t MaxIndexBits = 12;
constexpr size_t MaxConditions = 1024;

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

void TableBuilder::findTrees() {
  std::map<Bits, ConstantTree *> ByResult;
  for (const ShiftNote &Note : View.D.Notes.Shifts) {
    if (!constantValue(Note.Window))
      continue;
    Bits &Amount =
        Trees.emplace_back(ConstantTree{Note.Result, Note.Origin, {}})
            .Conditions;
    for (Signal S : Note.Amount)
      if (!S.isConstant() && !is_contained(Amount, Signal(S.gate(), false)))
        Amount.emplace_back(S.gate(), false);
  }
  for (const SelectNote &Note : View.D.Notes.Selects) {
    ConstantTree Tree{Note.Result, Note.Origin, {}};
    auto Take = [&](Signal Condition) {
      if (!is_contained(Tree.Conditions, Condition))
        Tree.Conditions.push_back(Condition);
    };
    auto TakeArm = [&](const Bits &Word) {
      const auto Known = ByResult.find(Word);
      if (Known == ByResult.end())
        return constantValue(Word).has_value();
      ConstantTree *Arm = Tree.Arms.emplace_back(Known->second);
      if (Tree.Conditions.empty())
        Tree.Conditions = Arm->Conditions;
      else
        for_each(Arm->Conditions, Take);
      return !Arm->StandsAlone && Tree.Conditions.size() < MaxConditions;
    };
    if (Note.Result.empty() || ByResult.count(Note.Result) ||
        !TakeArm(Note.IfZero) || !TakeArm(Note.IfOne))
      continue;
    Take({Note.Condition.gate(), false});
    Tree.IsChain = Tree.Arms.empty() ||
                   (Tree.Arms.size() == 1 && Tree.Arms.front()->IsChain);
    if (Tree.Conditions.size() == 8)
      if (const auto Part = cutOut(View, Tree.Conditions, Note.Result))
        Tree.StandsAlone = !inversionOf(tabulate(*Part)).empty();
    ByResult[Note.Result] = &Trees.emplace_back(std::move(Tree));
  }
}

/// The conditions of a lookup are its index. Those of a switch compare it, and
/// those of a table with several columns are a multiple of it.
Bits TableBuilder::indexOf(const ConstantTree &Tree) {
  Bits Index = Tree.Conditions;
  if (Tree.StandsAlone)
    return Index;
  Descent Down(View, Index, /*EntersSums=*/true);
  for (size_t Left = 32 * Index.size();
       Left > 0 && Down.numInputs() <= MaxIndexBits && --EffortLeft > 0 &&
       Down.step();
       --Left)
    if (Down.numLeaves() < Index.size() && Down.numLeaves() <= MaxIndexBits)
      Index = Down.leaves();
  return Index;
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

std::optional<Proposal> TableBuilder::rebuild(const ConstantTree &Tree) {
  // Only all its outputs show that a table is an inversion.
  Bits Old;
  copy_if(Tree.Result, std::back_inserter(Old),
          [&](Signal S) { return Tree.StandsAlone || View.isLive(S); });
  Bits Index = indexOf(Tree);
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
      Tree.IsChain && Index.size() == Tree.Conditions.size() ? Before.Ands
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
  Bits New = paste(View, *Known->second, Index, Tree.Origin);
  return Proposal{
      {std::move(Old), std::move(New), std::move(Given->Reason), Tree.Origin},
      Proposal::Likely};
}

Proposals TableBuilder::run() {
  findTrees();
  Proposals Found;
  for (ConstantTree &Tree : reverse(Trees)) {
    if (!Tree.IsCovered && View.isLive(Tree.Result))
      if (std::optional<Proposal> Better = rebuild(Tree)) {
        Found.push_back(std::move(*Better));
        Tree.IsCovered = true;
      }
    for (ConstantTree *Arm : Tree.Arms)
      Arm->IsCovered |= Tree.IsCovered;
  }
  return Found;
}

Proposals buildTables(WordView &View) { return TableBuilder(View).run(); }

} // namespace igef
