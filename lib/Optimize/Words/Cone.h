//===- Cone.h - A word as a function of a few signals -----------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_CONE_H
#define IGEF_LIB_OPTIMIZE_WORDS_CONE_H

#include "../Tables/TabledCircuit.h"
#include "WordView.h"
#include "igef/Datapath/StepHints.h"
#include <set>

namespace igef {

/// Goes down from some signals, always through the youngest gate. Operands are
/// older than what is computed from them, so at some point the leaves are just
/// the operands.
class Descent {
public:
  /// With \p EntersSums, a sum without products counts as one gate.
  Descent(const WordView &View, WordRef Word, bool EntersSums);

  /// Goes through one more gate; false if only inputs are left.
  bool step();
  size_t numLeaves() const { return Open.size() + Inputs.size(); }
  /// The leaves that will stay.
  size_t numInputs() const { return Inputs.size(); }
  /// In rising order.
  Bits leaves() const;

private:
  void reach(Signal S);

  const WordView &View;
  const bool EntersSums;
  std::set<uint32_t> Open, Inputs;
};

/// A copy of some gates and sums, with their leaves as its inputs.
struct CutOut : TableCircuit {
  /// For an equation between its outputs and another function of the leaves.
  ByLogic Reason;
  /// The gates of the datapath that were copied, in rising order.
  Bits Inner = {};
};
/// Nothing if \p Word is no function of \p Leaves, or is one through a product.
std::optional<CutOut> cutOut(const WordView &View, WordRef Leaves,
                             WordRef Word);

/// The value of each output for every input.
std::vector<Column> tabulate(const TableCircuit &Part);

/// Builds \p Part in the datapath, all with one origin.
Bits paste(WordView &View, const TableCircuit &Part, WordRef Inputs,
           uint32_t Origin);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_CONE_H
