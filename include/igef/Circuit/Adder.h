//===- Adder.h - Two-operand adders ---------------------------------------===//

#ifndef IGEF_CIRCUIT_ADDER_H
#define IGEF_CIRCUIT_ADDER_H

#include "igef/Circuit/Circuit.h"
#include "igef/Network/Algorithms.h"

namespace igef {

/// How the user wants adders built.
struct AdderStyle {
  const Algorithm *Method = &algorithms().front();
  Cell Kind = Cell::Cla2;
  unsigned MaxFanout = 0;
};

/// A + B + CarryIn. The outputs are the sum bits and then the flag, if any.
struct AdderRequest {
  enum FlagKind : uint8_t { NoFlag, CarryOut, SignedOverflow };

  /// What an algorithm that heeds required times aims for.
  enum GoalKind : uint8_t {
    LeastDelay,   ///< The latest output as early as can be, then few gates.
    EachEarliest, ///< Every output as early as can be, at any size.
    MeetRequired, ///< Few gates within \c Required.
  };

  Bits A;
  Bits B;
  bool CarryIn = false;
  FlagKind Flag = NoFlag;
  GoalKind Goal = LeastDelay;
  /// Empty, or one time for each output; Time::never() marks an unused one.
  std::vector<Time> Required = {};

  unsigned width() const { return A.size(); }
  unsigned numOutputs() const { return width() + (Flag != NoFlag); }
};

/// An adder as it was built.
struct Adder {
  AdderRequest Request;
  /// Two-input nodes only. A carry reaches down to bit 0, or to a bit whose
  /// constant operands end the chain.
  PrefixNetwork Network;
  Bits Outputs;
};

/// The one place where a carry network becomes gates.
class AdderBuilder {
public:
  AdderBuilder(Circuit &C, const AdderStyle &Style, NetworkCache &Cache)
      : C(C), Style(Style), Cache(Cache) {}

  Circuit &circuit() const { return C; }
  const AdderStyle &style() const { return Style; }

  /// Shapes a network to the arrival times of the operands, and builds it.
  Adder build(AdderRequest Request);

  /// Builds \p Request around a given network of two-input nodes.
  Adder buildWith(AdderRequest Request, PrefixNetwork Network);

  /// The scheduling problem that \p Request poses, over all its bits.
  CarryProblem poseProblem(const AdderRequest &Request);

private:
  PrefixNetwork schedule(const AdderRequest &Request,
                         const CarryProblem &Problem);
  void countOperators(const Adder &Built, llvm::ArrayRef<Time> Carries,
                      unsigned FirstGate);

  Circuit &C;
  AdderStyle Style;
  NetworkCache &Cache;
};

} // namespace igef

#endif // IGEF_CIRCUIT_ADDER_H
