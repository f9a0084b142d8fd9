//===- SinkAnd.cpp - An early factor of a late signal ---------------------===//
//
//   k & (s ^ p & c)  becomes  k & s ^ (k & p) & c
//
// Where XOR is free and c is the latest, that saves a layer. The late signal is
// mostly a bit of a sum, and c the carry into its block.
//
//===----------------------------------------------------------------------===//

#include "Trees.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

/// The gates of the late signal that are looked at.
constexpr unsigned MaxSunkGates = 24;

/// Builds \p Early & \p Late to be ready at \p Due, when \p Late is at the
/// latest.
static std::optional<Signal> sinkBy(Circuit &C, Signal Early, Signal Late,
                                    Time Due, unsigned &GatesLeft) {
  const Time Inputs = Due - C.model().And;
  if (C.timeOf(Early) > Inputs)
    return std::nullopt;
  Signal InTime = Signal::constant(false), Total = InTime;
  for (SmallVector<Signal> Terms = {Late}; !Terms.empty();) {
    const Signal S = Terms.pop_back_val();
    Gate G = C.gates()[S.gate()];
    if (G.At <= Inputs) {
      InTime = C.createXor(InTime, S);
      continue;
    }
    if (!C.isPlainLogic(G) || GatesLeft == 0)
      return std::nullopt;
    --GatesLeft;
    const bool IsOr = G.Op == Gate::Or;
    InTime = InTime.invertedIf(S.isInverted() != IsOr);
    if (G.Op == Gate::Xor) {
      Terms.append({G.A, G.B});
      continue;
    }
    if (C.timeOf(G.B) < C.timeOf(G.A))
      std::swap(G.A, G.B);
    const std::optional<Signal> Factor =
        sinkBy(C, Early, G.A.invertedIf(IsOr), Inputs, GatesLeft);
    if (!Factor)
      return std::nullopt;
    const Signal Product = C.createAnd(*Factor, G.B.invertedIf(IsOr));
    Total = C.createXor(Total, Product);
  }
  const Signal Rest = C.createAnd(Early, InTime);
  return C.createXor(Total, Rest);
}

std::optional<Signal> sinkAnd(Circuit &C, Signal A, Signal B) {
  if (C.timeOf(B) < C.timeOf(A))
    std::swap(A, B);
  unsigned GatesLeft = MaxSunkGates;
  return sinkBy(C, A, B, C.timeOf(B), GatesLeft);
}

} // namespace igef
