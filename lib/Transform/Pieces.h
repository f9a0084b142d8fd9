//===- Pieces.h - Cut a function into circuits ------------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_PIECES_H
#define IGEF_LIB_TRANSFORM_PIECES_H

#include "Planners.h"

namespace igef {

/// The most gates, by estimateGates(), of several sums that are one circuit.
constexpr uint64_t MaxGatesInPiece = 16'000;

struct Piece : Region {
  /// Whether it is a sum that is left to the synthesis tool, and only timed.
  bool Stays = false;
};

/// The circuits of scope=sums. No instruction is replaced by two of them. Drops
/// from \p Open what is in none.
std::vector<Piece> cutIntoPieces(Candidates &Open, const PlanContext &Context);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_PIECES_H
