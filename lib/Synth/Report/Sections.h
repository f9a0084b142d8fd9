//===- Sections.h - Parts of the report -------------------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_REPORT_SECTIONS_H
#define IGEF_LIB_SYNTH_REPORT_SECTIONS_H

#include "igef/Synth/LineNotes.h"
#include "igef/Synth/ModuleReport.h"

namespace igef {

std::string escaped(llvm::StringRef Text);

/// The source lines of gates, as HTML.
class LineCells {
public:
  explicit LineCells(llvm::ArrayRef<SourceLine> Origins);

  /// The first origin that has the same line.
  uint32_t lineOf(uint32_t Origin) const { return Firsts[Origin]; }
  std::string placeOf(uint32_t Origin) const;
  std::string textOf(uint32_t Origin);

private:
  llvm::ArrayRef<SourceLine> Origins;
  std::vector<uint32_t> Firsts = {0};
  SourceTexts Texts;
};

/// A stretch of a path that comes from one line.
struct Stretch {
  uint32_t Origin;
  Time From;
  Time To;
  /// Its gates, the last first.
  std::vector<uint32_t> Gates;
};

/// From an input to the latest of \p Outputs.
std::vector<Stretch> tracePath(const Circuit &C, llvm::ArrayRef<Signal> Outputs,
                               const TimingView &Times, const LineCells &Lines);

/// One bar for each step, along the time. The labels and \p Notes are HTML, and
/// \p Notes is empty or has one for each step.
void drawPath(llvm::raw_ostream &OS, llvm::ArrayRef<PathStep> Steps,
              llvm::ArrayRef<std::string> Notes);
void drawCurve(llvm::raw_ostream &OS, const ModuleFacts &Facts);

void writeCriticalPath(llvm::raw_ostream &OS, const ModuleFacts &Facts,
                       LineCells &Lines);
void writeSlacks(llvm::raw_ostream &OS, const ModuleFacts &Facts);
void writeStages(llvm::raw_ostream &OS, const ModuleFacts &Facts,
                 LineCells &Lines);
void writeAreaByLine(llvm::raw_ostream &OS, const ClockedNetlist &Module,
                     LineCells &Lines);

} // namespace igef

#endif // IGEF_LIB_SYNTH_REPORT_SECTIONS_H
