//===- Annealer.cpp - Local search over prefix networks -------------------===//
//
// Simulated annealing that looks for a network with fewer nodes. A sweep takes
// each node X, from the shortest to the longest, and may give it other inputs:
// two terms that exist, or three terms and one new node. A node that loses its
// last reader dies.
//
//      L   H         L   M   H         L   M   H
//       \ /           \ /   /           \   \ /
//        X            new  /             \  new
//                       \ /               \ /
//                        X                 X
//
// In that order the inputs of X already have their final times, and its readers
// have not moved, so its deadline still holds. No move can then make a carry
// late. That is not so with loads or a limit on fan-out, where a new reader
// affects other nodes. There lateness and overload are allowed, at a price.
//
//===----------------------------------------------------------------------===//

#include "Annealer.h"

#include "llvm/ADT/STLExtras.h"

#include <numeric>
#include <random>

using namespace llvm;

namespace igef {

Score Score::of(const PrefixNetwork &Network, const CarryProblem &Problem,
                ArrayRef<Time> Due) {
  Score Result{0, 0, Network.size()};
  for (auto [At, By] : zip_equal(timeCarries(Network, Problem), Due))
    if (!By.isNever() && !At.isConstant())
      Result.Lateness = std::max(Result.Lateness, At - By);
  if (Problem.MaxFanout)
    for (unsigned Readers : Network.fanouts())
      Result.Overload += Readers - std::min(Readers, Problem.MaxFanout);
  return Result;
}

namespace {

constexpr TermId NoTerm = UINT32_MAX;

// Moves are compared by price, in units of which one node has 256.
constexpr int NodePrice = 256;
/// The readers of a node share this price, so the last ones pay most. That
/// draws them away one by one, although only the last to leave saves the node.
constexpr int SharedPrice = 150;
/// For one more reader on a term that is then late, or above the fan-out limit.
constexpr int CriticalLoadPrice = 320, OverloadPrice = 640;
/// For being late by the delay of one operator.
constexpr int LateStepPrice = 2560;
/// The temperature at the start and at the end: a move that costs this much
/// more is half as likely to be allowed.
constexpr int FirstTemperature = 105, LastTemperature = 20;
constexpr int Forbidden = 1 << 28;

struct SearchNode {
  unsigned Low;
  unsigned High;
  TermId LowInput = NoTerm;
  TermId HighInput = NoTerm;
  /// Without the node's own load.
  TermTime At = {};
  TermTime Due = {Time::never(), Time::never()};
  unsigned Readers = 0;
  /// The next shorter term with the same top bit, among those swept.
  TermId Shorter = NoTerm;
  /// A bit, or a carry that is asked for.
  bool IsPinned = false;

  bool isLive() const { return IsPinned || Readers > 0; }
};

/// The inputs for a node. With \c Middle, a new node joins it to one of them.
struct Move {
  TermId Low;
  TermId Middle;
  TermId High;
  bool JoinsHighFirst;
};

class Annealer {
public:
  Annealer(const CarryProblem &Problem, ArrayRef<Time> Due)
      : Problem(Problem), Delays(Problem.Delays), Due(Due),
        Width(Problem.width()),
        ReadersMatter(Delays.Load > 0 || Problem.MaxFanout) {}

  PrefixNetwork run(const PrefixNetwork &Start);

private:
  void load(const PrefixNetwork &Network);
  PrefixNetwork save() const;
  void compact();
  Score retime();
  void setDeadlines(Time AllowedLateness);
  void sweep(int Temperature);
  Move choose(const SearchNode &X, int ExtraPrice);
  TermId addNode(TermId Low, TermId High);
  void read(TermId Id);
  void release(TermId Id);
  int priceToRead(TermId Id, int Limit) const;
  int priceOfLateness(const SearchNode &X, TermTime At) const;

  /// The time of a term with \p More readers than it has.
  TermTime timeOf(TermId Id, unsigned More) const {
    const SearchNode &N = Nodes[Id];
    Time Load = Delays.loadDelay(N.Readers + More);
    return {N.At.G + Load, N.At.R + Load};
  }
  unsigned roll(unsigned Sides) { return uint64_t(Dice()) * Sides >> 31; }

  const CarryProblem &Problem;
  const OperatorDelays Delays;
  ArrayRef<Time> Due;
  const unsigned Width;
  /// Whether there is a load, or a limit on fan-out.
  const bool ReadersMatter;
  std::vector<SearchNode> Nodes;
  /// For each top bit, the longest term that this sweep has passed.
  std::vector<TermId> Longest;
  /// Only for compact(), and here so that their memory is used again.
  std::vector<SearchNode> Spare;
  std::vector<TermId> NewIds, Starts;
  std::minstd_rand Dice;
  /// Counted in place of time, so that every machine gives the same result.
  int64_t WorkLeft = 0;
};

} // namespace

void Annealer::load(const PrefixNetwork &Network) {
  Nodes.clear();
  for (unsigned Bit = 0; Bit < Width; ++Bit) {
    Nodes.push_back({Bit, Bit, NoTerm, NoTerm, Problem.Bits[Bit]});
    Nodes.back().IsPinned = true;
  }
  for (const Term &Node : Network.terms().drop_front(Width))
    addNode(Node.lowInput(), Node.highInput());
  for (auto [Id, At] : zip_equal(Network.carries(), Due))
    if (!At.isNever()) {
      read(Id);
      --Nodes[Id].Readers;
      Nodes[Id].IsPinned = true;
    }
  compact();
}

PrefixNetwork Annealer::save() const {
  PrefixNetwork Network(Width);
  for (const SearchNode &N : drop_begin(Nodes, Width))
    Network.addNode({N.LowInput, N.HighInput});
  for (auto [Id, N] : enumerate(Nodes))
    if (N.IsPinned && N.Low == 0)
      Network.setCarry(N.High, Id);
  return Network;
}

TermId Annealer::addNode(TermId Low, TermId High) {
  Nodes.push_back({Nodes[Low].Low, Nodes[High].High, Low, High,
                   Delays.join(timeOf(Low, 1), timeOf(High, 1))});
  return Nodes.size() - 1;
}

/// Adds a reader. A dead node comes back to life, and reads its inputs again.
void Annealer::read(TermId Id) {
  // Down the low inputs by a loop: a ripple is as deep as it is wide.
  for (bool WasDead = true; WasDead; Id = Nodes[Id].LowInput) {
    WasDead = !Nodes[Id].isLive();
    ++Nodes[Id].Readers;
    if (WasDead)
      read(Nodes[Id].HighInput);
  }
}

/// Takes a reader away. A node that dies of it releases its inputs.
void Annealer::release(TermId Id) {
  for (; --Nodes[Id].Readers, !Nodes[Id].isLive(); Id = Nodes[Id].LowInput) {
    release(Nodes[Id].HighInput);
    --WorkLeft;
  }
}

/// Drops the dead nodes, and sorts the rest by length.
void Annealer::compact() {
  Starts.assign(Width + 1, 0);
  for (const SearchNode &N : Nodes)
    Starts[N.High - N.Low + 1] += N.isLive();
  std::partial_sum(Starts.begin(), Starts.end(), Starts.begin());
  Spare.resize(Starts.back());
  NewIds.resize(Nodes.size());
  for (auto [N, Id] : zip_equal(Nodes, NewIds))
    if (N.isLive())
      Spare[Id = Starts[N.High - N.Low]++] = N;
  std::swap(Nodes, Spare);
  for (SearchNode &N : drop_begin(Nodes, Width)) {
    N.LowInput = NewIds[N.LowInput];
    N.HighInput = NewIds[N.HighInput];
  }
  WorkLeft -= 4 * int64_t(Nodes.size());
}

Score Annealer::retime() {
  Score Result{0, 0, unsigned(Nodes.size() - Width)};
  for (auto [Id, N] : enumerate(Nodes)) {
    if (Id >= Width)
      N.At = Delays.join(timeOf(N.LowInput, 0), timeOf(N.HighInput, 0));
    if (N.IsPinned && N.Low == 0 && !Due[N.High].isNever() &&
        !N.At.G.isConstant())
      Result.Lateness =
          std::max(Result.Lateness, timeOf(Id, 0).G - Due[N.High]);
    if (Problem.MaxFanout && N.Readers > Problem.MaxFanout)
      Result.Overload += N.Readers - Problem.MaxFanout;
  }
  return Result;
}

/// Sends the required times backward from the carries.
void Annealer::setDeadlines(Time AllowedLateness) {
  for (SearchNode &N : Nodes)
    N.Due = {N.IsPinned && N.Low == 0 ? Due[N.High] + AllowedLateness
                                      : Time::never(),
             Time::never()};
  for (const SearchNode &N : reverse(drop_begin(Nodes, Width))) {
    SearchNode &Low = Nodes[N.LowInput], &High = Nodes[N.HighInput];
    Time Load = Delays.loadDelay(N.Readers);
    auto [LowDue, HighDue] =
        Delays.split({N.Due.G - Load, N.Due.R - Load}, Low.At, High.At);
    Low.Due = earliest(Low.Due, LowDue);
    High.Due = earliest(High.Due, HighDue);
  }
}

/// What one more reader of a term costs. It stops counting above \p Limit.
int Annealer::priceToRead(TermId Id, int Limit) const {
  const SearchNode &N = Nodes[Id];
  if (!N.isLive()) {
    int Price = NodePrice;
    for (TermId Input : {N.HighInput, N.LowInput})
      if (Price <= Limit)
        Price += priceToRead(Input, Limit - Price);
    return Price;
  }
  if (!ReadersMatter || N.Readers == 0)
    return N.IsPinned ? 0 : SharedPrice / (N.Readers + 1);
  TermTime At = timeOf(Id, 1);
  bool IsCritical = Delays.Load > 0 && (At.G > N.Due.G || At.R > N.Due.R);
  bool IsFull = Problem.MaxFanout && N.Readers >= Problem.MaxFanout;
  return IsCritical * CriticalLoadPrice + IsFull * OverloadPrice;
}

int Annealer::priceOfLateness(const SearchNode &X, TermTime At) const {
  Time Load = Delays.loadDelay(X.Readers);
  // A constant is never late, and subtracting from it could overflow.
  auto Behind = [&](Time T, Time By) {
    return T + Load > By ? T + Load - By : 0;
  };
  Time Late = std::max(Behind(At.G, X.Due.G), Behind(At.R, X.Due.R));
  if (Late == 0 || !ReadersMatter)
    return Late == 0 ? 0 : Forbidden;
  return 1 + static_cast<int>(std::min(Late, Delays.step() * 1000).ticks() *
                              LateStepPrice / Delays.step().ticks());
}

/// Picks at random among the moves that cost at most \p ExtraPrice more than
/// the present inputs of \p X.
Move Annealer::choose(const SearchNode &X, int ExtraPrice) {
  // A larger cone is priced as if it were this large.
  constexpr int MaxPrice = 12 * NodePrice;
  Move Chosen = {X.LowInput, NoTerm, X.HighInput, false};
  const int Allowed = priceToRead(X.LowInput, MaxPrice) +
                      priceToRead(X.HighInput, MaxPrice) +
                      priceOfLateness(X, Delays.join(timeOf(X.LowInput, 1),
                                                     timeOf(X.HighInput, 1))) +
                      ExtraPrice;
  unsigned Allowable = 0;
  auto Offer = [&](const Move &M, int Price, TermTime At) {
    WorkLeft -= 2;
    if (Price + priceOfLateness(X, At) <= Allowed && roll(++Allowable) == 0)
      Chosen = M;
  };
  auto PlusReading = [&](TermId Id, int Price) {
    return Price + priceToRead(Id, std::min(Allowed - Price, MaxPrice));
  };

  // From the top down: a high term, the next below it, and if those two do not
  // cover X, a low term that does.
  for (TermId High = Longest[X.High]; High != NoTerm && WorkLeft > 0;
       High = Nodes[High].Shorter) {
    --WorkLeft;
    const int HighPrice = PlusReading(High, 0);
    if (Nodes[High].Low <= X.Low || HighPrice > Allowed)
      continue;
    for (TermId Next = Longest[Nodes[High].Low - 1]; Next != NoTerm;
         Next = Nodes[Next].Shorter) {
      --WorkLeft;
      const unsigned Bottom = Nodes[Next].Low;
      if (Bottom < X.Low)
        continue;
      const int Price =
          PlusReading(Next, HighPrice + (Bottom > X.Low) * NodePrice);
      if (Price > Allowed)
        continue;
      const TermTime H = timeOf(High, 1), M = timeOf(Next, 1);
      if (Bottom == X.Low) {
        Offer({Next, NoTerm, High, false}, Price, Delays.join(M, H));
        continue;
      }
      for (TermId Low = Longest[Bottom - 1]; Low != NoTerm;
           Low = Nodes[Low].Shorter) {
        --WorkLeft;
        if (Nodes[Low].Low != X.Low)
          continue;
        const int Total = PlusReading(Low, Price);
        const TermTime L = timeOf(Low, 1);
        Offer({Low, Next, High, false}, Total,
              Delays.join(Delays.join(L, M), H));
        Offer({Low, Next, High, true}, Total,
              Delays.join(L, Delays.join(M, H)));
      }
    }
  }
  return Chosen;
}

void Annealer::sweep(int Temperature) {
  Longest.resize(Width);
  std::iota(Longest.begin(), Longest.end(), 0);
  auto List = [&](TermId Id) {
    Nodes[Id].Shorter = std::exchange(Longest[Nodes[Id].High], Id);
  };
  for (TermId Id = Width, End = Nodes.size(); Id < End && WorkLeft > 0; ++Id) {
    release(Nodes[Id].LowInput);
    release(Nodes[Id].HighInput);
    // An exponential distribution, in integers so that every machine agrees.
    const int Halvings = llvm::countl_zero(uint32_t(Dice())) - 1;
    Move M = choose(Nodes[Id], Halvings * Temperature + roll(Temperature));
    if (M.Middle != NoTerm && M.JoinsHighFirst)
      List(M.High = addNode(M.Middle, M.High));
    else if (M.Middle != NoTerm)
      List(M.Low = addNode(M.Low, M.Middle));
    read(Nodes[Id].LowInput = M.Low);
    read(Nodes[Id].HighInput = M.High);
    Nodes[Id].At = Delays.join(timeOf(M.Low, 0), timeOf(M.High, 0));
    List(Id);
  }
  compact();
}

/// Quadratic up to 64 bits and cubic from there to 140, where more work gains
/// the most. Wide networks get enough for a few dozen sweeps.
static int64_t workFor(int64_t Width) {
  return std::min<int64_t>(Width, 8192) *
         std::min<int64_t>(
             Width * std::max<int64_t>(3 * Width - 110, 120 - Width / 2),
             40'000);
}

PrefixNetwork Annealer::run(const PrefixNetwork &Start) {
  const int64_t Work = WorkLeft = workFor(Width) *
                                  (ReadersMatter && Width <= 64 ? 2 : 1) /
                                  (Problem.IsHurried ? 4 : 1);
  load(Start);
  Score Best = retime(), Now = Best;
  PrefixNetwork BestNetwork = save();

  // Where readers matter, the least delay is not known, and the search has two
  // phases. The first seeks speed: the deadline moves in when it is met, and
  // out when it has been missed for a while. The second shrinks the fastest
  // network.
  const Time Adjustment = Delays.Load > 0 ? Delays.Load : Delays.Product;
  const unsigned MissesToYield = Width > 256 ? 2 : 12;
  Time AllowedLateness = Best.Lateness;
  unsigned Misses = 0;
  bool SeeksSpeed = ReadersMatter;
  while (WorkLeft > 0) {
    if (SeeksSpeed && Best.Overload == 0 &&
        (Best.Lateness == 0 || WorkLeft < Work / 3)) {
      SeeksSpeed = false;
      AllowedLateness = Best.Lateness;
      load(BestNetwork);
      retime();
    } else if (SeeksSpeed && Now.Overload == 0 &&
               Now.Lateness <= AllowedLateness) {
      AllowedLateness = std::max(Now.Lateness - Adjustment, Time(0));
      Misses = 0;
    } else if (SeeksSpeed && ++Misses % MissesToYield == 0) {
      AllowedLateness =
          AllowedLateness + (Now.Overload ? Delays.Product : Adjustment);
    }

    setDeadlines(AllowedLateness);
    sweep(LastTemperature + (FirstTemperature - LastTemperature) * WorkLeft /
                                Work / (SeeksSpeed ? 3 : 1));
    Now = retime();
    if (Now < Best) {
      Best = Now;
      BestNetwork = save();
    }
  }
  return BestNetwork;
}

PrefixNetwork anneal(const PrefixNetwork &Start, const CarryProblem &Problem,
                     ArrayRef<Time> Due) {
  return Annealer(Problem, Due).run(Start);
}

} // namespace igef
