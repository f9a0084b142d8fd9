//===- SharePairs.cpp - Wide gates that share their pairs -----------------===//
//
// The pair of signals that most rows have becomes a gate, again and again
// (Paar). A row takes part only if its tree can still be in time. That is so
// while the sum of 2^-(levels left) over its signals is at most 1.
//
//===----------------------------------------------------------------------===//

#include "SharePairs.h"
#include "../Trees.h"
#include "llvm/ADT/STLExtras.h"

#include <queue>

using namespace llvm;

namespace igef {
namespace {

class PairSharer {
public:
  PairSharer(Circuit &C, Gate::Kind Op, ArrayRef<Bits> Given,
             ArrayRef<Time> Due);

  Bits run();

private:
  struct Row {
    std::vector<uint32_t> Columns;
    Time Due;
    int64_t Room;
  };
  struct Column {
    Signal Value;
    /// In rising order.
    std::vector<uint32_t> Rows;
  };
  struct Pair {
    uint32_t Count;
    /// How far apart the two arrive.
    Time Skew;
    uint32_t Low;
    uint32_t High;

    bool operator<(const Pair &Other) const {
      return std::tie(Count, Other.Skew, Other.Low, Other.High) <
             std::tie(Other.Count, Skew, Low, High);
    }
  };

  int64_t weightIn(const Row &R, Time At) const;
  int64_t roomFor(const Row &R, const Pair &P) const;
  void offerPairs(uint32_t High);

  Circuit &C;
  const Gate::Kind Op;
  std::vector<Row> Rows;
  std::vector<Column> Columns;
  std::priority_queue<Pair> Pairs;
  std::vector<uint32_t> Counts;
};

} // namespace

constexpr int64_t WholeRoomBits = 40;

PairSharer::PairSharer(Circuit &C, Gate::Kind Op, ArrayRef<Bits> Given,
                       ArrayRef<Time> Due)
    : C(C), Op(Op) {
  Bits All;
  for (const Bits &Signals : Given)
    append_range(All, Signals);
  sort(All);
  All.erase(std::unique(All.begin(), All.end()), All.end());
  for (Signal S : All)
    Columns.push_back({S, {}});
  for (auto [Signals, By] : zip_equal(Given, Due)) {
    Row R{{}, By, int64_t(1) << WholeRoomBits};
    for (Signal S : Signals) {
      R.Columns.push_back(lower_bound(All, S) - All.begin());
      Columns[R.Columns.back()].Rows.push_back(Rows.size());
      R.Room -= weightIn(R, C.timeOf(S));
    }
    R.Room = std::max<int64_t>(R.Room, 0);
    Rows.push_back(std::move(R));
  }
}

int64_t PairSharer::weightIn(const Row &R, Time At) const {
  if (C.delayOf(Op) == 0)
    return 0;
  const int64_t Left =
      At > R.Due ? -1 : (R.Due - At).ticks() / C.delayOf(Op).ticks();
  return int64_t(1) << (WholeRoomBits - std::min(Left, WholeRoomBits));
}

/// What is left in \p R if it takes the pair; negative if it cannot.
int64_t PairSharer::roomFor(const Row &R, const Pair &P) const {
  const Time A = C.timeOf(Columns[P.Low].Value),
             B = C.timeOf(Columns[P.High].Value);
  return R.Room + weightIn(R, A) + weightIn(R, B) -
         weightIn(R, std::max(A, B) + C.delayOf(Op));
}

/// Those of a column with the columns before it.
void PairSharer::offerPairs(uint32_t High) {
  Counts.resize(Columns.size());
  std::vector<uint32_t> Frequent;
  for (uint32_t Index : Columns[High].Rows)
    for (uint32_t Low : Rows[Index].Columns)
      if (Low < High && ++Counts[Low] == 2)
        Frequent.push_back(Low);
  for (uint32_t Low : Frequent) {
    const Time Lead =
        C.timeOf(Columns[Low].Value) - C.timeOf(Columns[High].Value);
    Pairs.push({Counts[Low], std::max(Lead, 0 - Lead), Low, High});
  }
  for (uint32_t Index : Columns[High].Rows)
    for (uint32_t Low : Rows[Index].Columns)
      Counts[Low] = 0;
}

Bits PairSharer::run() {
  for (uint32_t High = 0; High < Columns.size(); ++High)
    offerPairs(High);
  // A count only falls, so it is brought up to date when its pair is on top.
  std::vector<uint32_t> Takers;
  while (!Pairs.empty()) {
    Pair P = Pairs.top();
    Pairs.pop();
    Takers.clear();
    std::set_intersection(
        Columns[P.Low].Rows.begin(), Columns[P.Low].Rows.end(),
        Columns[P.High].Rows.begin(), Columns[P.High].Rows.end(),
        std::back_inserter(Takers));
    erase_if(Takers,
             [&](uint32_t Index) { return roomFor(Rows[Index], P) < 0; });
    if (Takers.size() < P.Count) {
      P.Count = Takers.size();
      if (P.Count > 1)
        Pairs.push(P);
      continue;
    }
    for (uint32_t Index : Takers) {
      Row &R = Rows[Index];
      R.Room = roomFor(R, P);
      erase_if(R.Columns,
               [&](uint32_t Own) { return Own == P.Low || Own == P.High; });
      R.Columns.push_back(Columns.size());
    }
    for (uint32_t Own : {P.Low, P.High})
      erase_if(Columns[Own].Rows,
               [&](uint32_t Index) { return binary_search(Takers, Index); });
    Columns.push_back(
        {C.createGate(Op, Columns[P.Low].Value, Columns[P.High].Value),
         Takers});
    offerPairs(Columns.size() - 1);
  }

  Bits Results;
  for (const Row &R : Rows)
    Results.push_back(joinEarliestFirst(
        C, Op, to_vector(map_range(R.Columns, [&](uint32_t Own) {
          return Columns[Own].Value;
        }))));
  return Results;
}

Bits sharePairs(Circuit &C, Gate::Kind Op, ArrayRef<Bits> Rows,
                ArrayRef<Time> Due) {
  return PairSharer(C, Op, Rows, Due).run();
}

} // namespace igef
