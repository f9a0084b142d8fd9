//===- Entry.h - A function around the top, for its ports -------*- C++ -*-===//
//
// Declared ports and global variables are written as IR: an entry function
// takes each field as an argument, calls the top, and stores each field that
// comes out behind its last argument. That function is what is synthesized and
// checked. A port map then names its bits, and leaves out those that do not
// matter.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_SYNTH_ENTRY_H
#define IGEF_SYNTH_ENTRY_H

#include "igef/Synth/Declaration.h"

namespace igef {

struct Entry {
  /// A declared parameter, the result, or a global that is a port.
  struct Value {
    std::vector<Port> Ports;
    /// The arguments that are its fields.
    unsigned FirstArgument = 0;
    unsigned EndArgument = 0;
    /// Where its bits come out, behind the last argument.
    std::vector<size_t> OutputBits = {};
  };
  /// A global that must not carry anything from one call to the next.
  struct Suspect {
    /// The error if it does, and its name if a port would mend that.
    std::string Complaint;
    std::string Name;
    /// The argument that has its first value. Or, if it is set only once, where
    /// its guard and then its own bits come out.
    std::optional<unsigned> Argument;
    std::vector<size_t> OutputBits = {};
  };

  /// The top itself, if it needs none.
  llvm::Function *Code = nullptr;
  bool HasOutputArgument = false;
  /// The first arguments that keep the ports of the calling convention.
  unsigned KeptArguments = 0;
  std::vector<Value> Values;
  std::vector<Suspect> Suspects;
  /// The pointers of unknown length, which are passed on: parameter, argument.
  std::vector<std::pair<unsigned, unsigned>> OpenPointers;
  /// The globals that nothing writes, and those that do not matter.
  std::vector<std::string> Constants;
  std::vector<std::string> Dropped;
  /// Those that change and hold a pointer, which can then be anything.
  std::vector<std::string> PointerHolders;
  /// Those that are ports, and whose types are unknown.
  std::vector<std::string> Untyped;
};

/// Without \p Declared, the arguments keep their calling convention.
llvm::Expected<Entry> createEntry(llvm::Function &Top,
                                  const Declaration *Declared,
                                  llvm::ArrayRef<std::string> PortGlobals);

/// The ports that the user sees, by their places among those of the entry.
struct PortMap {
  std::vector<Port> InputPorts;
  std::vector<Port> OutputPorts;
  std::vector<size_t> Inputs;
  std::vector<size_t> Outputs;

  static Bits pick(llvm::ArrayRef<Signal> All, llvm::ArrayRef<size_t> Places);
  Netlist apply(const Netlist &Whole) const;
};

/// Fails if an output of \p Extracted, which is of \p Door, depends on state.
llvm::Expected<PortMap> mapPorts(const Entry &Door,
                                 const Extraction &Extracted);

} // namespace igef

#endif // IGEF_SYNTH_ENTRY_H
