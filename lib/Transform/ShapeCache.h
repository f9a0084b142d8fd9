//===- ShapeCache.h - Equal sums are built once -----------------*- C++ -*-===//

#ifndef IGEF_LIB_TRANSFORM_SHAPECACHE_H
#define IGEF_LIB_TRANSFORM_SHAPECACHE_H

#include "DesignCode.h"

namespace igef {

/// The gates of a design, kept to time them for other arrivals.
class Retimer {
public:
  explicit Retimer(const RegionDesign &Made);

  struct Times {
    std::vector<Time> Outputs;
    CircuitStats Stats;
  };
  /// \p Arrivals has one profile for each operand.
  Times time(llvm::ArrayRef<Profile> Arrivals) const;

private:
  struct Node {
    uint32_t A;
    uint32_t B;
    Time Delay;
  };
  /// The constant, the bits of the operands, and then the gates.
  std::vector<Node> Nodes;
  std::vector<uint32_t> Outputs;
  CircuitStats Stats;
};

/// The gates of a shape for one profile of arrivals.
struct SolvedRegion {
  std::shared_ptr<const RegionDesign> Made;
  Retimer Paths{*Made};
  /// Written when it is first needed.
  std::optional<DesignCode> Listed = std::nullopt;
};

/// What all regions with the same instructions have in common.
struct KnownShape {
  Retimer Plain;
  /// The longest path through the plain gates.
  Time Span;
  std::map<std::vector<int64_t>, SolvedRegion> ByArrivals = {};
};

class ShapeCache {
public:
  /// Now and then forgets the solutions that are quick to find again, and all
  /// if they still take too much memory. No reference to one may be alive.
  void limitMemory();

  std::map<std::vector<int64_t>, KnownShape> ByInstructions;
  /// In the solutions since the last time that some were forgotten.
  size_t NewGates = 0;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_SHAPECACHE_H
