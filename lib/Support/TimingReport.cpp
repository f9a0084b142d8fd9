//===- TimingReport.cpp - Times from a report of OpenSTA ------------------===//

#include "TimingReport.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;

namespace igef {

bool isTimingReport(StringRef Text) {
  return Text.contains("_delay/setup group") ||
         Text.contains("_delay/hold group") ||
         (Text.contains("Endpoint") &&
          (Text.contains("data arrival time") || Text.contains("(MET)") ||
           Text.contains("(VIOLATED)")));
}

/// Of "a[3]", or of a pin of a register such as "core/a_reg[3]/D". The index in
/// "lane[3]/done/D" or "lane[3].done/D" is that of an instance.
static std::optional<unsigned> bitOfEndpoint(StringRef Name) {
  unsigned Bit = 0;
  StringRef Rest = Name.rsplit('[').second;
  if (Rest.consumeInteger(10, Bit) || Rest.count('/') > 1 || Rest.contains('.'))
    return std::nullopt;
  return Bit;
}

Expected<std::vector<Time>> readTimingReport(StringRef Text, ProfileKind Kind,
                                             long double Scale) {
  const bool IsArrival = Kind == ProfileKind::Arrival;
  std::map<unsigned, Time> ByBit;
  StringRef Endpoint;
  bool IsHold = false;
  unsigned Number = 0;
  for (StringRef Line : split(Text, '\n')) {
    ++Number;
    SmallVector<StringRef> Words;
    SplitString(Line, Words);
    StringRef Value;
    if (Line.contains("_delay/") || Line.contains("Path Type:")) {
      IsHold = Line.contains("min_delay/") || Words.back() == "min";
    } else if (Words.size() > 1 && Words[0] == "Endpoint:") {
      Endpoint = Words[1];
    } else if (Line.contains(IsArrival ? "data arrival time"
                                       : "data required time")) {
      Value = Words[0];
    } else if (Words.size() >= 5 && Words[0] != "slack" &&
               is_contained({"(MET)", "(VIOLATED)"}, Words.back())) {
      Endpoint = Words[0];
      Value = Words[Words.size() - (IsArrival ? 3 : 4)];
    }
    if (Value.empty())
      continue;
    // A full report repeats its times under the path.
    const std::optional<unsigned> Bit =
        bitOfEndpoint(std::exchange(Endpoint, ""));
    if (!Bit || IsHold)
      continue;
    Expected<Time> At = parseScaledTime(Value, Scale);
    if (!At)
      return inContext("line " + Twine(Number), At.takeError());
    Time &Own = ByBit.try_emplace(*Bit, *At).first->second;
    Own = IsArrival ? std::max(Own, *At) : std::min(Own, *At);
  }

  constexpr StringLiteral Mend =
      "; report each bit, as with report_checks -format end -group_count 10000";
  if (ByBit.empty())
    return makeError(
        "no endpoint of a setup check in this report is a bit such as a[0]" +
        Mend);
  std::vector<Time> Profile;
  for (auto [Bit, At] : ByBit) {
    if (Bit != Profile.size())
      return makeError("the report has bit " + Twine(Bit) + ", but not bit " +
                       Twine(Profile.size()) + Mend);
    Profile.push_back(At);
  }
  return Profile;
}

} // namespace igef
