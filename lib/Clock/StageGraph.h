//===- StageGraph.h - What has to be given a stage --------------*- C++ -*-===//

#ifndef IGEF_LIB_CLOCK_STAGEGRAPH_H
#define IGEF_LIB_CLOCK_STAGEGRAPH_H

#include "igef/Clock/Pipeliner.h"

namespace igef {

/// The stage of each node.
using Schedule = std::vector<unsigned>;

/// A node for each gate of a machine, with its number, and then one for each
/// output of its logic.
struct StageGraph {
  struct Node {
    llvm::SmallVector<uint32_t, 2> Inputs;
    /// The earliest that it can begin in any stage.
    Time Start = 0;
    Time Delay = 0;
  };
  /// An XOR that is here as three gates, so that a cut can go through it.
  struct SplitXor {
    Signal A, B;
  };

  StageGraph(const ClockedNetlist &Machine, PipelineOptions Opts,
             bool SplitsXors);

  size_t numGates() const { return Gates.gates().size(); }
  bool isInputPort(uint32_t Id) const {
    return Id > 0 && Id <= Machine.numInputBits();
  }
  bool isOutputPort(uint32_t Id) const {
    return Id >= numGates() && Id < numGates() + Machine.numOutputBits();
  }
  /// When a node is ready in its stage, given the \p Times of those before it.
  Time readyAt(uint32_t Id, const Schedule &Stages,
               llvm::ArrayRef<Time> Times) const;

  /// Each node as early as it can be, if no stage may be deeper than \p Limit.
  std::optional<Schedule> scheduleEarly(Time Limit) const;
  /// For each node, the last of \p Count stages that leaves time for its
  /// readers.
  Schedule findLatest(Time Limit, unsigned Count) const;

  const ClockedNetlist &Machine;
  const PipelineOptions Opts;
  Circuit Gates;
  Bits Outputs;
  llvm::DenseMap<uint32_t, SplitXor> Xors;
  std::vector<Node> Nodes;
  /// Pairs of nodes that share a stage: the ends of one number of the state.
  std::vector<std::pair<uint32_t, uint32_t>> Ties;
  /// All nodes but the constant, in groups that share a stage. A group comes
  /// after those that it reads, and is in rising order.
  std::vector<uint32_t> Order;
  std::vector<uint32_t> GroupEnds;
  /// The multiplexer before each register that has an enable.
  Time Overhead;

private:
  void copyGates(bool SplitsXors);
  void findGroups();
};

/// Moves nodes of \p Early to later stages, until no schedule of \p Count
/// stages has fewer registers.
Schedule placeRegisters(const StageGraph &Graph, Schedule Early, Time Limit,
                        unsigned Count);

/// Puts in the registers, and the gates that steer them.
ClockedNetlist buildStages(const StageGraph &Graph, const Schedule &Stages,
                           unsigned Count);

} // namespace igef

#endif // IGEF_LIB_CLOCK_STAGEGRAPH_H
