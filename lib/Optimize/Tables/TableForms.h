//===- TableForms.h - Circuits with few ANDs for a table --------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_TABLES_TABLEFORMS_H
#define IGEF_LIB_OPTIMIZE_TABLES_TABLEFORMS_H

#include "TabledCircuit.h"

namespace igef {

struct TableProblem {
  const DelayModel &Model;
  /// Of the bits of the index.
  llvm::ArrayRef<Time> Arrivals;
  llvm::ArrayRef<Column> Columns;
};

/// How a table of any size is taken apart.
struct TableSplit {
  /// Whether its terms are the lines of a decoder, and not monomials.
  bool Decodes;
  /// The terms of so many low bits are added up before those of the other bits
  /// multiply them.
  unsigned LowBits;
};
/// Without \p SharesXors it is built faster, for the count of its ANDs.
TableCircuit buildFromTerms(const TableProblem &Table, TableSplit Split,
                            bool SharesXors);

constexpr unsigned MaxSearchedBits = 4;
/// Searches for few ANDs in at most \p MaxLayers, for an index of up to
/// \c MaxSearchedBits. Nothing if the search ends without any.
std::optional<TableCircuit> searchProducts(const TableProblem &Table,
                                           unsigned MaxLayers);

/// If \p Columns are an inversion in GF(2^8) between two affine maps: for each
/// index, the element that is inverted. Otherwise empty.
std::vector<uint8_t> findInversion(llvm::ArrayRef<Column> Columns);
/// Builds such a table. The inversion in GF(2^4) gets \p InnerLayers, which
/// must be at least 2, and the rest takes two more.
TableCircuit buildInversion(const TableProblem &Table,
                            llvm::ArrayRef<uint8_t> Elements,
                            unsigned InnerLayers);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_TABLES_TABLEFORMS_H
