//===- Inversion.cpp - Tables that invert in GF(2^8) ----------------------===//
//
// The field is taken as pairs h y + l over GF(2^4), with y^2 = y + Lambda. Then
//
//   1 / (h y + l) = (h y + h + l) / (Lambda h^2 + h l + l^2)
//
// is three products and one inversion in the small field. Squares are linear.
//
// The table's own field is found from its values. Up to affine maps they give
// 1 / x, Hua's identity makes products of that, and so the powers of an element
// are known. A linear map takes those to the powers of an element here.
//
//===----------------------------------------------------------------------===//

#include "TableForms.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

constexpr unsigned FieldBits = 8, FieldSize = 1U << FieldBits;
/// No element z of GF(2^4) has z^2 + z equal to this.
constexpr uint8_t Lambda = 8;
/// A map of the field, or a word for each index.
using ByteMap = std::array<uint8_t, FieldSize>;
using PowerList = std::array<uint8_t, FieldBits + 1>;

/// Modulo x^4 + x + 1.
static uint8_t timesInSubfield(uint8_t A, uint8_t B) {
  uint8_t Product = 0;
  for (; B; B >>= 1, A = A << 1 ^ (A & 8 ? 0x13 : 0))
    Product ^= B & 1 ? A : 0;
  return Product;
}

static uint8_t timesInField(uint8_t A, uint8_t B) {
  const uint8_t Square = timesInSubfield(A >> 4, B >> 4);
  const uint8_t High = Square ^ timesInSubfield(A >> 4, B & 15) ^
                       timesInSubfield(A & 15, B >> 4);
  return High << 4 ^ timesInSubfield(Square, Lambda) ^
         timesInSubfield(A & 15, B & 15);
}

/// The inverse of 0 is 0. The subfield is the elements below 16.
static uint8_t inverseInField(uint8_t A) {
  uint8_t Power = 1;
  for (unsigned Bit = 1; Bit < FieldBits; ++Bit) {
    A = timesInField(A, A);
    Power = timesInField(Power, A);
  }
  return Power;
}

/// The \p Width columns of a word for each of \p Count indices.
static std::vector<Column> columnsOf(unsigned Count, unsigned Width,
                                     function_ref<unsigned(unsigned)> WordAt) {
  std::vector<Column> Columns(Width, Column(Count, 0));
  for (unsigned Index = 0; Index < Count; ++Index) {
    const unsigned Word = WordAt(Index);
    for (auto [Bit, Values] : enumerate(Columns))
      Values.setBitVal(Index, Word >> Bit & 1);
  }
  return Columns;
}

/// The XOR of those of \p Basis that each byte marks.
static ByteMap linearMap(const PowerList &Basis) {
  ByteMap Map = {0};
  for (unsigned Byte = 1; Byte < FieldSize; ++Byte)
    Map[Byte] = Map[Byte & (Byte - 1)] ^ Basis[countr_zero(Byte)];
  return Map;
}

static std::optional<ByteMap> inverseMap(const ByteMap &Map) {
  ByteMap Back = {0};
  for (auto [From, To] : enumerate(Map))
    Back[To] = From;
  for (auto [From, To] : enumerate(Map))
    if (Back[To] != From)
      return std::nullopt;
  return Back;
}

/// Guesses that the index \p Zero is the field's zero, and its neighbour the
/// one. Returns each index as an element, or nothing if that cannot be.
static std::vector<uint8_t> guessElements(const ByteMap &Table,
                                          const ByteMap &Back, uint8_t Zero) {
  // Indices count from Zero here. The table gives 1 / (1 / a + 1 / b), and
  // with a = x + 1 and b = 1 that is 1 + 1 / x.
  auto Inverse = [&](uint8_t X) -> uint8_t {
    if (X < 2)
      return X;
    return Back[Table[X ^ 1 ^ Zero] ^ Table[1 ^ Zero] ^ Table[Zero]] ^ Zero ^ 1;
  };
  // Only the 16 elements of the subfield have powers that are no basis.
  for (uint8_t Base = 2; Base <= 16; ++Base) {
    PowerList Powers = {1, Base};
    for (unsigned Next = 2; Next < Powers.size(); ++Next)
      Powers[Next] = Base ^ Inverse(Inverse(Base) ^
                                    Inverse(Base ^ Inverse(Powers[Next - 2])));
    const std::optional<ByteMap> InPowers = inverseMap(linearMap(Powers));
    if (!InPowers)
      continue;
    for (unsigned Root = 16; Root < FieldSize; ++Root) {
      PowerList Own = {1};
      uint8_t Last = 0;
      for (unsigned Next = 0; Next < FieldBits; ++Next) {
        Own[Next + 1] = timesInField(Own[Next], Root);
        Last ^= (*InPowers)[Powers.back()] >> Next & 1 ? Own[Next] : 0;
      }
      if (Last != Own.back())
        continue;
      const ByteMap ToField = linearMap(Own);
      std::vector<uint8_t> Elements;
      for (unsigned Index = 0; Index < FieldSize; ++Index)
        Elements.push_back(ToField[(*InPowers)[Index ^ Zero]]);
      return Elements;
    }
    break;
  }
  return {};
}

std::vector<uint8_t> findInversion(ArrayRef<Column> Columns) {
  if (Columns.empty() || Columns.front().getBitWidth() != FieldSize)
    return {};
  Span Outputs;
  Outputs.add(Column::getAllOnes(FieldSize));
  ByteMap Table = {0};
  for (const Column &Values : Columns)
    if (Outputs.add(Values))
      for (auto [Index, Word] : enumerate(Table))
        Word = Word << 1 | Values[Index];
  const std::optional<ByteMap> Back = inverseMap(Table);
  if (Outputs.size() != FieldBits + 1 || !Back)
    return {};

  for (unsigned Zero = 0; Zero < FieldSize; ++Zero) {
    std::vector<uint8_t> Elements = guessElements(Table, *Back, Zero);
    if (Elements.empty())
      continue;
    Span Inverses;
    Inverses.add(Column::getAllOnes(FieldSize));
    for (const Column &Values :
         columnsOf(FieldSize, FieldBits, [&](unsigned Index) {
           return inverseInField(Elements[Index]);
         }))
      Inverses.add(Values);
    if (all_of(Columns, [&](const Column &Values) {
          return Inverses.find(Values).has_value();
        }))
      return Elements;
  }
  return {};
}

/// Offers the nine ANDs that Karatsuba's method makes a product of.
static void offerProduct(TabledCircuit &Built, ArrayRef<Signal> A,
                         ArrayRef<Signal> B) {
  Circuit &C = Built.Gates;
  auto OfHalves = [&](Signal Low, Signal High) {
    return std::array{Low, High, C.createXor(Low, High)};
  };
  auto FactorsOf = [&](ArrayRef<Signal> Word) {
    const auto Evens = OfHalves(Word[0], Word[2]),
               Odds = OfHalves(Word[1], Word[3]);
    Bits All;
    for (auto [Even, Odd] : zip_equal(Evens, Odds))
      append_range(All, OfHalves(Even, Odd));
    return All;
  };
  const Bits Left = FactorsOf(A), Right = FactorsOf(B);
  for (auto [X, Y] : zip_equal(Left, Right))
    Built.offer(C.createAnd(X, Y));
}

TableCircuit buildInversion(const TableProblem &Table,
                            ArrayRef<uint8_t> Elements, unsigned InnerLayers) {
  TabledCircuit Built(Table.Model, Table.Arrivals);
  const Bits Element = Built.combine(columnsOf(
      FieldSize, FieldBits, [&](unsigned Index) { return Elements[Index]; }));
  const ArrayRef<Signal> Low = ArrayRef(Element).take_front(4),
                         High = ArrayRef(Element).take_back(4);
  offerProduct(Built, High, Low);
  const Bits Norm = Built.combine(columnsOf(FieldSize, 4, [&](unsigned Index) {
    const uint8_t Own = Elements[Index];
    return timesInField(Own, Own ^ Own >> 4);
  }));

  const TableCircuit Inner = searchProducts({Table.Model, std::vector<Time>(4),
                                             columnsOf(16, 4, inverseInField)},
                                            InnerLayers)
                                 .value();
  const Bits Inverse =
      Inner.Gates.instantiate(Built.Gates, Norm, Inner.Outputs);
  offerProduct(Built, Inverse, High);
  offerProduct(Built, Inverse, Low);
  Bits Outputs = Built.combine(Table.Columns);
  return {std::move(Built.Gates), std::move(Outputs)};
}

} // namespace igef
