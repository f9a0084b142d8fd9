//===- DesignCode.h - A design as bitwise code ------------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_DESIGNCODE_H
#define IGEF_LIB_TRANSFORM_DESIGNCODE_H

#include "igef/Transform/Derivation.h"
#include "igef/Transform/Plan.h"

namespace igef {

struct DesignCode {
  BitwiseCode Code;
  /// The origin of each step; 0 if it only moves bits.
  std::vector<uint32_t> Origins = {};
};

/// Writes the gates of \p How that the replacements of \p R need, as a function
/// of its operands. Adds and logic that still have the shape of words are
/// written on words, as far as \p Wanted allows. It may add unread gates.
DesignCode listDesign(Derivation &How, const Rewrite &R, Form Wanted,
                      AdderCell Kind);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_DESIGNCODE_H
