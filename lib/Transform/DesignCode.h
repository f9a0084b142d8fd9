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

/// Writes the gates that the results of \p Made need, as a function of its
/// operands, and on whole words as far as \p Wanted allows.
DesignCode listDesign(const RegionDesign &Made, Form Wanted, AdderCell Kind);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_DESIGNCODE_H
