//===- TermForest.h - The terms of an earliest-first schedule -------------===//
//
// The paper's tables build only the last carry. The others follow from the same
// tree: when two terms join, every prefix inside the high one joins the low one
// too. No carry is then later than the last.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_NETWORK_TERMFOREST_H
#define IGEF_LIB_NETWORK_TERMFOREST_H

#include "igef/Network/Algorithms.h"

namespace igef {

class TermForest {
public:
  explicit TermForest(const CarryProblem &Problem)
      : Network(Problem.width()), Times(Problem.Bits), Delays(Problem.Delays) {}

  const Term &operator[](TermId Id) const { return Network[Id]; }
  TermTime timeOf(TermId Id) const { return Times[Id]; }
  Time readyAt(TermId Id) const { return Times[Id].latest(); }

  TermId join(TermId Low, TermId High) { return extend({Low}, High); }

  /// Joins three terms: as one node if the model has blocks, or else as two
  /// operators in the faster order.
  TermId join(TermId Low, TermId Middle, TermId High) {
    if (Delays.HasBlocks) {
      join(Low, Middle);
      return extend({Low, Middle}, High);
    }
    if (Delays.joinsHighPairFirst(Times[Low], Times[Middle], Times[High]))
      return join(Low, join(Middle, High));
    return join(join(Low, Middle), High);
  }

  TraceRow::Terms describe(llvm::ArrayRef<TermId> Ids) const {
    TraceRow::Terms Row;
    for (TermId Id : Ids)
      Row.emplace_back(Network[Id].High, readyAt(Id));
    llvm::sort(Row);
    return Row;
  }

  PrefixNetwork take() { return std::move(Network); }

private:
  /// Puts \p Below under every prefix of \p High, and returns the longest.
  TermId extend(llvm::ArrayRef<TermId> Below, TermId High) {
    TermTime Low = Times[Below.front()];
    if (Below.size() == 2)
      Low.G = Low.R = std::max(Low.latest(), readyAt(Below.back()));
    llvm::SmallVector<TermId, 3> Inputs(Below);
    Inputs.push_back(High);
    const Term Run = Network[High];
    for (unsigned Bit = Run.Low; Bit <= Run.High; ++Bit) {
      Inputs.back() = Network.carries()[Bit];
      Network.addNode(Inputs);
      Times.push_back(Delays.join(Low, Times[Inputs.back()]));
    }
    return Network.carries()[Run.High];
  }

  PrefixNetwork Network;
  std::vector<TermTime> Times;
  OperatorDelays Delays;
};

} // namespace igef

#endif // IGEF_LIB_NETWORK_TERMFOREST_H
