//===- WordText.h - Words in Verilog's notation -----------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_WORDTEXT_H
#define IGEF_LIB_SYNTH_WORDTEXT_H

#include "igef/Circuit/Netlist.h"
#include "igef/Datapath/Arithmetic.h"

namespace igef {

/// Knows on which wire each gate is, and writes any word as slices of those.
class WordText {
public:
  WordText(llvm::raw_ostream &OS, size_t NumGates) : OS(OS), Places(NumGates) {}

  /// A constant in \p Word stands for a bit that is of no use.
  void addPort(const Port &Input, WordRef Word);
  void addWire(WordRef Word, const llvm::Twine &Value);
  /// A gate that is on no wire reads as 0.
  std::string operator()(WordRef Word);
  /// Reads the rest of each wire, so that Verilator does not warn of it.
  void readUnusedBits(NameTable &Taken);

private:
  struct Wire {
    Port Declared;
    llvm::BitVector IsRead;
  };
  struct Place {
    /// One more than its index; 0 for a constant.
    uint32_t Wire = 0;
    uint32_t Bit = 0;
    bool IsInverted = false;
  };

  std::string slice(Place Low, unsigned Width);

  llvm::raw_ostream &OS;
  std::vector<Wire> Wires;
  size_t NumPorts = 0;
  std::vector<Place> Places;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_WORDTEXT_H
