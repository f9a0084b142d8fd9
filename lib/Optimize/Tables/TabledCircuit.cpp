//===- TabledCircuit.cpp - Gates with their truth tables ------------------===//

#include "TabledCircuit.h"
#include "../Words/SharePairs.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

Column indexColumn(unsigned Bit, unsigned NumBits) {
  return APInt::getSplat(1U << NumBits,
                         APInt::getHighBitsSet(2U << Bit, 1U << Bit));
}

Column normalForm(Column Values) {
  const unsigned NumBits = Log2_32(Values.getBitWidth());
  for (unsigned Bit = 0; Bit < NumBits; ++Bit)
    Values ^= Values.shl(1U << Bit) & indexColumn(Bit, NumBits);
  return Values;
}

BitVector Span::reduce(Column &Value) const {
  BitVector Members(Rows.size());
  for (const Row &R : Rows)
    if (Value[R.Pivot]) {
      Value ^= R.Value;
      Members ^= R.Members;
    }
  return Members;
}

bool Span::add(const Column &New) {
  Column Rest = New;
  BitVector Members = reduce(Rest);
  if (Rest.isZero())
    return false;
  Members.push_back(true);
  const unsigned Pivot = Rest.countr_zero();
  Rows.push_back({std::move(Rest), std::move(Members), Pivot});
  return true;
}

std::optional<SmallVector<unsigned>> Span::find(Column Wanted) const {
  const BitVector Members = reduce(Wanted);
  if (!Wanted.isZero())
    return std::nullopt;
  SmallVector<unsigned> Found;
  for (unsigned Member : Members.set_bits())
    Found.push_back(Member);
  return Found;
}

TabledCircuit::TabledCircuit(const DelayModel &Model, ArrayRef<Time> Arrivals)
    : Gates(Model), Values{Column(1U << Arrivals.size(), 0)} {
  offer(Signal::constant(true));
  for (auto [Bit, At] : enumerate(Arrivals)) {
    Values.push_back(indexColumn(Bit, Arrivals.size()));
    offer(Gates.createInput(At));
  }
}

Column TabledCircuit::valueOf(Signal S) {
  while (Values.size() <= S.gate()) {
    const Gate &G = Gates.gates()[Values.size()];
    const Column A = valueOf(G.A), B = valueOf(G.B);
    Values.push_back(G.Op == Gate::And  ? A & B
                     : G.Op == Gate::Or ? A | B
                                        : A ^ B);
  }
  return S.isInverted() ? ~Values[S.gate()] : Values[S.gate()];
}

void TabledCircuit::offer(Signal S) {
  if (Offered.add(valueOf(S)))
    Members.push_back(S);
}

Bits TabledCircuit::combine(ArrayRef<Column> Wanted) {
  std::vector<Bits> Rows;
  for (const Column &Value : Wanted) {
    const SmallVector<unsigned> Parts = Offered.find(Value).value();
    transform(Parts, std::back_inserter(Rows.emplace_back()),
              [&](unsigned Part) { return Members[Part]; });
  }
  return xorRows(Gates, Rows);
}

Bits xorRows(Circuit &C, ArrayRef<Bits> Rows) {
  return sharePairs(C, Gate::Xor, Rows,
                    std::vector<Time>(Rows.size(), Time::MaxUnits));
}

} // namespace igef
