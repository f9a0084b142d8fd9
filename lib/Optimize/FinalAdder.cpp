//===- FinalAdder.cpp - Adders that beat every prefix network -------------===//
//
// A bit that generates a carry also passes one on. So the carry out of a pair
// of bits is r1 & H, with H = g1 | g0 | r0 & carry (Ling). The pairs' H form a
// carry chain of half the length whose terms are a level early, and each H then
// selects two sum bits.
//
// A compare reads one carry and shares it with no other. That carry is fastest
// as an AND-OR path.
//
//===----------------------------------------------------------------------===//

#include "Steps.h"
#include "Trees.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {
namespace {

/// The carry chain of an adder, by single bits or by pairs.
class CarryChain {
public:
  /// The first pair, or single bit, ends at \p FirstTop.
  CarryChain(Circuit &C, const AdderRequest &Request, unsigned FirstTop,
             bool IsPaired);

  /// All sum bits, from a prefix network over the pairs.
  Adder addByPairs(NetworkCache &Cache);
  /// Output \p Bit, with its carry as an AND-OR path that is ready at \p Due.
  std::optional<Signal> addByPath(unsigned Bit, Time Due);

private:
  struct Link {
    unsigned Top;
    Signal G;
    Signal R;
  };
  /// The carry into \p Bit, if the H of the link below is \p H.
  Signal carryInto(unsigned Bit, unsigned Top, Signal H);
  PrefixNetwork schedule(NetworkCache &Cache) const;
  Time dueOf(unsigned Bit) const {
    return Bit < Request.width() ? Request.Required[Bit] : Time::never();
  }

  Circuit &C;
  const AdderRequest &Request;
  const bool IsPaired;
  Bits G, R;
  std::vector<Link> Links;
};

/// Of the outputs that are read. In a draft all are due at 0.
struct Lateness {
  Time Worst;
  Time Total;
};

} // namespace

CarryChain::CarryChain(Circuit &C, const AdderRequest &Request,
                       unsigned FirstTop, bool IsPaired)
    : C(C), Request(Request), IsPaired(IsPaired) {
  for (auto [A, B] : zip_equal(Request.A, Request.B)) {
    R.push_back(C.createOr(A, B));
    G.push_back(G.empty() ? Request.firstCarry(C) : C.createAnd(A, B));
  }
  for (unsigned Top = FirstTop; Top + 1 < Request.width(); Top += 1 + IsPaired)
    if (!IsPaired || Top == 0)
      Links.push_back({Top, G[Top], R[Top]});
    else
      Links.push_back(
          {Top, C.createOr(G[Top], G[Top - 1]),
           Top > 1 ? C.createAnd(R[Top - 1], R[Top - 2]) : Signal()});
}

Signal CarryChain::carryInto(unsigned Bit, unsigned Top, Signal H) {
  if (Bit == Top + 1)
    return C.createAnd(R[Top], H);
  return C.createOr(G[Top + 1],
                    C.createAnd(C.createAnd(R[Top + 1], R[Top]), H));
}

PrefixNetwork CarryChain::schedule(NetworkCache &Cache) const {
  const DelayModel &Model = C.model();
  CarryProblem Problem{{}, OperatorDelays(Model, AdderCell::Cla2)};
  Problem.IsDraft = Request.IsDraft;
  for (const Link &L : Links)
    Problem.Bits.push_back(
        {L.G.isOne() ? 0 : C.timeOf(L.G),
         Problem.Bits.empty() ? Time::constant() : C.timeOf(L.R)});
  // An H that can be early enough needs no multiplexers behind it.
  for (auto [L, Earliest] : zip_equal(Links, earliestCarries(Problem))) {
    const Time Due = std::min(dueOf(L.Top + 1), dueOf(L.Top + 2)),
               Plain = Due - Model.mux() - Model.Xor;
    Problem.Required.push_back(Due.isNever() ? Due
                               : Earliest + Model.And <= Plain
                                   ? Plain
                                   : Due - Model.mux());
  }
  return Cache.get(*findAlgorithm("optimal"), Problem);
}

Adder CarryChain::addByPairs(NetworkCache &Cache) {
  const PrefixNetwork Pairs = schedule(Cache);
  Adder Result{Request, PrefixNetwork(Request.width()), {}};
  // The same network over single bits, for those who draw it.
  std::vector<TermId> Ids;
  std::vector<Link> Terms = Links;
  for (const Link &L : Links)
    Ids.push_back(L.Top ? Result.Network.addNode({L.Top - 1, L.Top}) : 0);
  for (const Term &Node : Pairs.terms().drop_front(Links.size())) {
    const Link Low = Terms[Node.lowInput()], High = Terms[Node.highInput()];
    Terms.push_back({High.Top, C.createOr(High.G, C.createAnd(High.R, Low.G)),
                     C.createAnd(High.R, Low.R)});
    Ids.push_back(
        Result.Network.addNode({Ids[Node.lowInput()], Ids[Node.highInput()]}));
  }

  auto HalfSum = [&](unsigned Bit) {
    return C.createXor(Request.A[Bit], Request.B[Bit]);
  };
  Result.Outputs = {C.createXor(HalfSum(0), Request.carryIn())};
  if (Links.front().Top == 1) {
    Result.Outputs.push_back(C.createXor(HalfSum(1), G[0]));
    Result.Carries.push_back(G[0]);
  }
  for (auto [L, Id] : zip_equal(Links, Pairs.carries())) {
    const Signal H = Terms[Id].G;
    for (unsigned Bit = L.Top + 1; Bit < std::min(L.Top + 3, Request.width());
         ++Bit) {
      if (Bit == L.Top + 2)
        Result.Network.addNode({Ids[Id], Bit - 1});
      Result.Carries.push_back(carryInto(Bit, L.Top, H));
      Signal Sum = C.createXor(HalfSum(Bit), Result.Carries.back());
      if (C.timeOf(Sum) > dueOf(Bit)) {
        const Signal IfSet = C.createXor(
                         HalfSum(Bit),
                         carryInto(Bit, L.Top, Signal::constant(true))),
                     Selected = C.createMux(
                         H, IfSet,
                         C.createXor(HalfSum(Bit),
                                     carryInto(Bit, L.Top, Signal())));
        if (C.timeOf(Selected) < C.timeOf(Sum))
          Sum = Selected;
      }
      Result.Outputs.push_back(Sum);
    }
  }
  Result.Carries.resize(Request.width());
  return Result;
}

std::optional<Signal> CarryChain::addByPath(unsigned Bit, Time Due) {
  std::vector<PathStage> Stages;
  if (IsPaired)
    Stages.push_back({R[Bit - 1], false});
  Signal End = Links.front().G;
  for (const Link &L : reverse(drop_begin(Links))) {
    if (L.Top >= Bit)
      continue;
    if (L.G.isOne() || L.R.isZero() || (!IsPaired && L.G == L.R)) {
      End = L.G;
      break;
    }
    if (!L.G.isZero())
      Stages.push_back({L.G, true});
    if (!L.R.isOne())
      Stages.push_back({L.R, false});
  }
  const std::optional<Signal> Carry = buildAndOrPath(C, Stages, End, Due);
  if (!Carry)
    return std::nullopt;
  return C.createXor(C.createXor(Request.A[Bit], Request.B[Bit]), *Carry);
}

static Lateness latenessOf(const Circuit &C, const Adder &Built,
                           const BitVector &IsRead) {
  Lateness Result;
  for (unsigned Bit : IsRead.set_bits()) {
    const Time Due = Built.Request.Required[Bit],
               At = C.timeOf(Built.Outputs[Bit]);
    if (At > Due)
      Result = {std::max(Result.Worst, At - Due), Result.Total + At - Due};
  }
  return Result;
}

Adder buildFinalAdder(const StepContext &Context, Circuit &C,
                      const AdderRequest &Request, const BitVector &IsRead) {
  constexpr unsigned MinWidth = 6, MaxWidth = 1024;
  Adder Best =
      AdderBuilder(C, Context.Opts.Style, Context.Cache).build(Request);
  // These forms are shaped without their loads, which can undo their gain.
  if (!Context.draftsAdders() || !Context.mayReshapeAdders() ||
      C.model().hasFreeXor() || C.model().Load > 0)
    return Best;
  const auto [Worst, Total] = latenessOf(C, Best, IsRead);
  const int Last = IsRead.find_last();
  // Pairs win a tie, unless there is so much time that the network is sparse.
  const bool IsEasy = Worst == 0 && Best.Network.size() < 2 * Request.width();
  if (IsEasy || Last < int(MinWidth) || Request.width() > MaxWidth)
    return Best;

  if (IsRead.count() == 1) {
    const Time Step = std::max(C.model().And, C.model().Or);
    const Time Behind =
        C.createXor(Request.A[Last], Request.B[Last]).isConstant()
            ? 0
            : C.model().Xor;
    Signal &Output = Best.Outputs[Last];
    for (bool IsPaired : {true, false}) {
      CarryChain Chain(C, Request, IsPaired && Last % 2 == 0, IsPaired);
      while (C.timeOf(Output) > Request.Required[Last]) {
        const std::optional<Signal> Sooner =
            Chain.addByPath(Last, C.timeOf(Output) - Behind - Step);
        if (!Sooner || C.timeOf(*Sooner) >= C.timeOf(Output))
          break;
        Output = *Sooner;
      }
    }
    return Best;
  }

  if (Context.HasManyWideAdders)
    return Best;
  // What reads a sum may wait for any of its bits, so they must not lose in
  // all.
  std::optional<unsigned> Chosen;
  Time Least = Worst;
  for (unsigned FirstTop = 0; FirstTop < 2 && (Least > 0 || !Chosen);
       ++FirstTop) {
    ScratchCircuit Trial(C);
    AdderRequest Copy = Request;
    Copy.replaceInputs([&](Signal S) { return Trial.standIn(S); });
    const Adder Other =
        CarryChain(Trial.Stage, Copy, FirstTop, true).addByPairs(Context.Cache);
    if (const Lateness Own = latenessOf(Trial.Stage, Other, IsRead);
        (Chosen ? Own.Worst < Least : Own.Worst <= Least) &&
        Own.Total <= Total) {
      Chosen = FirstTop;
      Least = Own.Worst;
    }
  }
  return Chosen
             ? CarryChain(C, Request, *Chosen, true).addByPairs(Context.Cache)
             : Best;
}

} // namespace igef
