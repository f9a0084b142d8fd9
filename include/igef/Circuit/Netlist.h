//===- Netlist.h - A circuit with named ports -------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_NETLIST_H
#define IGEF_CIRCUIT_NETLIST_H

#include "igef/Circuit/Circuit.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Error.h"

namespace igef {

struct Port {
  std::string Name;
  unsigned Width;
  bool IsSigned = false;
  /// Whether it is a field of the same struct as the port before it. A format
  /// without names has one port for them all.
  bool Continues = false;
  /// Whether it is one bit that Verilog declares without a range.
  bool IsScalar = false;
  /// For an array that is declared as one: the width of its numbers.
  unsigned ElementWidth = 0;
};

/// Gates 1 to n are the bits of the input ports, in order.
struct Netlist {
  /// Keeps the gates that \p Outputs need, and makes the names legal.
  Netlist(llvm::StringRef Name, const Circuit &Source,
          llvm::ArrayRef<Signal> Inputs, llvm::ArrayRef<Signal> Outputs,
          std::vector<Port> InputPorts, std::vector<Port> OutputPorts);

  /// The same with AND gates only, timed in levels.
  Netlist asAig() const;

  std::string Name;
  Circuit Gates;
  Bits Outputs;
  std::vector<Port> InputPorts;
  std::vector<Port> OutputPorts;
};

/// Hands out Verilog identifiers, each once.
class NameTable {
public:
  /// \p Wanted, or the nearest name that is legal and free.
  std::string claim(llvm::StringRef Wanted);
  bool has(llvm::StringRef Name) const { return Taken.contains(Name); }

private:
  llvm::StringSet<> Taken;
};

/// Changes the few legal names that Verilator refuses: its classes, and a
/// port's that is the module's too. Returns the names that are then in use.
NameTable renameForVerilator(std::string &Module,
                             llvm::MutableArrayRef<Port> Inputs,
                             llvm::MutableArrayRef<Port> Outputs);

/// Writes "module Name(ports);".
void writeVerilogHeader(llvm::raw_ostream &OS, llvm::StringRef Name,
                        llvm::ArrayRef<Port> Inputs,
                        llvm::ArrayRef<Port> Outputs);

void writeVerilog(llvm::raw_ostream &OS, const Netlist &Whole);
void writeBinaryAiger(llvm::raw_ostream &OS, const Netlist &Whole);
void writeAsciiAiger(llvm::raw_ostream &OS, const Netlist &Whole);
void writeBristol(llvm::raw_ostream &OS, const Netlist &Whole);
/// The format before Bristol Fashion. It has two inputs and one output, so it
/// takes all inputs after the first for one, and likewise all outputs.
void writeOldBristol(llvm::raw_ostream &OS, const Netlist &Whole);

/// The widths of the ports that a format without names has for \p Ports.
llvm::SmallVector<unsigned> unnamedWidths(llvm::ArrayRef<Port> Ports);

struct NetlistFormat {
  llvm::StringRef Extension;
  void (*Write)(llvm::raw_ostream &, const Netlist &);
  /// Whether it has no constants, and so must make them from an input.
  bool NeedsInput = false;
  llvm::StringRef Name = {};

  bool isBristol() const { return Extension == ".bristol"; }
};

/// The format that the extension of \p Path stands for.
llvm::Expected<const NetlistFormat *> findNetlistFormat(llvm::StringRef Path);
/// The format of that name, or of that extension without its dot.
llvm::Expected<const NetlistFormat *> netlistFormatNamed(llvm::StringRef Name);

} // namespace igef

#endif // IGEF_CIRCUIT_NETLIST_H
