//===- Testbench.cpp - Verilog that checks a module -----------------------===//

#include "igef/Clock/Trace.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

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

/// Calls \p Visit with each port, and its range in a bus of them all.
static void forEachPort(ArrayRef<Port> Ports,
                        function_ref<void(const Port &, StringRef)> Visit) {
  size_t Low = 0;
  for (const Port &P : Ports) {
    Visit(P, rangeOf(Low, P.Width));
    Low += P.Width;
  }
}

namespace {

class TestbenchWriter {
public:
  TestbenchWriter(raw_ostream &OS, const ClockedNetlist &Module)
      : OS(OS), Module(Module), Names(Module.Logic, Module, {}),
        HasClock(!Module.Clock.empty()), In(rangeOf(0, Module.numInputBits())),
        Out(rangeOf(0, Module.numOutputBits())),
        Inputs(ArrayRef(Names.Inputs).drop_front(HasClock)) {}

  void write(ArrayRef<Cycle> Trace);

private:
  void writeInstance();
  void writeStep();
  void writeReplay();

  raw_ostream &OS;
  const ClockedNetlist &Module;
  const VerilogNames Names;
  const bool HasClock;
  /// The ranges of the buses of all inputs and of all outputs.
  const std::string In, Out;
  const ArrayRef<Port> Inputs;
};

} // namespace

void TestbenchWriter::writeInstance() {
  OS << "  " << Names.Module << " dut (";
  ListSeparator Comma(",");
  if (HasClock)
    OS << Comma << "\n    ." << Names.Inputs.front().Name << "(clk)";
  forEachPort(Inputs, [&](const Port &P, StringRef Range) {
    OS << Comma << "\n    ." << P.Name << "(in" << Range << ')';
  });
  forEachPort(Names.Outputs, [&](const Port &P, StringRef Range) {
    OS << Comma << "\n    ." << P.Name << "(out" << Range << ')';
  });
  OS << "\n  );\n\n";
}

/// The half period is long enough for the delays in a library's models.
void TestbenchWriter::writeStep() {
  OS << "  task step(input " << In << " given, input " << Out
     << " wanted, input has_result, input knows_valid);\n"
        "    begin\n      in = given;\n      #1000;\n";
  forEachPort(Names.Outputs, [&](const Port &P, StringRef Range) {
    OS << formatv(
        "      if ({0} && out{1} !== wanted{1})\n"
        "        $fatal(1, \"FAIL: in cycle %0d, {2} is %h, not %h\", "
        "cycle, out{1}, wanted{1});\n",
        P.IsScalar ? "knows_valid" : "has_result", Range, P.Name);
  });
  OS << (HasClock ? "      clk = 1'b1;\n      #1000 clk = 1'b0;\n" : "")
     << "      cycle = cycle + 1;\n    end\n  endtask\n\n";
}

void TestbenchWriter::writeReplay() {
  const Controls &Has = Module.Steering;
  unsigned Widest = 1;
  for (const Port &P : concat<const Port>(Inputs, Names.Outputs))
    Widest = std::max(Widest, P.Width);
  OS << formatv(
      "  task replay(input integer file);\n"
      "    reg {0} given;\n    reg {1} wanted [0:{2}];\n    reg {3} word;\n"
      "    integer calls, left, found;\n    begin\n"
      "      given = {{{4}{{1'b1}};\n",
      In, Out, Module.Latency, rangeOf(0, Widest),
      std::max<size_t>(Module.numInputBits(), 1));
  if (Has.HasReset)
    OS << formatv("      repeat ({0}) step(given, out, 1'b0, 1'b0);\n"
                  "      given[{1}] = 1'b0;\n",
                  Module.Latency + 2, Module.numInputBits() - 1);
  OS << formatv(
      "      calls = 0;\n      for (left = {0}; left > 0 || !$feof(file); "
      "calls = calls + 1) begin\n"
      "        if ($feof(file)) begin\n          left = left - 1;\n"
      "        end else begin\n          found = 0;\n",
      Module.Latency);
  const ArrayRef<Port> Data = Inputs.drop_back(Has.count()),
                       Results =
                           ArrayRef(Names.Outputs).drop_back(Has.HasValid);
  for (auto [Target, Ports] :
       {std::pair<std::string, ArrayRef<Port>>("given", Data),
        {formatv("wanted[calls % {0}]", Module.Latency + 1), Results}})
    forEachPort(Ports, [&, &Target = Target](const Port &P, StringRef Range) {
      OS << formatv("          found = found + $fscanf(file, \" %h \", word);\n"
                    "          {0}{1} = word{2}; // {3}\n",
                    Target, Range, rangeOf(0, P.Width), "port " + P.Name);
    });
  OS << formatv("          if (found != {0})\n"
                "            $fatal(1, \"FAIL: call %0d needs {0} numbers\", "
                "calls + 1);\n"
                "        end\n"
                "        step(given, wanted[(calls + 1) % {1}], calls + 1 >= "
                "{1}, 1'b0);\n"
                "      end\n    end\n  endtask\n\n",
                Data.size() + Results.size(), Module.Latency + 1);
}

void TestbenchWriter::write(ArrayRef<Cycle> Trace) {
  OS << "// Prints PASS, or ends with an error at the first wrong output. "
        "With\n"
        "// +vectors=FILE it makes the calls in that file: a line for each, "
        "with the\n"
        "// inputs and then the outputs in hexadecimal.\n"
        "`timescale 1ns / 1ps\n// verilator lint_off DECLFILENAME\n"
     << "module " << Names.Module << "_tb;\n"
     << (HasClock ? "  reg clk = 1'b0;\n" : "") << "  reg " << In << " in;\n"
     << "  wire " << Out << " out;\n"
     << "  reg [8191:0] path;\n  integer vectors, cycle = 0;\n\n";
  writeInstance();
  writeStep();
  writeReplay();
  OS << "  reg "
     << rangeOf(0, std::max<size_t>(Module.numInputBits(), 1) +
                       Module.numOutputBits() + 2)
     << " own [0:" << Trace.size() - 1 << "];\n  reg " << In
     << " own_in;\n  reg " << Out
     << " own_out;\n  reg [1:0] own_checks;\n\n  initial begin\n";
  for (auto [Index, Now] : enumerate(Trace))
    OS << formatv("    own[{0}] = {{{1}, {2}, 2'b{3}{4}};\n", Index,
                  literalOf(Now.Inputs), literalOf(Now.Outputs),
                  int(Now.HasResult), int(Now.KnowsValid));
  OS << "    if ($value$plusargs(\"vectors=%s\", path)) begin\n"
        "      vectors = $fopen(path, \"r\");\n"
        "      if (vectors == 0)\n        $fatal(1, \"FAIL: cannot read %0s\", "
        "path);\n"
        "      replay(vectors);\n    end else\n"
        "      while (cycle < "
     << Trace.size()
     << ") begin\n"
        "        {own_in, own_out, own_checks} = own[cycle];\n"
        "        step(own_in, own_out, own_checks[1], own_checks[0]);\n      "
        "end\n"
        "    $display(\"PASS: %0d cycles\", cycle);\n    $finish;\n  "
        "end\nendmodule\n";
}

void writeTestbench(raw_ostream &OS, const ClockedNetlist &Module,
                    ArrayRef<Cycle> Trace) {
  TestbenchWriter(OS, Module).write(Trace);
}

} // namespace igef
