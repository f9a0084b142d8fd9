//===- CellNetlist.h - The cells of a library, connected --------*- C++ -*-===//

#ifndef IGEF_MAPPING_CELLNETLIST_H
#define IGEF_MAPPING_CELLNETLIST_H

#include "igef/Circuit/Clocked.h"
#include "igef/Support/CellLibrary.h"

namespace igef {

/// The logic of a module in cells. Nets 0 and 1 are constants, the inputs of
/// the logic come next, and then the output of each cell.
struct CellNetlist {
  struct Instance {
    const LibraryCell *Type;
    llvm::SmallVector<uint32_t, 4> Inputs;
  };
  static constexpr uint32_t FirstInput = 2;

  uint32_t NumInputs;
  /// Each after those that it reads.
  std::vector<Instance> Cells = {};
  /// A flip-flop that inverts is given the complement of its next value.
  std::vector<uint32_t> Outputs = {};

  uint32_t netOf(size_t Cell) const { return FirstInput + NumInputs + Cell; }
};

/// The outputs of the logic of \p Module, as its flip-flops need them.
Bits outputsForCells(const ClockedNetlist &Module, const CellLibrary &Library);

/// \p Module with the gates that the functions of \p Cells stand for.
ClockedNetlist asGates(const CellNetlist &Cells, const ClockedNetlist &Module,
                       const CellLibrary &Library);

/// As a timing analyzer has it before layout: the clock is ideal, the inputs
/// have no slew, and the outputs no load.
struct CellTiming {
  struct Step {
    std::string Label;
    Time At;
  };

  CellTiming(const CellNetlist &Cells, const ClockedNetlist &Module,
             const CellLibrary &Library);

  /// Of each output of the logic; that of a register includes its setup time.
  std::vector<Time> Arrivals;
  Time Delay;
  /// Flip-flops included.
  double Area = 0;
  /// The path to the latest output.
  std::vector<Step> Path;
};

void writeCellVerilog(llvm::raw_ostream &OS, const CellNetlist &Cells,
                      const ClockedNetlist &Module, const CellLibrary &Library,
                      llvm::ArrayRef<OriginNote> Notes);

/// Whether \p Text, read back, has the cells and the connections of \p Cells.
bool isTextOf(const CellNetlist &Cells, const ClockedNetlist &Module,
              const CellLibrary &Library, llvm::StringRef Text);

/// \p Required is empty, or starts with a time for each bit of the output
/// ports. One that is Time::never() gets no constraint.
void writeSdc(llvm::raw_ostream &OS, const ClockedNetlist &Module,
              const CellLibrary &Library, Time Period,
              llvm::ArrayRef<Time> Required);

} // namespace igef

#endif // IGEF_MAPPING_CELLNETLIST_H
