//===- NetlistTester.h - A netlist against its function ---------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_NETLISTTESTER_H
#define IGEF_LIB_CHECK_NETLISTTESTER_H

#include "Interpreter.h"
#include "igef/Check/Equivalence.h"

namespace igef {

/// For each argument, how many input and how many output bits it has.
using PortWidths = llvm::ArrayRef<std::pair<unsigned, unsigned>>;

/// Each argument, with as much memory as either of its ports stands for.
Signature circuitSignature(const llvm::Function &F, PortWidths Widths);

/// As forEachVector(), on the bits that are inputs. Returns whether \p Visit
/// has seen every input there is.
bool forEachPortVector(PortWidths Widths, uint64_t Seed,
                       llvm::function_ref<bool(InputVector)> Visit);

class NetlistTester {
public:
  NetlistTester(const llvm::Function &F, const Netlist &Built,
                PortWidths Widths);

  /// Edge values and random ones, and then inputs for what those have missed.
  void run(uint64_t Seed);
  /// Each of \p Inputs may have any width.
  void compare(InputVector Inputs);
  /// On all that has been run so far.
  Verdict verdict();

private:
  bool goesOn(uint64_t MaxVectors) const;
  void runFloats(uint64_t Seed);
  void simulate();

  const llvm::Function &F;
  const Netlist &Built;
  PortWidths Widths;
  const Signature Parameters;
  const std::vector<llvm::StringRef> Globals;
  llvm::DenseSet<Way> Taken;
  Verdict Result{Verdict::Tested};
  uint64_t Steps = 0, Tried = 0;
  /// The vectors that wait for simulate(), one in each bit of a word.
  std::vector<uint64_t> In, Wanted, Cared;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_NETLISTTESTER_H
