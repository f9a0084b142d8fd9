//===- TimingView.cpp - The times of a circuit ----------------------------===//

#include "igef/Circuit/TimingView.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

TimingView::TimingView(const Circuit &C, ArrayRef<Signal> Outputs,
                       Loads Loading)
    : C(C), Outputs(Outputs) {
  ArrayRef<Gate> Gates = C.gates();
  if (Loading != WithoutLoads && C.model().Load > 0)
    Readers.resize(Gates.size());
  const BitVector Live = C.cone(Outputs);
  for (unsigned Id : Live.set_bits()) {
    const Gate &G = Gates[Id];
    if (!G.isLogic())
      continue;
    if (!G.isWire())
      ++(G.Op == Gate::Xor ? Stats.Xors : Stats.Ands);
    if (!Readers.empty()) {
      ++Readers[G.A.gate()];
      Readers[G.B.gate()] += !G.isWire();
    }
  }

  // In a tree of buffers, each doubling of the readers adds the same.
  constexpr unsigned MaxUnbuffered = 8;
  if (Loading == WithBuffers)
    for (unsigned &Count : Readers)
      if (Count > MaxUnbuffered)
        Count =
            MaxUnbuffered / 2 * (Log2_32(Count) + 1 - Log2_32(MaxUnbuffered)) +
            MaxUnbuffered / 2 * Count / llvm::bit_floor(Count);

  Arrivals.reserve(Gates.size());
  for (auto [Id, G] : enumerate(Gates))
    Arrivals.push_back((G.isLogic()
                            ? G.readyAfter(std::max(arrival(G.A), arrival(G.B)))
                            : G.At) +
                       load(Id));
  for (Signal S : Outputs)
    Stats.Depth = std::max(Stats.Depth, arrival(S));
}

Time TimingView::load(uint32_t Id) const {
  return Readers.empty() || Readers[Id] < 2
             ? 0
             : C.model().Load * (Readers[Id] - 1);
}

std::vector<Time> TimingView::required(ArrayRef<Time> Due) const {
  std::vector<Time> Times(Arrivals.size(), Time::never());
  auto Require = [&](Signal S, Time By) {
    Times[S.gate()] = std::min(Times[S.gate()], By);
  };
  for (auto [S, By] : zip_equal(Outputs, Due))
    Require(S, By);
  for (size_t Id = Times.size(); Id-- > 0;)
    if (const Gate &G = C.gates()[Id]; G.isLogic() && !Times[Id].isNever())
      for (Signal Input : {G.A, G.B})
        Require(Input, Times[Id] - load(Id) - (G.isWire() ? 0 : G.Delay));
  return Times;
}

CircuitStats measure(const Circuit &C, ArrayRef<Signal> Outputs) {
  return TimingView(C, Outputs).stats();
}

std::vector<Time> loadedTimes(const Circuit &C, ArrayRef<Signal> Outputs) {
  return TimingView(C, Outputs).arrivals();
}

} // namespace igef
