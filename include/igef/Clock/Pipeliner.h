//===- Pipeliner.h - Cut logic into stages ----------------------*- C++ -*-===//
//
// A machine is the logic of one call, with registers for the state that it
// keeps. Its pipeline takes one call in each cycle. A variable is read and
// written in one stage, so each call sees what the one before has left.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_CLOCK_PIPELINER_H
#define IGEF_CLOCK_PIPELINER_H

#include "igef/Circuit/Clocked.h"

#include <memory>
#include <optional>

namespace igef {

struct StageGraph;

struct PipelineOptions {
  Controls Steering = {};
  /// Adds a cycle, after which the outputs come straight from registers.
  bool RegistersOutputs = false;
};

/// Variables that depend on their own earlier values, and so share a stage.
struct StateLoop {
  /// The shortest period that it allows.
  Time Period;
  /// Each Register::Word in it.
  std::vector<unsigned> Words;
  /// Of the gates on its slowest path, in order.
  std::vector<uint32_t> Origins;
};

class Pipeliner {
public:
  /// \p Machine has no registers but those of its state.
  Pipeliner(const ClockedNetlist &Machine, PipelineOptions Opts);
  ~Pipeliner();

  /// Nothing if a loop, a gate or a late input does not fit in \p Period.
  std::optional<unsigned> fewestStages(Time Period) const;
  /// Without \p Stages, for any number of them.
  Time shortestPeriod(std::optional<unsigned> Stages = std::nullopt) const;
  /// The slowest first.
  std::vector<StateLoop> loops() const;
  /// What the enable takes of each period.
  Time overhead() const;

  /// The pipeline with the fewest registers. \p Period must be one that so many
  /// \p Stages allow.
  ClockedNetlist build(Time Period, unsigned Stages) const;

private:
  std::unique_ptr<const StageGraph> Graph;
  Time PeriodOfOneStage;
};

/// \p Machine with a clock and its controls, in one stage.
ClockedNetlist buildOneStage(const ClockedNetlist &Machine,
                             PipelineOptions Opts);

} // namespace igef

#endif // IGEF_CLOCK_PIPELINER_H
