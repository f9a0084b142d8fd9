//===- Adder.cpp - Two-operand adders -------------------------------------===//

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/Cells.h"
#include "igef/Circuit/TimingView.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

BitVector AdderRequest::findChainStarts(bool AfterZeros) const {
  BitVector Starts;
  bool GetsZero = carryIn().isZero();
  for (auto [X, Y] : zip_equal(A, B)) {
    Starts.push_back(Starts.empty() || X == Y || (AfterZeros && GetsZero));
    GetsZero = (X.isZero() && Y.isZero()) ||
               (GetsZero && (X.isZero() || Y.isZero() || X == ~Y));
  }
  return Starts;
}

bool AdderBuilder::usesMajority() const {
  return CellLogic(C, Style.Kind, C.model()).usesMajority();
}

Signal AdderRequest::firstCarry(Circuit &C) const {
  if (Carry.isConstant())
    return C.createGate(carryIn().isOne() ? Gate::Or : Gate::And, A[0], B[0]);
  std::array<Signal, 3> In = {A[0], B[0], Carry};
  stable_sort(In,
              [&](Signal X, Signal Y) { return C.timeOf(X) < C.timeOf(Y); });
  return C.createMajority(In[0], In[1], In[2]);
}

static CellSignals<Signal> termOf(Circuit &C, CellLogic<Circuit> &Cells,
                                  const AdderRequest &Request, unsigned Bit,
                                  Signal HalfSum, Signal HalfSumAbove) {
  if (Bit > 0 || Request.Carry.isConstant())
    return Cells.bit(Request.A[Bit], Request.B[Bit],
                     Bit ? Signal() : Request.carryIn(), HalfSum, HalfSumAbove);
  // Two equal operands pass on their value as the carry.
  const Signal Carry = Request.firstCarry(C);
  return Cells.bit(Carry, Carry, Signal(), Signal(), HalfSumAbove);
}

CarryProblem AdderBuilder::poseProblem(const AdderRequest &Request) {
  CarryProblem Problem{{}, OperatorDelays(C.model(), Style.Kind)};
  Problem.MaxFanout = Style.MaxFanout;
  CellLogic Cells(C, Style.Kind, C.model());
  const BitVector Starts = Request.findChainStarts(usesMajority());
  for (unsigned Bit = 0; Bit < Request.width(); ++Bit) {
    Signal A = Request.A[Bit], B = Request.B[Bit];
    if (!C.model().countsGates()) {
      Time Later = std::max(C.timeOf(A), C.timeOf(B));
      Problem.Bits.push_back({Later, Later});
      continue;
    }
    auto Term = termOf(C, Cells, Request, Bit, C.createXor(A, B), {});
    // A constant 1 still sends its carry through the gates above.
    Time G = Term.G.isOne() ? 0 : C.timeOf(Term.G);
    if (usesMajority() && !Starts[Bit])
      G = C.latest({A, B});
    Problem.Bits.push_back(
        {G, Starts[Bit] ? Time::constant() : C.timeOf(Term.R)});
  }
  return Problem;
}

/// Calls \p Visit with the lowest bit and the problem of each carry chain.
static void
forEachChain(const AdderRequest &Request, const CarryProblem &Problem,
             bool UsesMajority,
             function_ref<void(unsigned, const CarryProblem &)> Visit) {
  // Only a carry-out needs the top bit in the network.
  unsigned Width = Request.width() - (Request.Flag != AdderRequest::CarryOut);
  const BitVector Starts = Request.findChainStarts(UsesMajority);
  for (unsigned Begin = 0, End = 1; Begin < Width; Begin = End++) {
    while (End < Width && !Starts[End])
      ++End;
    CarryProblem Chain{ArrayRef(Problem.Bits).slice(Begin, End - Begin),
                       Problem.Delays,
                       {},
                       Problem.MaxFanout,
                       Request.IsDraft,
                       Request.IsHurried};
    if (!Problem.Required.empty())
      Chain.Required = ArrayRef(Problem.Required).slice(Begin, End - Begin);
    Visit(Begin, Chain);
  }
}

PrefixNetwork AdderBuilder::schedule(const Algorithm &Method,
                                     const AdderRequest &Request,
                                     const CarryProblem &Problem) {
  PrefixNetwork Network(Request.width());
  forEachChain(Request, Problem, usesMajority(),
               [&](unsigned Begin, const CarryProblem &Chain) {
                 if (Chain.width() > 1)
                   Network.insert(Cache.get(Method, Chain), Begin);
               });
  return Network;
}

/// The bit whose carry-out an output above the lowest reads.
static unsigned carryOf(const AdderRequest &Request, unsigned Output) {
  bool IsOverflow =
      Output == Request.width() && Request.Flag == AdderRequest::SignedOverflow;
  return Output - 1 - (IsOverflow && Output > 1);
}

/// For each output, the delay from its carry.
std::vector<Time>
AdderBuilder::delaysAfterCarries(const AdderRequest &Request) {
  const DelayModel &Model = C.model();
  std::vector<Time> Delays;
  for (auto [A, B] : zip_equal(Request.A, Request.B))
    Delays.push_back(Model.countsGates() && A.gate() == B.gate() ? 0
                                                                 : Model.Xor);
  if (Request.Flag != AdderRequest::NoFlag)
    Delays.push_back(Request.Flag == AdderRequest::CarryOut ? 0 : Model.mux());
  return Delays;
}

std::vector<Time> AdderBuilder::earliestOutputs(const AdderRequest &Request) {
  std::vector<Time> Carries(Request.width(), Time::constant());
  forEachChain(Request, poseProblem(Request), usesMajority(),
               [&](unsigned Begin, const CarryProblem &Chain) {
                 copy(earliestCarries(Chain), Carries.begin() + Begin);
               });
  std::vector<Time> Times = delaysAfterCarries(Request);
  for (auto [Output, At] : enumerate(Times)) {
    Time Carry =
        Output ? Carries[carryOf(Request, Output)] : C.timeOf(Request.Carry);
    Time Own = Time::constant();
    if (Output < Request.width()) {
      Signal A = Request.A[Output], B = Request.B[Output];
      Own = C.model().countsGates() ? C.timeOf(C.createXor(A, B))
                                    : C.latest({A, B});
    }
    At = C.model().countsGates() && Output < Request.width()
             ? afterGate(Carry, Own, At)
             : std::max(Carry, Own) + At;
  }
  return Times;
}

struct AdderBuilder::Trial {
  /// The time of each output.
  std::vector<Time> Outputs;
  CircuitStats Stats;
};

/// Builds the adder in a circuit of its own, to see how it turns out.
AdderBuilder::Trial AdderBuilder::tryOut(AdderRequest Request,
                                         PrefixNetwork Network) const {
  ScratchCircuit Scratch(C);
  Request.replaceInputs([&](Signal S) { return Scratch.standIn(S); });
  const Bits Outputs = AdderBuilder(Scratch.Stage, Style, Cache)
                           .buildTimed(std::move(Request), std::move(Network))
                           .Outputs;
  const TimingView Times(Scratch.Stage, Outputs);
  Trial Result{{}, Times.stats()};
  for (Signal S : Outputs)
    Result.Outputs.push_back(Times.arrival(S));
  return Result;
}

/// The schedulers see neither constants inside a chain, nor sum paths, nor the
/// load of single gates. So the networks are compared in gates.
std::pair<PrefixNetwork, const Algorithm *>
AdderBuilder::scheduleOrGiveWay(const AdderRequest &Request,
                                const CarryProblem &Problem) {
  auto Cost = [&](const PrefixNetwork &Network) {
    const CircuitStats Stats = tryOut(Request, Network).Stats;
    return std::pair(Stats.Depth,
                     C.model().hasFreeXor() ? Stats.Ands : Stats.gates());
  };
  // The models that count operators are the paper's own, and so is the network.
  const bool HasPins = C.model().countsGates();
  PrefixNetwork Best = schedule(
      HasPins ? *Style.Method->InCircuits : *Style.Method, Request, Problem);
  auto Least = Cost(Best);
  auto Wins = [&](const Algorithm &Rival) {
    PrefixNetwork Network = schedule(Rival, Request, Problem);
    const auto Own = Cost(Network);
    if (Own >= Least)
      return false;
    Least = Own;
    Best = std::move(Network);
    return true;
  };
  // Shared carries can be too slow once their readers or the sum paths count.
  if (HasPins &&
      (C.model().Load > 0 || CellLogic(C, Style.Kind, C.model()).carriesSums()))
    Wins(*Style.Method);
  const bool GivesWay = Wins(sklansky());
  return {std::move(Best), GivesWay ? &sklansky() : nullptr};
}

PrefixNetwork AdderBuilder::scheduleInTime(const AdderRequest &Request,
                                           CarryProblem Problem) {
  std::vector<Time> Due = Request.Required;
  if (Due.empty())
    Due.assign(Request.numOutputs(), *max_element(earliestOutputs(Request)));
  Problem.Required.assign(Request.width(), Time::never());
  const std::vector<Time> Delays = delaysAfterCarries(Request);
  for (unsigned Output = 1; Output < Due.size(); ++Output) {
    Time &Carry = Problem.Required[carryOf(Request, Output)];
    Carry = std::min(Carry, Due[Output] - Delays[Output]);
  }
  PrefixNetwork Best = schedule(*Style.Method, Request, Problem);
  if (Request.IsDraft || !C.model().countsGates())
    return Best;

  // The scheduler sees neither the sum paths of csma and elma nor the load of
  // single gates, so in real gates another network can be faster.
  const bool Hastens = Request.Required.empty() || Request.Hastened;
  if (Request.Hastened)
    std::fill(Due.begin() + Request.Hastened, Due.end(), Time::never());
  auto Lateness = [&](const PrefixNetwork &Network) {
    Time Worst = Time::constant();
    for (auto [At, By] : zip_equal(tryOut(Request, Network).Outputs, Due))
      if (!By.isNever() && !At.isConstant())
        Worst = std::max(Worst, At - By);
    return Worst;
  };
  Time Least = Lateness(Best);
  Problem.Required.clear();
  for (const Algorithm &Rival : algorithms()) {
    if (Least <= 0 && !Hastens)
      break;
    if (Rival.HeedsRequiredTimes)
      continue;
    PrefixNetwork Network = schedule(Rival, Request, Problem);
    if (Time Late = Lateness(Network); Late < Least) {
      Least = Late;
      Best = std::move(Network);
    }
  }
  return Best;
}

/// Times the gates as the paper does: a step for each level of the network, and
/// one more for the sum.
void AdderBuilder::timeAsOperators(const Adder &Built, ArrayRef<Time> Carries,
                                   unsigned FirstGate) {
  const AdderRequest &Request = Built.Request;
  std::vector<std::pair<Signal, Time>> Times;
  for (auto [Carry, At] : zip_equal(Built.Carries, Carries))
    Times.emplace_back(Carry, At);
  for (auto [Index, Output] : enumerate(Built.Outputs)) {
    const unsigned Bit = std::min<unsigned>(Index, Request.width() - 1);
    Time At = std::max(C.timeOf(Request.A[Bit]), C.timeOf(Request.B[Bit]));
    if (Bit > 0)
      At = std::max(At, Carries[Bit - 1]);
    if (Index == Bit || Request.Flag != AdderRequest::CarryOut)
      Times.emplace_back(Output, At + 1);
  }
  C.timeAsOperators(FirstGate, Times);
}

Adder AdderBuilder::buildTimed(AdderRequest Request, PrefixNetwork Network) {
  if (C.model().countsGates())
    return buildWith(std::move(Request), std::move(Network));
  const CarryProblem Problem = poseProblem(Request);
  const unsigned FirstGate = C.gates().size();
  Adder Built = buildWith(std::move(Request), splitBlocks(Network, Problem));
  timeAsOperators(Built, timeCarries(Network, Problem), FirstGate);
  return Built;
}

Adder AdderBuilder::build(AdderRequest Request) {
  const CarryProblem Problem = poseProblem(Request);
  PrefixNetwork Network;
  const Algorithm *Substitute = nullptr;
  if (Style.Method->HeedsRequiredTimes)
    Network = scheduleInTime(Request, Problem);
  else if (Style.Method->InCircuits && !Style.IsAsPublished)
    std::tie(Network, Substitute) = scheduleOrGiveWay(Request, Problem);
  else
    Network = schedule(*Style.Method, Request, Problem);
  Adder Built = buildTimed(std::move(Request), std::move(Network));
  Built.Substitute = Substitute;
  return Built;
}

Adder AdderBuilder::buildWith(AdderRequest Request, PrefixNetwork Network) {
  const unsigned Width = Request.width();
  const Bits &A = Request.A, &B = Request.B;
  CellLogic Cells(C, Style.Kind, C.model());

  Bits HalfSums(Width + 1);
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    HalfSums[Bit] = C.createXor(A[Bit], B[Bit]);

  std::vector<CellSignals<Signal>> Terms;
  Terms.reserve(Network.terms().size());
  const BitVector Starts = Request.findChainStarts(Cells.usesMajority());
  for (unsigned Bit = 0; Bit < Width; ++Bit) {
    Terms.push_back(
        termOf(C, Cells, Request, Bit, HalfSums[Bit], HalfSums[Bit + 1]));
    if (Cells.usesMajority() && !Starts[Bit])
      Terms.back().G = Request.pivotsOnB(Bit) ? B[Bit] : A[Bit];
  }
  for (const Term &Node : Network.terms().drop_front(Width)) {
    const CellSignals<Signal> Low = Terms[Node.lowInput()],
                              High = Terms[Node.highInput()];
    Terms.push_back(Cells.usesMajority() ? Cells.joinMajority(Low, High, High.G)
                                         : Cells.join(Low, High));
  }

  auto Below = [&](unsigned Bit) { return Terms[Network.carries()[Bit - 1]]; };
  Bits Outputs = {C.createXor(HalfSums[0], Request.carryIn())};
  for (unsigned Bit = 1; Bit < Width; ++Bit)
    Outputs.push_back(Cells.carriesSums()
                          ? Below(Bit).Sum0
                          : C.createXor(HalfSums[Bit], Below(Bit).G));
  if (Request.Flag == AdderRequest::CarryOut)
    Outputs.push_back(Below(Width).G);
  if (Request.Flag == AdderRequest::SignedOverflow)
    Outputs.push_back(Cells.signedOverflow(A.back(), B.back(),
                                           Width > 1 ? Below(Width - 1).G
                                                     : Request.carryIn()));
  Bits Carries;
  for (TermId Id : Network.carries())
    Carries.push_back(Terms[Id].G);
  return {std::move(Request), std::move(Network), std::move(Outputs),
          std::move(Carries)};
}

} // namespace igef
