//===- Annealer.cpp - Local search over prefix networks -------------------===//
//
// A sweep takes the nodes from the shortest to the longest. Each gives up its
// inputs, and takes either two terms that exist, or three and one new node:
//
//      L   H         L   M   H         L   M   H
//       \ /           \ /   /           \   \ /
//        X            new  /             \  new
//                       \ /               \ /
//                        X                 X
//
// In that order the inputs of X have their final times, and its readers still
// give it a valid deadline. So no move makes a carry late. Load and fan-out
// reach further than that, and have a price instead.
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

constexpr int NodePrice = 256;
/// Shared among the readers of a node. Without it nothing would draw them away
/// from a node that could go, one by one, before the last has left.
constexpr int Rent = 150;
constexpr int CriticalLoadPrice = 320;
constexpr int LateStepPrice = 2560;
constexpr int OverloadPrice = 640;
/// A move that costs this much more is half as likely to be allowed.
constexpr int FirstHeat = 105, LastHeat = 20;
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
        HasPrices(Delays.Load > 0 || Problem.MaxFanout) {}

  PrefixNetwork run(const PrefixNetwork &Start);

private:
  void load(const PrefixNetwork &Network);
  PrefixNetwork save() const;
  void compact();
  Score retime();
  void setDeadlines(Time Grace);
  void sweep(int Heat);
  Move choose(const SearchNode &X, int Leeway);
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
  const bool HasPrices;
  std::vector<SearchNode> Nodes, Spare;
  std::vector<TermId> Longest, NewIds, Starts;
  std::minstd_rand Dice;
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

void Annealer::read(TermId Id) {
  // Down the low inputs by a loop: a ripple is as deep as it is wide.
  for (bool WasDead = true; WasDead; Id = Nodes[Id].LowInput) {
    WasDead = !Nodes[Id].isLive();
    ++Nodes[Id].Readers;
    if (WasDead)
      read(Nodes[Id].HighInput);
  }
}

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

void Annealer::setDeadlines(Time Grace) {
  for (SearchNode &N : Nodes)
    N.Due = {N.IsPinned && N.Low == 0 ? Due[N.High] + Grace : Time::never(),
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
  if (!HasPrices || N.Readers == 0)
    return N.IsPinned ? 0 : Rent / (N.Readers + 1);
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
  if (Late == 0 || !HasPrices)
    return Late == 0 ? 0 : Forbidden;
  return 1 + static_cast<int>(std::min(Late, Delays.step() * 1000).ticks() *
                              LateStepPrice / Delays.step().ticks());
}

/// Any move that costs at most \p Leeway more than the present inputs.
Move Annealer::choose(const SearchNode &X, int Leeway) {
  // A larger cone is priced as if it were this large.
  constexpr int Horizon = 12 * NodePrice;
  Move Chosen = {X.LowInput, NoTerm, X.HighInput, false};
  const int Allowed = priceToRead(X.LowInput, Horizon) +
                      priceToRead(X.HighInput, Horizon) +
                      priceOfLateness(X, Delays.join(timeOf(X.LowInput, 1),
                                                     timeOf(X.HighInput, 1))) +
                      Leeway;
  unsigned Ties = 0;
  auto Offer = [&](const Move &M, int Price, TermTime At) {
    WorkLeft -= 2;
    if (Price + priceOfLateness(X, At) <= Allowed && roll(++Ties) == 0)
      Chosen = M;
  };
  auto Affordable = [&](TermId Id, int Price) {
    return Price + priceToRead(Id, std::min(Allowed - Price, Horizon));
  };

  for (TermId High = Longest[X.High]; High != NoTerm && WorkLeft > 0;
       High = Nodes[High].Shorter) {
    --WorkLeft;
    const int HighPrice = Affordable(High, 0);
    if (Nodes[High].Low <= X.Low || HighPrice > Allowed)
      continue;
    for (TermId Next = Longest[Nodes[High].Low - 1]; Next != NoTerm;
         Next = Nodes[Next].Shorter) {
      --WorkLeft;
      const unsigned Reach = Nodes[Next].Low;
      if (Reach < X.Low)
        continue;
      const int Price =
          Affordable(Next, HighPrice + (Reach > X.Low) * NodePrice);
      if (Price > Allowed)
        continue;
      const TermTime H = timeOf(High, 1), M = timeOf(Next, 1);
      if (Reach == X.Low) {
        Offer({Next, NoTerm, High, false}, Price, Delays.join(M, H));
        continue;
      }
      for (TermId Low = Longest[Reach - 1]; Low != NoTerm;
           Low = Nodes[Low].Shorter) {
        --WorkLeft;
        if (Nodes[Low].Low != X.Low)
          continue;
        const int Total = Affordable(Low, Price);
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

void Annealer::sweep(int Heat) {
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
    Move M = choose(Nodes[Id], Halvings * Heat + roll(Heat));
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
  const int64_t Work = WorkLeft =
      workFor(Width) * (HasPrices && Width <= 64 ? 2 : 1);
  load(Start);
  Score Best = retime(), Now = Best;
  PrefixNetwork BestNetwork = save();

  // Under load or a limit on fan-out the least delay is not known. The deadline
  // moves in when it is met, and out when it has been missed for a while.
  const Time Notch = Delays.Load > 0 ? Delays.Load : Delays.Product;
  const unsigned Patience = Width > 256 ? 2 : 12;
  Time Grace = Best.Lateness;
  unsigned Misses = 0;
  bool Hastens = HasPrices;
  while (WorkLeft > 0) {
    if (Hastens && Best.Overload == 0 &&
        (Best.Lateness == 0 || WorkLeft < Work / 3)) {
      Hastens = false;
      Grace = Best.Lateness;
      load(BestNetwork);
      retime();
    } else if (Hastens && Now.Overload == 0 && Now.Lateness <= Grace) {
      Grace = std::max(Now.Lateness - Notch, Time(0));
      Misses = 0;
    } else if (Hastens && ++Misses % Patience == 0) {
      Grace = Grace + (Now.Overload ? Delays.Product : Notch);
    }

    setDeadlines(Grace);
    sweep(LastHeat +
          (FirstHeat - LastHeat) * WorkLeft / Work / (Hastens ? 3 : 1));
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
