//===- CellLibrary.cpp - A library, and its delay model -------------------===//

#include "igef/Support/CellLibrary.h"
#include "igef/Support/Error.h"
#include "igef/Support/TextFile.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

#include <cmath>

using namespace llvm;

namespace igef {

constexpr uint64_t InverterTruth = 0b01, BufferTruth = 0b10, NandTruth = 0b0111,
                   NorTruth = 0b0001, XorTruth = 0b0110;

/// The two neighbours in \p Index to go by, and how far \p Value is between.
static std::tuple<size_t, size_t, double> locate(ArrayRef<double> Index,
                                                 double Value) {
  if (Index.size() == 1)
    return {0, 0, 0};
  const size_t High =
      upper_bound(Index.drop_front().drop_back(), Value) - Index.begin();
  return {High - 1, High,
          (Value - Index[High - 1]) / (Index[High] - Index[High - 1])};
}

double TimingTable::at(double Slew, double Load) const {
  const auto [Top, Bottom, Down] = locate(Slews, Slew);
  auto InRow = [&](size_t Row) {
    const auto [Left, Right, Across] = locate(Loads, Load);
    const double *Start = &Values[Row * Loads.size()];
    return Start[Left] + (Start[Right] - Start[Left]) * Across;
  };
  return InRow(Top) + (InRow(Bottom) - InRow(Top)) * Down;
}

double WireLoad::lengthFor(unsigned Readers) const {
  if (Lengths.empty())
    return 0;
  const auto Above = Lengths.upper_bound(Readers);
  const auto [Count, Length] =
      Above == Lengths.begin() ? *Above : *std::prev(Above);
  const double Rise = Above == Lengths.begin() || Above == Lengths.end()
                          ? Slope
                          : (Above->second - Length) / (Above->first - Count);
  return std::max(0.0, Length + Rise * (double(Readers) - Count));
}

const LibraryCell *CellLibrary::findGate(unsigned NumInputs,
                                         uint64_t Truth) const {
  const LibraryCell *Smallest = nullptr;
  for (const LibraryCell &Gate : Gates)
    if (Gate.Inputs.size() == NumInputs && Gate.Truth == Truth &&
        (!Smallest || Gate.Area < Smallest->Area))
      Smallest = &Gate;
  return Smallest;
}

/// The mean delay of \p Gate in a chain of its like, where each drives \p Load.
static double delayInChain(const LibraryCell &Gate, double Load) {
  constexpr unsigned Links = 4;
  double Slew = 0, Delay = 0;
  for (unsigned Link = 0; Link < Links; ++Link) {
    double Delays = 0, Slews = 0, Count = 0;
    for (const TimingArc &Arc : Gate.Arcs)
      for (auto [OfDelay, OfSlew] : zip_equal(Arc.Delay, Arc.Slew))
        if (OfDelay && OfSlew) {
          Delays += OfDelay->at(Slew, Load);
          Slews += OfSlew->at(Slew, Load);
          ++Count;
        }
    Delay = Delays / Count;
    Slew = Slews / Count;
  }
  return Delay;
}

DelayModel CellLibrary::deriveModel() const {
  // The smallest gates with that function or its complement.
  auto Find = [&](ArrayRef<uint64_t> Functions) {
    SmallVector<const LibraryCell *> Found;
    for (uint64_t Truth : Functions)
      if (const LibraryCell *Gate =
              findGate(2, Truth) ? findGate(2, Truth) : findGate(2, Truth ^ 15))
        Found.push_back(Gate);
    return Found;
  };
  const auto Products = Find({NandTruth, NorTruth}),
             Parities = Find({XorTruth, XorTruth ^ 15});
  const ByEdge<double> Pin = Products.front()->Inputs.front().Load;
  auto DelayOf = [&](ArrayRef<const LibraryCell *> Cells, unsigned Readers) {
    double Total = 0;
    for (const LibraryCell *Gate : Cells)
      Total +=
          delayInChain(*Gate, Readers * (Pin[0] + Pin[1]) / 2 +
                                  Wires.lengthFor(Readers) * Wires.Capacitance);
    return Total / Cells.size();
  };
  auto Rounded = [](double Delay) {
    return Time::fromTicks(100 * std::llround(10 * std::clamp(Delay, .1, 1e6)));
  };
  // Inverters are free in a model, so half of the gates pay for driving one.
  // Buffers take over half of what further readers would cost.
  const double Alone = DelayOf(Products, 1),
               PerReader = (DelayOf(Products, 5) - Alone) / 4,
               And = Alone + PerReader / 2;
  DelayModel Model{"", Rounded(And), Rounded(And),
                   Rounded(Parities.empty() ? 2 * And : DelayOf(Parities, 2)),
                   Rounded(PerReader / 2)};
  Model.IsInPicoseconds = true;
  Model.ReportUnit = Rounded(TimeUnit);
  return Model;
}

Expected<CellLibrary> loadCellLibrary(StringRef Paths,
                                      function_ref<bool(StringRef)> IsBarred) {
  SmallVector<StringRef> Files;
  if (!sys::fs::exists(Paths))
    SplitString(Paths, Files, ",|");
  if (Files.empty())
    Files = {Paths};
  CellLibrary Library;
  for (StringRef Path : Files) {
    if (Path.ends_with(".gz") || Path.ends_with(".db"))
      return makeError(Path + ": only Liberty text can be read; unpack it, or "
                              "give the library's .lib file");
    Expected<std::string> Text = readTextFile(Path);
    if (!Text)
      return Text.takeError();
    if (Error E = parseLiberty(*Text, Library, IsBarred))
      return inContext(Path, std::move(E));
  }
  SmallVector<StringRef> Missing;
  if (!Library.findGate(1, InverterTruth))
    Missing.push_back("inverter");
  if (!Library.findGate(1, BufferTruth))
    Missing.push_back("buffer");
  if (none_of(ArrayRef<uint64_t>{NandTruth, NorTruth, NandTruth ^ 15,
                                 NorTruth ^ 15},
              [&](uint64_t Truth) { return Library.findGate(2, Truth); }))
    Missing.push_back("NAND, NOR, AND or OR of two inputs");
  if (!Missing.empty())
    return makeError(
        Paths + ": there is no " + join(Missing, " and no ") +
        " that has tables of delays and may be used; if the "
        "library has more files, give them all, as in a.lib,b.lib");
  return Library;
}

} // namespace igef
