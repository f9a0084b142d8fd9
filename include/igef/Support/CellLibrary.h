//===- CellLibrary.h - The cells of a Liberty file --------------*- C++ -*-===//
//
// Times are in ps, capacitances in fF and resistances in kOhm, whatever the
// file has.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_SUPPORT_CELLLIBRARY_H
#define IGEF_SUPPORT_CELLLIBRARY_H

#include "igef/Support/DelayModel.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringSet.h"

#include <array>
#include <map>
#include <optional>

namespace igef {

/// One value for a rising edge, and one for a falling edge.
template <typename T> using ByEdge = std::array<T, 2>;

/// A time by the slew of a pin, and by a load or the slew of a second pin.
struct TimingTable {
  std::vector<double> Slews = {0};
  std::vector<double> Loads = {0};
  /// A row for each slew.
  std::vector<double> Values = {0};

  /// Goes on in a straight line beyond the table.
  double at(double Slew, double Load) const;
};

/// From an input of a cell to its output. The edges are those of the output.
struct TimingArc {
  enum Sense : uint8_t { Follows, Inverts, Either };
  unsigned Input;
  Sense Direction;
  ByEdge<std::optional<TimingTable>> Delay = {};
  ByEdge<std::optional<TimingTable>> Slew = {};
};

struct LibraryPin {
  std::string Name;
  ByEdge<double> Load;
};

/// A cell with one output.
struct LibraryCell {
  static constexpr unsigned MaxInputs = 6;

  std::string Name;
  double Area;
  std::vector<LibraryPin> Inputs = {};
  std::string Output = {};
  /// Bit k is the output if input i is bit i of k.
  uint64_t Truth = 0;
  std::vector<TimingArc> Arcs = {};
};

/// It takes its data on the rising edge of its clock.
struct FlipFlop {
  /// Its inputs are the data and the clock, and its arcs start at the clock.
  LibraryCell Cell;
  bool Inverts = false;
  /// By the slews of the clock and of the data.
  ByEdge<TimingTable> Setup = {};
  /// Its set and clear pins, with the values that turn them off.
  std::vector<std::pair<std::string, bool>> Ties = {};
};

/// What a library guesses about a wire from the number of its readers.
struct WireLoad {
  std::map<unsigned, double> Lengths;
  double Slope = 0;
  double Capacitance = 0;
  double Resistance = 0;

  double lengthFor(unsigned Readers) const;
};

struct CellLibrary {
  std::vector<LibraryCell> Gates;
  /// The smallest.
  std::optional<FlipFlop> Register;
  WireLoad Wires;
  /// Of all its cells, also those that are not used.
  llvm::StringSet<> Names;
  /// The unit of time of the first file, in ps.
  double TimeUnit = 1000;

  /// The smallest gate with that function; null if there is none.
  const LibraryCell *findGate(unsigned NumInputs, uint64_t Truth) const;
  DelayModel deriveModel() const;
};

/// Adds the cells in \p Text that can be used, but for those that \p IsBarred.
llvm::Error
parseLiberty(llvm::StringRef Text, CellLibrary &Library,
             llvm::function_ref<bool(llvm::StringRef)> IsBarred = nullptr);

/// Reads one file, or several with '|' or ',' between them. Fails unless they
/// have the gates for any circuit.
llvm::Expected<CellLibrary>
loadCellLibrary(llvm::StringRef Paths,
                llvm::function_ref<bool(llvm::StringRef)> IsBarred = nullptr);

} // namespace igef

#endif // IGEF_SUPPORT_CELLLIBRARY_H
