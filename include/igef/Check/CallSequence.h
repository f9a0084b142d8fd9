//===- CallSequence.h - A netlist against the whole program -----*- C++ -*-===//
//
// The other checks of a netlist start from its entry function, which has
// already decided what is constant, what is state, and what is an output. This
// one runs the program's own start-up and keeps its memory from call to call,
// and so holds those decisions too.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_CHECK_CALLSEQUENCE_H
#define IGEF_CHECK_CALLSEQUENCE_H

#include "igef/Check/Equivalence.h"

namespace igef {

/// An argument, the result or a global, as a row of bits.
struct CallSlot {
  /// In place of an index: a bit that is zero, or that nothing is expected of.
  static constexpr size_t None = SIZE_MAX;
  /// In place of an output: a bit that the call must leave as it was.
  static constexpr size_t Unchanged = SIZE_MAX - 1;

  std::string Name;
  /// Empty unless it is a global.
  std::string Symbol = {};
  /// For each bit, the bit of a call's inputs that it is given.
  std::vector<size_t> Inputs = {};
  /// For each bit, the output of the netlist that has it afterward.
  std::vector<size_t> Outputs = {};
  /// Whether more memory may lie behind its bits.
  bool IsOpenEnded = false;
};

/// How a program is started and called, and where its netlist has each bit.
struct CallPlan {
  std::vector<llvm::Function *> Startup;
  const llvm::Function *Callee;
  /// One for each of its arguments, one for its result, and then the globals.
  std::vector<CallSlot> Slots;
  /// The inputs of a call are those of this function, whose arguments have so
  /// many input and output bits. It is asked only for inputs that pass its
  /// assertions.
  const llvm::Function *InputSource;
  llvm::ArrayRef<std::pair<unsigned, unsigned>> Widths;
  /// For each input of the netlist's ports, its bit of a call's inputs.
  std::vector<size_t> PortInputs;
  /// The last inputs of the netlist are registers, which start with these. Its
  /// last outputs are their next values.
  std::vector<bool> FirstState;
};

/// Starts the program, calls it again and again, and simulates \p Built beside
/// it.
/// If no call could be made, and that is no fault of the program, the verdict
/// is Tested, on no vectors, and has the reason.
Verdict checkCalls(const CallPlan &Plan, const Netlist &Built,
                   uint64_t Seed = 1);

} // namespace igef

#endif // IGEF_CHECK_CALLSEQUENCE_H
