//===- Verilog.cpp - Structural Verilog -----------------------------------===//

#include "igef/Circuit/Netlist.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace igef {

/// Of Verilog and SystemVerilog, since tools read a file as either.
static bool isKeyword(StringRef Name) {
  static constexpr StringLiteral Keywords =
      " accept_on alias always always_comb always_ff always_latch and assert "
      "assign assume automatic before begin bind bins binsof bit bool break "
      "buf bufif0 bufif1 byte case casex casez cell chandle checker class "
      "clocking cmos config const constraint context continue cover covergroup "
      "coverpoint cross deassign default defparam design disable dist do edge "
      "else end endcase endchecker endclass endclocking endconfig endfunction "
      "endgenerate endgroup endinterface endmodule endpackage endprimitive "
      "endprogram endproperty endsequence endspecify endtable endtask enum "
      "event eventually expect export extends extern final first_match for "
      "force foreach forever fork forkjoin function generate genvar global "
      "highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies "
      "import incdir include initial inout input inside instance int integer "
      "interconnect interface intersect join join_any join_none large let "
      "liblist library local localparam logic longint macromodule matches "
      "medium modport module nand negedge nettype new nexttime nmos nor "
      "noshowcancelled not notif0 notif1 null or output package packed "
      "parameter pmos posedge primitive priority program property protected "
      "pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure "
      "rand randc randcase randsequence rcmos real realtime ref reg reject_on "
      "release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 "
      "s_always s_eventually s_nexttime s_until s_until_with scalared sequence "
      "shortint shortreal showcancelled signed small soft solve specify "
      "specparam static string strong strong0 strong1 struct super supply0 "
      "supply1 sync_accept_on sync_reject_on table tagged task this throughout "
      "time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand "
      "trior trireg type typedef union unique unique0 unsigned until "
      "until_with untyped use uwire var vectored virtual void wait wait_order "
      "wand weak weak0 weak1 while wildcard wire with within wone wor wreal "
      "xnor xor ";
  return Keywords.contains((" " + Name + " ").str());
}

std::string NameTable::claim(StringRef Wanted) {
  std::string Stem;
  for (char Letter : Wanted.take_front(200))
    Stem += isAlnum(Letter) ? Letter : '_';
  if (Stem.empty() || isDigit(Stem.front()))
    Stem.insert(0, "v");
  // An underscore and digits name a wire.
  bool IsWire = Stem.front() == '_' && all_of(drop_begin(Stem), isDigit);
  if (IsWire || isKeyword(Stem))
    Stem += '_';
  std::string Name = Stem;
  for (unsigned Count = 2; !Taken.insert(Name).second; ++Count)
    Name = Stem + "_" + utostr(Count);
  return Name;
}

NameTable renameForVerilator(std::string &Module, MutableArrayRef<Port> Inputs,
                             MutableArrayRef<Port> Outputs) {
  auto IsBuiltInClass = [](StringRef Name) {
    return is_contained({"mailbox", "process", "semaphore"}, Name);
  };
  if (IsBuiltInClass(Module))
    Module += '_';
  NameTable Taken;
  Taken.claim(Module);
  // The others claim their names first, so that they keep them.
  SmallVector<Port *> Refused;
  for (Port &P : concat<Port>(Inputs, Outputs))
    if (P.Name == Module || IsBuiltInClass(P.Name))
      Refused.push_back(&P);
    else
      Taken.claim(P.Name);
  for (Port *P : Refused)
    P->Name = Taken.claim(IsBuiltInClass(P->Name) ? P->Name + "_" : P->Name);
  return Taken;
}

void writeVerilogHeader(raw_ostream &OS, StringRef Name, ArrayRef<Port> Inputs,
                        ArrayRef<Port> Outputs) {
  // The user names the file, and Verilator renames what C++ reserves.
  OS << "// verilator lint_off DECLFILENAME\n"
        "// verilator lint_off SYMRSVDWORD\n"
     << "module " << Name << " (";
  ListSeparator Comma(",");
  for (auto [Direction, Ports] :
       {std::pair("input", Inputs), {"output", Outputs}})
    for (const Port &P : Ports)
      OS << Comma << "\n  " << Direction << " wire "
         << (P.IsSigned ? "signed [" : "[") << P.Width - 1 << ":0] " << P.Name;
  OS << "\n);\n";
}

void writeVerilog(raw_ostream &OS, const Netlist &Whole) {
  std::string Module = Whole.Name;
  std::vector<Port> Inputs = Whole.InputPorts, Outputs = Whole.OutputPorts;
  renameForVerilator(Module, Inputs, Outputs);
  writeVerilogHeader(OS, Module, Inputs, Outputs);
  const BitVector IsRead = Whole.Gates.cone(Whole.Outputs);
  unsigned Id = 1;
  for (const Port &P : Inputs)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit, ++Id)
      if (IsRead[Id])
        OS << "  wire _" << Id << " = " << P.Name << '[' << Bit << "];\n";

  auto Read = [](Signal S) -> std::string {
    if (S.isConstant())
      return S.isOne() ? "1'b1" : "1'b0";
    return (S.isInverted() ? "~_" : "_") + utostr(S.gate());
  };
  for (const Gate &G : Whole.Gates.gates().drop_front(Id)) {
    if (!IsRead[Id++])
      continue;
    OS << "  wire _" << Id - 1 << " = " << Read(G.A);
    if (!G.isWire())
      OS << (G.Op == Gate::And  ? " & "
             : G.Op == Gate::Or ? " | "
                                : " ^ ")
         << Read(G.B);
    OS << ";\n";
  }

  const Signal *Output = Whole.Outputs.data();
  for (const Port &P : Outputs)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit)
      OS << "  assign " << P.Name << '[' << Bit << "] = " << Read(*Output++)
         << ";\n";
  OS << "endmodule\n";
}

} // namespace igef
