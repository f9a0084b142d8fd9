//===- Terms.cpp - A table as a sum of products ---------------------------===//
//
// Each output is an XOR of terms: the monomials of its algebraic normal form,
// or the lines of a decoder. With the index cut in two,
//
//   f(high, low) = t1(high) & g1(low) ^ t2(high) & g2(low) ^ ...
//
// each g is an XOR of terms of the low bits, which all outputs share. Only the
// g that are linearly independent need an AND.
//
//===----------------------------------------------------------------------===//

#include "../Trees.h"
#include "TableForms.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

/// The term of \p Index that has the number \p Term.
static Signal termOf(Circuit &C, ArrayRef<Signal> Index, unsigned Term,
                     bool Decodes) {
  Bits Factors;
  for (auto [Bit, S] : enumerate(Index))
    if (Decodes || Term >> Bit & 1)
      Factors.push_back(S.invertedIf(!(Term >> Bit & 1)));
  return joinEarliestFirst(C, Gate::And, Factors);
}

/// Appends two rows for each product that \p Terms is the XOR of.
static void factorTerms(Circuit &C, const Column &Terms, TableSplit Split,
                        std::vector<Bits> &Rows) {
  const ArrayRef<Signal> Low = C.inputs().take_front(Split.LowBits),
                         High = C.inputs().drop_front(Split.LowBits);
  const unsigned NumLow = 1U << Low.size();
  const size_t First = Rows.size();
  Span Independent;
  // The term 1 of the high bits comes last, since alone it takes no AND.
  for (unsigned Term = 1U << High.size(); Term-- > 0;) {
    const Column Part = Terms.extractBits(NumLow, Term * NumLow);
    if (Independent.add(Part)) {
      Rows.emplace_back();
      for (unsigned Own = 0; Own < NumLow; ++Own)
        if (Part[Own])
          Rows.back().push_back(termOf(C, Low, Own, Split.Decodes));
      Rows.emplace_back();
    }
    const SmallVector<unsigned> Products = *Independent.find(Part);
    for (size_t Product : Products)
      Rows[First + 2 * Product + 1].push_back(
          termOf(C, High, Term, Split.Decodes));
  }
}

TableCircuit buildFromTerms(const TableProblem &Table, TableSplit Split,
                            bool SharesXors) {
  TabledCircuit Built(Table.Model, Table.Arrivals);
  Circuit &C = Built.Gates;
  const unsigned NumBits = Table.Arrivals.size();
  // An output that is an XOR of others and of the index needs no terms.
  Span Known;
  Known.add(Column::getAllOnes(1U << NumBits));
  for (unsigned Bit = 0; Bit < NumBits; ++Bit)
    Known.add(indexColumn(Bit, NumBits));
  std::vector<Bits> Rows;
  std::vector<size_t> Ends;
  for (const Column &Values : Table.Columns)
    if (Known.add(Values)) {
      const bool IsDense = 2 * Values.popcount() > Values.getBitWidth();
      factorTerms(C,
                  !Split.Decodes ? normalForm(Values)
                  : IsDense      ? ~Values
                                 : Values,
                  Split, Rows);
      Ends.push_back(Rows.size());
    }

  Bits Factors;
  if (SharesXors)
    Factors = xorRows(C, Rows);
  else
    for (const Bits &Row : Rows)
      Factors.push_back(joinEarliestFirst(C, Gate::Xor, Row));
  size_t Next = 0;
  for (size_t End : Ends) {
    Signal Total;
    for (; Next < End; Next += 2)
      Total = C.createXor(Total, C.createAnd(Factors[Next], Factors[Next + 1]));
    Built.offer(Total);
  }
  Bits Outputs = Built.combine(Table.Columns);
  return {std::move(C), std::move(Outputs)};
}

} // namespace igef
