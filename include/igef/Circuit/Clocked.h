//===- Clocked.h - A netlist with registers ---------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_CLOCKED_H
#define IGEF_CIRCUIT_CLOCKED_H

#include "igef/Circuit/Netlist.h"
#include "igef/Circuit/TimingView.h"

namespace igef {

/// One bit.
struct Register {
  enum Role : uint8_t {
    Data,  ///< Hands a value on to the next stage.
    Valid, ///< Says that its stage holds a call.
    State, ///< Keeps a variable from one call to the next.
  };
  Role Kind;
  /// The stage that reads it, from 0.
  unsigned Stage = 0;
  bool Initial = false;
  /// The port or the variable that it holds a bit of, if any.
  std::string Name = {};
  unsigned Bit = 0;
  /// The bits of one number of the state have the same, and share a stage.
  unsigned Word = 0;
  /// Of the gate whose value it holds.
  uint32_t Origin = 0;
};

/// The signals that steer the registers. Those that a module has are its last
/// input ports, in this order; valid is also its last output port.
struct Controls {
  bool HasValid = false;
  bool HasEnable = false;
  bool HasReset = false;

  unsigned count() const { return HasValid + HasEnable + HasReset; }
};

struct Clocking {
  std::vector<Register> Registers = {};
  /// The name of the clock port; empty if there is none.
  std::string Clock = {};
  unsigned Stages = 1;
  /// The cycles from an input to its result.
  unsigned Latency = 0;
  Controls Steering = {};
};

/// After the bits of its ports, the logic has an input for the value of each
/// register, and an output for its next value.
struct ClockedNetlist : Clocking {
  Netlist Logic;

  size_t numInputBits() const {
    return Logic.Gates.inputs().size() - Registers.size();
  }
  size_t numOutputBits() const {
    return Logic.Outputs.size() - Registers.size();
  }
  Signal valueOf(size_t Index) const {
    return Logic.Gates.inputs()[numInputBits() + Index];
  }
  Signal nextOf(size_t Index) const {
    return Logic.Outputs[numOutputBits() + Index];
  }
  /// An enable has thousands of readers, so with a clock, buffers are assumed.
  TimingView timing() const {
    return {Logic.Gates, Logic.Outputs,
            Clock.empty() ? TimingView::WithLoads : TimingView::WithBuffers};
  }
};

/// The stage of each gate.
std::vector<unsigned> findStages(const Netlist &Logic, const Clocking &Clock);

/// What the origin of a gate means to a reader of the Verilog.
struct OriginNote {
  /// The place and the text of the source line.
  std::string Comment;
  /// The variable that the line sets; empty if there is none.
  std::string Variable;
};

/// The names of a module in Verilog.
struct VerilogNames {
  VerilogNames(const Netlist &Logic, const Clocking &Clock,
               llvm::ArrayRef<OriginNote> Notes);

  std::string Module;
  /// The clock comes first.
  std::vector<Port> Inputs;
  std::vector<Port> Outputs;
  /// Each bit of the ports but the clock, as "a[3]".
  std::vector<std::string> InputBits;
  std::vector<std::string> OutputBits;
  std::vector<std::string> Registers;
  /// All of those, and no wire.
  NameTable Taken;
};

void writeClockedVerilog(llvm::raw_ostream &OS, const Netlist &Logic,
                         const Clocking &Clock,
                         llvm::ArrayRef<OriginNote> Notes);
/// The registers are latches, and there is no clock.
void writeClockedAiger(llvm::raw_ostream &OS, const Netlist &Logic,
                       const Clocking &Clock, bool IsBinary);

} // namespace igef

#endif // IGEF_CIRCUIT_CLOCKED_H
