//===- FindTables.h - Words that may be constant tables ---------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_FINDTABLES_H
#define IGEF_LIB_OPTIMIZE_WORDS_FINDTABLES_H

#include "Cone.h"

namespace igef {

/// A larger table is a tree of selects over tables of this size.
constexpr size_t MaxIndexBits = 12;

struct TableSite {
  WordRef Result;
  uint32_t Origin;
  /// What chooses among its constants, from the inside out. Empty if that is
  /// not known.
  Bits Conditions = {};
  /// Whether each of its selects has a constant arm.
  bool IsChain = false;
  /// Whether it would lose its cheap form as a part of a larger table.
  bool StandsAlone = false;
};

/// Each comes before the tables that are parts of it. \p StandsAlone is asked
/// about those of eight conditions.
std::vector<TableSite>
findTableSites(const WordView &View,
               llvm::function_ref<bool(const TableCircuit &)> StandsAlone);

/// Few signals that \p Site is a function of; maybe none, or too many. Each
/// gate that is looked at comes off \p EffortLeft.
Bits findIndex(const WordView &View, const TableSite &Site,
               int64_t &EffortLeft);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_FINDTABLES_H
