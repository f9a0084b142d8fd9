//===- Goal.h - Depth or size -----------------------------------*- C++ -*-===//

#ifndef IGEF_SUPPORT_GOAL_H
#define IGEF_SUPPORT_GOAL_H

#include <cstdint>

namespace igef {

/// A value of the `goal` option.
enum class Objective : uint8_t {
  Balanced, ///< The least depth that does not cost gates out of proportion.
  Depth,    ///< The least depth at any sane size.
  Size,     ///< The fewest gates, or ANDs where XOR is free.
};

} // namespace igef

#endif // IGEF_SUPPORT_GOAL_H
