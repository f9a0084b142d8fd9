//===- Aiger.cpp - AIGER, binary and ASCII --------------------------------===//

#include "igef/Circuit/Clocked.h"

#include "llvm/Support/LEB128.h"

using namespace llvm;

namespace igef {

static void writeSymbols(raw_ostream &OS, char Kind, ArrayRef<Port> Ports) {
  unsigned Index = 0;
  for (const Port &P : Ports)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit)
      OS << Kind << Index++ << ' ' << P.Name
         << (P.IsScalar ? "" : "[" + std::to_string(Bit) + "]") << '\n';
}

void writeClockedAiger(raw_ostream &OS, const Netlist &Logic,
                       const Clocking &Clock, bool IsBinary) {
  const Netlist Aig = Logic.asAig();
  const size_t Inputs = Aig.Gates.inputs().size(),
               Latches = Clock.Registers.size();
  const ArrayRef<Gate> Ands = Aig.Gates.gates().drop_front(1 + Inputs);
  const ArrayRef<Signal> Outputs = ArrayRef(Aig.Outputs).drop_back(Latches);
  OS << (IsBinary ? "aig " : "aag ") << Inputs + Ands.size() << ' '
     << Inputs - Latches << ' ' << Latches << ' ' << Outputs.size() << ' '
     << Ands.size() << '\n';
  if (!IsBinary)
    for (Signal S : Aig.Gates.inputs().drop_back(Latches))
      OS << S.code() << '\n';
  for (auto [R, Value, Next] :
       zip_equal(Clock.Registers, Aig.Gates.inputs().take_back(Latches),
                 ArrayRef(Aig.Outputs).take_back(Latches))) {
    if (!IsBinary)
      OS << Value.code() << ' ';
    OS << Next.code() << (R.Initial ? " 1\n" : "\n");
  }
  for (Signal S : Outputs)
    OS << S.code() << '\n';
  for (auto [Index, G] : enumerate(Ands)) {
    const uint32_t Own = 2 * (1 + Inputs + Index), Low = G.A.code(),
                   High = G.B.code();
    if (IsBinary) {
      encodeULEB128(Own - High, OS);
      encodeULEB128(High - Low, OS);
    } else {
      OS << Own << ' ' << High << ' ' << Low << '\n';
    }
  }
  writeSymbols(OS, 'i', Aig.InputPorts);
  if (Latches) {
    const VerilogNames Names(Logic, Clock, {});
    for (auto [Index, Name] : enumerate(Names.Registers))
      OS << 'l' << Index << ' ' << Name << '\n';
  }
  writeSymbols(OS, 'o', Aig.OutputPorts);
}

void writeBinaryAiger(raw_ostream &OS, const Netlist &Whole) {
  writeClockedAiger(OS, Whole, {}, /*IsBinary=*/true);
}

void writeAsciiAiger(raw_ostream &OS, const Netlist &Whole) {
  writeClockedAiger(OS, Whole, {}, /*IsBinary=*/false);
}

} // namespace igef
