//===- SplitWords.h - Wide words as limbs of 64 bits ------------*- C++ -*-===//
//
// A backend would split wide words itself, but only in its slow instruction
// selector, and without dropping the many limbs that a mask has cleared.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_TRANSFORM_SPLITWORDS_H
#define IGEF_LIB_TRANSFORM_SPLITWORDS_H

#include "igef/Transform/BitwiseCode.h"

namespace igef {

/// The same function with no step wider than 64 bits, but for those that take
/// its operands apart and put its results together.
BitwiseCode splitWords(const BitwiseCode &Wide);

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_SPLITWORDS_H
