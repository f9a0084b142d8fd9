//===- DFP.cpp - Dual forward prediction ----------------------------------===//
//
// A reconstruction: the paper says only that DFP uses the delay profile and
// considers the next two bits in each iteration.
//
//===----------------------------------------------------------------------===//

#include "igef/Network/Algorithms.h"

namespace igef {

PrefixNetwork buildDFP(const CarryProblem &Problem) {
  const OperatorDelays &Delays = Problem.Delays;
  const std::vector<TermTime> &Bits = Problem.Bits;
  PrefixNetwork Network(Problem.width());
  TermTime CarryTime = Bits.front();
  for (TermId Bit = 1; Bit < Problem.width(); ++Bit) {
    TermId Carry = Network.carries()[Bit - 1];
    Network.addNode({Carry, Bit});
    TermTime High = Bits[Bit];
    if (Bit + 1 < Problem.width() &&
        Delays.joinsHighPairFirst(CarryTime, Bits[Bit], Bits[Bit + 1])) {
      High = Delays.join(Bits[Bit], Bits[Bit + 1]);
      Network.addNode({Carry, Network.addNode({Bit, Bit + 1})});
      ++Bit;
    }
    CarryTime = Delays.join(CarryTime, High);
  }
  return Network;
}

} // namespace igef
