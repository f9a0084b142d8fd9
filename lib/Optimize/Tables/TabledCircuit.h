//===- TabledCircuit.h - Gates with their truth tables ----------*- C++ -*-===//
//
// Where XOR is free, a circuit is settled by its ANDs. The XORs between those
// need not be designed: linear algebra on truth tables finds them.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_OPTIMIZE_TABLES_TABLEDCIRCUIT_H
#define IGEF_LIB_OPTIMIZE_TABLES_TABLEDCIRCUIT_H

#include "igef/Circuit/Circuit.h"
#include <optional>

namespace igef {

/// One output of a table. Bit x is its value for the index x.
using Column = llvm::APInt;

/// The column of bit \p Bit of an index of \p NumBits.
Column indexColumn(unsigned Bit, unsigned NumBits);
/// Bit m of the result tells whether \p Values has the product of the index
/// bits in m as a term: the algebraic normal form.
Column normalForm(Column Values);

/// The XORs of some columns.
class Span {
public:
  /// Returns whether \p New was outside. Only then does it become a member.
  bool add(const Column &New);
  /// The members whose XOR is \p Wanted, by the order in which they came.
  std::optional<llvm::SmallVector<unsigned>> find(Column Wanted) const;
  size_t size() const { return Rows.size(); }

private:
  struct Row {
    Column Value;
    llvm::BitVector Members;
    /// No later row has this bit.
    unsigned Pivot;
  };
  llvm::BitVector reduce(Column &Value) const;

  std::vector<Row> Rows;
};

/// A circuit whose inputs are the bits of an index.
struct TableCircuit {
  Circuit Gates;
  Bits Outputs;
};

class TabledCircuit {
public:
  TabledCircuit(const DelayModel &Model, llvm::ArrayRef<Time> Arrivals);

  /// Lets combine() read \p S. It reads the inputs from the start.
  void offer(Signal S);
  /// Builds each of \p Wanted as an XOR of what was offered, which must be
  /// possible.
  Bits combine(llvm::ArrayRef<Column> Wanted);

  Circuit Gates;

private:
  Column valueOf(Signal S);

  std::vector<Column> Values;
  Span Offered;
  Bits Members;
};

/// The XOR of each row, with common pairs shared.
Bits xorRows(Circuit &C, llvm::ArrayRef<Bits> Rows);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_TABLES_TABLEDCIRCUIT_H
