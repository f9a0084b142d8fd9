//===- SaveAnds.cpp - Small cuts, with fewer ANDs -------------------------===//
//
// No function of four signals needs more than three ANDs. Where a cut has more
// than a search finds for its function, that circuit is offered in its place.
//
//===----------------------------------------------------------------------===//

#include "../Tables/TableForms.h"
#include "Cut.h"
#include "GateSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// The circuits that have been found, by function.
class SmallForms {
public:
  struct Form {
    Recipe How;
    unsigned Ands;
  };

  explicit SmallForms(const DelayModel &Model) : Model(Model) {}

  /// Null if the search finds none.
  const Form *find(const Cut &Whole);

private:
  const DelayModel &Model;
  std::map<std::pair<truth::Table, unsigned>, std::optional<Form>> Known;
};

} // namespace

constexpr size_t MaxSmallCuts = 12;
/// A cut may have any number of gates.
constexpr size_t MaxCounted = 32;

const SmallForms::Form *SmallForms::find(const Cut &Whole) {
  auto [Place, IsNew] = Known.try_emplace({Whole.Function, Whole.Size});
  if (IsNew)
    if (const std::optional<TableCircuit> Found =
            searchProducts({Model, std::vector<Time>(Whole.Size),
                            Column(64, Whole.Function).trunc(1U << Whole.Size)},
                           /*MaxLayers=*/3))
      Place->second = {{Found->Gates, Found->Outputs.front()},
                       measure(Found->Gates, Found->Outputs).Ands};
  return Place->second ? &*Place->second : nullptr;
}

/// Those from the leaves of \p Whole to \p Root.
static unsigned countAnds(ArrayRef<Gate> Gates, uint32_t Root,
                          const Cut &Whole) {
  SmallVector<uint32_t, MaxCounted + 1> Inner = {Root};
  unsigned Count = 0;
  for (size_t Next = 0; Next < std::min(Inner.size(), MaxCounted); ++Next) {
    const Gate &G = Gates[Inner[Next]];
    Count += G.Op != Gate::Xor;
    for (Signal Input : {G.A, G.B})
      if (!is_contained(Whole.leaves(), Input.gate()) &&
          !is_contained(Inner, Input.gate()))
        Inner.push_back(Input.gate());
  }
  return Count;
}

Patchwork saveAnds(const GateGraph &Graph, ArrayRef<Time> Due) {
  const ArrayRef<Gate> Gates = Graph.Gates.gates();
  SmallForms Forms(Graph.Gates.model());
  Cover Ways(Graph);
  std::vector<std::vector<Cut>> Cuts(Gates.size());
  for (auto [Id, G] : enumerate(Gates)) {
    Ways.begin(Id);
    Cuts[Id] = {Cut::of(Id)};
    if (!Ways.isLive(Id) || !Graph.mayChange(Id))
      continue;
    SmallVector<Cut, 64> Found =
        joinCuts(G, Cuts[G.A.gate()], Cuts[G.B.gate()], MaxSearchedBits);
    for (const Cut &Whole : Found)
      if (const unsigned Ands = countAnds(Gates, Id, Whole); Ands > 0)
        if (const SmallForms::Form *Own = Forms.find(Whole);
            Own && Own->Ands < Ands)
          Ways.offer(Own->How, Whole.leaves());
    stable_sort(Found,
                [](const Cut &A, const Cut &B) { return A.Size < B.Size; });
    append_range(Cuts[Id], ArrayRef(Found).take_front(MaxSmallCuts));
  }
  return Ways.shrink(Due);
}

} // namespace igef
