//===- CellTiming.cpp - When the nets of cells are ready ------------------===//
//
// ABC times the cells that it maps, but not the flip-flops around them, nor
// late inputs.
//
//===----------------------------------------------------------------------===//

#include "igef/Mapping/CellNetlist.h"

#include <cmath>

using namespace llvm;

namespace igef {
namespace {

struct NetEdge {
  double Load = 0;
  /// A constant never switches.
  double At = -HUGE_VAL;
  /// The worst, whichever input is the latest.
  double Slew = 0;
  /// The input that is the latest, and its edge.
  uint32_t From = 0;
  unsigned FromEdge = 0;
};

struct TimedNet {
  ByEdge<NetEdge> Edges;
  unsigned Readers = 0;
  const LibraryCell *Driver = nullptr;
};

} // namespace

/// Upward, so that a period which is printed can be met.
static Time asTime(double Picoseconds) {
  constexpr double MaxTime = 1e12;
  return int64_t(
      std::ceil(Picoseconds > 0 ? std::min(Picoseconds, MaxTime) : 0));
}

static void driveNet(std::vector<TimedNet> &Nets, uint32_t Id,
                     const LibraryCell &Type, ArrayRef<uint32_t> Inputs,
                     const WireLoad &Wires) {
  TimedNet &Net = Nets[Id];
  Net.Driver = &Type;
  const double Length = Wires.lengthFor(Net.Readers),
               Branches = std::max(Net.Readers, 1U);
  for (auto [Edge, Own] : enumerate(Net.Edges)) {
    const double Load = Own.Load + Length * Wires.Capacitance,
                 InWire =
                     Length * Wires.Resistance / Branches * Load / Branches;
    for (const TimingArc &Arc : Type.Arcs)
      for (unsigned FromEdge : {0, 1}) {
        if (!Arc.Delay[Edge] || !Arc.Slew[Edge] ||
            Arc.Direction ==
                (FromEdge == Edge ? TimingArc::Inverts : TimingArc::Follows))
          continue;
        const NetEdge &Input = Nets[Inputs[Arc.Input]].Edges[FromEdge];
        Own.Slew =
            std::max(Own.Slew, Arc.Slew[Edge]->at(Input.Slew, Load) + InWire);
        if (const double At =
                Input.At + Arc.Delay[Edge]->at(Input.Slew, Load) + InWire;
            At > Own.At)
          std::tie(Own.At, Own.From, Own.FromEdge) =
              std::tuple(At, Inputs[Arc.Input], FromEdge);
      }
  }
}

static std::vector<TimedNet> timeNets(const CellNetlist &Cells,
                                      const ClockedNetlist &Module,
                                      const CellLibrary &Library) {
  // The last is the clock.
  std::vector<TimedNet> Nets(Cells.netOf(Cells.Cells.size()) + 1);
  const uint32_t Clock = Nets.size() - 1;
  Nets[Clock].Edges[0].At = Nets[Clock].Edges[1].At = 0;
  auto Read = [&](uint32_t Id, ByEdge<double> Load) {
    ++Nets[Id].Readers;
    for (auto [Edge, Own] : zip_equal(Nets[Id].Edges, Load))
      Edge.Load += Own;
  };
  for (const CellNetlist::Instance &Cell : Cells.Cells)
    for (auto [Id, Pin] : zip_equal(Cell.Inputs, Cell.Type->Inputs))
      Read(Id, Pin.Load);
  for (auto [Index, Id] : enumerate(Cells.Outputs))
    Read(Id, Index < Module.numOutputBits()
                 ? ByEdge<double>{}
                 : Library.Register->Cell.Inputs[0].Load);

  for (auto [Index, S] : enumerate(Module.Logic.Gates.inputs())) {
    const uint32_t Id = CellNetlist::FirstInput + Index;
    if (Index >= Module.numInputBits())
      driveNet(Nets, Id, Library.Register->Cell, {0, Clock}, Library.Wires);
    else
      for (NetEdge &Edge : Nets[Id].Edges)
        Edge.At = Module.Logic.Gates.timeOf(S).toDouble();
  }
  for (auto [Index, Cell] : enumerate(Cells.Cells))
    driveNet(Nets, Cells.netOf(Index), *Cell.Type, Cell.Inputs, Library.Wires);
  return Nets;
}

CellTiming::CellTiming(const CellNetlist &Cells, const ClockedNetlist &Module,
                       const CellLibrary &Library) {
  for (const CellNetlist::Instance &Cell : Cells.Cells)
    Area += Cell.Type->Area;
  if (!Module.Registers.empty())
    Area += Library.Register->Cell.Area * Module.Registers.size();

  const std::vector<TimedNet> Nets = timeNets(Cells, Module, Library);
  std::pair<uint32_t, unsigned> Last;
  for (auto [Index, Id] : enumerate(Cells.Outputs)) {
    Arrivals.emplace_back();
    for (auto [Edge, Own] : enumerate(Nets[Id].Edges)) {
      const Time At = asTime(
          Own.At + (Index < Module.numOutputBits()
                        ? 0
                        : Library.Register->Setup[Edge].at(0, Own.Slew)));
      Arrivals.back() = std::max(Arrivals.back(), At);
      if (At > Delay) {
        Delay = At;
        Last = {Id, Edge};
      }
    }
  }
  if (Delay > asTime(Nets[Last.first].Edges[Last.second].At))
    Path.push_back({"setup", Delay});
  while (Last.first) {
    const TimedNet &Net = Nets[Last.first];
    const NetEdge &Edge = Net.Edges[Last.second];
    if (Net.Driver || Edge.At > 0)
      Path.push_back(
          {Net.Driver ? Net.Driver->Name : "input", asTime(Edge.At)});
    Last = {Edge.From, Edge.FromEdge};
  }
  std::reverse(Path.begin(), Path.end());
}

} // namespace igef
