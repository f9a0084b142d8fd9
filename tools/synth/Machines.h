//===- Machines.h - What a pipeline may be cut from -------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_MACHINES_H
#define IGEF_TOOLS_SYNTH_MACHINES_H

#include "Candidate.h"

namespace igef {

/// A solution that has no module yet.
struct Uncut {
  Uncut(Solution Start, const PipelineOptions &Opts);

  Solution cut(Time Period, unsigned Stages) const;

  Solution Partial;
  std::unique_ptr<const Pipeliner> Cutter;
};

/// Those for the user's goal come first. Those in carry-save form come last,
/// by the number of their accumulators that have it.
std::vector<Uncut> buildMachines(const Task &Job, bool IgnoresLoad);

/// Machines without state that use up \p Allowed.
std::vector<Uncut> buildSlowerMachines(const Task &Job, Time Allowed);

/// Names the variables and the lines of the loop.
std::string describeLoop(const Task &Job, const Uncut &Machine,
                         const StateLoop &Loop);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_MACHINES_H
