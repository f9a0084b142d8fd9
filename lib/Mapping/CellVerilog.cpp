//===- CellVerilog.cpp - Cells and their constraints, as text -------------===//

#include "igef/Mapping/CellNetlist.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace igef {

/// A name from a library, which need not be one in Verilog.
static std::string asIdentifier(StringRef Name) {
  return NameTable().claim(Name) == Name ? Name.str() : "\\" + Name.str() + " ";
}

/// In the style of 1995, since timing analyzers read no other.
static void writeCellHeader(raw_ostream &OS, const VerilogNames &Names) {
  OS << "module " << Names.Module << " (";
  ListSeparator Comma;
  for (const Port &P : concat<const Port>(Names.Inputs, Names.Outputs))
    OS << Comma << P.Name;
  OS << ");\n";
  for (auto [Direction, Ports] :
       {std::pair("input", &Names.Inputs), {"output", &Names.Outputs}})
    for (const Port &P : *Ports)
      OS << "  " << Direction
         << (P.IsScalar ? " " : " [" + utostr(P.Width - 1) + ":0] ") << P.Name
         << ";\n";
}

void writeCellVerilog(raw_ostream &OS, const CellNetlist &Cells,
                      const ClockedNetlist &Module, const CellLibrary &Library,
                      ArrayRef<OriginNote> Notes) {
  VerilogNames Names(Module.Logic, Module, Notes);
  writeCellHeader(OS, Names);
  std::vector<std::string> Nets = {"1'b0", "1'b1"};
  append_range(Nets, Names.InputBits);
  append_range(Nets, Names.Registers);
  std::vector<unsigned> Stages(CellNetlist::FirstInput +
                               Names.InputBits.size());
  for (const Register &R : Module.Registers)
    Stages.push_back(R.Stage);
  for (const CellNetlist::Instance &Cell : Cells.Cells) {
    Nets.push_back(Names.Taken.claim("n" + utostr(Nets.size())));
    Stages.push_back(0);
    for (uint32_t Input : Cell.Inputs)
      Stages.back() = std::max(Stages.back(), Stages[Input]);
  }
  const uint32_t FirstRegister =
      CellNetlist::FirstInput + Names.InputBits.size();
  std::vector<std::vector<uint32_t>> NetsOf(Module.Latency + 1);
  for (uint32_t Net = FirstRegister; Net < Nets.size(); ++Net) {
    OS << "  wire " << Nets[Net] << ";\n";
    NetsOf[Stages[Net]].push_back(Net);
  }

  auto Connect = [&](StringRef Pin, StringRef Net) {
    OS << '.' << asIdentifier(Pin) << '(' << Net << ')';
  };
  for (auto [Stage, Own] : enumerate(NetsOf)) {
    OS << '\n';
    if (Stage < Module.Stages && !Module.Clock.empty())
      OS << "  // ======== Stage " << Stage + 1 << " of " << Module.Stages
         << " ========\n";
    for (uint32_t Net : Own) {
      const bool IsRegister = Net < Cells.netOf(0);
      const LibraryCell &Type = IsRegister
                                    ? Library.Register->Cell
                                    : *Cells.Cells[Net - Cells.netOf(0)].Type;
      OS << "  " << asIdentifier(Type.Name) << ' '
         << Names.Taken.claim(Nets[Net] + (IsRegister ? "_reg" : "_cell"))
         << " (";
      SmallVector<std::pair<StringRef, StringRef>> Pins;
      if (IsRegister) {
        Pins = {
            {Type.Inputs[0].Name,
             Nets[Cells.Outputs[Module.numOutputBits() + Net - FirstRegister]]},
            {Type.Inputs[1].Name, Names.Inputs.front().Name}};
        for (const auto &[Pin, Value] : Library.Register->Ties)
          Pins.emplace_back(Pin, Nets[Value]);
      } else {
        for (auto [Pin, Input] :
             zip_equal(Type.Inputs, Cells.Cells[Net - Cells.netOf(0)].Inputs))
          Pins.emplace_back(Pin.Name, Nets[Input]);
      }
      for (auto [Pin, Input] : Pins) {
        Connect(Pin, Input);
        OS << ", ";
      }
      Connect(Type.Output, Nets[Net]);
      OS << ");\n";
    }
  }
  OS << '\n';
  for (auto [Bit, Net] : zip(Names.OutputBits, Cells.Outputs))
    OS << "  assign " << Bit << " = " << Nets[Net] << ";\n";
  OS << "endmodule\n";
}

void writeSdc(raw_ostream &OS, const ClockedNetlist &Module,
              const CellLibrary &Library, Time Period,
              ArrayRef<Time> Required) {
  const VerilogNames Names(Module.Logic, Module, {});
  auto InUnits = [&](Time T) {
    return format("%.9g", T.toDouble() / Library.TimeUnit);
  };
  OS << "# Times are in the library's unit, of "
     << format("%g", Library.TimeUnit)
     << " ps.\ncreate_clock -name clk -period " << InUnits(Period);
  if (!Module.Clock.empty())
    OS << " [get_ports " << Names.Inputs.front().Name << ']';
  OS << '\n';

  // A port whose bits agree takes one line.
  auto Constrain = [&](StringRef Command, ArrayRef<Port> Ports,
                       ArrayRef<std::string> BitNames, ArrayRef<Time> Delays) {
    for (const Port &P : Ports) {
      const ArrayRef<Time> Own = Delays.take_front(P.Width);
      const bool Agree = all_equal(Own) && !P.IsScalar;
      for (auto [Name, Delay] :
           zip(BitNames, Own.take_front(Agree ? 1 : P.Width)))
        if (!Delay.isConstant())
          OS << Command << " -clock clk -max " << InUnits(Delay)
             << " [get_ports {" << (Agree ? P.Name + "[*]" : Name) << "}]\n";
      Delays = Delays.drop_front(P.Width);
      BitNames = BitNames.drop_front(P.Width);
    }
  };
  std::vector<Time> Before, After(Module.numOutputBits());
  for (Signal S : Module.Logic.Gates.inputs())
    Before.push_back(Module.Logic.Gates.timeOf(S));
  for (auto [Delay, By] : zip(After, Required))
    Delay = By.isNever() ? Time::constant() : Period - By;
  Constrain("set_input_delay",
            ArrayRef(Names.Inputs).drop_front(!Module.Clock.empty()),
            Names.InputBits, Before);
  Constrain("set_output_delay", Names.Outputs, Names.OutputBits, After);
}

} // namespace igef
