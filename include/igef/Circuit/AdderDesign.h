//===- AdderDesign.h - One adder for a profile ------------------*- C++ -*-===//

#ifndef IGEF_CIRCUIT_ADDERDESIGN_H
#define IGEF_CIRCUIT_ADDERDESIGN_H

#include "igef/Circuit/Adder.h"
#include "igef/Circuit/Netlist.h"

namespace igef {

/// A stand-alone adder. Its results are the carries where the model counts
/// operators, as in the paper, and the sum bits where it counts gates.
struct AdderDesign {
  /// \p Required is empty, or has a time for each result. With \p HasCarryIn,
  /// bit 0 of both stands for a carry-in, and has no sum.
  AdderDesign(llvm::ArrayRef<Time> Profile, llvm::ArrayRef<Time> Required,
              const DelayModel &Model, const AdderStyle &Style,
              bool HasCarryIn = false);

  Time delay() const { return *llvm::max_element(Results); }
  /// For each result, a time that no prefix network of this cell can beat.
  std::vector<Time> bounds() const;
  /// The module adder(a, b, sum, cout), with cin after b if it has one.
  Netlist netlist() const;

  std::vector<Time> Profile;
  AdderCell Kind;
  CarryProblem Problem;
  PrefixNetwork Network;
  std::vector<Time> Results;
  Time CarryOut;
  Circuit Gates;
  Bits Outputs;
  bool HasCarryIn;
};

} // namespace igef

#endif // IGEF_CIRCUIT_ADDERDESIGN_H
