//===- VerilogNames.cpp - Legal names -------------------------------------===//

#include "igef/Circuit/Clocked.h"

#include "llvm/ADT/StringExtras.h"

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

static std::vector<std::string> bitsOf(ArrayRef<Port> Ports) {
  std::vector<std::string> All;
  for (const Port &P : Ports)
    for (unsigned Bit = 0; Bit < P.Width; ++Bit)
      All.push_back(P.IsScalar ? P.Name : P.Name + "[" + utostr(Bit) + "]");
  return All;
}

VerilogNames::VerilogNames(const Netlist &Logic, const Clocking &Clock,
                           ArrayRef<OriginNote> Notes)
    : Module(Logic.Name), Inputs(Logic.InputPorts), Outputs(Logic.OutputPorts),
      Taken(renameForVerilator(Module, Inputs, Outputs)) {
  InputBits = bitsOf(Inputs);
  OutputBits = bitsOf(Outputs);
  if (!Clock.Clock.empty())
    Inputs.insert(Inputs.begin(),
                  {Taken.claim(Clock.Clock), 1, false, false, true});
  for (auto [Index, R] : enumerate(Clock.Registers)) {
    const std::string Stage = "s" + utostr(R.Stage + 1) + "_",
                      Bit = R.Name + "_" + utostr(R.Bit),
                      Variable = R.Origin < Notes.size()
                                     ? Notes[R.Origin].Variable
                                     : "";
    Registers.push_back(Taken.claim(
        R.Kind == Register::State   ? Bit
        : R.Kind == Register::Valid ? Stage + "valid"
        : !R.Name.empty()           ? Stage + Bit
                          : Stage + Variable + (Variable.empty() ? "r" : "_r") +
                                utostr(Index)));
  }
}

} // namespace igef
