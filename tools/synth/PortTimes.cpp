//===- PortTimes.cpp - Times for ports, from the command line -------------===//

#include "PortTimes.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

/// The first and the last of the bits of all \p Ports that \p Target names.
static Expected<std::pair<size_t, size_t>> findBits(StringRef Target,
                                                    ArrayRef<Port> Ports) {
  auto [Name, Range] = Target.split('[');
  size_t First = 0;
  for (const Port &P : Ports) {
    if (P.Name != Name && NameTable().claim(P.Name) != Name) {
      First += P.Width;
      continue;
    }
    unsigned High = P.Width - 1, Low = 0;
    if (Target.contains('[') &&
        (!Range.consume_back("]") ||
         Range.split(':').first.getAsInteger(10, High) ||
         Range.substr(Range.find(':') + 1).getAsInteger(10, Low) ||
         std::max(High, Low) >= P.Width))
      return makeError("'" + Target + "' is no part of " + Name + "[" +
                       Twine(P.Width - 1) + ":0]");
    return std::pair(First + std::min(High, Low), First + std::max(High, Low));
  }
  return makeError(
      "there is no such port as '" + Name + "'; choose from " +
      join(map_range(Ports, [](const Port &P) { return P.Name; }), ", "));
}

Expected<PortTimes> PortTimes::parse(ArrayRef<std::string> Items,
                                     ArrayRef<Port> Ports,
                                     const DelayModel &Model) {
  PortTimes Result;
  for (const Port &P : Ports)
    Result.ByBit.resize(Result.ByBit.size() + P.Width);
  // How many bits were named with each.
  std::vector<size_t> Spans(Result.ByBit.size(), SIZE_MAX);
  for (StringRef Item : Items) {
    const bool IsNamed = Item.contains('=');
    Expected<Time> At =
        parseTimeFor(Model, IsNamed ? Item.split('=').second : Item);
    if (!At)
      return At.takeError();
    if (!IsNamed && std::exchange(Result.Others, *At))
      return makeError("two times name no port; write PORT=TIME, and a "
                       "fraction with a point, as in 1.5");
    if (!IsNamed)
      continue;
    Expected<std::pair<size_t, size_t>> Named =
        findBits(Item.split('=').first.trim(), Ports);
    if (!Named)
      return Named.takeError();
    for (size_t Bit = Named->first; Bit <= Named->second; ++Bit)
      if (const size_t Span = Named->second - Named->first;
          Span <= Spans[Bit]) {
        Spans[Bit] = Span;
        Result.ByBit[Bit] = *At;
      }
  }
  return Result;
}

} // namespace igef
