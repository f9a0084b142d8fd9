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

#include "igef/Circuit/Clocked.h"
#include "igef/Synth/Declaration.h"

namespace igef {

/// A global that is state, and that code outside the circuit changes too.
struct SharedState {
  std::string Name;
  SourceLine FirstUse;
  /// Whether it has no initializer, and that code may give it another value
  /// than 0.
  bool IsSetUpOutside;
};

struct Entry {
  /// A declared parameter, the result, or a global that is a port.
  struct Value {
    std::vector<Port> Ports;
    /// The arguments that are its fields.
    unsigned FirstArgument = 0;
    unsigned EndArgument = 0;
    /// Where its bits come out, behind the last argument.
    std::vector<size_t> OutputBits = {};
    std::vector<Field> Fields = {};
    /// Where it lies: in the global of this symbol, or else in so many bytes
    /// behind an argument of the caller.
    std::string Global = {};
    unsigned CallerArgument = 0;
    uint64_t Bytes = 0;
    /// For a global that is kept in registers: the name that it was given by,
    /// and the first values of its bits.
    std::string StateName = {};
    std::vector<bool> FirstBits = {};
    bool HasInitializer = true;
  };
  /// A global that may carry something from one call to the next.
  struct Suspect {
    /// What to say if it may not, and its name if a port would mend that.
    std::string Complaint;
    std::string Name;
    /// The argument that has its first value.
    unsigned Argument;
    /// Whether the program tells what it holds at first.
    bool IsKnown = true;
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
  /// The globals that do not matter.
  std::vector<std::string> Dropped;
  /// Those that change and hold a pointer, which can then be anything.
  std::vector<std::string> PointerHolders;
  /// Those that are ports, and whose types are unknown.
  std::vector<std::string> Untyped;
  std::vector<SharedState> Shared;
};

/// Makes globals of the locals that CBMC-GC takes for ports, and returns their
/// symbols. It does so only if \p Top is no circuit without them. Fails, and
/// changes nothing, if the parameters do not keep to that convention.
llvm::Expected<std::vector<std::string>> exposeMarkedLocals(llvm::Function &Top,
                                                            bool HasOtherPorts);

/// Keeps the linker from changing the start-up of \p Part, which is at \p Place
/// among the user's files, and is to be linked \p Into another, if that is not
/// null.
void prepareForLinking(llvm::Module &Part, unsigned Place,
                       const llvm::Module *Into);

/// Lets the globals that \p Names stand for be set from outside, and returns
/// their symbols.
llvm::Expected<std::vector<std::string>>
exposePorts(llvm::Module &M, llvm::ArrayRef<std::string> Names);

/// Whether \p Top can come to a global that is no plain constant.
bool usesVariables(const llvm::Function &Top);

/// Runs the start-up, and makes what it leaves in memory the initializers. Then
/// each global that nothing can change becomes a constant, unless its symbol is
/// among \p Ports. Returns the names of those.
std::vector<std::string> startProgram(llvm::Function &Top,
                                      llvm::ArrayRef<std::string> Ports,
                                      uint64_t MaxSteps);

/// The program must have been started. Without \p Declared, the arguments keep
/// their calling convention.
llvm::Expected<Entry> createEntry(llvm::Function &Top,
                                  const Declaration *Declared,
                                  llvm::ArrayRef<std::string> PortSymbols,
                                  llvm::ArrayRef<std::string> StateNames = {});

/// One for each place where the code tests if a pointer argument is null.
std::vector<Assumption> findNullTests(const llvm::Function &Top);

/// The ports that the user sees, by their places among those of the entry.
struct PortMap {
  std::vector<Port> InputPorts;
  std::vector<Port> OutputPorts;
  std::vector<size_t> Inputs;
  std::vector<size_t> Outputs;
  /// Their values and their next values are the last of those places.
  std::vector<Register> State = {};
  /// The globals that carry a value to a result, and are not yet state.
  std::vector<Entry::Suspect> MissingState = {};
  /// The names of the state that the function never changes.
  std::vector<std::string> UnchangedState = {};
  /// The members of state that a result reads, and that nothing sets or
  /// initializes: the name of the state, and that of the member.
  std::vector<std::pair<std::string, std::string>> UnsetMembers = {};

  static Bits pick(llvm::ArrayRef<Signal> All, llvm::ArrayRef<size_t> Places);
  Netlist apply(const Netlist &Whole) const;
};

llvm::Expected<PortMap> mapPorts(const Entry &Door,
                                 const Extraction &Extracted);

} // namespace igef

#endif // IGEF_SYNTH_ENTRY_H
