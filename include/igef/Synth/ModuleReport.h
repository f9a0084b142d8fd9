//===- ModuleReport.h - The report on a finished module ---------*- C++ -*-===//

#ifndef IGEF_SYNTH_MODULEREPORT_H
#define IGEF_SYNTH_MODULEREPORT_H

#include "igef/Circuit/Clocked.h"
#include "igef/Synth/Report.h"

namespace igef {

/// A circuit that no other is both faster and smaller than.
struct TradeOff {
  Time Delay;
  double Size;
  bool IsChosen = false;
};

/// One cell, or the gates of one line, on a path.
struct PathStep {
  std::string Label;
  /// When the path leaves it.
  Time At;
};

/// What became of a design after synthesize().
struct ModuleFacts {
  const ClockedNetlist &Module;
  /// For each output of its logic; in cells, if it is mapped.
  std::vector<Time> Arrivals;
  /// The same, where any was asked for. Time::never() marks a free one.
  std::vector<Time> Required = {};
  /// Empty unless it is mapped.
  std::vector<PathStep> CellPath = {};
  std::optional<double> Area = std::nullopt;
  std::vector<TradeOff> Curve = {};
  /// What \c Curve counts.
  llvm::StringRef SizeName = "gates";
  TimingView::Loads Loading = TimingView::WithLoads;
};

/// As writeReport(), with the stages, slacks and cells of the module.
void writeModuleReport(llvm::raw_ostream &OS, llvm::StringRef Name,
                       Extraction &Source, const Design &Built,
                       const SynthesisOptions &Opts, const ModuleFacts &Facts);

} // namespace igef

#endif // IGEF_SYNTH_MODULEREPORT_H
