//===- WriteGates.cpp - Gates in place of cells ---------------------------===//

#include "Bridge.h"

namespace igef {

void writeGates(const YosysModule &Module, const RebuiltRtl &Rebuilt) {
  RTLIL::Module &Target = *Module.Source;
  for (auto [Index, Cell] : llvm::enumerate(Module.Cells))
    if (!Module.Logic.IsKept[Index])
      Target.remove(Cell);

  // A netlist that was read from JSON has lost Yosys's counter.
  auto NewName = [&] {
    for (;;)
      if (RTLIL::IdString Name = "$igef$" + std::to_string(Yosys::autoidx++);
          !Target.wire(Name) && !Target.cell(Name))
        return Name;
  };
  std::vector<RTLIL::SigBit> Bits = Module.Bits;
  while (Bits.size() < Rebuilt.NumNets)
    Bits.emplace_back(Target.addWire(NewName()));
  for (const RtlOperation &Op : Rebuilt.Gates) {
    const RTLIL::SigBit A = Bits[Op.Operands.front().Word.front()],
                        B = Bits[Op.Operands.back().Word.front()],
                        Y = Bits[Op.Result.front()];
    const std::string &Place = Module.Origins[Op.Origin];
    if (Op.IsInverted)
      Target.addNotGate(NewName(), A, Y, Place);
    else if (Op.Operands.size() == 1)
      Target.connect(Y, A);
    else if (Op.Op == RtlOperation::And)
      Target.addAndGate(NewName(), A, B, Y, Place);
    else if (Op.Op == RtlOperation::Or)
      Target.addOrGate(NewName(), A, B, Y, Place);
    else
      Target.addXorGate(NewName(), A, B, Y, Place);
  }
}

} // namespace igef
