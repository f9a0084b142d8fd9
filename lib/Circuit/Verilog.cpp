//===- Verilog.cpp - Structural Verilog -----------------------------------===//

#include "igef/Circuit/Clocked.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <queue>

using namespace llvm;

namespace igef {

void writeVerilogHeader(raw_ostream &OS, StringRef Name, ArrayRef<Port> Inputs,
                        ArrayRef<Port> Outputs) {
  // The user names the file, and Verilator renames what C++ reserves.
  OS << "// verilator lint_off DECLFILENAME\n"
        "// verilator lint_off SYMRSVDWORD\n"
     << "module " << Name << " (";
  ListSeparator Comma(",");
  for (auto [Direction, Ports] :
       {std::pair("input", Inputs), {"output", Outputs}})
    for (const Port &P : Ports) {
      OS << Comma << "\n  " << Direction << " wire ";
      if (!P.IsScalar)
        OS << (P.IsSigned ? "signed [" : "[") << P.Width - 1 << ":0] ";
      OS << P.Name;
    }
  OS << "\n);\n";
}

std::vector<unsigned> findStages(const Netlist &Logic, const Clocking &Clock) {
  std::vector<unsigned> Stages(Logic.Gates.gates().size());
  for (auto [S, R] :
       zip_equal(Logic.Gates.inputs().take_back(Clock.Registers.size()),
                 Clock.Registers))
    Stages[S.gate()] = R.Stage;
  for (auto [Id, G] : enumerate(Logic.Gates.gates()))
    if (G.isLogic())
      Stages[Id] = std::max(Stages[G.A.gate()], Stages[G.B.gate()]);
  return Stages;
}

/// The gates of \p Live by stage, each after its inputs. Those of one line stay
/// together for as long as that allows.
static std::vector<uint32_t> orderByLine(const Circuit &C,
                                         const BitVector &Live,
                                         ArrayRef<unsigned> Stages) {
  const ArrayRef<Gate> Gates = C.gates();
  // The readers of each gate are a list of pins, two to a gate.
  std::vector<uint32_t> FirstPin(Gates.size()), NextPin(2 * Gates.size());
  std::vector<uint8_t> Missing(Gates.size());
  std::map<std::pair<unsigned, uint32_t>,
           std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>>>
      Ready;
  for (unsigned Id : Live.set_bits()) {
    const Gate &G = Gates[Id];
    if (!G.isLogic())
      continue;
    for (uint32_t Pin : {2 * Id, 2 * Id + 1})
      if (const uint32_t Input = (Pin % 2 ? G.B : G.A).gate();
          Gates[Input].isLogic()) {
        NextPin[Pin] = std::exchange(FirstPin[Input], Pin);
        ++Missing[Id];
      }
    if (!Missing[Id])
      Ready[{Stages[Id], G.Origin}].push(Id);
  }
  std::vector<uint32_t> Order;
  while (!Ready.empty()) {
    const auto Line = Ready.begin();
    while (!Line->second.empty()) {
      Order.push_back(Line->second.top());
      Line->second.pop();
      for (uint32_t Pin = FirstPin[Order.back()]; Pin; Pin = NextPin[Pin])
        if (const uint32_t Id = Pin / 2; !--Missing[Id])
          Ready[{Stages[Id], Gates[Id].Origin}].push(Id);
    }
    Ready.erase(Line);
  }
  return Order;
}

namespace {

class VerilogWriter {
public:
  VerilogWriter(raw_ostream &OS, const Netlist &Logic, const Clocking &Clock,
                ArrayRef<OriginNote> Notes)
      : OS(OS), Logic(Logic), Clock(Clock), Notes(Notes),
        Names(Logic, Clock, Notes) {
    for (const OriginNote &Note : Notes)
      Stems.push_back(Note.Variable.empty()
                          ? "_"
                          : NameTable().claim(Note.Variable + "_n"));
  }

  void write();

private:
  std::string read(Signal S) const;
  void writeGate(uint32_t Id);

  raw_ostream &OS;
  const Netlist &Logic;
  const Clocking &Clock;
  ArrayRef<OriginNote> Notes;
  VerilogNames Names;
  /// Of the wires, by origin.
  std::vector<std::string> Stems;
  /// Of the inputs of the logic.
  std::vector<std::string> InputNames;
};

} // namespace

std::string VerilogWriter::read(Signal S) const {
  if (S.isConstant())
    return S.isOne() ? "1'b1" : "1'b0";
  const std::string Sign = S.isInverted() ? "~" : "";
  const Gate &G = Logic.Gates.gates()[S.gate()];
  if (!G.isLogic())
    return Sign + InputNames[S.gate() - 1];
  std::string Name =
      (G.Origin < Stems.size() ? Stems[G.Origin] : "_") + utostr(S.gate());
  while (Names.Taken.has(Name))
    Name += '_';
  return Sign + Name;
}

void VerilogWriter::writeGate(uint32_t Id) {
  const Gate &G = Logic.Gates.gates()[Id];
  OS << "  wire " << read({Id, false}) << " = " << read(G.A);
  if (!G.isWire())
    OS << (G.Op == Gate::And  ? " & "
           : G.Op == Gate::Or ? " | "
                              : " ^ ")
       << read(G.B);
  OS << ";\n";
}

void VerilogWriter::write() {
  writeVerilogHeader(OS, Names.Module, Names.Inputs, Names.Outputs);
  const BitVector Live = Logic.Gates.cone(Logic.Outputs);
  for (StringRef Bit : Names.InputBits) {
    const bool IsSelected = Bit.ends_with("]") && Live[InputNames.size() + 1];
    InputNames.push_back(IsSelected ? Names.Taken.claim(Bit.drop_back())
                                    : Bit.str());
    if (IsSelected)
      OS << "  wire " << InputNames.back() << " = " << Bit << ";\n";
  }
  append_range(InputNames, Names.Registers);

  std::vector<std::vector<size_t>> RegistersOf(Clock.Latency + 1);
  for (auto [Index, R] : enumerate(Clock.Registers))
    RegistersOf[R.Stage].push_back(Index);
  const std::vector<unsigned> Stages = findStages(Logic, Clock);
  const std::vector<uint32_t> Order = orderByLine(Logic.Gates, Live, Stages);
  const uint32_t *Next = Order.data(), *End = Next + Order.size();
  for (auto [Stage, Registers] : enumerate(RegistersOf)) {
    if (Stage == Clock.Stages)
      OS << "\n  // ======== Registers of the outputs ========\n";
    else if (!Clock.Clock.empty())
      OS << "\n  // ======== Stage " << Stage + 1 << " of " << Clock.Stages
         << " ========\n";
    for (size_t Index : Registers)
      OS << "  reg " << Names.Registers[Index] << " = 1'b"
         << int(Clock.Registers[Index].Initial) << ";\n";
    for (uint32_t Last = UINT32_MAX; Next < End && Stages[*Next] == Stage;
         ++Next) {
      const uint32_t Origin = Logic.Gates.gates()[*Next].Origin;
      if (std::exchange(Last, Origin) != Origin && Origin < Notes.size())
        OS << "\n  // " << Notes[Origin].Comment << '\n';
      writeGate(*Next);
    }
  }

  for (ArrayRef<size_t> Registers : RegistersOf) {
    if (Registers.empty())
      continue;
    OS << "\n  always @(posedge " << Names.Inputs.front().Name << ") begin\n";
    for (size_t Index : Registers)
      OS << "    " << Names.Registers[Index]
         << " <= " << read(Logic.Outputs[Names.OutputBits.size() + Index])
         << ";\n";
    OS << "  end\n";
  }
  OS << '\n';
  for (auto [Bit, S] : zip(Names.OutputBits, Logic.Outputs))
    OS << "  assign " << Bit << " = " << read(S) << ";\n";
  OS << "endmodule\n";
}

void writeClockedVerilog(raw_ostream &OS, const Netlist &Logic,
                         const Clocking &Clock, ArrayRef<OriginNote> Notes) {
  VerilogWriter(OS, Logic, Clock, Notes).write();
}

void writeVerilog(raw_ostream &OS, const Netlist &Whole) {
  writeClockedVerilog(OS, Whole, {}, {});
}

} // namespace igef
