//===- Link.cpp - The time that a circuit takes under GMW -----------------===//

#include "Link.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringExtras.h"

#include <optional>

using namespace llvm;

namespace igef {

using UnitList = ArrayRef<std::pair<StringRef, double>>;

static std::optional<double> parseWithUnit(StringRef Text, UnitList Units) {
  const StringRef Digits =
      Text.take_while([](char C) { return isDigit(C) || C == '.'; });
  double Value = 0;
  if (Digits.getAsDouble(Value) || Value > 1e12)
    return std::nullopt;
  for (auto [Name, Factor] : Units)
    if (Text.drop_front(Digits.size()).trim() == Name)
      return Value * Factor;
  return std::nullopt;
}

Expected<double> parseLatency(StringRef Text) {
  if (const std::optional<double> Seconds = parseWithUnit(
          Text.trim(), {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6}}))
    return *Seconds;
  return makeError("'" + Text +
                   "' is no time; give a number with s, ms or us, as in 20ms");
}

Expected<double> parseBandwidth(StringRef Text) {
  StringRef Rate = Text.trim();
  const bool IsInBits = Rate.consume_back("bit/s") ||
                        Rate.consume_back("bit") || Rate.consume_back("bps");
  if (const std::optional<double> Bits = parseWithUnit(
          Rate, {{"", 1}, {"k", 1e3}, {"K", 1e3}, {"M", 1e6}, {"G", 1e9}});
      IsInBits && Bits && *Bits >= 1)
    return *Bits;
  return makeError("'" + Text +
                   "' is no rate; give the bits of a second, as a number above "
                   "0 with kbit, Mbit or Gbit, as in 100Mbit");
}

} // namespace igef
