//===- Testbench.cpp - Verilog that checks a module -----------------------===//

#include "igef/Clock/Trace.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace igef {

/// The first run of \p Words as a number. Simulators limit the length of one.
static std::string literalOf(ArrayRef<uint64_t> Words) {
  constexpr size_t MaxBits = 1024;
  if (Words.size() > MaxBits)
    return "{" + literalOf(Words.drop_front(Words.size() / 2)) + ", " +
           literalOf(Words.take_front(Words.size() / 2)) + "}";
  APInt Value(std::max<size_t>(Words.size(), 1), 0);
  for (auto [Bit, Word] : enumerate(Words))
    Value.setBitVal(Bit, Word & 1);
  return utostr(Value.getBitWidth()) + "'h" +
         StringRef(toString(Value, 16, false)).lower();
}

static std::string rangeOf(size_t Low, size_t Width) {
  return "[" + utostr(Low + std::max<size_t>(Width, 1) - 1) + ":" +
         utostr(Low) + "]";
}

void writeTestbench(raw_ostream &OS, const ClockedNetlist &Module,
                    ArrayRef<Cycle> Trace) {
  const VerilogNames Names(Module.Logic, Module, {});
  const bool HasClock = !Module.Clock.empty();
  const std::string In = rangeOf(0, Module.numInputBits()),
                    Out = rangeOf(0, Module.numOutputBits());
  OS << "// Prints PASS, or ends with an error at the first wrong output.\n"
     << "`timescale 1ns / 1ps\n"
     << "// verilator lint_off DECLFILENAME\n"
     << "module " << Names.Module << "_tb;\n"
     << (HasClock ? "  reg clk = 1'b0;\n" : "") << "  reg " << In << " in;\n"
     << "  wire " << Out << " out;\n  integer cycle = 0;\n\n  " << Names.Module
     << " dut (";
  ListSeparator Comma(",");
  if (HasClock)
    OS << Comma << "\n    ." << Names.Inputs.front().Name << "(clk)";
  for (auto [Bus, Ports] :
       {std::pair("in", ArrayRef(Names.Inputs).drop_front(HasClock)),
        {"out", Names.Outputs}}) {
    size_t Low = 0;
    for (const Port &P : Ports) {
      OS << Comma << "\n    ." << P.Name << '(' << Bus << rangeOf(Low, P.Width)
         << ')';
      Low += P.Width;
    }
  }

  // The half period is long enough for the delays in a library's models.
  OS << "\n  );\n\n  task step(input " << In << " given, input " << Out
     << " wanted, input has_result, input knows_valid);\n"
     << "    begin\n      in = given;\n      #1000;\n";
  size_t Low = 0;
  for (const Port &P : Names.Outputs) {
    const std::string Range = rangeOf(Low, P.Width);
    Low += P.Width;
    OS << "      if (" << (P.IsScalar ? "knows_valid" : "has_result")
       << " && out" << Range << " !== wanted" << Range
       << ")\n        $fatal(1, \"FAIL: in cycle %0d, " << P.Name
       << " is %h, not %h\", cycle, out" << Range << ", wanted" << Range
       << ");\n";
  }
  OS << (HasClock ? "      clk = 1'b1;\n      #1000 clk = 1'b0;\n" : "")
     << "      cycle = cycle + 1;\n    end\n  endtask\n\n  initial begin\n";
  for (const Cycle &Now : Trace)
    OS << "    step(" << literalOf(Now.Inputs) << ", " << literalOf(Now.Outputs)
       << ", 1'b" << int(Now.HasResult) << ", 1'b" << int(Now.KnowsValid)
       << ");\n";
  OS << "    $display(\"PASS: %0d cycles\", cycle);\n    $finish;\n  "
        "end\nendmodule\n";
}

} // namespace igef
