//===- Adder.h - Two-operand adders ---------------------------------------===//

#ifndef IGEF_CIRCUIT_ADDER_H
#define IGEF_CIRCUIT_ADDER_H

#include "igef/Circuit/Circuit.h"
#include "igef/Network/Algorithms.h"

namespace igef {

/// How the user wants adders built.
struct AdderStyle {
  const Algorithm *Method = &algorithms().front();
  AdderCell Kind = AdderCell::Cla2;
  unsigned MaxFanout = 0;
  /// Whether to pass over Algorithm::InCircuits.
  bool IsAsPublished = false;
};

/// A + B + CarryIn. The outputs are the sum bits and then the flag, if any.
struct AdderRequest {
  enum FlagKind : uint8_t { NoFlag, CarryOut, SignedOverflow };

  Bits A;
  Bits B;
  bool CarryIn = false;
  FlagKind Flag = NoFlag;
  /// When each output is required; Time::never() marks an unused one. If it is
  /// empty, all are required when the latest can be ready. Only `optimal` heeds
  /// it.
  std::vector<Time> Required = {};
  /// Whether the adder will be built again, so that its size does not matter.
  bool IsDraft = false;
  /// How many of the low outputs should be as early as they can be, even if
  /// they would be in time when later.
  unsigned Hastened = 0;
  /// As in CarryProblem.
  bool IsHurried = false;
  /// A carry-in that is no constant, in place of \c CarryIn.
  Signal Carry = {};

  Signal carryIn() const { return CarryIn ? Signal::constant(true) : Carry; }
  /// Puts \p Copy of each input in its place.
  template <typename Function> void replaceInputs(Function Copy) {
    for (Bits *Row : {&A, &B})
      for (Signal &S : *Row)
        S = Copy(S);
    Carry = Copy(Carry);
  }
  /// The carry out of bit 0, by the path that is fastest from its latest input.
  Signal firstCarry(Circuit &C) const;
  /// The bits whose carry out is the same whatever the bits below them are.
  /// With \p AfterZeros, also those into which no carry can come.
  llvm::BitVector findChainStarts(bool AfterZeros) const;
  /// Whether CellLogic::joinMajority() is better given B than A for \p Bit.
  bool pivotsOnB(unsigned Bit) const { return B[Bit].isConstant(); }
  /// Asks for every output as early as it can be, at any size.
  void askForDraft() {
    IsDraft = true;
    Required.assign(numOutputs(), 0);
  }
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
  /// The carry out of each bit.
  Bits Carries = {};
  /// Set if the style's algorithm gave way to this one, which did better.
  const Algorithm *Substitute = nullptr;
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

  /// The same around any network, and timed as the model says also where that
  /// counts operators.
  Adder buildTimed(AdderRequest Request, PrefixNetwork Network);

  /// The scheduling problem that \p Request poses, over all its bits.
  CarryProblem poseProblem(const AdderRequest &Request);

  /// The earliest that `optimal` can make each output, load aside.
  std::vector<Time> earliestOutputs(const AdderRequest &Request);

private:
  bool usesMajority() const;
  std::vector<Time> delaysAfterCarries(const AdderRequest &Request);
  PrefixNetwork schedule(const Algorithm &Method, const AdderRequest &Request,
                         const CarryProblem &Problem);
  PrefixNetwork scheduleInTime(const AdderRequest &Request,
                               CarryProblem Problem);
  std::pair<PrefixNetwork, const Algorithm *>
  scheduleOrGiveWay(const AdderRequest &Request, const CarryProblem &Problem);
  struct Trial;
  Trial tryOut(AdderRequest Request, PrefixNetwork Network) const;
  void timeAsOperators(const Adder &Built, llvm::ArrayRef<Time> Carries,
                       unsigned FirstGate);

  Circuit &C;
  AdderStyle Style;
  NetworkCache &Cache;
};

} // namespace igef

#endif // IGEF_CIRCUIT_ADDER_H
