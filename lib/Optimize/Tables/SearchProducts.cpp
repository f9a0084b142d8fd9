//===- SearchProducts.cpp - Few ANDs for a function of four bits ----------===//
//
// An AND makes progress if it gives an output, or an XOR of outputs, apart from
// what XORs make of the signals so far. Such ANDs are taken as they are found.
// Where they run out, the search starts again with one, two or three helpers:
// products of two XORs of inputs.
//
//===----------------------------------------------------------------------===//

#include "TableForms.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {
namespace {

/// A column of 16 values. A complement is free, so that for index 0 is 0.
using SmallColumn = uint16_t;

/// As Span, but quick enough for a search.
class SmallSpan {
public:
  /// 0 if \p Value is inside. It is a linear function of \p Value.
  SmallColumn rest(SmallColumn Value) const {
    for (SmallColumn Row : Rows)
      Value = std::min<SmallColumn>(Value, Value ^ Row);
    return Value;
  }
  void add(SmallColumn Value) {
    if (const SmallColumn Rest = rest(Value))
      Rows.push_back(Rest);
  }
  size_t size() const { return Rows.size(); }

private:
  SmallVector<SmallColumn, 16> Rows;
};

struct Factors {
  SmallColumn A;
  SmallColumn B;
};

/// Some inputs and ANDs.
struct PartialCircuit {
  void add(SmallColumn Value, unsigned Layer) {
    Signals.emplace_back(Value, Layer);
    Reached.add(Value);
    Wanted.add(Value);
  }
  void add(Factors Product, unsigned Layer) {
    Products.push_back(Product);
    add(Product.A & Product.B, Layer);
  }

  SmallVector<std::pair<SmallColumn, unsigned>, 16> Signals;
  SmallVector<Factors, 12> Products;
  /// The XORs of the signals, and those of the signals and the outputs.
  SmallSpan Reached, Wanted;
};

class ProductSearch {
public:
  ProductSearch(const PartialCircuit &Start, unsigned MaxLayers)
      : Start(Start), MaxLayers(MaxLayers) {}

  std::optional<PartialCircuit> run();

private:
  void addLayer(PartialCircuit &Now, unsigned Layer);
  std::optional<PartialCircuit> complete(PartialCircuit Now, unsigned Count,
                                         ArrayRef<Factors> Choices);

  const PartialCircuit &Start;
  const unsigned MaxLayers;
  /// Counted in products that are looked at; some hundredths of a second.
  int64_t EffortLeft = 30'000'000;
};

} // namespace

/// The XORs of the signals before \p Layer.
static std::vector<SmallColumn> xorsBefore(const PartialCircuit &Now,
                                           unsigned Layer) {
  std::vector<SmallColumn> All = {0};
  for (auto [Value, Own] : Now.Signals)
    for (size_t Next = 0, End = Own < Layer ? All.size() : 0; Next < End;
         ++Next)
      All.push_back(All[Next] ^ Value);
  return All;
}

void ProductSearch::addLayer(PartialCircuit &Now, unsigned Layer) {
  const std::vector<SmallColumn> Xors = xorsBefore(Now, Layer);
  std::vector<SmallColumn> Rests(Xors.size());
  for (size_t A = 1; A < Xors.size() && Now.Reached.size() < Now.Wanted.size();
       ++A) {
    EffortLeft -= int64_t(A);
    for (size_t B = 1; B < A; ++B) {
      // The rest is linear in each factor.
      const size_t Upper = B & (B - 1);
      Rests[B] = Upper ? Rests[Upper] ^ Rests[B ^ Upper]
                       : Now.Wanted.rest(Xors[A] & Xors[B]);
      if (!Rests[B] && Now.Reached.rest(Xors[A] & Xors[B]))
        Now.add(Factors{Xors[A], Xors[B]}, Layer);
    }
  }
}

/// Tries each \p Count helpers of \p Choices.
std::optional<PartialCircuit>
ProductSearch::complete(PartialCircuit Now, unsigned Count,
                        ArrayRef<Factors> Choices) {
  if (Count == 0) {
    for (unsigned Layer = 1;
         Layer <= MaxLayers && Now.Signals.back().second + 1 >= Layer; ++Layer)
      addLayer(Now, Layer);
    if (Now.Reached.size() < Now.Wanted.size())
      return std::nullopt;
    return Now;
  }
  for (auto [Index, Helper] : enumerate(Choices)) {
    if (EffortLeft <= 0 || !Now.Wanted.rest(Helper.A & Helper.B))
      continue;
    PartialCircuit More = Now;
    More.add(Helper, 1);
    if (std::optional<PartialCircuit> Whole =
            complete(std::move(More), Count - 1, Choices.drop_front(Index + 1)))
      return Whole;
  }
  return std::nullopt;
}

std::optional<PartialCircuit> ProductSearch::run() {
  // A & B, A & (A ^ B) and B & (A ^ B) differ only by XORs.
  const std::vector<SmallColumn> Xors = xorsBefore(Start, 1);
  std::vector<Factors> Helpers;
  for (size_t A = 1; A < Xors.size(); ++A)
    for (size_t B = A + 1; B < Xors.size(); ++B)
      if ((A ^ B) > B)
        Helpers.push_back({Xors[A], Xors[B]});
  constexpr unsigned MaxHelpers = 3;
  for (unsigned Count = 0; Count <= MaxHelpers; ++Count)
    if (std::optional<PartialCircuit> Whole = complete(Start, Count, Helpers))
      return Whole;
  return std::nullopt;
}

std::optional<TableCircuit> searchProducts(const TableProblem &Table,
                                           unsigned MaxLayers) {
  const unsigned NumBits = Table.Arrivals.size();
  assert(NumBits <= MaxSearchedBits && "a column does not fit");
  PartialCircuit Start;
  for (unsigned Bit = 0; Bit < NumBits; ++Bit)
    Start.add(indexColumn(Bit, NumBits).getZExtValue(), 0);
  for (const Column &Values : Table.Columns)
    Start.Wanted.add((Values[0] ? ~Values : Values).getZExtValue());
  const std::optional<PartialCircuit> Found =
      ProductSearch(Start, MaxLayers).run();
  if (!Found)
    return std::nullopt;

  TabledCircuit Built(Table.Model, Table.Arrivals);
  for (auto [A, B] : Found->Products) {
    const Bits Both =
        Built.combine({Column(1U << NumBits, A), Column(1U << NumBits, B)});
    Built.offer(Built.Gates.createAnd(Both[0], Both[1]));
  }
  Bits Outputs = Built.combine(Table.Columns);
  return TableCircuit{std::move(Built.Gates), std::move(Outputs)};
}

} // namespace igef
