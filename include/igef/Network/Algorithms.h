//===- Algorithms.h - The ways to shape a carry network -------------------===//

#ifndef IGEF_NETWORK_ALGORITHMS_H
#define IGEF_NETWORK_ALGORITHMS_H

#include "igef/Network/Timing.h"
#include <map>

namespace igef {

/// One iteration of GEF or IGEF: a P and a T row of the paper's tables.
struct TraceRow {
  /// Top bit and time of each term, low to high.
  using Terms = std::vector<std::pair<unsigned, Time>>;
  Time Now;
  Terms Pending;
  Terms Ready;
};
using Trace = std::vector<TraceRow>;

PrefixNetwork buildIGEF(const CarryProblem &Problem, Trace *Rows);
/// IGEF order by the times of each pin, with shared carries where they have
/// slack.
PrefixNetwork buildTimedIGEF(const CarryProblem &Problem);
PrefixNetwork buildGEF(const CarryProblem &Problem, Trace *Rows);
PrefixNetwork buildOptimal(const CarryProblem &Problem);
PrefixNetwork buildDFP(const CarryProblem &Problem);
PrefixNetwork buildRipple(const CarryProblem &Problem);
PrefixNetwork buildSklansky(const CarryProblem &Problem);
PrefixNetwork buildBrentKung(const CarryProblem &Problem);
PrefixNetwork buildKoggeStone(const CarryProblem &Problem);
PrefixNetwork buildHanCarlson(const CarryProblem &Problem);

/// The earliest that buildOptimal() can make each carry, load aside.
std::vector<Time> earliestCarries(const CarryProblem &Problem);

/// A value of the `algorithm` option.
struct Algorithm {
  llvm::StringRef Name;
  PrefixNetwork (*Build)(const CarryProblem &);
  /// Set if the algorithm can list its iterations.
  PrefixNetwork (*BuildTraced)(const CarryProblem &, Trace *) = nullptr;
  bool HeedsRequiredTimes = false;
  /// Whoever picks it wants few gates, in the rest of a datapath too.
  bool PrefersSize = false;
  /// Set if the network as published is not the best use of its idea in a
  /// circuit. Adders then take this one, or a fixed network that beats it.
  const Algorithm *InCircuits = nullptr;
};

/// All algorithms, the default first.
llvm::ArrayRef<Algorithm> algorithms();

/// The fixed network that others are compared with.
const Algorithm &sklansky();

/// Returns null if there is none of that name.
const Algorithm *findAlgorithm(llvm::StringRef Name);

/// Runs \p Method and keeps its result within the limits on size and fan-out.
PrefixNetwork buildNetwork(const Algorithm &Method,
                           const CarryProblem &Problem);

/// Solves each problem once, also where two differ by a shift in time.
class NetworkCache {
public:
  const PrefixNetwork &get(const Algorithm &Method,
                           const CarryProblem &Problem);
  size_t size() const { return Solved.size(); }

private:
  std::map<std::pair<llvm::StringRef, std::vector<int64_t>>, PrefixNetwork>
      Solved;
};

} // namespace igef

#endif // IGEF_NETWORK_ALGORITHMS_H
