//===- Adder.cpp - Two-operand adders -------------------------------------===//

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/Cells.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

/// Whether the carry out of \p Bit is the same whatever carry comes in.
static bool startsChain(const AdderRequest &Request, unsigned Bit) {
  return Bit == 0 || Request.A[Bit] == Request.B[Bit];
}

static Signal carryInto(const AdderRequest &Request, unsigned Bit) {
  return Signal::constant(Bit == 0 && Request.CarryIn);
}

CarryProblem AdderBuilder::poseProblem(const AdderRequest &Request) {
  CarryProblem Problem{{}, OperatorDelays(C.model(), Style.Kind)};
  Problem.MaxFanout = Style.MaxFanout;
  CellLogic Cells(C, Style.Kind, C.model());
  for (unsigned Bit = 0; Bit < Request.width(); ++Bit) {
    Signal A = Request.A[Bit], B = Request.B[Bit];
    if (!C.model().countsGates()) {
      Time Later = std::max(C.timeOf(A), C.timeOf(B));
      Problem.Bits.push_back({Later, Later});
      continue;
    }
    auto Term = Cells.bit(A, B, carryInto(Request, Bit), C.createXor(A, B), {});
    // A constant 1 still sends its carry through the gates above.
    Time G = Term.G.isOne() ? 0 : C.timeOf(Term.G);
    Problem.Bits.push_back(
        {G, startsChain(Request, Bit) ? Time::constant() : C.timeOf(Term.R)});
  }
  return Problem;
}

PrefixNetwork AdderBuilder::schedule(const AdderRequest &Request,
                                     const CarryProblem &Problem) {
  // Only a carry-out needs the top bit in the network.
  unsigned Width = Request.width() - (Request.Flag != AdderRequest::CarryOut);
  PrefixNetwork Network(Request.width());
  for (unsigned Begin = 0, End = 1; Begin < Width; Begin = End++) {
    while (End < Width && !startsChain(Request, End))
      ++End;
    if (End - Begin == 1)
      continue;
    CarryProblem Chain{ArrayRef(Problem.Bits).slice(Begin, End - Begin),
                       Problem.Delays,
                       {},
                       Problem.MaxFanout};
    Network.insert(Cache.get(*Style.Method, Chain), Begin);
  }
  return Network;
}

/// Times the outputs as the paper does: the network, and one more step for the
/// sum.
void AdderBuilder::countOperators(const Adder &Built, ArrayRef<Time> Carries,
                                  unsigned FirstGate) {
  const AdderRequest &Request = Built.Request;
  for (auto [Index, Output] : enumerate(Built.Outputs)) {
    if (Output.gate() < FirstGate)
      continue;
    unsigned Bit = std::min<unsigned>(Index, Request.width() - 1);
    Time At = std::max(C.timeOf(Request.A[Bit]), C.timeOf(Request.B[Bit]));
    if (Bit > 0)
      At = std::max(At, Carries[Bit - 1]);
    bool IsCarry = Index > Bit && Request.Flag == AdderRequest::CarryOut;
    C.overrideTime(Output, IsCarry ? Carries.back() : At + 1);
  }
}

Adder AdderBuilder::build(AdderRequest Request) {
  unsigned FirstGate = C.gates().size();
  CarryProblem Problem = poseProblem(Request);
  PrefixNetwork Network = schedule(Request, Problem);
  if (C.model().countsGates())
    return buildWith(std::move(Request), std::move(Network));
  Adder Built = buildWith(std::move(Request), splitBlocks(Network, Problem));
  countOperators(Built, timeCarries(Network, Problem), FirstGate);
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
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    Terms.push_back(Cells.bit(A[Bit], B[Bit], carryInto(Request, Bit),
                              HalfSums[Bit], HalfSums[Bit + 1]));
  for (const Term &Node : Network.terms().drop_front(Width)) {
    CellSignals<Signal> Low = Terms[Node.lowInput()],
                        High = Terms[Node.highInput()];
    if (Cells.usesMajority() && Node.highInput() < Width) {
      High.G = A[Node.High];
      Terms.push_back(Cells.joinMajority(Low, High, High.G));
    } else {
      Terms.push_back(Cells.join(Low, High));
    }
  }

  auto Below = [&](unsigned Bit) { return Terms[Network.carries()[Bit - 1]]; };
  Bits Outputs = {HalfSums[0].invertedIf(Request.CarryIn)};
  for (unsigned Bit = 1; Bit < Width; ++Bit)
    Outputs.push_back(Cells.carriesSums()
                          ? Below(Bit).Sum0
                          : C.createXor(HalfSums[Bit], Below(Bit).G));
  if (Request.Flag == AdderRequest::CarryOut)
    Outputs.push_back(Below(Width).G);
  if (Request.Flag == AdderRequest::SignedOverflow)
    Outputs.push_back(Cells.signedOverflow(A.back(), B.back(),
                                           Width > 1 ? Below(Width - 1).G
                                                     : carryInto(Request, 0)));
  return {std::move(Request), std::move(Network), std::move(Outputs)};
}

} // namespace igef
