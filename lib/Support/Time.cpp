//===- Time.cpp - Arrival times and delays --------------------------------===//

#include "igef/Support/Time.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"
#include <cmath>

using namespace llvm;

namespace igef {

std::string Time::str() const {
  if (isConstant())
    return "constant";
  if (isNever())
    return "never";
  int64_t Magnitude = std::abs(Ticks);
  std::string Text =
      (Ticks < 0 ? "-" : "") + std::to_string(Magnitude / TicksPerUnit);
  if (int64_t Fraction = Magnitude % TicksPerUnit) {
    std::string Digits = std::to_string(TicksPerUnit + Fraction);
    Text += "." + StringRef(Digits).drop_front().rtrim('0').str();
  }
  return Text;
}

raw_ostream &operator<<(raw_ostream &OS, Time T) { return OS << T.str(); }

Expected<Time> makeTime(long double Units) {
  if (Units < 0)
    return makeError("is negative; count from the earliest signal");
  if (!(Units <= Time::MaxUnits))
    return makeError("is above the limit of 10^15; use a larger unit");
  int64_t Ticks = std::llround(Units * Time::TicksPerUnit);
  if (Ticks == 0 && Units != 0)
    return makeError("is below the resolution of 0.001; use a smaller unit");
  return Time::fromTicks(Ticks);
}

Expected<Time> parseTime(StringRef Text) { return parseScaledTime(Text, 1); }

Expected<Time> parseScaledTime(StringRef Text, long double Scale) {
  Text = Text.trim();
  long double Units = 0;
  // to_float alone would also take "inf", "nan" and hexadecimal.
  if (Text.empty() ||
      Text.find_first_not_of("0123456789.eE+-") != StringRef::npos ||
      !to_float(Text, Units))
    return makeError("'" + Text +
                     "' is not a time; write a number such as 3 or 0.25");
  Expected<Time> T = makeTime(Units * Scale);
  if (!T)
    return makeError("the time " + Text + " " + toString(T.takeError()));
  return T;
}

Expected<std::vector<Time>> parseTimeList(StringRef Text, unsigned Width) {
  std::vector<Time> Times;
  for (StringRef Field : split(Text, ',')) {
    Expected<Time> T = parseTime(Field);
    if (!T)
      return T.takeError();
    Times.push_back(*T);
  }
  if (Times.size() == 1)
    return std::vector<Time>(Width, Times.front());
  if (Times.size() != Width)
    return makeError(Twine(Times.size()) + " times for " + Twine(Width) +
                     " bits; give one for each bit, or one for all");
  return Times;
}

} // namespace igef
