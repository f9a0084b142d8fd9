//===- IntervalTable.h - The fastest term over each run ---------*- C++ -*-===//
//
// The interval dynamic program of Liu, Zhou, Zhu and Cheng (ICCAD 2003), with G
// and R timed apart.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_NETWORK_INTERVALTABLE_H
#define IGEF_LIB_NETWORK_INTERVALTABLE_H

#include "igef/Network/Timing.h"

namespace igef {

class IntervalTable {
public:
  /// The table is quadratic: 150 MB at this width.
  static constexpr unsigned MaxWidth = 4096;

  enum Mode : uint8_t {
    Buildable, ///< Each entry is the time of one tree.
    LowerBound ///< G and R may come from different trees.
  };

  IntervalTable(const CarryProblem &Problem, Mode Kind);

  TermTime time(unsigned Low, unsigned High) const {
    return Times[index(Low, High)];
  }
  /// Where the high input of the fastest term starts.
  unsigned split(unsigned Low, unsigned High) const {
    return Splits[index(Low, High)];
  }

private:
  size_t index(unsigned Low, unsigned High) const {
    return size_t(Low) * (2 * Width - Low - 1) / 2 + High;
  }

  unsigned Width;
  std::vector<TermTime> Times;
  std::vector<uint16_t> Splits;
};

} // namespace igef

#endif // IGEF_LIB_NETWORK_INTERVALTABLE_H
