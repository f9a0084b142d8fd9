//===- FindTables.cpp - Words that may be constant tables -----------------===//
//
// A lookup, a switch and a shifted constant are all trees of selects over
// constants. In RTL the lowest selects may have become plain gates.
//
//===----------------------------------------------------------------------===//

#include "FindTables.h"

#include <deque>

using namespace llvm;

namespace igef {

constexpr size_t MaxConditions = 1024;
/// So many selects in a row may be a table even without constant arms.
constexpr unsigned MinNestedSelects = 3;

static void addCondition(TableSite &Site, Signal Condition) {
  const Signal Plain(Condition.gate(), false);
  if (!Plain.isConstant() && !is_contained(Site.Conditions, Plain))
    Site.Conditions.push_back(Plain);
}

/// Nothing unless each arm is constant, or a table of \p ByResult.
static std::optional<TableSite>
joinArms(const SelectNote &Note,
         const std::map<Bits, const TableSite *> &ByResult) {
  TableSite Site{Note.Result, Note.Origin, {}, /*IsChain=*/true};
  for (const Bits *Arm : {&Note.IfZero, &Note.IfOne}) {
    if (constantValue(*Arm))
      continue;
    const auto Known = ByResult.find(*Arm);
    if (Known == ByResult.end() || Known->second->StandsAlone ||
        Known->second->Conditions.size() >= MaxConditions)
      return std::nullopt;
    const TableSite &Part = *Known->second;
    Site.IsChain = Site.Conditions.empty() && Part.IsChain;
    if (Site.Conditions.empty())
      Site.Conditions = Part.Conditions;
    else
      for (Signal Condition : Part.Conditions)
        addCondition(Site, Condition);
  }
  addCondition(Site, Note.Condition);
  return Site;
}

std::vector<TableSite>
findTableSites(const WordView &View,
               function_ref<bool(const TableCircuit &)> StandsAlone) {
  const WordNotes &Notes = View.D.Notes;
  std::deque<TableSite> Sites;
  std::map<Bits, const TableSite *> ByResult;
  // By gate: how many selects that are no known table lead to it.
  DenseMap<uint32_t, unsigned> Nesting;
  for (const SelectNote &Note : Notes.Selects) {
    if (Note.Result.empty() || ByResult.count(Note.Result))
      continue;
    if (std::optional<TableSite> Site = joinArms(Note, ByResult)) {
      if (Site->Conditions.size() == 8)
        if (const auto Part = cutOut(View, Site->Conditions, Note.Result))
          Site->StandsAlone = StandsAlone(*Part);
      ByResult[Note.Result] = &Sites.emplace_back(std::move(*Site));
      continue;
    }
    auto NestingOf = [&](WordRef Arm) {
      unsigned Most = 0;
      for (Signal S : Arm)
        Most = std::max(Most, Nesting.lookup(S.gate()));
      return Most;
    };
    const unsigned Own =
        1 + std::min(NestingOf(Note.IfZero), NestingOf(Note.IfOne));
    for (Signal S : Note.Result)
      if (View[S].isLogic())
        Nesting.try_emplace(S.gate(), Own);
    if (Own >= MinNestedSelects)
      Sites.push_back({Note.Result, Note.Origin});
  }

  for (const ShiftNote &Note : Notes.Shifts)
    if (constantValue(Note.Window)) {
      Sites.push_back({Note.Result, Note.Origin});
      for (Signal S : Note.Amount)
        addCondition(Sites.back(), S);
    }
  for (const CaseNote &Note : Notes.Cases) {
    Sites.push_back({Note.Result, Note.Origin});
    for (Signal S : Note.Conditions)
      addCondition(Sites.back(), S);
  }
  return {Sites.rbegin(), Sites.rend()};
}

/// The fewest leaves below \p Word that have as many gates as a table would.
static Bits findLeavesOfTable(const WordView &View, WordRef Word,
                              int64_t &EffortLeft) {
  Bits Index;
  Descent Down(View, Word, /*EntersSums=*/false);
  for (size_t Gates = 1, End = 4 << MaxIndexBits;
       Gates < End && Down.numInputs() <= MaxIndexBits && --EffortLeft > 0 &&
       Down.step();
       ++Gates)
    if (const size_t Count = Down.numLeaves();
        Count <= (Index.empty() ? MaxIndexBits : Index.size() - 1) &&
        Gates >> Count) {
      Index = Down.leaves();
      End = Gates + 64;
    }
  return Index;
}

// The conditions of a lookup are its index. Those of a switch compare it, and
// those of a table with several columns are a multiple of it.
Bits findIndex(const WordView &View, const TableSite &Site,
               int64_t &EffortLeft) {
  Bits Index = Site.Conditions;
  if (Index.empty())
    return findLeavesOfTable(View, Site.Result, EffortLeft);
  Descent Down(View, Index, /*EntersSums=*/true);
  for (size_t Left = Site.StandsAlone ? 0 : 32 * Index.size();
       Left > 0 && Down.numInputs() <= MaxIndexBits && --EffortLeft > 0 &&
       Down.step();
       --Left)
    if (Down.numLeaves() < Index.size() && Down.numLeaves() <= MaxIndexBits)
      Index = Down.leaves();
  return Index;
}

} // namespace igef
