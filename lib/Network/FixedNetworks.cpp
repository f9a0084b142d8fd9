//===- FixedNetworks.cpp - Networks that ignore arrival times -------------===//

#include "igef/Network/Algorithms.h"
#include "llvm/ADT/bit.h"

namespace igef {

/// Extends the longest term that ends at \p Bit by the longest just below it.
static void extend(PrefixNetwork &Network, unsigned Bit) {
  TermId High = Network.carries()[Bit];
  if (unsigned Low = Network[High].Low)
    Network.addNode({Network.carries()[Low - 1], High});
}

static void extendEvery(PrefixNetwork &Network, unsigned First,
                        unsigned Stride) {
  for (unsigned Bit = First; Bit < Network.width(); Bit += Stride)
    extend(Network, Bit);
}

/// Kogge-Stone on the top bit of each group of \p Stride bits. It works
/// downwards, so that each node reads the level before.
static void doubleSpans(PrefixNetwork &Network, unsigned Stride) {
  for (unsigned Span = Stride; Span < Network.width(); Span *= 2)
    for (unsigned Group = Network.width() / Stride; Group > 0; --Group)
      extend(Network, Group * Stride - 1);
}

PrefixNetwork buildRipple(const CarryProblem &Problem) {
  PrefixNetwork Network(Problem.width());
  extendEvery(Network, 1, 1);
  return Network;
}

PrefixNetwork buildSklansky(const CarryProblem &Problem) {
  PrefixNetwork Network(Problem.width());
  for (unsigned Span = 1; Span < Network.width(); Span *= 2)
    for (unsigned Bit = Span; Bit < Network.width(); ++Bit)
      if (Bit & Span)
        extend(Network, Bit);
  return Network;
}

PrefixNetwork buildBrentKung(const CarryProblem &Problem) {
  PrefixNetwork Network(Problem.width());
  for (unsigned Span = 2; Span <= Network.width(); Span *= 2)
    extendEvery(Network, Span - 1, Span);
  for (unsigned Span = llvm::bit_floor(Network.width()); Span >= 2; Span /= 2)
    extendEvery(Network, Span + Span / 2 - 1, Span);
  return Network;
}

PrefixNetwork buildKoggeStone(const CarryProblem &Problem) {
  PrefixNetwork Network(Problem.width());
  doubleSpans(Network, 1);
  return Network;
}

PrefixNetwork buildHanCarlson(const CarryProblem &Problem) {
  PrefixNetwork Network(Problem.width());
  extendEvery(Network, 1, 2);
  doubleSpans(Network, 2);
  extendEvery(Network, 2, 2);
  return Network;
}

} // namespace igef
