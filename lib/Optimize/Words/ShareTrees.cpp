//===- ShareTrees.cpp - Networks of XORs or of ANDs, flattened ------------===//
//
// Each result of a network of XORs is the XOR of a set of its inputs, in which
// an input that comes twice cancels. For ANDs it is likewise. The network is
// built anew from those sets, as trees that share what they can.
//
//===----------------------------------------------------------------------===//

#include "../Trees.h"
#include "SharePairs.h"
#include "WordSteps.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace igef {
namespace {

/// Gates of one kind that read each other or the same signals.
struct Network {
  /// The results, in the polarity in which each is the join of its row.
  Bits Results;
  std::vector<Bits> Rows;
  uint64_t NumGates = 0;
};

class TreeSharer {
public:
  TreeSharer(WordView &View, Gate::Kind Op) : View(View), Op(Op) {}

  Proposals run();

private:
  std::vector<Network> flatten() const;
  std::optional<Proposal> rebuild(const Network &Whole);

  WordView &View;
  const Gate::Kind Op;
};

} // namespace

/// A gate with more inputs than this counts as an input of the next.
constexpr size_t MaxRow = 1024;
/// For all rows together, and for the pairs in the rows of one network.
constexpr uint64_t MaxRowEntries = 32'000'000, MaxPairs = 16'000'000;

std::vector<Network> TreeSharer::flatten() const {
  const size_t Count = View.numGates();
  // The signal that is the join of each row, and how many rows have taken it
  // in.
  Bits Joins(Count);
  std::vector<Bits> Rows(Count);
  std::vector<unsigned> Absorbed(Count);
  IntEqClasses Classes(2 * Count);
  uint64_t Entries = 0;
  for (uint32_t Id = 1; Id < Count; ++Id) {
    if (!View.isLiveLogic({Id, false}, Op == Gate::Xor))
      continue;
    const Gate &G = View[{Id, false}];
    bool Invert = G.Op == Gate::Or;
    std::array<Bits, 2> Parts;
    for (auto [Part, Input] : zip_equal(Parts, std::array{G.A, G.B})) {
      const Signal S = Input.invertedIf(G.Op == Gate::Or),
                   Join = Joins[S.gate()];
      const bool Opens =
          !Join.isConstant() && (Op == Gate::Xor || S == Join) &&
          Rows[S.gate()].size() <= (Entries < MaxRowEntries ? MaxRow : 4);
      const Signal Taken = Opens             ? Join
                           : Op == Gate::Xor ? Signal(S.gate(), false)
                                             : S;
      Invert ^= Taken != S;
      Part = Opens ? Rows[S.gate()] : Bits{Taken};
      // An input joins the networks that read it, but not the one that makes
      // it.
      Classes.join(Id, Opens ? S.gate() : Count + S.gate());
      if (Opens && ++Absorbed[S.gate()] == View.readers(S))
        Rows[S.gate()] = Bits();
    }
    const auto &[A, B] = Parts;
    if (Op == Gate::Xor)
      std::set_symmetric_difference(A.begin(), A.end(), B.begin(), B.end(),
                                    std::back_inserter(Rows[Id]));
    else
      std::set_union(A.begin(), A.end(), B.begin(), B.end(),
                     std::back_inserter(Rows[Id]));
    Entries += Rows[Id].size();
    Joins[Id] = {Id, Invert};
  }

  MapVector<unsigned, Network> Networks;
  for (auto [Id, Join] : enumerate(Joins)) {
    if (Join.isConstant())
      continue;
    Network &Own = Networks[Classes.findLeader(Id)];
    ++Own.NumGates;
    if (Absorbed[Id] < View.readers(Join)) {
      Own.Results.push_back(Join);
      Own.Rows.push_back(std::move(Rows[Id]));
    }
  }
  std::vector<Network> Result;
  for (Network &Own : make_second_range(Networks))
    if (Own.NumGates > Own.Rows.size() ||
        any_of(Own.Rows, [](const Bits &Row) { return Row.size() != 2; }))
      Result.push_back(std::move(Own));
  return Result;
}

std::optional<Proposal> TreeSharer::rebuild(const Network &Whole) {
  Sketch Trial(View);
  Circuit &C = Trial.Stage;
  std::vector<Bits> Rows = Whole.Rows;
  Bits Leaves;
  uint64_t Pairs = 0;
  for (const Bits &Row : Rows) {
    append_range(Leaves, Row);
    Pairs += Row.size() * Row.size() / 2;
  }
  if (Pairs > MaxPairs)
    return std::nullopt;
  sort(Leaves);
  Leaves.erase(std::unique(Leaves.begin(), Leaves.end()), Leaves.end());
  for (Signal S : Leaves)
    Trial.standIn(S);

  // How far before their required times all results can be.
  std::vector<Time> Earliest, Required;
  Time Lead = Time::never();
  for (auto [Row, Result] : zip_equal(Rows, Whole.Results)) {
    for (Signal &S : Row)
      S = Trial.standIn(S);
    Earliest.push_back(C.latest(joinEarliestFirst(C, Op, Row)));
    Required.push_back(View.due(Result).isNever() ? View.at(Result)
                                                  : View.due(Result));
    Lead = std::min(Lead, Required.back() - Earliest.back());
  }

  const Time Slack = View.slack(Whole.Results);
  const auto OldSize = int64_t(Whole.NumGates * sizeOf(Op, View.model()));
  // First as early as they can be, and then as they are.
  for (bool Hastens : {true, false}) {
    if (Hastens && Lead <= Slack)
      continue;
    std::vector<Time> Due;
    for (auto [Least, By, Result] :
         zip_equal(Earliest, Required, Whole.Results))
      Due.push_back(std::max(Least, Hastens ? By - Lead : View.at(Result)));
    const Bits New = sharePairs(C, Op, Rows, Due);
    const int64_t Growth =
        int64_t(sizeOf(measure(C, New), View.model())) - OldSize;
    if (!View.pays(Whole.Results, Hastens ? Lead - Slack : 0, Growth))
      continue;
    const uint32_t Origin = View[Whole.Results.back()].Origin;
    View.D.Gates.setOrigin(Origin);
    return Proposal{
        {Whole.Results, Trial.commit(New), ByLogic{std::move(Leaves)}, Origin},
        Hastens ? Proposal::Sure : Proposal::Likely};
  }
  return std::nullopt;
}

Proposals TreeSharer::run() {
  Proposals Found;
  for (const Network &Whole : flatten())
    if (std::optional<Proposal> Better = rebuild(Whole))
      Found.push_back(std::move(*Better));
  return Found;
}

Proposals shareXorTrees(WordView &View) {
  return TreeSharer(View, Gate::Xor).run();
}
Proposals shareAndTrees(WordView &View) {
  return TreeSharer(View, Gate::And).run();
}

} // namespace igef
