//===- ShapeCache.cpp - Equal sums are built once -------------------------===//

#include "ShapeCache.h"

using namespace llvm;

namespace igef {

Retimer::Retimer(const RegionDesign &Made) : Nodes(1) {
  const Design &Built = Made.Built;
  const TimingView View = Built.timing();
  Stats = View.stats();
  std::vector<uint32_t> Numbers(Built.Gates.gates().size());
  for (const LaneBits &Operand : Made.Operands)
    for (const Bits &Lane : Operand)
      for (Signal S : Built[Lane]) {
        if (!S.isConstant())
          Numbers[S.gate()] = Nodes.size();
        Nodes.push_back({0, 0, View.load(S.gate())});
      }
  const BitVector Live = Built.Gates.cone(Built.Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Built.Gates.gates()[Id]; G.isLogic()) {
      Numbers[Id] = Nodes.size();
      Nodes.push_back({Numbers[G.A.gate()], Numbers[G.B.gate()],
                       (G.isWire() ? 0 : G.Delay) + View.load(Id)});
    }
  for (Signal S : Built.Outputs)
    Outputs.push_back(Numbers[S.gate()]);
}

Retimer::Times Retimer::time(ArrayRef<Profile> Arrivals) const {
  std::vector<Time> At = {Time::constant()};
  At.reserve(Nodes.size());
  for (ProfileRef Word : Arrivals)
    for (BitArrival Bit : Word)
      At.push_back(Bit.time() + Nodes[At.size()].Delay);
  for (const Node &N : ArrayRef(Nodes).drop_front(At.size()))
    At.push_back(std::max(At[N.A], At[N.B]) + N.Delay);

  Times Result{{}, {Stats.Ands, Stats.Xors, 0}};
  for (uint32_t Number : Outputs) {
    Result.Outputs.push_back(At[Number]);
    Result.Stats.Depth = std::max(Result.Stats.Depth, At[Number]);
  }
  return Result;
}

void ShapeCache::limitMemory() {
  constexpr size_t GatesBetweenSweeps = 10'000, MinGatesToKeep = 3000,
                   MaxGates = 4'000'000;
  if (NewGates < GatesBetweenSweeps)
    return;
  NewGates = 0;
  size_t Kept = 0;
  for (KnownShape &Known : make_second_range(ByInstructions))
    for (auto It = Known.ByArrivals.begin(); It != Known.ByArrivals.end();) {
      const size_t Gates = It->second.Made->Built.Gates.gates().size();
      if (Gates < MinGatesToKeep) {
        It = Known.ByArrivals.erase(It);
      } else {
        Kept += Gates;
        ++It;
      }
    }
  if (Kept > MaxGates)
    ByInstructions.clear();
}

} // namespace igef
