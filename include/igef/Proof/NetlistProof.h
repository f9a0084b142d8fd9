//===- NetlistProof.h - Prove a netlist against its IR ----------*- C++ -*-===//
//
// No solver proves a wide multiplier in one piece, or a hash. So the proof has
// three parts: the function computes the datapath, instruction by instruction;
// the design computes the datapath, sum by sum; and the netlist is the design.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_PROOF_NETLISTPROOF_H
#define IGEF_PROOF_NETLISTPROOF_H

#include "igef/Check/Equivalence.h"
#include "igef/Circuit/Design.h"
#include "igef/Datapath/RunRecord.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

/// How a netlist came about. The proof is cut where these say, and trusts none
/// of them: a wrong hint can only lose it.
struct NetlistHints {
  const RunRecord &Run;
  const Datapath &Words;
  /// The signals of \c Words at the ports.
  llvm::ArrayRef<Signal> Inputs;
  llvm::ArrayRef<Signal> Outputs;
  const Design &Built;
  /// For each of the sums of \c Built.
  llvm::ArrayRef<std::vector<Addend>> MergedAddends;
  const StepHints &Steps;
};

/// A step of the proof that does not hold.
struct ProofGap {
  const llvm::Instruction *At;
  std::string Reason;
  /// Whether it is a floating-point operation, for which there is no proof.
  bool IsFloat = false;
  /// The calls that lead to it, from the innermost on.
  std::vector<const llvm::Instruction *> Calls = {};
};

struct NetlistVerdict {
  Verdict Outcome;
  /// What is only tested.
  std::vector<ProofGap> Gaps = {};
  /// The divisions by multiplication, whose proof rests on a bound on the
  /// error.
  std::vector<const llvm::Instruction *> ByErrorBound = {};
};

/// As checkNetlist(), and then proves that \p Whole gives the outputs of \p F
/// wherever those are defined.
NetlistVerdict
proveNetlist(const llvm::Function &F, const Netlist &Whole,
             llvm::ArrayRef<std::pair<unsigned, unsigned>> ArgumentBits,
             const NetlistHints &Hints, const CheckOptions &Opts = {});

/// Whether \p Text, read as \p Format, has the gates of \p Whole.
bool isTextOf(const Netlist &Whole, const NetlistFormat &Format,
              llvm::StringRef Text);

} // namespace igef

#endif // IGEF_PROOF_NETLISTPROOF_H
