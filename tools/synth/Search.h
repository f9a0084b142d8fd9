//===- Search.h - Choose a module for the times that are given --*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_SEARCH_H
#define IGEF_TOOLS_SYNTH_SEARCH_H

#include "Candidate.h"

namespace igef {

struct Choice {
  Solution Best;
  /// Empty, unless many times were tried.
  std::vector<TradeOff> Curve = {};
  /// What its sizes count.
  llvm::StringRef SizeName = "gates";
};

/// With no time to meet, the goal weighs delay against area.
Choice followGoal(const Task &Job);

/// The smallest module whose outputs are ready at \p Required, which has a time
/// for each output of the machine. If it is empty, the goal chooses from them.
/// Exits if none is. With a link, it is the one that is fastest over that.
Choice meetRequiredTimes(const Task &Job, llvm::ArrayRef<Time> Required);

/// The fewest stages for \p Period, the shortest period for \p Stages, or the
/// smallest module with both. Exits if there is none.
Choice meetClock(const Task &Job, std::optional<Time> Period,
                 std::optional<unsigned> Stages);

/// \p Required for the outputs of \p Module, which may have valid_out, and
/// other registers than its machine.
std::vector<Time> requiredOfModule(const Task &Job,
                                   const ClockedNetlist &Module,
                                   llvm::ArrayRef<Time> Required);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_SEARCH_H
