//===- Optimal.cpp - The least delay, then few nodes ----------------------===//
//
// The interval table gives the least delay, and a first network that meets it.
// A local search then takes out nodes. The delay is exact; the size is the best
// that the search finds.
//
//===----------------------------------------------------------------------===//

#include "Annealer.h"
#include "OnDemand.h"
#include "igef/Network/Algorithms.h"
#include "igef/Network/Bounds.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxWidthForSeeds = 256;

static bool hasTable(const CarryProblem &Problem) {
  return !Problem.Delays.HasBlocks &&
         Problem.width() <= IntervalTable::MaxWidth;
}

static std::vector<Time> firstRow(const IntervalTable &Table, unsigned Width) {
  std::vector<Time> Times;
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    Times.push_back(Table.time(0, Bit).G);
  return Times;
}

static CarryProblem unloaded(CarryProblem Problem) {
  Problem.Delays.Load = 0;
  return Problem;
}

std::vector<Time> earliestCarries(const CarryProblem &Problem) {
  if (hasTable(Problem))
    return firstRow(IntervalTable(Problem, IntervalTable::Buildable),
                    Problem.width());
  if (Problem.Delays.HasBlocks && Problem.width() <= IntervalTable::MaxWidth)
    return carryBounds(Problem);
  return timeCarries(buildIGEF(Problem, nullptr), unloaded(Problem));
}

/// The required times, but none earlier than can be.
static std::vector<Time> dueTimes(const CarryProblem &Problem,
                                  ArrayRef<Time> Earliest) {
  if (Problem.Required.empty())
    return std::vector<Time>(Earliest.size(),
                             std::max(*max_element(Earliest), Time(0)));
  std::vector<Time> Due;
  for (auto [Wanted, Possible] : zip_equal(Problem.Required, Earliest))
    Due.push_back(std::max(Wanted, Possible));
  return Due;
}

PrefixNetwork buildOptimal(const CarryProblem &Problem) {
  std::vector<PrefixNetwork> Starts;
  std::vector<Time> Due;
  if (hasTable(Problem)) {
    IntervalTable Table(Problem, IntervalTable::Buildable);
    Due = dueTimes(Problem, firstRow(Table, Problem.width()));
    Starts.push_back(
        buildOnDemand(Problem, Table, Due, IntervalTable::MaxWidth));
    // These start larger, but a search from them ends smaller.
    if (Problem.IsHurried)
      Starts = {buildOnDemand(Problem, Table, Due, 2)};
    else if (!Problem.IsDraft && Problem.width() <= MaxWidthForSeeds)
      for (unsigned Grain : {1, 2})
        Starts.push_back(
            anneal(buildOnDemand(Problem, Table, Due, Grain), Problem, Due));
  } else {
    Due = dueTimes(Problem, earliestCarries(Problem));
    if (Problem.width() <= IntervalTable::MaxWidth)
      Starts.push_back(buildBlocksOnDemand(Problem, Due));
  }
  if (Problem.IsDraft && !Starts.empty())
    return std::move(Starts.front());

  // With these among the starts, the result is never later than any of them.
  for (const Algorithm &Other : algorithms())
    if (Other.Build != buildOptimal)
      Starts.push_back(Other.Build(Problem));
  return improve(Starts, Problem, Due);
}

} // namespace igef
