//===- CellNetlist.cpp - What cells compute -------------------------------===//

#include "igef/Mapping/CellNetlist.h"

using namespace llvm;

namespace igef {

static void complementNextValues(Bits &Outputs, const ClockedNetlist &Module,
                                 const CellLibrary &Library) {
  for (Signal &S : drop_begin(Outputs, Module.numOutputBits()))
    S = S.invertedIf(Library.Register->Inverts);
}

Bits outputsForCells(const ClockedNetlist &Module, const CellLibrary &Library) {
  Bits Outputs = Module.Logic.Outputs;
  complementNextValues(Outputs, Module, Library);
  return Outputs;
}

static Signal buildTruth(Circuit &C, uint64_t Truth, ArrayRef<Signal> Inputs) {
  if (Inputs.empty())
    return Signal::constant(Truth & 1);
  const Signal IfZero = buildTruth(C, Truth, Inputs.drop_back());
  return C.createMux(
      Inputs.back(),
      buildTruth(C, Truth >> (1U << (Inputs.size() - 1)), Inputs.drop_back()),
      IfZero);
}

ClockedNetlist asGates(const CellNetlist &Cells, const ClockedNetlist &Module,
                       const CellLibrary &Library) {
  Circuit C;
  Bits Nets = {Signal::constant(false), Signal::constant(true)};
  auto SignalsOf = [&](ArrayRef<uint32_t> Ids) {
    Bits Word;
    for (uint32_t Net : Ids)
      Word.push_back(Nets[Net]);
    return Word;
  };
  for (uint32_t Count = 0; Count < Cells.NumInputs; ++Count)
    Nets.push_back(C.createInput());
  for (const CellNetlist::Instance &Cell : Cells.Cells)
    Nets.push_back(buildTruth(C, Cell.Type->Truth, SignalsOf(Cell.Inputs)));
  Bits Outputs = SignalsOf(Cells.Outputs);
  complementNextValues(Outputs, Module, Library);
  return {Clocking(Module),
          {Module.Logic.Name, C, C.inputs(), Outputs, Module.Logic.InputPorts,
           Module.Logic.OutputPorts}};
}

} // namespace igef
