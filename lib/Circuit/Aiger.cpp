//===- Aiger.cpp - AIGER, binary and ASCII --------------------------------===//

#include "igef/Circuit/Netlist.h"

#include "llvm/Support/LEB128.h"

using namespace llvm;

namespace igef {

static void writeSymbols(raw_ostream &OS, char Kind, ArrayRef<Port> Ports) {
  unsigned Index = 0;
  for (const Port &P : Ports)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit)
      OS << Kind << Index++ << ' ' << P.Name << '[' << Bit << "]\n";
}

static void writeAiger(raw_ostream &OS, const Netlist &Aig, bool IsBinary) {
  const size_t Inputs = Aig.Gates.inputs().size();
  ArrayRef<Gate> Ands = Aig.Gates.gates().drop_front(1 + Inputs);
  OS << (IsBinary ? "aig " : "aag ") << Inputs + Ands.size() << ' ' << Inputs
     << " 0 " << Aig.Outputs.size() << ' ' << Ands.size() << '\n';
  if (!IsBinary)
    for (Signal S : Aig.Gates.inputs())
      OS << S.code() << '\n';
  for (Signal S : Aig.Outputs)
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
  writeSymbols(OS, 'o', Aig.OutputPorts);
}

void writeBinaryAiger(raw_ostream &OS, const Netlist &Whole) {
  writeAiger(OS, Whole.asAig(), /*IsBinary=*/true);
}

void writeAsciiAiger(raw_ostream &OS, const Netlist &Whole) {
  writeAiger(OS, Whole.asAig(), /*IsBinary=*/false);
}

} // namespace igef
