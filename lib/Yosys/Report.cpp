//===- Report.cpp - The HTML report on a module ---------------------------===//

#include "Bridge.h"
#include "igef/Synth/ModuleReport.h"

using namespace llvm;

namespace igef {

/// Of "top.v:3.5-3.9|alu.v:12.1-12.8", a place that is a line of the design.
static SourceLine lineOf(StringRef Places, StringRef Module) {
  SourceLine Found{"", 0, Module.str()};
  for (StringRef Place : split(Places, '|')) {
    auto [File, Range] = Place.rsplit(':');
    if (unsigned Line = 0; !Range.consumeInteger(10, Line) && Line &&
                           !File.ends_with("/techmap.v"))
      Found = {File.str(), Line, Module.str()};
  }
  return Found;
}

std::string reportOn(const YosysModule &Module, const RebuiltRtl &Rebuilt) {
  const std::string Name = nameOf(Module.Source->name);
  const LoweredRtl &Lowered = Rebuilt.Lowered;
  Extraction Source{Lowered.Words, Lowered[Lowered.Inputs], Rebuilt.Outputs};
  for (const std::string &Places : drop_begin(Module.Origins))
    Source.Origins.push_back(lineOf(Places, Name));

  const Design &Built = Rebuilt.Built;
  ClockedNetlist Logic{
      {}, {Name, Built.Gates, Built[Source.Inputs], Built.Outputs, {}, {}}};
  for (const RtlEndpoint &End : Rebuilt.Endpoints)
    Logic.Logic.OutputPorts.push_back({End.Name, unsigned(End.Word.size())});
  ModuleFacts Facts{Logic, {}, Rebuilt.Required};
  Facts.Loading = TimingView::WithBuffers;
  const TimingView Times = Built.timing(Facts.Loading);
  for (Signal S : Built.Outputs)
    Facts.Arrivals.push_back(std::max(Times.arrival(S), Time(0)));

  std::string Page;
  raw_string_ostream OS(Page);
  writeModuleReport(OS, Name, Source, Built, Rebuilt.Plan, Facts);
  return Page;
}

} // namespace igef
