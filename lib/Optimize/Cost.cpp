//===- Cost.cpp - Which of two circuits is better -------------------------===//

#include "Cost.h"
#include "igef/Circuit/TimingView.h"

using namespace llvm;

namespace igef {

unsigned sizeOf(Gate::Kind Op, const DelayModel &Model) {
  return Op != Gate::Xor ? SizeOfAnd : Model.hasFreeXor() ? 1 : 2 * SizeOfAnd;
}

uint64_t sizeOf(const CircuitStats &Stats, const DelayModel &Model) {
  return uint64_t(Stats.Ands) * SizeOfAnd +
         uint64_t(Stats.Xors) * sizeOf(Gate::Xor, Model);
}

bool Judge::prefers(Cost A, Cost B) const {
  if (Goal == Objective::Size && (A.Ands || B.Ands))
    return std::tie(A.Lateness, A.Ands, A.Span, A.Size) <
           std::tie(B.Lateness, B.Ands, B.Span, B.Size);
  if (Goal == Objective::Size)
    return std::tie(A.Lateness, A.Size, A.Span) <
           std::tie(B.Lateness, B.Size, B.Span);
  if (A.Span == B.Span && A.Ands != B.Ands)
    return A.Ands < B.Ands;
  // One per cent of depth is worth so many of size.
  const unsigned Worth = Goal == Objective::Depth ? 24 : 3;
  auto Product = [&](Cost C) {
    auto Result = static_cast<double>(C.Size + 1);
    for (unsigned Count = 0; Count < Worth; ++Count)
      Result *= 1 + C.Span.toDouble() / Level.toDouble();
    return Result;
  };
  return Product(A) < Product(B);
}

Cost Judge::costOf(const Circuit &C, ArrayRef<Signal> Outputs) const {
  const TimingView Times(C, Outputs, TimingView::WithBuffers);
  Time Lateness = 0;
  for (auto [S, By] : zip(Outputs, Allowed))
    Lateness = std::max(Lateness, Times.arrival(S) - By);
  const Time End =
      Allowed.empty() ? Times.depth() : *max_element(Allowed) + Lateness;
  const BitVector Live = C.cone(Outputs);
  Time Start = 0;
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = C.gates()[Id]; !G.isLogic() || G.isWire())
      Start = std::max(Start, G.isWire() ? G.Delay : G.At);
  return {std::max(End - Start, Time(0)), sizeOf(Times.stats(), C.model()),
          Lateness, C.model().hasFreeXor() ? Times.stats().Ands : 0};
}

} // namespace igef
